"""Reading a `given` from the cells that a table's layout has picked out for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeAlias

from esol.data.elements import doubtful_name, elements_of_texts
from esol.data.faults import Misfit, counted, show
from esol.data.lookup import Lookup, cell_name
from esol.data.nested import CELLS_BETWEEN_CHECKS
from esol.data.offer import Offer, Request, Sighting
from esol.data.spelling import TRUTHS, parse_bool, parse_int, split_list, split_tuple
from esol.data.table import Cells, Table
from esol.errors import EsolError
from esol.limits import check_time
from esol.model.data_interface import Kind, Part, Signature
from esol.values import Element, Value

# One value for each entry of a table. Tuples may take a column for each part.
Field: TypeAlias = Sequence[Cells]


@dataclass
class TableOffer(Offer):
    table: Table
    signature: Signature
    anchor: tuple[int, int]  # the cell that stands for the whole, such as the header
    values: Field
    keys: Sequence[Field] = ()  # one for each index; with none, the values are in index order
    guessed_key: bool = False  # the key's header does not name the index, so it may be just another column
    row_length: int = 0  # of a grid without labels
    members_in_cell: bool = False  # a cell lists a whole set
    labels: Sequence[tuple[str | None, Cells]] = ()  # more members of named sets, such as a grid's unmarked rows
    _left_out: list[tuple[Misfit, tuple[int, int]]] = field(default_factory=list)

    def read(self, request: Request) -> list[Value]:
        targets = self._targets(request)
        cells = self._sets(request, targets) if self.signature.kind is Kind.SET else self._scalars(request, targets)
        if self._left_out:
            misfit, spot = self._left_out[0]
            rows = counted(len({spot for _, spot in self._left_out}), "row")
            message = f"`{self.signature.name}` leaves out {rows}, because its set is overridden: {misfit.message}"
            request.warnings.append(self.table.warning(message, *spot))
        return cells

    def sightings(self, set_name: str) -> list[Sighting]:
        signature = self.signature
        found = [cells.texts for name, cells in self.labels if name == set_name]
        found += [key[0].texts for name, key in zip(signature.indices, self.keys) if name == set_name and len(key) == 1]
        if len(self.values) == len(signature.parts):
            columns = [cells.texts for part, cells in zip(signature.parts, self.values) if part.set_name == set_name]
            texts = [text for row in zip(*columns) for text in row]
            found.append([piece for text in texts for piece in split_list(text)] if self.members_in_cell else texts)
        return [Sighting(list(filter(None, dict.fromkeys(texts))), as_text=True) for texts in found]

    def _error(self, misfit: Misfit, spot: tuple[int, int]) -> EsolError:
        return self.table.error(misfit.message, *spot, misfit.hint)

    def _convert(self, cells: Cells, convert: Callable[[str], Any], blank: Any = None) -> list[Any]:
        converted = []
        for count, (text, spot) in enumerate(zip(*cells)):
            if not text and blank is None:
                raise self.table.error(f"this cell is empty, but `{self.signature.name}` needs it", *spot)
            if not count % CELLS_BETWEEN_CHECKS:
                check_time()
            try:
                converted.append(convert(text) if text else blank)
            except Misfit as misfit:
                raise self._error(misfit, spot) from None
        return converted

    def _positions(self, cells: Cells, lookup: Lookup, replaced: bool) -> list[int | None]:
        """Where each cell's text stands in the set. A row is left out only if the set was `replaced` from above."""
        positions = self._convert(cells, cache(lambda text: lookup.position_of_label(text, self.table.thousands_mark)))
        for position, text, spot in zip(positions, *cells):
            if position is None:
                misfit = self._left_out[0][0] if self._left_out and replaced else lookup.foreign(text, as_text=True)
                if not replaced:
                    raise self._error(misfit, spot)
                self._left_out.append((misfit, spot))
        return positions

    def _targets(self, request: Request) -> Sequence[int | None]:
        """The cell of the array that each entry fills."""
        entries = len(self.values[0].texts)
        if not request.indices:
            return [0] * entries
        if not self.keys or (self.guessed_key and self._is_no_key(self.keys[0][0], request.indices[0])):
            self._check_in_order(request, entries)
            return range(entries)
        targets: list[int | None] = [0] * entries
        for key, index in zip(self.keys, request.indices):
            positions = self._positions(_joined(key), index, index.name in request.replaced)
            size = len(index)
            targets = [None if a is None or b is None else a * size + b for a, b in zip(targets, positions)]
        return targets

    @staticmethod
    def _is_no_key(cells: Cells, index: Lookup) -> bool:
        members = {index.position_of_key(text) for text in cells.texts} - {None}
        return 2 * len(members) <= len(cells.texts)

    def _check_in_order(self, request: Request, entries: int) -> None:
        name, last = self.signature.name, request.indices[-1]
        if not self.row_length and not isinstance(last.members, range) and last.members:
            hint = f"add a column headed {last.name}" if last.name else "put the members in the first column"
            raise self.table.error(f"nothing says which member of {last} each `{name}` is for", *self.anchor, hint)
        if self.row_length and self.row_length != len(last):
            message = f"this grid has {counted(self.row_length, 'column')}, but {last} has {len(last):,} members"
            raise self.table.error(message, *self.anchor)
        if entries != request.size:
            message = f"`{name}` needs {counted(request.size, 'value')}, but the table has {entries:,}"
            raise self.table.error(message, *self.anchor)

    def _scalars(self, request: Request, targets: Sequence[int | None]) -> list[Value]:
        name, source = self.signature.name, _joined(self.values)
        kept = [entry for entry, target in enumerate(targets) if target is not None]
        source = source.only(kept)
        cells: list[Value] = [None] * request.size
        for entry, value, spot in zip(kept, self._scalar_values(source, request), source.spots):
            target = targets[entry] or 0
            if cells[target] is not None and (request.indices or cells[target] != value):
                first = self.table.lines[self.values[0].spots[targets.index(target)][0]]
                message = f"{cell_name(name, request.indices, target)} is given twice, first in row {first}"
                raise self.table.error(message, *spot)
            cells[target] = value
        if None in cells:
            if self._left_out:  # more likely a misspelling of the member that is missing
                raise self._error(*self._left_out[0])
            raise self.table.error(f"{cell_name(name, request.indices, cells.index(None))} has no value", *self.anchor)
        return cells

    def _scalar_values(self, cells: Cells, request: Request) -> Sequence[Value]:
        if self.signature.kind is Kind.BOOL:
            only_ticks = all(TRUTHS.get(text.casefold(), True) for text in cells.texts)
            return self._convert(cells, parse_bool, False if only_ticks else None)
        if self.signature.kind is Kind.INT:
            return self._elements(cells, Part(is_int=True), None, request)
        return self._elements(cells, self.signature.parts[0], request.parts[0], request)

    def _sets(self, request: Request, targets: Sequence[int | None]) -> list[Value]:
        columns = self.values
        if self.members_in_cell:
            whole = request.parts[0] if len(request.parts) == 1 else None
            lists = [_members_in(text, whole) for text in columns[0].texts]
            entries = [entry for entry, texts in enumerate(lists) if targets[entry] is not None for _ in texts]
            pieces = [text for texts, target in zip(lists, targets) if target is not None for text in texts]
            columns, targets = [Cells(pieces, columns[0].only(entries).spots)], [targets[entry] for entry in entries]
        parts = self.signature.parts or (Part(),)
        if len(columns) < len(parts):
            columns = self._split_tuples(columns[0], len(parts))
        elif len(columns) > len(parts):
            columns = [_joined(columns)]
        read = [self._elements(*column, request) for column in zip(columns, parts, request.parts or [None])]
        sets: list[list[Element]] = [[] for _ in range(request.size)]
        for target, element in zip(targets, zip(*read)):
            if target is not None and None not in element:
                sets[target].append(element if len(element) > 1 else element[0])
        return sets

    def _split_tuples(self, cells: Cells, length: int) -> list[Cells]:
        def split(text: str) -> list[str]:
            if len(parts := split_tuple(text)) != length:
                raise Misfit(f"expected a tuple of {length} parts, but found {show(text)}")
            return parts

        tuples = self._convert(cells, split)
        return [Cells([parts[number] for parts in tuples], cells.spots) for number in range(length)]

    def _elements(self, cells: Cells, part: Part, lookup: Lookup | None, request: Request) -> Sequence[Any]:
        if lookup is not None:
            may_leave_out = self.signature.kind is Kind.SET and lookup.name in request.replaced
            positions = self._positions(cells, lookup, may_leave_out)
            return [None if position is None else lookup.members[position] for position in positions]
        if part.is_int:
            return self._convert(cells, lambda text: parse_int(text, self.table.thousands_mark))
        self._convert(cells, str)
        elements = elements_of_texts(cells.texts, self.table.thousands_mark)
        if doubt := doubtful_name(elements, self.signature.name):
            request.warnings.append(self.table.warning(doubt[1], *cells.spots[doubt[0]]))
        return elements


def _members_in(text: str, lookup: Lookup | None) -> list[str]:
    """A name may hold a comma, so a cell that is a member as it stands is not split."""
    is_named = lookup is not None and bool(lookup.members) and not isinstance(lookup.members[0], int)
    return [text] if text and lookup and is_named and lookup.position_of_key(text) is not None else split_list(text)


def _joined(columns: Field) -> Cells:
    """Tuples that have a column for each part, as one text each."""
    if len(columns) == 1:
        return columns[0]
    return Cells([f"({', '.join(parts)})" for parts in zip(*(cells.texts for cells in columns))], columns[0].spots)
