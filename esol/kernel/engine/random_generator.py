"""Random numbers that depend on the seed alone."""

from typing import Any

import numpy as np
from cython.cimports.libc.math import exp, llround, log


class RandomGenerator:
    def __init__(self, seed: int) -> None:
        self.state = seed % (1 << 64)
        self.state = self.word()

    def stride(self, longest: int) -> int:
        """A step of up to `longest` either way, with every order of magnitude as likely as any other."""
        length = min(longest, llround(exp(self.fraction() * log(longest + 1.0)) - 0.5))
        return length if self.below(2) else -length

    def fractions(self, count: int) -> Any:
        drawn = np.empty(count)
        for at in range(drawn.shape[0]):
            drawn[at] = self.fraction()
        return np.asarray(drawn)
