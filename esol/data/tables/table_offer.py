"""Reading a `given` from the cells that a table's layout has picked out for it."""

import re
from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import TypeAlias

from esol.data.faults import Misfit, counted, show
from esol.data.lookup import Lookup, cell_name
from esol.data.offer import Offer, Request, Sighting, absence_text
from esol.data.options import current_options
from esol.data.tables.cell_values import CellReader, joined
from esol.data.tables.doubts import rival_warnings
from esol.data.tables.table import Cells, Table
from esol.data.text.dates import is_date
from esol.data.text.notation import attempt
from esol.data.text.numbers import is_number
from esol.data.text.spelling import TRUTHS, parse_bool, split_list, split_tuple, tidy
from esol.errors import EsolError
from esol.model.data_interface import Kind, Part, Signature
from esol.model.origins import Origin
from esol.values import Element, Value

# One value for each entry of a table. Tuples may take a column for each part.
Field: TypeAlias = Sequence[Cells]
_CHOOSE_A_ROW = "remove one of the rows, or say which counts with --duplicates first or --duplicates last"


@dataclass
class TableOffer(Offer):
    table: Table
    signature: Signature
    anchor: tuple[int, int]  # the cell that stands for the whole, such as the header
    values: Field
    keys: Sequence[Field] = ()  # one for each index; with none, the values are in index order
    other_keys: Sequence[int] | None = None  # if no header names the one index: other columns that may be its key
    row_length: int = 0  # of a grid without labels
    members_in_cell: bool = False  # a cell lists a whole set
    last_index_in_cell: bool = False  # a cell lists a value for each member of the last index
    labels: Sequence[tuple[str | None, Cells]] = ()  # more members of named sets, such as a grid's unmarked rows
    also_used: Sequence[int] = ()  # columns that count although no value stands in them, such as ticks
    rivals: Sequence[int] = ()  # columns that might have been meant in place of one that was guessed
    gathers: bool = False  # several cells of a row list the members of one set
    is_setting: bool = False  # the value stands beside its name, and not under it
    is_guess: bool = False

    def read(self, request: Request) -> tuple[list[Value], Origin]:
        if self.other_keys is not None:
            return self._with_likeliest_key(request.indices[0]).read(request)
        reader = CellReader(self.table, self.signature.name, request.replaced, request.warnings)
        targets = self._targets(request, reader)
        found = (self._sets if self.signature.kind is Kind.SET else self._scalars)(request, reader, targets)
        reader.warn_of_left_out()
        request.warnings.extend(rival_warnings(self.table, self.signature, request.parts, self.rivals))
        if not self.is_setting:
            self.table.used.update(self.columns())
        return found

    def sightings(self, set_name: str) -> list[Sighting]:
        signature = self.signature
        fields = [[cells] for name, cells in self.labels if name == set_name]
        fields += [list(key) for name, key in zip(signature.indices, self.keys) if name == set_name and len(key) == 1]
        found = [self._sighting(field, are_lists=False) for field in fields]
        if len(self.values) == len(signature.parts):
            field = [cells for part, cells in zip(signature.parts, self.values) if part.set_name == set_name]
            found += [self._sighting(field, self.members_in_cell or self.last_index_in_cell)] if field else []
        return found

    def _sighting(self, field: Field, are_lists: bool) -> Sighting:
        texts = list(dict.fromkeys(chain.from_iterable(zip(*(cells.texts for cells in field)))))
        texts = list(filter(None, chain.from_iterable(map(split_list, texts)) if are_lists else texts))
        heads = () if self.is_setting else tuple(filter(None, map(self.table.head, self._columns(field))))
        origin = Origin("seen", self.table.file, self.table.sheet, heads)
        return Sighting(list(texts), True, self.table.notation_of(texts), origin)

    def columns(self) -> list[int]:
        return [*self._columns(self.values), *self.also_used, *(at for key in self.keys for at in self._columns(key))]

    def _columns(self, field: Field) -> list[int]:
        return [column for cells in field for column in dict.fromkeys(cells.columns)] or [self.anchor[1]]

    def _with_likeliest_key(self, index: Lookup) -> "TableOffer":
        """The first column that mostly holds members. A run of integers needs none, and then goes in order."""
        first = self.keys[0][0]
        others = [] if isinstance(index.members, range) else self.other_keys or []
        for cells in [first, *(self.table.unchecked(column, first.rows) for column in others)]:
            position = partial(index.position_of_label, notation=self.table.notation_of(cells.texts))
            if 2 * len({attempt(position, text) for text in set(cells.texts)} - {None}) > len(set(cells.texts)):
                is_key = not isinstance(index.members, range) or self._has_few_repeats(cells)
                return replace(self, keys=[[self.table.checked(cells)]] if is_key else (), other_keys=None)
        return replace(self, keys=() if isinstance(index.members, range) else self.keys, other_keys=None)

    def _has_few_repeats(self, keys: Cells) -> bool:
        """An array of sets may have a row for each member, so there repeats say nothing."""
        return 2 * len(set(keys.texts)) > len(keys.texts) or self.signature.kind is Kind.SET

    def _targets(self, request: Request, reader: CellReader) -> Sequence[int | None]:
        """The cell of the array that each entry fills, or with `last_index_in_cell` the row of cells."""
        entries = len(self.values[0].texts)
        if len(request.indices) == self.last_index_in_cell:
            return [0] * entries
        if not self.keys:
            self._check_in_order(request, entries)
            return range(entries)
        targets = reader.positions(self.keys[0], request.indices[0], may_leave_out=True)
        for key, index in zip(self.keys[1:], request.indices[1:]):
            positions, size = reader.positions(key, index, may_leave_out=True), len(index)
            targets = [None if a is None or b is None else a * size + b for a, b in zip(targets, positions)]
        return targets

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

    def _scalars(
        self, request: Request, reader: CellReader, targets: Sequence[int | None]
    ) -> tuple[list[Value], Origin]:
        source = joined(self.values)
        if self.last_index_in_cell:
            source, targets = self._spread_lists(request, source, targets)
        source = self._without_spelt_defaults(request, source)
        entry_of = self._entry_of_each_cell(request, source, targets)
        absent = [cell for cell, entry in enumerate(entry_of) if entry < 0] if -1 in entry_of else []
        if absent:
            reader.refuse_left_out()
            if not request.default:
                message = f"{cell_name(self.signature.name, request.indices, absent[0])} has no value"
                raise self.table.error(message, *self.anchor)
            if request.indices:
                request.warnings.append(
                    self.table.warning(absence_text(self.signature.name, request, absent), *self.anchor)
                )
        entries = sorted(entry_of)[len(absent) :]
        values = self._scalar_values(source if len(entries) == len(targets) else source.only(entries), request, reader)
        by_entry = values if len(entries) == len(targets) else dict(zip(entries, values))
        cells = [None if entry < 0 else by_entry[entry] for entry in entry_of]
        blanks = [cell for cell, value in enumerate(cells) if value is None] if request.default else []
        for cell in blanks:
            cells[cell] = request.default()[cell] if request.default else None
        return cells, self._origin(source, entry_of, defaults=len(blanks))

    def _without_spelt_defaults(self, request: Request, source: Cells) -> Cells:
        """Where the default is "none" and its set has no such member, a cell that says none is as a blank."""
        lookup = request.parts[0] if request.parts else None
        if not request.default or lookup is None:
            return source
        position = partial(lookup.position_of_label, notation=self.table.notation_of(source.texts))
        if not (foreign := {text for text in set(source.texts) if text and attempt(position, text) is None}):
            return source
        defaults = {str(value).casefold() for value in request.default()}
        blanks = {text for text in foreign if defaults == {text.casefold()}}
        return source._replace(texts=["" if text in blanks else text for text in source.texts])

    def _spread_lists(
        self, request: Request, source: Cells, targets: Sequence[int | None]
    ) -> tuple[Cells, list[int | None]]:
        """An entry for each value of each list. A short list ends in blanks."""
        length, texts = len(request.indices[-1]), []
        for entry, text in enumerate(source.texts):
            pieces = self._members_in(text, request.parts[0] if request.parts else None)
            if len(pieces) > length or (len(pieces) < length and not request.default):
                message = f"this cell lists {counted(len(pieces), 'value')}, but `{self.signature.name}` needs {length}"
                raise self.table.error(
                    message, *source.spot(entry), _add_a_default(self.signature) * (len(pieces) < length)
                )
            texts += pieces + [""] * (length - len(pieces))
        spread = source.only([entry for entry in range(len(targets)) for _ in range(length)])
        cells = [None if row is None else row * length + place for row in targets for place in range(length)]
        return spread._replace(texts=texts), cells

    def _entry_of_each_cell(self, request: Request, source: Cells, targets: Sequence[int | None]) -> list[int]:
        """-1 where there is none."""
        entry_of, choice = [-1] * request.size, current_options().duplicates
        for entry, target in enumerate(targets):
            if target is None:
                continue
            first = entry_of[target]
            if first < 0 or choice == "last":
                entry_of[target] = entry
            elif choice is None and not self._is_harmless_repeat(source, first, entry):
                name = cell_name(self.signature.name, request.indices, target)
                message = f"{name} is given twice, first in {self.table.row_text(source.rows[first])}"
                raise self.table.error(message, *source.spot(entry), _CHOOSE_A_ROW)
        return entry_of

    def _is_harmless_repeat(self, source: Cells, first: int, entry: int) -> bool:
        """A lone value may be filled down its column, and a merged cell stands in each of its rows."""
        may_repeat = not self.signature.indices or source.spot(entry) in self.table.copies
        return may_repeat and source.texts[first] == source.texts[entry]

    def _scalar_values(self, cells: Cells, request: Request, reader: CellReader) -> Sequence[Value]:
        """None for a blank that takes the default."""
        signature = self.signature
        if all(cells.texts):
            if signature.kind is Kind.BOOL:
                return reader.convert(cells, parse_bool)
            return reader.elements([cells], signature.parts[0], request.parts[0], of_a_set=False)
        blank, first_blank = None, cells.spot(cells.texts.index(""))
        if signature.kind is Kind.BOOL and all(TRUTHS.get(text.casefold(), True) for text in cells.texts):
            if any(cells.texts) or not request.default:
                blank = False
                self._warn_of_unused_default(
                    request, first_blank, "is false among ticks", "write no in the other cells"
                )
        elif not request.default:
            message = f"this cell is empty, but `{signature.name}` needs it"
            raise self.table.error(message, *first_blank, _add_a_default(signature))
        values = iter(
            self._scalar_values(cells.only([at for at, text in enumerate(cells.texts) if text]), request, reader)
        )
        return [next(values) if text else blank for text in cells.texts]

    def _warn_of_unused_default(self, request: Request, spot: tuple[int, int], meaning: str, remedy: str) -> None:
        with suppress(EsolError):  # a default that is not needed need not fit the data
            if request.default and any(request.default()):
                message = f"a blank {meaning}, so it does not take the default of `{self.signature.name}`; {remedy}"
                request.warnings.append(self.table.warning(message, *spot))

    def _sets(self, request: Request, reader: CellReader, targets: Sequence[int | None]) -> tuple[list[Value], Origin]:
        field, parts, entry_of = self.values, self.signature.parts or (Part(),), [-1] * request.size
        if self.members_in_cell:
            field, targets, entry_of = self._listed_members(request, targets)
        if len(field) < len(parts):
            field = _split_tuples(reader, field[0], len(parts))
        fields = [field] if len(field) > len(parts) else [[cells] for cells in field]
        read = [reader.elements(*each, of_a_set=True) for each in zip(fields, parts, request.parts or [None])]
        sets: list[list[Element]] = [[] for _ in range(request.size)]
        kept = []
        for entry, (target, element) in enumerate(zip(targets, zip(*read))):
            if target is not None and None not in element:
                sets[target].append(element if len(element) > 1 else element[0])
                kept.append(entry)
        if request.indices:
            return sets, self._origin(self.values[0], entry_of)
        return sets, replace(self._origin(field[0], kept), members=sets[0])

    def _listed_members(
        self, request: Request, targets: Sequence[int | None]
    ) -> tuple[Field, list[int | None], list[int]]:
        """An entry for each member that the cells list, their targets, and the first entry for each set."""
        source, whole = self.values[0], request.parts[0] if len(request.parts) == 1 else None
        split = {text: self._members_in(text, whole) for text in set(source.texts)}
        entry_of, entries, texts, repeat = [-1] * request.size, [], [], None
        for entry, (target, text) in enumerate(zip(targets, source.texts)):
            if target is None:
                continue
            if (first := entry_of[target]) < 0:
                entry_of[target] = entry
            elif max(len(split[text]), len(split[source.texts[first]])) > 1 and text != source.texts[first]:
                repeat = repeat or (entry, target)
            entries += [entry] * len(split[text])
            texts += split[text]
        if repeat and request.indices and not self.gathers:
            name = cell_name(self.signature.name, request.indices, repeat[1])
            message = f"{name} is listed twice, and takes the members of both rows; --duplicates chooses one row"
            request.warnings.append(self.table.warning(message, *source.spot(repeat[0])))
        if "" in split and not self.gathers:
            blank = source.spot(source.texts.index(""))
            self._warn_of_unused_default(request, blank, "is the empty set", "write {} to say so, or list the members")
        return [source.only(entries)._replace(texts=texts)], [targets[entry] for entry in entries], entry_of

    def _members_in(self, text: str, lookup: Lookup | None) -> list[str]:
        """A name may hold a comma, and so may a date or a decimal."""
        if self.signature.word == "date":
            return split_list(text, is_date)
        if self.signature.word == "decimal":
            pieces = [tidy(piece) for piece in re.split(r"[;|\n]|,\s", text)]
            return pieces if all(map(is_number, pieces)) else split_list(text)
        if lookup is None or (lookup.members and isinstance(lookup.members[0], int)):
            return split_list(text)
        position = partial(lookup.position_of_label, notation=self.table.notation)
        return split_list(text, lambda piece: attempt(position, piece) is not None)

    def _origin(self, source: Cells, entries: Sequence[int], defaults: int = 0) -> Origin:
        table = self.table
        lines, columns = [*map(table.lines.__getitem__, source.rows), 0], [*source.columns, 0]  # -1 finds the last
        read = self.also_used or self._columns(self.values)
        heads = () if self.is_setting else tuple(filter(None, map(table.head, read)))
        rows, positions = array("i", map(lines.__getitem__, entries)), array("i", map(columns.__getitem__, entries))
        return Origin(table.kind, table.file, table.sheet, heads, defaults, rows, positions)


def _add_a_default(signature: Signature) -> str:
    return f"if it may be left blank, give `{signature.name}` a default: `= ...` after its type"


def _split_tuples(reader: CellReader, cells: Cells, length: int) -> list[Cells]:
    def split(text: str) -> list[str]:
        if len(parts := split_tuple(text)) != length:
            raise Misfit(f"expected a tuple of {length} parts, but found {show(text)}")
        return parts

    tuples = reader.convert(cells, split)
    return [cells._replace(texts=[parts[number] for parts in tuples]) for number in range(length)]
