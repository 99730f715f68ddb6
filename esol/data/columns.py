"""Tables with a column for each thing: sets, relations, and arrays with their keys."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from esol.data.doubts import ENDS
from esol.data.faults import closest, show
from esol.data.grids import GridOffer, ticked
from esol.data.header import rows_that_count
from esol.data.headings import Fit, Headings, header_key, letters
from esol.data.notation import spells
from esol.data.numbers import is_number
from esol.data.offer import Offer
from esol.data.options import current_options
from esol.data.spelling import are_ticks, split_list
from esol.data.table import Cells, Table
from esol.data.table_offer import TableOffer
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Part, Signature, TypeWord

SECOND_PARTS = {"to", "second", "target", "destination"}
TIMESTAMPS = {"timestamp", "zeitstempel", "horodateur", "marcatemporal", "starttime", "completiontime"}  # of forms
_CELLS_JUDGED = 20  # of a column, to tell which type it holds


class Columns:
    """Shares out the columns of one table among the `given`s. `subject` is the one that the table is named after."""

    def __init__(self, table: Table, rows: Sequence[int], headings: Headings, subject: Signature | None) -> None:
        self._table, self._rows, self._headings, self._subject = table, rows, headings, subject
        self._top = rows[0] if table.header is None else table.header
        self._heads = [""] * table.width if table.header is None else list(table.rows[table.header])
        filled = [at for at in range(table.width) if self._heads[at] or any(table.rows[row][at] for row in rows)]
        self._named_by = {at: named for at in filled if (named := headings.named_by(self._heads[at]))}
        self._spreads = self._spread_columns(filled)
        self._claims = self._claims_by_header()
        taken = {at for columns in self._spreads.values() for at in columns} | self._named_by.keys()
        self._spare = [at for at in filled if at not in taken and not headings.names_an_index(self._heads[at])]
        if any(word in self._heads[at].casefold() for at in self._spare for word in ("name", "mail")):
            self._spare.sort(key=lambda at: header_key(self._heads[at]) in TIMESTAMPS)
        self._offers: dict[str, Offer] = {}
        self._only_keys: set[int] = set()  # columns that mention members of a set without listing them all
        self._rivals: dict[str, list[int]] = {}

    def offers(self, warnings: list[EsolWarning]) -> dict[str, Offer]:
        self._claim_for_subject()
        for given, at in self._claims.items():
            if given.indices:
                self._offers[given.name] = self._array(given, at)
        for array, labels in self._spreads.items():
            if (spread := self._spread(array, labels)) is not None:
                self._offers[array.name] = spread
        if not self._offers and self._subject is None:
            self._claim_unnamed_relation()
        for given, at in self._claims.items():
            if not given.indices and (at not in self._only_keys or given.header is not None):
                self._offers[given.name] = self._set(given, at) if given.kind is Kind.SET else self._list(given, [at])
        self._guess_arrays()
        self._warn_of_headers(warnings)
        return self._offers

    def _spread_columns(self, filled: Sequence[int]) -> dict[Signature, dict[int, str]]:
        """The arrays whose last index runs across columns, as in Choice 1, Choice 2; and each column's label."""
        spreads = {}
        fits = {at: self._headings.fit(self._heads[at], named[0]) for at, named in self._named_by.items()}
        loose = [at for at in filled if fits.get(at, Fit.NONE) < Fit.LETTERS]
        for array in self._headings.givens:
            if not array.indices or any(array in self._named_by[at] for at in fits if at not in loose):
                continue
            labels = {at: label for at in loose if (label := self._headings.label_in(self._heads[at], array))}
            is_one_row = len(self._rows) == 1 and not self._named(array.indices[0], claimed=False)
            has_room = len(array.indices) > 1 or array.kind is Kind.SET or is_one_row
            if has_room and (len(labels) > 1 or (labels and labels.keys().isdisjoint(fits))):
                spreads[array] = labels
        for at in {at for labels in spreads.values() for at in labels}:
            self._named_by.pop(at, None)
        return spreads

    def _claims_by_header(self) -> dict[Signature, int]:
        """The column of each `given` that a header names. Of two, the one that spells it better counts."""
        claims: dict[Signature, int] = {}
        found = [(given, at) for at in self._named_by for given in self._owners(at)]
        for given, at in sorted(found, key=lambda claim: -self._fit(*claim)):
            if given not in claims:
                claims[given] = at
            elif self._fit(given, at) == self._fit(given, claims[given]) and not self._is_only_a_key(given):
                hint = 'rename one of them, or name the one to read with `from "its header"`'
                raise self._table.error(f"a second column gives `{given.name}`", self._top, at, hint)
        return dict(sorted(claims.items(), key=lambda claim: claim[1]))

    def _fit(self, given: Signature, at: int) -> Fit:
        return self._headings.fit(self._heads[at], given)

    def _is_only_a_key(self, given: Signature) -> bool:
        """Whether a set may head two columns, as in `node, node, distance`."""
        tuples = ([*each.indices, *(part.set_name for part in each.parts)] for each in self._headings.givens)
        return any(names.count(given.name) > 1 for names in tuples)

    def _owners(self, at: int) -> list[Signature]:
        """`team` may name both `Team` and `team[Staff]`; the other headers decide."""
        named = self._named_by[at]
        if len(named) < 2 or named[0].header is not None:
            return named
        others = self._heads[:at] + self._heads[at + 1 :]

        def has_key(name: str | None) -> bool:
            is_subject = self._subject is not None and self._subject.name == name
            return is_subject or any(self._headings.fit_of_key(head, name) for head in others)

        def fit(given: Signature) -> tuple[bool, bool, bool, bool]:
            exact = given.name == self._heads[at]
            keyed = bool(given.indices) and all(map(has_key, given.indices))
            is_key = any(
                given.name in array.indices
                for arrays in self._named_by.values()
                for array in arrays
                if array not in named
            )
            return exact and letters(given.name) in map(header_key, others), keyed, not given.indices and is_key, exact

        return [max(named, key=fit)]

    def _named(self, name: str | None, besides: Sequence[int | None] = (), claimed: bool = True) -> int | None:
        """The column of keys that is headed by a set's name."""
        arrays = {at for given, at in self._claims.items() if given.indices} if claimed else ()
        fits = [
            (self._headings.fit_of_key(head, name), -at)
            for at, head in enumerate(self._heads)
            if at not in besides and at not in arrays
        ]
        fit, at = max(fits, default=(Fit.NONE, 0))
        return -at if fit else None

    def _columns_for(self, parts: Sequence[Part]) -> list[int] | None:
        """A column for each part: the one that bears its set's name, or else the next that names nothing."""
        found: list[int | None] = []
        for part in parts:
            found.append(self._named(part.set_name, found))
        spare = [at for at in self._spare if at not in found]
        if len(spare) < found.count(None):
            return None
        for number, part in enumerate(parts):
            if found[number] is None and (typed := self._of_type(spare, self._word_of(part))):
                spare.remove(typed[0])
                found[number] = typed[0]
        columns = [spare.pop(0) if at is None else at for at in found]
        if len({part.set_name for part in parts}) == 1 and not any(map(self._word_of, parts)):
            # `friend, person` are both people, and keep their order
            columns.sort(key=lambda at: (header_key(self._heads[at]) in SECOND_PARTS, at))
        for word in ("date", "time"):
            numbers = [number for number, part in enumerate(parts) if self._word_of(part) == word]
            in_order = sorted(
                (columns[number] for number in numbers), key=lambda at: header_key(self._heads[at]) in ENDS
            )
            for number, at in zip(numbers, in_order):
                columns[number] = at
        return columns

    def _word_of(self, part: Part) -> TypeWord | None:
        """The type of a part that is told from the look of a column. Integers look like too much else."""
        whole = self._headings.signatures.get(part.set_name or "")
        word = part.word or (whole.word if whole else None)
        return None if word == "int" else word

    def _of_type(self, columns: Sequence[int], word: TypeWord | None) -> list[int]:
        def holds(at: int, word: TypeWord) -> bool:
            texts = list(islice(filter(None, (self._table.rows[row][at] for row in self._rows)), _CELLS_JUDGED))
            return 2 * sum(spells(word, text) and not (word == "time" and text.isdecimal()) for text in texts) > len(
                texts
            )

        found = [at for at in columns if holds(at, word)] if word else []
        return sorted(found, key=lambda at: header_key(self._heads[at]) in TIMESTAMPS and word == "date")

    def _claim_for_subject(self) -> None:
        subject = self._subject
        if subject is None or subject in self._claims or subject in self._spreads:
            return
        if subject.is_relation:
            self._claim_relation(subject)
            return
        whole = subject.parts[0].set_name if len(subject.parts) == 1 else None
        at = None if whole in subject.indices else self._named(whole)
        if at is None and self._spare:
            typed = self._of_type(self._spare, subject.word) or self._spare
            at = typed[-1 if subject.indices else 0]
            self._spare.remove(at)
            if subject.indices:
                keys = [key for key in self._key_columns(subject.indices) or [] for key in key]
                self._rivals[subject.name] = [other for other in self._spare if other not in keys]
        if at is not None:
            self._claims = {given: other for given, other in self._claims.items() if other != at} | {subject: at}
            if not subject.indices:
                self._heads[at] = subject.name

    def _claim_relation(self, relation: Signature) -> list[int]:
        columns = self._columns_for(relation.parts)
        if columns is None:
            hint = f"head them {', '.join(part.set_name or 'anything' for part in relation.parts)}"
            message = f"`{relation.name}` needs a column for each of its {len(relation.parts)} parts"
            raise self._table.error(message, self._top, 0, hint)
        self._only_keys.update(columns)
        rivals = [at for at in self._spare if at not in columns]
        if not set(columns) & set(self._spare):  # every part has its header, so a column of numbers is no rival
            rivals = [at for at in rivals if not any(map(is_number, self._table.texts(at, self._rows[:1])))]
        self._offers[relation.name] = replace(self._list(relation, columns), rivals=rivals)
        return columns

    def _claim_unnamed_relation(self) -> None:
        """Columns with repeats are no lists of sets. If they are the parts of just one relation, they are that."""
        names = sorted(given.name for at in self._named_by for given in self._owners(at))
        relations = [each for each in self._headings.givens if each.is_relation and each.header is None]
        fitting = [each for each in relations if sorted(part.set_name or "" for part in each.parts) == names]
        columns = [self._column(at).texts for at in self._named_by] if len(fitting) == 1 else []
        if all(map(all, columns)) and any(len(set(texts)) < len(texts) for texts in columns):
            self._claim_relation(fitting[0])

    def _guess_arrays(self) -> None:
        """Under `Name, Grade`, the second column lists the set `Grade`, and may well be `grade[Staff]` too."""
        for at, named in self._named_by.items():
            for array in named:
                is_open = array.name not in self._offers and len(array.indices) == 1
                if (
                    is_open
                    and self._spare
                    and not any(other == at and given.indices for given, other in self._claims.items())
                ):
                    keys = [[self._table.block(self._rows, self._spare[:1])]]
                    self._offers[array.name] = TableOffer(
                        self._table,
                        array,
                        (self._top, at),
                        [self._column(at)],
                        keys,
                        self._spare[1:],
                        members_in_cell=array.kind is Kind.SET,
                        is_guess=True,
                    )

    def _column(self, at: int, rows: Sequence[int] | None = None) -> Cells:
        return self._table.column(at, self._rows if rows is None else rows)

    def _rows_using(self, columns: Sequence[int], rows: Sequence[int] | None = None) -> Sequence[int]:
        rows, cells = self._rows if rows is None else rows, self._table.rows
        if all(self._table.texts(columns[0], rows)):
            return rows
        return [row for row in rows if any(map(cells[row].__getitem__, columns))]

    def _list(self, given: Signature, columns: Sequence[int]) -> TableOffer:
        rows = self._rows_using(columns)
        return TableOffer(self._table, given, (self._top, columns[0]), [self._column(at, rows) for at in columns])

    def _set(self, given: Signature, at: int) -> TableOffer:
        """A column lists a set's members, or ticks them off in the column of the set that they are drawn from."""
        whole = self._named(given.parts[0].set_name, [at]) if len(given.parts) == 1 else None
        texts = self._column(at).texts
        if whole is None or not are_ticks(texts) or [text for text in texts if text] == ["1"]:
            self._table.sets.add(given.name)
            is_shared = any(
                other == at and array.indices and array.kind is Kind.SET for array, other in self._claims.items()
            )
            return replace(self._list(given, [at]), members_in_cell=is_shared)
        rows = rows_that_count(self._table, self._rows, [whole])
        members = self._column(whole, rows).only(ticked(self._column(at, rows)))
        return TableOffer(self._table, given, (self._top, at), [members], also_used=[at])

    def _array(self, array: Signature, at: int) -> TableOffer:
        is_listed = self._lists_last_index(array, at)
        indices = array.indices[: len(array.indices) - is_listed]
        keys = self._key_columns(indices)
        if keys is None and len(array.indices) > 1:
            hint = f"add key columns headed {', '.join(name or 'anything' for name in array.indices)}"
            raise self._table.error(f"`{array.name}` needs a column for each of its indices", self._top, at, hint)
        flat = [column for key in keys or [] for column in key]
        if len(flat) > 1 or all(given.kind is Kind.SET for given in self._claims):
            self._only_keys.update(flat)
        guessed = len(array.indices) == len(flat) == 1 and flat[0] in self._spare
        rows = self._rows_using([*flat, at])
        if keys is None:  # an empty cell amid the values is a missing one
            last = max(rows, default=-1)
            rows = [row for row in self._rows if row <= last]
        elif not guessed and current_options().duplicates and self._has_a_row_for_each_key(array, at):
            rows = rows_that_count(self._table, rows, flat)
        self._table.sets.update(indices)
        return TableOffer(
            self._table,
            array,
            (self._top, at),
            [self._column(at, rows)],
            [[self._column(column, rows) for column in key] for key in keys or []],
            other_keys=[other for other in self._spare if other != flat[0]] if guessed else None,
            members_in_cell=array.kind is Kind.SET,
            last_index_in_cell=is_listed,
            rivals=self._rivals.get(array.name, ()),
        )

    def _has_a_row_for_each_key(self, array: Signature, at: int) -> bool:
        """An array of sets may have a row for each member instead, and then no row replaces another."""
        return (
            any(given.kind is not Kind.SET and given.indices for given in [*self._claims, *self._spreads])
            or any(header_key(head) in TIMESTAMPS for head in self._heads)
            or any(len(split_list(text)) > 1 for text in self._table.texts(at, self._rows))
        )

    def _lists_last_index(self, array: Signature, at: int) -> bool:
        """Whether a cell such as `C; A; B` holds a value for each member of the last index, which has no column."""
        *leading, last = array.indices
        keys = self._key_columns(leading)
        flat = [column for key in keys or [] for column in key]
        if array.kind is Kind.SET or keys is None or self._named(last, flat) is not None:
            return False
        rows = self._rows_using([*flat, at])
        texts = self._table.texts(at, rows[:_CELLS_JUDGED])
        if not any(len(split_list(text)) > 1 and not spells(array.word or "int", text) for text in texts):
            return False
        distinct = {tuple(self._table.rows[row][column] for column in flat) for row in rows}
        has_no_column = bool(leading) and set(self._spare) <= set(flat)
        return has_no_column or (2 * len(distinct) > len(rows) and (bool(leading) or last is None))

    def _spread(self, array: Signature, labels: dict[int, str]) -> Offer | None:
        """`likes[Staff]: set of Shift` has no index left for Like 1 and Like 2, so it gathers their members."""
        gathers = array.kind is Kind.SET and len(array.indices) == 1
        indices = array.indices if gathers else array.indices[:-1]
        keys = self._key_columns(indices)
        if keys is None:
            return None
        flat = [column for key in keys for column in key]
        rows = rows_that_count(self._table, self._rows_using([*flat, *labels]), flat)
        self._table.sets.update(indices)
        anchor = (self._top, next(iter(labels)))
        return GridOffer(self._table, array, anchor, rows, keys, labels, optional=labels.keys(), gathers=gathers)

    def _key_columns(self, indices: Sequence[str | None]) -> list[list[int]] | None:
        """The columns of each index. An index that is a relation has one for each part, which list the relation too."""
        index = self._headings.signatures.get(indices[0] or "") if len(indices) == 1 else None
        if index and index.is_relation and self._named(index.name) is None:
            return [self._claim_relation(index)]
        columns = self._columns_for([Part(name) for name in indices])
        return None if columns is None else [[at] for at in columns]

    def _warn_of_headers(self, warnings: list[EsolWarning]) -> None:
        table = self._table
        for given, at in self._claims.items():
            if given.name in self._offers and self._fit(given, at) is Fit.START:
                message = f"the column {show(self._heads[at])} is read as `{given.name}`, though it only starts so"
                warnings.append(table.warning(message, self._top, at))
        missing = [given.name for given in self._headings.givens if given.name not in self._offers and not given.header]
        taken = {column for offer in self._offers.values() for column in offer.columns()}
        for at in self._spare:
            if self._heads[at] and at not in taken and (name := closest(self._heads[at], missing, 0.8)):
                message = f"the column {show(self._heads[at])} is not used; did you mean `{name}`?"
                warnings.append(table.warning(message, self._top, at))
                table.questioned.add(at)
