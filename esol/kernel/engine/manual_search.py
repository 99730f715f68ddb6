"""An engine that Python drives move by move, with the selectors that a hand-written search needs."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.conflict_heap import ConflictHeap
from cython.cimports.esol.kernel.engine.engine import Engine
from cython.cimports.esol.kernel.engine.random_generator import RandomGenerator


class ManualSearch:
    def __init__(self, graph: Any, seed: int) -> None:
        self.graph, self.engine, self.random = graph, Engine(graph), RandomGenerator(seed)

    def draw(self) -> Any:
        """A random value for each leaf."""
        point = np.empty(self.graph.leaves, np.int64)
        for leaf in range(self.graph.leaves):
            point[leaf] = self.graph.value_at(leaf, self.random.below(self.graph.last_rank(leaf) + 1))
        return point

    @property
    def conflicts(self) -> Any:
        """They cost nothing until they are first asked for."""
        if self._conflicts is None:
            self._conflicts = ConflictHeap(self.engine, self.random)
        return self._conflicts

    def _begin(self, leaves: Any, values: Any) -> None:
        for at in range(leaves.shape[0]):
            self.engine.assign(leaves[at], values[at])
        self.engine.settle()

    def probe(self, leaves: Any, values: Any, terms: Any) -> Any:
        """The change in penalty that a move would make, and the values that it would give to `terms`."""
        mark = self.engine.mark()
        self._begin(leaves, values)
        change, after = self.engine.penalty_change(), self.engine.values(terms)
        self.engine.undo(mark)
        return change, after

    def apply(self, leaves: Any, values: Any) -> None:
        self._begin(leaves, values)
        if self._conflicts is not None:
            self._conflicts.notice()
        self.engine.commit()

    def _weigh(self, choice: int) -> int:
        """Keep `choice` if the change on the trail is the best so far. Ties are broken at random."""
        change = self.engine.penalty_change()
        change += self.engine.cost()
        if not self.ties or change < self.best_change:
            self.best_change, self.ties = change, 0
        if change == self.best_change:
            self.ties += 1
            if not self.random.below(self.ties):
                self.best_choice = choice
        return change

    def _weigh_value(self, leaf: int, rank: int) -> int:
        mark, value = self.engine.mark(), self.graph.value_at(leaf, rank)
        if value == self.engine.value(leaf):
            return self.engine.cost()
        self.engine.assign(leaf, value)
        change = self._weigh(value)
        self.engine.undo(mark)
        return change

    def best_value(self, leaf: int) -> Any:
        """The best other value, or None. Past 2^20 values it is sought by bisection, as if the change were convex."""
        self.ties = 0
        low, high = 0, self.graph.last_rank(leaf)
        while high - low > (1 << 20 if not self.ties else 2):
            middle = low + ((high - low) >> 1)
            if self._weigh_value(leaf, middle) <= self._weigh_value(leaf, middle + 1):
                high = middle + 1
            else:
                low = middle
        for rank in range(low, high + 1):
            self._weigh_value(leaf, rank)
        return self.best_choice if self.ties else None

    def best_flip(self, bits: Any) -> Any:
        """The position of the best bit to flip, or None."""
        self.ties = 0
        mark = self.engine.mark()
        for at in range(bits.shape[0]):
            self.engine.flip(bits[at])
            self._weigh(at)
            self.engine.undo(mark)
        return self.best_choice if self.ties else None

    def best_swap(self, leaf: int, others: Any) -> Any:
        """The position of the best leaf to trade values with, or None."""
        self.ties = 0
        mark, ours = self.engine.mark(), self.engine.value(leaf)
        for at in range(others.shape[0]):
            theirs = self.engine.value(others[at])
            if ours != theirs and self.graph.allows(leaf, theirs) and self.graph.allows(others[at], ours):
                self.engine.assign(leaf, theirs)
                self.engine.assign(others[at], ours)
                self._weigh(at)
                self.engine.undo(mark)
        return self.best_choice if self.ties else None
