"""How often each optional kind of move is tried: as often as it has paid, for its work, beside the basic kinds."""

from typing import Any

from cython.cimports.esol.kernel.native import ASSIGN, EXCHANGE, FLIP, KINDS, RESEAT


class Kinds:
    """A kind that pays 1 / `eagerness` as well as the basic ones is always tried."""

    def __init__(self, picker: Any, chance: Any, eagerness: float) -> None:
        self.picker, self.chance, self.eagerness = picker, chance, eagerness
        for kind in range(KINDS):
            self.odds[kind] = min(1.0, eagerness)

    def begin(self) -> None:
        """Call when a search takes over the picker, whose counts are then another's."""
        for kind in range(KINDS):
            self.picker.tried[kind] = 0

    def credit(self, kind: int) -> None:
        """A move of this kind has just been a gain."""
        self.won[kind] += 1
        self.rounds += 1
        if not self.rounds & 63:
            self._review()

    def _review(self) -> None:
        for kind in range(KINDS):
            self.tried[kind] = 0.9 * self.tried[kind] + self.picker.tried[kind]
            self.picker.tried[kind] = 0
        won = self.won[FLIP] + self.won[EXCHANGE] + self.won[ASSIGN] + self.won[RESEAT] + 1
        tried = self.tried[FLIP] + self.tried[EXCHANGE] + self.tried[ASSIGN] + self.tried[RESEAT] + 1
        for kind in range(KINDS):
            merit = (self.won[kind] + 0.25) / (self.tried[kind] + 1) * tried / won
            self.odds[kind] = min(1.0, max(0.002, self.eagerness * merit))
            self.won[kind] *= 0.9
