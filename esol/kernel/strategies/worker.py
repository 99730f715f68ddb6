"""All that one worker owns. Its strategies take turns with it."""

from typing import Any

from cython.cimports.esol.kernel.engine.candidates import Candidates
from cython.cimports.esol.kernel.engine.engine import Engine
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.engine.random_generator import RandomGenerator
from cython.cimports.esol.kernel.moves.search_state import SearchState
from cython.cimports.esol.kernel.moves.selector import MoveSelector
from cython.cimports.esol.kernel.strategies.weights import Weights

from esol.kernel.moves.registry import kinds_of_leaves


class Worker:
    """A search ends at a solution that costs `goal` or less, or when `stop[0]` is set.

    `best_known` is the cost of the best solution that any worker has found. `progress` rises from 0 to 1 over each
    round of the budget, for the strategies that cool.
    """

    def __init__(self, graph: Any, plan: Any, point: Any, seed: int, goal: int, stop: Any, index: int = 0) -> None:
        self.plan, self.structure, self.stop, self.index = plan, plan.structure, stop, index
        self.goal, self.best_known = goal, HIGHEST
        self.engine, self.random = Engine(graph, point), RandomGenerator(seed)
        self.is_exhausted = not self.engine.graph.leaves
        self.weights = Weights(self.engine, self.structure)
        self.state = SearchState(self.engine, self.weights.scores, self.structure, kinds_of_leaves(plan))
        self.selector, self.candidates = MoveSelector(self.state, self.random), Candidates(self.engine, self.random)

    def is_stopped(self) -> bool:
        return self.stop[0] != 0

    def charge(self, work: int, steps: int, probes: int) -> None:
        """Count the effort of a strategy that does not use the engine."""
        self.engine.visit(work)
        self.steps += steps
        self.selector.probes += probes
