"""The texts of a table's cells as values of one type, with each fault at its cell."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from esol.data.elements import doubtful_name, elements_of_texts, plain_integers
from esol.data.faults import Misfit, counted
from esol.data.lookup import Lookup
from esol.data.nested import CELLS_BETWEEN_CHECKS
from esol.data.tables.table import Cells, Table
from esol.data.text.notation import Notation
from esol.data.text.numbers import Exact
from esol.errors import EsolError, EsolWarning
from esol.limits import check_time
from esol.model.data_interface import Part


class CellReader:
    """Reads cells for the `given` called `name`. `replaced` are the sets that a higher source has overridden."""

    def __init__(self, table: Table, name: str, replaced: Collection[str], warnings: list[EsolWarning]) -> None:
        self._table, self._name, self._replaced, self._warnings = table, name, replaced, warnings
        self._left_out: dict[tuple[int, int], Misfit] = {}
        self._remarks: set[str] = set()

    def convert(self, cells: Cells, convert: Callable[[str], Any]) -> list[Any]:
        """Each different text is converted once, in the order read, so the first fault is the one reported."""
        texts = cells.texts
        keys: Sequence[Any] = texts
        if len(kinds := set(map(type, texts))) > 1 and Exact in kinds:  # 1.234 as a number is not 1.234 as text
            keys = [(text,) if type(text) is Exact else text for text in texts]
        converted = dict(zip(keys, texts))
        for count, (key, text) in enumerate(converted.items()):
            if not count % CELLS_BETWEEN_CHECKS:
                check_time()
            try:
                if not text:
                    raise Misfit(f"this cell is empty, but `{self._name}` needs it")
                converted[key] = convert(text)
            except Misfit as misfit:
                raise self.error(misfit, cells.spot(keys.index(key))) from None
        return list(map(converted.__getitem__, keys))

    def error(self, misfit: Misfit, spot: tuple[int, int]) -> EsolError:
        return self._table.error(misfit.message, *spot, misfit.hint)

    def positions(self, field: Sequence[Cells], lookup: Lookup, may_leave_out: bool) -> list[int | None]:
        """Where each entry stands in the set. A tuple may have a column for each of its parts."""
        if len(field) == 1 or len(field) != len(lookup.parts):
            positions = self._labels(joined(field), lookup)
        else:
            columns = [self._labels(cells, part) for cells, part in zip(field, lookup.parts)]
            positions = list(map(lookup.position_of_parts, zip(*columns)))
        if None in positions:
            cells, misfit = joined(field), None
            for entry in (entry for entry, position in enumerate(positions) if position is None):
                misfit = misfit or lookup.foreign(cells.texts[entry], as_text=True)
                if not (may_leave_out and lookup.name in self._replaced):
                    raise self.error(misfit, cells.spot(entry))
                self._left_out.setdefault(cells.spot(entry), misfit)
        return positions

    def _labels(self, cells: Cells, lookup: Lookup) -> list[int | None]:
        notation = self._table.notation_of(cells.texts)
        positions = self.convert(cells, lambda text: lookup.position_of_label(text, notation))
        self._pass_on_remarks(notation, cells)
        return positions

    def elements(self, field: Sequence[Cells], part: Part, lookup: Lookup | None, of_a_set: bool) -> Sequence[Any]:
        """None stands for a member of a set whose row is left out."""
        if lookup is not None:
            members, positions = lookup.members, self.positions(field, lookup, of_a_set)
            return [None if position is None else members[position] for position in positions]
        cells = joined(field)
        notation = self._table.notation_of(cells.texts)
        if part.word == "int" and (numbers := plain_integers(cells.texts)) is not None:
            return numbers
        if part.word:
            values = self.convert(cells, partial(notation.read, part.word))
            self._pass_on_remarks(notation, cells)
            return values
        if not all(cells.texts):
            self.convert(cells, str)
        elements = elements_of_texts(cells.texts, notation.thousands_mark)
        if doubt := doubtful_name(elements, self._name):
            self._warnings.append(self._table.warning(doubt[1], *cells.spot(doubt[0])))
        return elements

    def _pass_on_remarks(self, notation: Notation, cells: Cells) -> None:
        for kind, (text, message) in notation.remarks.items():
            if kind not in self._remarks and text in cells.texts:
                self._remarks.add(kind)
                self._warnings.append(self._table.warning(message, *cells.spot(cells.texts.index(text))))

    def refuse_left_out(self) -> None:
        """Where a member has no row, a row that was left out is more likely its misspelling."""
        for spot, misfit in self._left_out.items():
            raise self.error(misfit, spot)

    def warn_of_left_out(self) -> None:
        if self._left_out:
            spot, misfit = next(iter(self._left_out.items()))
            rows = counted(len(self._left_out), "row")
            message = f"`{self._name}` leaves out {rows}, because its set is overridden: {misfit.message}"
            self._warnings.append(self._table.warning(message, *spot))


def joined(field: Sequence[Cells]) -> Cells:
    """Tuples that have a column for each part, as one text each."""
    if len(field) == 1:
        return field[0]
    return field[0]._replace(texts=[f"({', '.join(parts)})" for parts in zip(*(cells.texts for cells in field))])
