"""How far a worker is through its budget, for the strategies that cool over all of it."""

import math
import time
from dataclasses import dataclass

ENDLESS = 2**62
_QUICK_ROUND = 0.04  # of the budget, so that there is a fair answer early, and an easy model is done with
_FIRST_ROUND = 1 << 27  # in work, about half a second, where there is no limit


@dataclass(frozen=True)
class Budget:
    """Times are on the wall clock, which the machines of a cluster share."""

    steps: int = ENDLESS
    began: float = 0.0
    seconds: float = math.inf

    def spent(self, steps: int) -> float:
        """From 0 to 1, or 0 if there is no limit. A step limit comes before a time limit, so that a run repeats."""
        if self.steps < ENDLESS:
            return min(1.0, steps / max(1, self.steps))
        return min(1.0, max(0.0, (time.time() - self.began) / max(1e-9, self.seconds)))

    def progress(self, steps: int, work: int) -> float:
        """It rises from 0 to 1 over each round."""
        if self.steps >= ENDLESS and self.seconds == math.inf:
            return math.ldexp(math.frexp(1 + work / _FIRST_ROUND)[0], 1) - 1  # each round is twice the last
        spent = self.spent(steps)
        return spent / _QUICK_ROUND if spent < _QUICK_ROUND else (spent - _QUICK_ROUND) / (1 - _QUICK_ROUND)
