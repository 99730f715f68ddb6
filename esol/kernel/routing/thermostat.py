"""A temperature in the problem's own units, whatever its costs are made of."""

from typing import Any

import cython
from cython.cimports.libc.math import exp, log

_SHARE_BELOW = cython.declare(cython.double, 0.25)  # small rises are the ones that a search must be able to accept
_LEAST_GAIN = cython.declare(cython.double, 0.01)  # so the estimate rests on the last few hundred rises


class Thermostat:
    """The temperature is `heat` times the `usual_rise`: the lower quartile of what worse candidates cost more."""

    def __init__(self, random: Any, barred: float) -> None:
        self.random, self.barred = random, barred

    def allowance(self) -> float:
        """Draw how much more the next candidate may cost."""
        return -self.heat * self.usual_rise * log(1 - self.random.fraction())

    def note(self, rise: float) -> None:
        if 0 < rise < self.barred / 2:
            self.rises += 1
            gain = max(_LEAST_GAIN, 8.0 / (self.rises + 2))
            self.usual_rise = self.usual_rise if self.rises > 1 else rise
            self.usual_rise *= exp(gain * (_SHARE_BELOW - (rise < self.usual_rise)))
