"""What is known in CP-SAT's process, and what it tells the search."""

import threading
from collections.abc import Callable

from esol.dag.ragged import Array
from esol.exact.messages import Bound, Message, Solution
from esol.exact.problem import Problem


class Board:
    def __init__(self, problem: Problem, send: Callable[[Message], None]) -> None:
        self.problem, self.send = problem, send
        self.best: Solution | None = None  # from either side
        self.bound: int | None = None
        self._lock = threading.Lock()

    def learn(self, solution: Solution) -> bool:
        with self._lock:
            is_better = self.best is None or solution.cost < self.best.cost
            if is_better:
                self.best = solution
        return is_better

    def offer(self, point: Array) -> int | None:
        """Judges one of CP-SAT's points by the model, and gives its cost if it is a solution."""
        broken, cost = self.problem.judge(point)
        if broken.any():
            return None
        if self.learn(solution := Solution(point, cost)):
            self.send(solution)
        return cost

    @property
    def is_consistent(self) -> bool:
        """False if a solution refutes a bound that was sent."""
        return self.best is None or self.bound is None or self.bound <= self.best.cost

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self.send(Bound(bound))
