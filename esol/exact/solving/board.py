"""What is known in CP-SAT's process, and what it tells the search."""

import threading
import time
from collections.abc import Callable

from esol.dag.ragged import Array
from esol.exact.messages import Bound, Message, Solution
from esol.exact.problem import Problem

_TRIAL = 0.15  # of the time limit, in which CP-SAT may show what it can do with a large model
_WIDE_GAP = 0.1  # of the cost; on a large model, CP-SAT will not close it


class Board:
    def __init__(self, problem: Problem, send: Callable[[Message], None]) -> None:
        self.problem, self.send = problem, send
        self.best: Solution | None = None  # from either side
        self.bound: int | None = None
        self.is_large = True  # until it is translated
        self._last_success = time.monotonic()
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
            self._last_success = time.monotonic()
            self.send(solution)
        return cost

    @property
    def is_consistent(self) -> bool:
        """False if a solution refutes a bound that was sent."""
        return self.best is None or self.bound is None or self.bound <= self.best.cost

    def is_hopeless(self, time_limit: float) -> bool:
        """Whether the search would do more with CP-SAT's time: no proof is in sight, and no better solution either."""
        best, bound, now = self.best, self.bound, time.monotonic()
        if best is None or not self.is_large or now - self._last_success < _TRIAL * time_limit:
            return False
        return bound is None or best.cost - bound > _WIDE_GAP * abs(best.cost)

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self.send(Bound(bound))
