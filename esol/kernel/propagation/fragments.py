"""Chooses the part of a solution to rebuild. It is made of *cells*: a leaf, or a group of which one bit is set."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.fragments import ADJACENT, ALIKE, CONNECTED, COSTLY

from esol.dag.ordering import group_by

_TRIES = cython.declare(cython.int, 12)  # at drawing something that is in use, where most things are not
_DRAWS_FOR_A_CELL = cython.declare(cython.int, 6)


class Fragments:
    """Cells are numbered as the model declares them, so that neighbours in an array are neighbours here."""

    def __init__(self, engine: Any, plan: Any, random: Any) -> None:
        self.engine, self.random = engine, random
        self.graph = self.engine.graph
        terms, structure, leaves = plan.program.terms, plan.structure, plan.program.leaves
        place = np.where(plan.origin >= 0, plan.origin, plan.origin.max() + 1 + np.arange(leaves))
        single = np.flatnonzero(np.append(structure.cardinality, 0)[structure.group_of] == 1)
        first = np.full(len(structure.cardinality), place.max())
        np.minimum.at(first, structure.group_of[single], place[single])
        place[single] = first[structure.group_of[single]]
        cell_of = np.unique(place, return_inverse=True)[1].astype(np.int32)
        self.cell_of, self.cells = cell_of, cell_of.max() + 1
        self.cell_leaves, self.cell_start = group_by(cell_of, self.cells)
        rank = np.argsort(self.cell_leaves) - np.asarray(self.cell_start)[cell_of]
        self.stands_for = np.where(plan.is_one_hot, plan.stands_for, rank).astype(np.int64)
        order, self.parent_start = group_by(terms.child[: terms.inputs], terms.size)
        self.parents = np.arange(terms.size, dtype=np.int32).repeat(terms.count)[order]
        self.is_free, self.is_reached = np.zeros(self.cells, np.uint8), np.zeros(terms.size, np.uint8)
        self.freed, self.distance = np.zeros(self.cells, np.int32), np.zeros(self.cells, np.int64)

    def choose(self, way: int, size: int) -> None:
        """Free about so many cells."""
        for k in range(self.count):
            self.is_free[self.freed[k]] = False
        self.count, size = 0, min(size, self.cells)
        if way == ALIKE:
            self._alike(size)
        elif way == ADJACENT:
            runs = 1 + self.random.below(4)
            for _ in range(runs):
                start = self.random.below(self.cells)
                for k in range((size + runs - 1) // runs):
                    self._free((start + k) % self.cells)
        elif way == COSTLY:
            self._free(self._below(self.graph.cost))
        for _ in range(_DRAWS_FOR_A_CELL * size if way in (CONNECTED, COSTLY) else 0):
            if self.count < size:
                self._free(
                    self._neighbour(self.freed[self.random.below(self.count)]) if self.count else self._any_cell()
                )
        while self.count < size:
            self._free(self._any_cell())

    def _free(self, cell: int) -> None:
        self.work += 8
        if cell >= 0 and not self.is_free[cell]:
            self.is_free[cell], self.freed[self.count] = True, cell
            self.count += 1

    def _any_cell(self) -> int:
        """Half the time it looks for one that is not 0: nothing can enter a full knapsack unless something leaves."""
        cell = self.random.below(self.cells)
        for _ in range(_TRIES if self.random.below(2) else 0):
            if self.engine.value(self._leaf_in_use(cell)):
                break
            cell = self.random.below(self.cells)
        return cell

    def _leaf_in_use(self, cell: int) -> int:
        at = self.cell_start[cell]
        while at + 1 < self.cell_start[cell + 1] and not self.engine.value(self.cell_leaves[at]):
            at += 1
        self.work += 1 + ((at - self.cell_start[cell]) >> 1)
        return self.cell_leaves[at]

    def _below(self, term: int) -> int:
        """A cell under a term, by way of inputs that are above their least; or -1."""
        while self.graph.count[term]:
            child = 0
            for _ in range(_TRIES):
                at = self.graph.first[term] + self.random.below(self.graph.count[term])
                child = self.graph.child[at]
                self.work += 3
                least = self.graph.low[child] if self.graph.coef[at] > 0 else self.graph.high[child]
                if self.engine.value(child) != least:
                    break
            term = child
        return self.cell_of[term] if term < self.graph.leaves else -1

    def _neighbour(self, cell: int) -> int:
        """Climb from the cell toward a root, and come down another way."""
        first, count = self.cell_start[cell], self.cell_start[cell + 1] - self.cell_start[cell]
        term = self._leaf_in_use(cell) if self.random.below(2) else self.cell_leaves[first + self.random.below(count)]
        while self.parent_start[term] < self.parent_start[term + 1]:
            choices = self.parent_start[term + 1] - self.parent_start[term]
            term = self.parents[self.parent_start[term] + self.random.below(choices)]
            self.work += 4
            if self.graph.count[term] > 1 and self.random.below(2):
                break
        return self._below(term)

    def _value(self, cell: int) -> int:
        leaf = self._leaf_in_use(cell)
        return (
            self.stands_for[leaf] if self.cell_start[cell + 1] > self.cell_start[cell] + 1 else self.engine.value(leaf)
        )

    def _alike(self, size: int) -> None:
        """The cells whose values are nearest to one or two values: a window of time, or the items in some bins."""
        one = self._value(self.random.below(self.cells))
        other = self._value(self.random.below(self.cells)) if self.random.below(2) else one
        low = high = 0
        for cell in range(self.cells):
            value = self._value(cell)
            self.distance[cell] = min(max(value - one, one - value), max(value - other, other - value))
            high = max(high, self.distance[cell])
        while low < high:
            middle, within = (low + high) >> 1, 0
            for cell in range(self.cells):
                within += self.distance[cell] <= middle
            low, high = low if within >= size else middle + 1, middle if within >= size else high
            self.work += self.cells >> 2
        for cell in range(self.cells):
            if self.distance[cell] < low:
                self._free(cell)
        start = self.random.below(self.cells)
        for k in range(self.cells):
            if self.count < size and self.distance[(start + k) % self.cells] == low:
                self._free((start + k) % self.cells)

    def mark_reached(self) -> None:
        """Find the terms that depend on a free cell."""
        for leaf in range(self.graph.leaves):
            self.is_reached[leaf] = self.is_free[self.cell_of[leaf]]
        for term in range(self.graph.leaves, self.graph.size):
            self.is_reached[term] = False
            for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
                self.is_reached[term] |= self.is_reached[self.graph.child[at]]
        self.work += self.graph.size + (self.parents.shape[0] >> 1)
