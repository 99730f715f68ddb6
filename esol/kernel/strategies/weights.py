"""The weights that a search adds to stubborn terms. They stay multiples of a power of two, so that ties are exact."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.scores import Scores
from cython.cimports.libc.math import floor

_RAISE = np.dtype([("step", "f8"), ("times", "f8"), ("term", "i4")], align=True)


class Weights:
    """A term weighs its base, and `times` its `step` more. Make this first: it builds the scores, if there are any."""

    def __init__(self, engine: Any, structure: Any) -> None:
        self.engine, self.unit = engine, structure.unit
        self.raised = np.empty(256, _RAISE)
        self.raised_at = np.zeros(self.engine.graph.size, np.int32)  # the position + 1, or 0
        for at in range(self.engine.graph.roots.shape[0]):
            root = self.engine.graph.roots[at]
            self.engine.nodes[root].weight = self.base(root)
        self.scores = Scores(engine, structure) if structure.cacheable else None

    def _set(self, term: int, weight: float) -> None:
        if self.scores is not None:
            self.scores.foresee_weight(term, weight)
        self.engine.nodes[term].weight = weight

    def _make_room(self) -> None:
        self.raised = np.resize(self.raised, 2 * self.count).astype(_RAISE)

    def add(self, term: int, step: float, times: float) -> None:
        if not self.raised_at[term]:
            if self.count == self.raised.shape[0]:
                self._make_room()
            self.raised[self.count].term, self.raised[self.count].times = term, 0
            self.count += 1
            self.raised_at[term] = self.count
        entry = cython.address(self.raised[self.raised_at[term] - 1])
        entry.step, entry.times = step, entry.times + times
        self._set(term, self.base(term) + step * entry.times)
        self.raises += 1

    def raise_violated(self) -> None:
        for at in range(self.engine.violations):
            self.add(self.engine.violated[at], self.base(self.engine.violated[at]), 1)
        self.engine.visit(self.engine.violations)

    def shrink(self, factor: float) -> None:
        self.engine.visit(self.count)
        for at in range(self.count - 1, -1, -1):
            entry = cython.address(self.raised[at])
            entry.times = floor(entry.times * factor * 16) / 16
            self._set(entry.term, self.base(entry.term) + entry.step * entry.times)
            if not entry.times:
                self.count -= 1
                self.raised_at[self.raised[self.count].term] = at + 1
                self.raised_at[entry.term] = 0
                self.raised[at] = self.raised[self.count]

    def save(self) -> Any:
        return np.array(self.raised[: self.count], _RAISE) if self.count else np.empty(0, _RAISE)

    def restore(self, saved: Any) -> None:
        raises = self.raises
        self.shrink(0)
        for at in range(saved.shape[0]):
            self.add(saved[at].term, saved[at].step, saved[at].times)
        self.raises = raises
