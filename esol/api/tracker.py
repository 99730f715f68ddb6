"""One program on the kernel's engine, moved by the values of variables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from bitarray import bitarray

from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.grounding.layout import Layout
from esol.kernel.engine.manual_search import ManualSearch
from esol.model.types import SetType
from esol.values import Value

Changes = Mapping[Variable, Value]  # as the model holds values


class Tracker:
    """Call `load` first. `point` then follows the engine."""

    point: Array

    def __init__(self, layout: Layout, graph: Any, seed: int) -> None:
        self.layout, self.search = layout, ManualSearch(graph, seed)
        self.leaf: Array = graph.program.number[layout.terms]  # of the program, for each place in a point

    def load(self, point: Array) -> None:
        self.point = point
        self.search.engine.load(point[np.argsort(self.leaf)])

    def value(self, variable: Variable) -> Value:
        find, cell = variable._find, variable._cell
        if isinstance(find.type, SetType) and not find.is_sequence:
            return frozenset(map(find.domain(cell).__getitem__, self._bits(variable)[1].search(1)))
        return self.layout.decode(find, cell, self.point[self.layout.leaves(variable._number)].tolist())

    def probe(self, changes: Changes, terms: Array) -> tuple[int, list[int]]:
        """The change in penalty, and the values that these terms would have."""
        places, values = self._places(changes)
        change, after = self.search.probe(self.leaf[places], values, terms)
        return int(change), after.tolist()

    def apply(self, changes: Changes) -> None:
        places, values = self._places(changes)
        self.search.apply(self.leaf[places], values)
        self.point[places] = values

    def _bits(self, variable: Variable) -> tuple[int, bitarray]:
        """A set's first place, and a copy of its bits in the engine."""
        places = self.layout.leaves(variable._number)
        first = int(self.leaf[places.start]) if places.stop > places.start else 0
        return places.start, self.search.engine.bits[first : first + places.stop - places.start]

    def _places(self, changes: Changes) -> tuple[Array, Array]:
        layout = self.layout
        places: list[int] = []
        values: list[int] = []
        for variable, value in changes.items():
            find, cell = variable._find, variable._cell
            if find.is_sequence:
                for listed, more in zip((places, values), layout.changes(variable._number, value)):
                    listed += more.tolist()
            elif isinstance(find.type, SetType):  # only the bits that differ, which of a large set are few
                (first, old), members = self._bits(variable), find.domain(cell)
                new = old.copy()
                new.setall(0)
                for member in value:
                    new[layout.position(members, member)] = 1
                for at in (old ^ new).search(1):
                    places.append(first + at)
                    values.append(new[at])
            else:
                places.append(int(layout.first_leaf[variable._number]))
                values += layout.encode(find, cell, value)
        return np.array(places, np.int64), np.array(values, np.int64)
