"""How often each optional kind of move is tried: as often as it has paid, for its work, beside the basic kinds."""

from typing import Any

import cython
from cython.cimports.esol.kernel.engine.native import ASSIGN, CHANGE_SLOT, EXCHANGE, FLIP
from cython.cimports.esol.kernel.moves.selector import KINDS

_REVIEW_PERIOD = cython.declare(cython.int, 64)  # gains between reviews: enough to tell the kinds apart
_MEMORY = cython.declare(cython.double, 0.9)  # what pays changes as a search goes on, so old counts fade
_LEAST_ODDS = cython.declare(cython.double, 0.002)  # a kind that is never tried could never show that it pays


class MoveOdds:
    """A kind that pays 1 / `odds_factor` as well as the basic ones is always tried."""

    def __init__(self, selector: Any, random: Any, odds_factor: float) -> None:
        self.selector, self.random, self.odds_factor = selector, random, odds_factor
        for kind in range(KINDS):
            self.odds[kind] = min(1.0, odds_factor)

    def begin(self) -> None:
        """Call when a search takes over the selector, whose counts are then another's."""
        for kind in range(KINDS):
            self.selector.tried[kind] = 0

    def credit(self, kind: int) -> None:
        """A move of this kind has just been a gain."""
        self.won[kind] += 1
        self.rounds += 1
        if not self.rounds % _REVIEW_PERIOD:
            self._review()

    def _review(self) -> None:
        for kind in range(KINDS):
            self.tried[kind] = _MEMORY * self.tried[kind] + self.selector.tried[kind]
            self.selector.tried[kind] = 0
        won = self.won[FLIP] + self.won[EXCHANGE] + self.won[ASSIGN] + self.won[CHANGE_SLOT] + 1
        tried = self.tried[FLIP] + self.tried[EXCHANGE] + self.tried[ASSIGN] + self.tried[CHANGE_SLOT] + 1
        for kind in range(KINDS):
            merit = (self.won[kind] + 0.25) / (self.tried[kind] + 1) * tried / won
            self.odds[kind] = min(1.0, max(_LEAST_ODDS, self.odds_factor * merit))
            self.won[kind] *= _MEMORY
