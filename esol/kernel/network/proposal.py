"""The contract of a kind of move on the network."""

from typing import Any

import numpy as np


class Proposal:
    """A subclass writes `draw`, and has a line in `repertoire.py`. Each instance serves one grid.

    `saving` is about the most that such a move lowers the cost. If it `is_small`, its changes set the temperatures.
    """

    def __init__(self, evaluator: Any, random: Any, network: Any, grid: Any) -> None:
        self.evaluator, self.random, self.first = evaluator, random, grid.first
        self.first_option, self.options = network.first_option, network.options
        self.movable, self.costs_first, self.is_small = np.asarray(network.movable(grid), np.int32), True, True

    def take_counts(self) -> tuple[float, float, float, float]:
        """Since the last call: its work, the cost that it moved, how long its cells had stood, and its draws."""
        counts = self.work, self.flux, self.reach, self.drawn
        self.work = self.flux = self.reach = self.drawn = 0
        return counts

    def draw(self) -> bool:
        """Put a random move's edits to the evaluator, those of one row together. False if it is not allowed."""
        return False
