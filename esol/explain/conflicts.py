"""The conflicts that some penalties give the variables.

A satisfied constraint adds nothing to any conflict, so the kernel is handed only what is asked about.
"""

from collections.abc import Sequence

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.program import as_terms, assemble
from esol.dag.ragged import Array, filled, zeros
from esol.dag.terms import NOTHING
from esol.explain.reading import Reading
from esol.explain.violations import Broken
from esol.kernel.engine.gradients import Gradients
from esol.kernel.engine.graph import Graph
from esol.kernel.engine.manual_search import ManualSearch


class Conflicts:
    def __init__(self, reading: Reading, penalties: Linear, weights: Array) -> None:
        self._reading, self._terms, self._layout = reading, reading.ground.terms, reading.ground.layout
        roots, tops = as_terms(self._terms, penalties), np.array([NOTHING], np.int32)
        self._program = assemble(self._terms, self._layout.terms, self._layout.owner, roots, weights, tops)
        self._search = ManualSearch(Graph(self._program), 0)
        self._search.engine.load(reading.checked.point[np.argsort(self._program.number[self._layout.terms])])
        self._gradients = Gradients(self._search.engine)

    @staticmethod
    def of_broken(reading: Reading, broken: Sequence[Broken]) -> "Conflicts":
        failing = [part.penalty.take(rows) for one in broken for part, rows in zip(one.parts, one.rows)]
        weights = [filled(len(one.penalties), one.constraint.weight) for one in broken]
        return Conflicts(reading, join([Linear(zeros(0)), *failing]), np.concatenate([zeros(0), *weights]))

    def totals(self) -> Array:
        """Each variable's conflict in the weighted sum of the penalties."""
        totals, known = zeros(len(self._layout.counts)), self._program.variables
        totals[:known] = list(map(self._search.conflicts.of, range(known)))
        return totals

    def within(self, penalty: Linear) -> list[tuple[int, int]]:
        """The variables that could lower one of the penalties, with their conflicts, highest first."""
        value = int(self._reading.numbers(penalty)[0])
        if not value:
            return []
        gradients = self._gradients.of(self._program.number[as_terms(self._terms, penalty)[0]])
        falls = [(variable, value - low) for variable, (low, _) in gradients.items() if low < value]
        return sorted(falls, key=lambda fall: (-fall[1], fall[0]))
