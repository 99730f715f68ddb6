"""An odometer over the ways to fill the sequences, for the exhaustive search."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.moves.orders import Orders

from esol.presolve.routing.choices import choices


class Fillings:
    """Each choice has a digit, whose radix depends on the digits before it and is found as they are written out."""

    def __init__(self, state: Any, sharing: Any) -> None:
        found, sequences = choices(sharing), sharing.sequences
        self.orders, self.leaves = Orders(state, sequences), sequences.leaves().astype(np.int32)
        self.options = np.array([option for choice in found for option in choice.options], np.int32).reshape(-1, 2)
        self.option_start = np.cumsum([0, *(len(choice.options) for choice in found)]).astype(np.int32)
        self.is_optional = np.array([choice.is_optional for choice in found], np.int32)
        self.digit, self.radix = np.zeros((2, len(found)), np.int32)
        self.length = np.zeros(len(sequences), np.int32)
        self.slots = np.zeros((len(sequences), sharing.member.shape[1]), np.int32)

    def write(self, point: Any) -> None:
        self.length[:] = 0
        for choice in range(self.digit.shape[0]):
            self.radix[choice] = self.is_optional[choice]
            for option in range(self.option_start[choice], self.option_start[choice + 1]):
                sequence, rest = self.options[option, 0], self.digit[choice] - self.radix[choice]
                self.radix[choice] += self.length[sequence] + 1
                if 0 <= rest <= self.length[sequence]:
                    for at in range(self.length[sequence], rest, -1):
                        self.slots[sequence, at] = self.slots[sequence, at - 1]
                    self.slots[sequence, rest] = self.options[option, 1]
                    self.length[sequence] += 1
        self.orders.state.edit_count = 0
        for sequence in range(self.length.shape[0]):
            self.orders.write(sequence, cython.address(self.slots[sequence, 0]), self.length[sequence])
        for at in range(self.leaves.shape[0]):
            point[self.leaves[at]] = self.orders.engine.value(self.leaves[at])
        for at in range(self.orders.state.edit_count):
            point[self.orders.state.edits[at].leaf] = self.orders.state.edits[at].value

    def advance(self) -> bool:
        """From the filling that was last written. After the last, it goes back to the first."""
        for choice in range(self.digit.shape[0] - 1, -1, -1):
            self.digit[choice] = (self.digit[choice] + 1) % self.radix[choice]
            if self.digit[choice]:
                return True
        return False
