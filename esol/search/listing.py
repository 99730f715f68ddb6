"""The cells that a solution file lists, for `--start`, `--pin` and `--near`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from esol.dag.ragged import Array
from esol.grounding.layout import Layout
from esol.values import Value


class Listing:
    """`cells` has None for each cell that is not listed. `values` and `known` say the same of the model's leaves."""

    def __init__(self, layout: Layout, cells: Mapping[str, Sequence[Value]], name: str = "") -> None:
        self.layout, self.cells, self.name = layout, cells, name  # the name of the file, if there is one
        whole = dict(cells)
        for find in layout.finds:
            if find.permutation and find.name in cells:
                whole[find.name] = [_completed(order, find.domain(at)) for at, order in enumerate(cells[find.name])]
        self.values, self.known = layout.point(whole)

    @cached_property
    def variables(self) -> Array:
        """The numbers of the listed variables."""
        firsts = self.layout.first_variable.items()
        cells = ((first, self.cells.get(find.name, ())) for find, first in firsts)
        return np.array(
            [first + at for first, some in cells for at, one in enumerate(some) if one is not None], np.int64
        )

    def over(self, point: Array) -> Array:
        """A point with the listed values in place of its own."""
        return np.where(self.known, self.values, point)

    def orders(self) -> Iterator[tuple[int, list[int]]]:
        """Each listed sequence's number, and its members as slots."""
        for sequence, variable in enumerate(self.layout.sequences.variable.tolist()):
            find, cell = self.layout.cell(variable)
            if find.name in self.cells and (order := self.cells[find.name][cell]) is not None:
                yield sequence, [self.layout.position(find.domain(cell), member) + 1 for member in order]


def _completed(order: Any, members: Sequence[Value]) -> Any:
    """An old plan lacks the members that are new since then. They go last."""
    if order is None or len(order) == len(members):
        return order
    listed = set(order)
    return (*order, *(member for member in members if member not in listed))
