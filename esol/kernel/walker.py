"""All that one worker owns. Its strategies take turns with it."""

from typing import Any

from cython.cimports.esol.kernel.blame import Blame
from cython.cimports.esol.kernel.chance import Chance
from cython.cimports.esol.kernel.engine import Engine
from cython.cimports.esol.kernel.native import HIGHEST
from cython.cimports.esol.kernel.picker import Picker
from cython.cimports.esol.kernel.position import Position
from cython.cimports.esol.kernel.weights import Weights


class Walker:
    """A search ends at a solution that costs `goal` or less, or when `stop[0]` is set.

    `best_known` is the cost of the best solution that any worker has found.
    """

    def __init__(self, graph: Any, neighbours: Any, point: Any, seed: int, goal: int, stop: Any) -> None:
        self.neighbours, self.stop = neighbours, stop
        self.goal, self.best_known = goal, HIGHEST
        self.engine, self.chance = Engine(graph, point), Chance(seed)
        self.is_exhausted = not self.engine.graph.leaves
        self.weights = Weights(self.engine, neighbours)
        self.position = Position(self.engine, self.weights.scores, neighbours)
        self.picker, self.blame = Picker(self.position, self.chance), Blame(self.engine, self.chance)
