"""Tables with a column for each thing: sets, relations, and arrays with their keys."""

from collections.abc import Mapping, Sequence

from esol.data.faults import closest, show
from esol.data.grids import are_ticks, ticked
from esol.data.spelling import header_key
from esol.data.table import Cells, Table
from esol.data.table_offer import TableOffer
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Signature

SECOND_PARTS = {"to", "second", "target", "destination"}


def is_relation(signature: Signature) -> bool:
    return signature.kind is Kind.SET and not signature.indices and len(signature.parts) > 1


class Columns:
    """Shares out the columns of one table among the `given`s. `subject` is the one that the table is named after."""

    def __init__(
        self,
        table: Table,
        header: int | None,
        rows: Sequence[int],
        signatures: Mapping[str, Signature],
        subject: Signature | None,
    ) -> None:
        self._table, self._rows, self._signatures, self._subject = table, rows, signatures, subject
        self._top = rows[0] if header is None else header
        self._heads = [""] * table.width if header is None else table.rows[header]
        self._keys = list(map(header_key, self._heads))
        used = [at for at in range(table.width) if self._heads[at] or any(table.rows[row][at] for row in rows)]
        self._owners = {at: owner for at in used if (owner := self._owner(at))}
        named = {header_key(name) for each in signatures.values() for name in each.indices if name}
        self._spare = [at for at in used if at not in self._owners and self._keys[at] not in named]
        self._offers: dict[str, TableOffer] = {}
        self._only_keys: set[int] = set()  # columns that mention members of a set without listing them all
        self._taken: set[int] = set()

    def offers(self, warnings: list[EsolWarning]) -> dict[str, TableOffer]:
        self._claim_for_subject()
        for at, owner in self._owners.items():
            if owner.indices:
                self._add(self._array(owner, at))
        if not self._offers and self._subject is None:
            self._claim_unnamed_relation()
        for at, owner in self._owners.items():
            if not owner.indices and at not in self._only_keys:
                self._add(self._set(owner, at) if owner.kind is Kind.SET else self._list(owner, [at]))
        self._warn_of_misspellings(warnings)
        return self._offers

    def _add(self, offer: TableOffer) -> None:
        name = offer.signature.name
        if name in self._offers:
            raise self._table.error(f"a second column gives `{name}`", *offer.anchor)
        self._offers[name] = offer

    def _owner(self, at: int) -> Signature | None:
        """The `given` that a header names. `team` may name both `Team` and `team[Staff]`; the other headers decide."""
        key = self._keys[at]
        named = [each for each in self._signatures.values() if key and header_key(each.name) == key]
        if len(named) < 2:
            return named[0] if named else None
        others = self._keys[:at] + self._keys[at + 1 :]

        def fit(signature: Signature) -> tuple[bool, bool, bool, bool]:
            exact = signature.name == self._heads[at]
            keyed = bool(signature.indices) and all(name and header_key(name) in others for name in signature.indices)
            return exact and key in others, keyed, not signature.indices and self._is_key(signature), exact

        return max(named, key=fit)

    def _is_key(self, signature: Signature) -> bool:
        arrays = (each for each in self._signatures.values() if header_key(each.name) in self._keys)
        return any(signature.name in array.indices for array in arrays)

    def _named(self, name: str | None, besides: Sequence[int | None] = ()) -> int | None:
        """The column headed by a set's name."""
        for at, key in enumerate(self._keys):
            owner = self._owners.get(at)
            if name and key == header_key(name) and at not in besides and not (owner and owner.indices):
                return at
        return None

    def _columns_for(self, names: Sequence[str | None]) -> list[int] | None:
        """A column for each set: the one that bears its name, or else the next that bears no name of the model's."""
        found: list[int | None] = []
        for name in names:
            found.append(self._named(name, found))
        spare = [at for at in self._spare if at not in found]
        if len(spare) < found.count(None):
            return None
        columns = [spare.pop(0) if at is None else at for at in found]
        if len(set(names)) == 1:  # `friend, person` are both people, and keep their order
            columns.sort(key=lambda at: (self._keys[at] in SECOND_PARTS, at))
        self._taken.update(columns)
        return columns

    def _claim_for_subject(self) -> None:
        subject = self._subject
        if subject is None or subject in self._owners.values():
            return
        if is_relation(subject):
            self._claim_relation(subject)
        elif subject.indices:
            at = self._named(subject.parts[0].set_name) if len(subject.parts) == 1 else None
            if at is None or subject.parts[0].set_name in subject.indices:
                at = self._spare.pop() if self._spare else None
            if at is not None:
                self._owners[at] = subject
        else:
            at = self._named(subject.parts[0].set_name) if subject.parts else None
            if at is None and self._spare:
                at = self._spare.pop(0)
            if at is not None:
                self._owners[at], self._keys[at] = subject, header_key(subject.name)

    def _claim_relation(self, relation: Signature) -> list[int]:
        names = [part.set_name for part in relation.parts]
        columns = self._columns_for(names)
        if columns is None:
            hint = f"head them {', '.join(name or 'anything' for name in names)}"
            raise self._table.error(
                f"`{relation.name}` needs a column for each of its {len(names)} parts", self._top, 0, hint
            )
        self._only_keys.update(columns)
        self._offers[relation.name] = self._list(relation, columns)
        return columns

    def _claim_unnamed_relation(self) -> None:
        """Columns with repeats are no lists of sets. If they are the parts of just one relation, they are that."""
        names = sorted(owner.name for owner in self._owners.values())
        relations = filter(is_relation, self._signatures.values())
        fitting = [each for each in relations if sorted(part.set_name or "" for part in each.parts) == names]
        columns = [self._column(at).texts for at in self._owners]
        if len(fitting) == 1 and all(map(all, columns)) and any(len(set(texts)) < len(texts) for texts in columns):
            self._claim_relation(fitting[0])

    def _column(self, at: int, rows: Sequence[int] | None = None) -> Cells:
        return self._table.column(at, self._rows if rows is None else rows)

    def _rows_using(self, columns: Sequence[int]) -> list[int]:
        return [row for row in self._rows if any(map(self._table.rows[row].__getitem__, columns))]

    def _list(self, signature: Signature, columns: Sequence[int]) -> TableOffer:
        rows = self._rows_using(columns)
        return TableOffer(self._table, signature, (self._top, columns[0]), [self._column(at, rows) for at in columns])

    def _set(self, signature: Signature, at: int) -> TableOffer:
        """A column lists a set's members, or ticks them off in the column of the set that they are drawn from."""
        whole = self._named(signature.parts[0].set_name, [at]) if len(signature.parts) == 1 else None
        cells = self._column(at)
        if whole is None or not are_ticks(cells.texts) or [text for text in cells.texts if text] == ["1"]:
            return self._list(signature, [at])
        return TableOffer(self._table, signature, (self._top, at), [self._column(whole).only(ticked(cells))])

    def _array(self, array: Signature, at: int) -> TableOffer:
        lists = array.kind is Kind.SET
        keys = self._key_columns(array)
        if keys is None and len(array.indices) > 1:
            hint = f"add key columns headed {', '.join(name or 'anything' for name in array.indices)}"
            raise self._table.error(f"`{array.name}` needs a column for each of its indices", self._top, at, hint)
        flat = [column for key in keys or [] for column in key]
        if len(flat) > 1 or all(owner.kind is Kind.SET for owner in self._owners.values()):
            self._only_keys.update(flat)
        guessed = len(flat) == 1 and flat[0] in self._spare
        rows = self._rows_using([*flat, at])
        if keys is None:  # an empty cell amid the values is a missing one
            last = max(rows, default=-1)
            rows = [row for row in self._rows if row <= last]
        fields = [[self._column(column, rows) for column in key] for key in keys or []]
        values = [self._column(at, rows)]
        return TableOffer(self._table, array, (self._top, at), values, fields, guessed, members_in_cell=lists)

    def _key_columns(self, array: Signature) -> list[list[int]] | None:
        """The columns of each index. An index that is a relation has one for each part, which list the relation too."""
        index = self._signatures.get(array.indices[0] or "")
        if len(array.indices) == 1 and index and is_relation(index) and self._named(index.name) is None:
            return [self._claim_relation(index)]
        columns = self._columns_for(array.indices)
        return None if columns is None else [[at] for at in columns]

    def _warn_of_misspellings(self, warnings: list[EsolWarning]) -> None:
        missing = [name for name in self._signatures if name not in self._offers]
        for at in self._spare:
            if self._heads[at] and at not in self._taken and (name := closest(self._heads[at], missing, 0.8)):
                message = f"the column {show(self._heads[at])} is not used; did you mean `{name}`?"
                warnings.append(self._table.warning(message, self._top, at))
