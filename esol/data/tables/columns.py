"""Tables with a column for each thing: sets, relations, and arrays with their keys."""

from collections.abc import Sequence
from dataclasses import replace

from esol.data.faults import closest, show
from esol.data.offer import Offer
from esol.data.options import current_options
from esol.data.tables.claims import CELLS_JUDGED, TIMESTAMPS, Claims
from esol.data.tables.grids import GridOffer, ticked
from esol.data.tables.header import rows_that_count
from esol.data.tables.table import Cells, Table
from esol.data.tables.table_offer import TableOffer
from esol.data.text.headings import Fit, Headings, header_key
from esol.data.text.notation import spells
from esol.data.text.numbers import is_number
from esol.data.text.spelling import are_ticks, split_list
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Part, Signature


class Columns:
    """Makes an offer of each `given` that a table has columns for. `subject` is the one that it is named after."""

    def __init__(self, table: Table, rows: Sequence[int], headings: Headings, subject: Signature | None) -> None:
        self._table, self._rows, self._headings, self._subject = table, rows, headings, subject
        self._claims = Claims(table, rows, headings, subject)
        self._top = self._claims.top
        self._offers: dict[str, Offer] = {}
        self._only_keys: set[int] = set()  # columns that mention members of a set without listing them all

    def offers(self, warnings: list[EsolWarning]) -> dict[str, Offer]:
        claims, subject, guessed = self._claims, self._subject, None
        if subject and subject not in claims.column_of and subject not in claims.spreads:
            if subject.is_relation:
                self._add_relation(subject)
            elif claims.claim_for(subject):
                guessed = subject
        for given, at in claims.column_of.items():
            if given.indices:
                offer = self._offers[given.name] = self._array(given, at)
                offer.rivals = [other for other in claims.spare if other not in offer.columns() and given is guessed]
        for array, labels in claims.spreads.items():
            self._add_spread(array, labels)
        if not self._offers and subject is None:
            self._add_unnamed_relation()
        for given, at in claims.column_of.items():
            if not given.indices and (at not in self._only_keys or given.table is not None):
                self._offers[given.name] = self._set(given, at) if given.kind is Kind.SET else self._list(given, [at])
        self._add_guesses()
        self._warn_of_headers(warnings)
        return self._offers

    def _column(self, at: int, rows: Sequence[int] | None = None) -> Cells:
        return self._table.column(at, self._rows if rows is None else rows)

    def _rows_using(self, columns: Sequence[int]) -> Sequence[int]:
        if all(self._table.texts(columns[0], self._rows)):
            return self._rows
        return [row for row in self._rows if any(map(self._table.rows[row].__getitem__, columns))]

    def _list(self, given: Signature, columns: Sequence[int]) -> TableOffer:
        rows = self._rows_using(columns)
        return TableOffer(self._table, given, (self._top, columns[0]), [self._column(at, rows) for at in columns])

    def _set(self, given: Signature, at: int) -> TableOffer:
        """A column lists a set's members, or ticks them off in the column of the set that they are drawn from."""
        whole = self._claims.named(given.parts[0].set_name, [at]) if len(given.parts) == 1 else None
        texts = self._column(at).texts
        if whole is None or not are_ticks(texts) or [text for text in texts if text] == ["1"]:
            self._table.sets.add(given.name)
            holds_lists = any(array.kind is Kind.SET or array.indices[1:] for array in self._claims.arrays_in(at))
            return replace(self._list(given, [at]), members_in_cell=holds_lists, gathers=True)
        rows = rows_that_count(self._table, self._rows, [whole])
        members = self._column(whole, rows).only(ticked(self._column(at, rows)))
        return TableOffer(self._table, given, (self._top, at), [members], also_used=[at])

    def _add_relation(self, relation: Signature) -> list[int]:
        columns, spare = self._claims.columns_for(relation.parts), self._claims.spare
        if columns is None:
            hint = f"head them {', '.join(part.set_name or 'anything' for part in relation.parts)}"
            message = f"`{relation.name}` needs a column for each of its {len(relation.parts)} parts"
            raise self._table.error(message, self._top, 0, hint)
        self._only_keys.update(columns)
        rivals = [at for at in spare if at not in columns]
        if len(rivals) == len(spare):  # every part has its header, so a column of numbers is no rival
            rivals = [at for at in rivals if not any(map(is_number, self._table.texts(at, self._rows[:1])))]
        self._offers[relation.name] = replace(self._list(relation, columns), rivals=rivals)
        return columns

    def _add_unnamed_relation(self) -> None:
        """Columns with repeats are no lists of sets. If they are the parts of just one relation, they are that."""
        named = self._claims.named_by
        names = sorted(given.name for at in named for given in self._claims.owners(at))
        relations = [each for each in self._headings.givens if each.is_relation and each.header is None]
        fitting = [each for each in relations if sorted(part.set_name or "" for part in each.parts) == names]
        columns = [self._column(at).texts for at in named] if len(fitting) == 1 else []
        if all(map(all, columns)) and any(len(set(texts)) < len(texts) for texts in columns):
            self._add_relation(fitting[0])

    def _key_columns(self, indices: Sequence[str | None]) -> list[list[int]] | None:
        """The columns of each index. An index that is a relation has one for each part, which list the relation too."""
        index = self._headings.signatures.get(indices[0] or "") if len(indices) == 1 else None
        if index and index.is_relation and self._claims.named(index.name) is None:
            return [self._add_relation(index)]
        columns = self._claims.columns_for([Part(name) for name in indices])
        return None if columns is None else [[at] for at in columns]

    def _array(self, array: Signature, at: int) -> TableOffer:
        is_listed, spare = self._lists_last_index(array, at), self._claims.spare
        indices = array.indices[: len(array.indices) - is_listed]
        keys = self._key_columns(indices)
        if keys is None and len(array.indices) > 1:
            hint = f"add key columns headed {', '.join(name or 'anything' for name in array.indices)}"
            raise self._table.error(f"`{array.name}` needs a column for each of its indices", self._top, at, hint)
        flat = [column for key in keys or [] for column in key]
        if len(flat) > 1 or all(given.kind is Kind.SET for given in self._claims.column_of):
            self._only_keys.update(flat)
        is_guessed = len(array.indices) == len(flat) == 1 and flat[0] in spare
        rows = self._rows_using([*flat, at])
        if keys is None:  # an empty cell amid the values is a missing one
            last = max(rows, default=-1)
            rows = [row for row in self._rows if row <= last]
        elif current_options().duplicates and (indices[:1] != (None,) or not is_guessed) and self._is_one_row_each(at):
            rows = rows_that_count(self._table, rows, flat)
        self._table.sets.update(indices)
        return TableOffer(
            self._table,
            array,
            (self._top, at),
            [self._column(at, rows)],
            [[self._column(column, rows) for column in key] for key in keys or []],
            other_keys=[other for other in spare if other != flat[0]] if is_guessed else None,
            members_in_cell=array.kind is Kind.SET,
            last_index_in_cell=is_listed,
        )

    def _is_one_row_each(self, at: int) -> bool:
        """Whether a key has one row. An array of sets may have one for each member, and then none replaces another."""
        claims = self._claims
        return (
            any(given.kind is not Kind.SET and given.indices for given in [*claims.column_of, *claims.spreads])
            or any(header_key(head) in TIMESTAMPS for head in claims.heads)
            or any(len(split_list(text)) > 1 for text in self._table.texts(at, self._rows))
        )

    def _lists_last_index(self, array: Signature, at: int) -> bool:
        """Whether a cell such as `C; A; B` holds a value for each member of the last index, which has no column."""
        *leading, last = array.indices
        keys = self._key_columns(leading)
        flat = [column for key in keys or [] for column in key]
        if array.kind is Kind.SET or keys is None or self._claims.named(last, flat) is not None:
            return False
        rows = self._rows_using([*flat, at])
        texts = self._table.texts(at, rows[:CELLS_JUDGED])
        if not any(len(split_list(text)) > 1 and not spells(array.word or "int", text) for text in texts):
            return False
        distinct = {tuple(self._table.rows[row][column] for column in flat) for row in rows}
        has_no_column = bool(leading) and set(self._claims.spare) <= set(flat)
        return has_no_column or (2 * len(distinct) > len(rows) and (bool(leading) or last is None))

    def _add_spread(self, array: Signature, labels: dict[int, str]) -> None:
        """`likes[Staff]: set of Shift` has no index left for Like 1 and Like 2, so it gathers their members."""
        gathers = array.kind is Kind.SET and len(array.indices) == 1
        indices = array.indices if gathers else array.indices[:-1]
        if (keys := self._key_columns(indices)) is None:
            return
        flat = [column for key in keys for column in key]
        rows = rows_that_count(self._table, self._rows_using([*flat, *labels]), flat)
        self._table.sets.update(indices)
        offer = GridOffer(
            self._table, array, (self._top, min(labels)), rows, keys, labels, labels.keys(), gathers=gathers
        )
        offer.other_labels = {at: self._claims.heads[at] for at in labels}
        offer.is_guess = len(labels) == 1  # `Demand 2026` may be just another column
        self._offers[array.name] = offer

    def _add_guesses(self) -> None:
        """Under `Name, Grade`, the second column lists the set `Grade`, and may well be `grade[Staff]` too."""
        claims = self._claims
        for at, named in claims.named_by.items():
            arrays = [given for given in named if len(given.indices) == 1 and given.name not in self._offers]
            for array in arrays if not claims.arrays_in(at) else ():
                key = claims.named(array.indices[0], [at])
                if key is None and not claims.spare:
                    continue
                key = claims.likeliest_key() if key is None else key
                self._offers[array.name] = TableOffer(
                    self._table,
                    array,
                    (self._top, at),
                    [self._column(at)],
                    [[self._table.unchecked(key, self._rows)]],
                    other_keys=[other for other in claims.spare if other != key],
                    members_in_cell=array.kind is Kind.SET,
                    is_guess=True,
                )

    def _warn_of_headers(self, warnings: list[EsolWarning]) -> None:
        table, claims = self._table, self._claims
        for given, at in claims.column_of.items():
            if given.name in self._offers and claims.fit(given, at) is Fit.START:
                message = f"the column {show(claims.heads[at])} is read as `{given.name}`, though it only starts so"
                warnings.append(table.warning(message, self._top, at))
        for given, at in claims.passed_over:
            read = show(claims.heads[claims.column_of[given]])
            message = f"the column {show(claims.heads[at])} is not used, since `{given.name}` is read from {read}"
            warnings.append(table.warning(f"{message}; `from` can choose either", self._top, at))
        missing = [given.name for given in self._headings.givens if given.name not in self._offers and not given.header]
        taken = {column for offer in self._offers.values() for column in offer.columns()}
        for at in claims.spare:
            if claims.heads[at] and at not in taken and (name := closest(claims.heads[at], missing, 0.8)):
                message = f"the column {show(claims.heads[at])} is not used; did you mean `{name}`?"
                warnings.append(table.warning(message, self._top, at))
                table.questioned.add(at)
