"""The contract of a kind of move on the network."""

from typing import Any

import numpy as np

from esol.dag.ordering import group_by


class Proposal:
    """A subclass writes `draw`, and has a line in `repertoire.py`. Each instance serves one grid.

    `saving` is about the most that such a move lowers the cost. If it `is_small`, its changes set the temperatures.
    """

    def __init__(self, evaluator: Any, random: Any, network: Any, grid: Any) -> None:
        self.evaluator, self.random, self.first = evaluator, random, grid.first
        self.first_option, self.options = network.first_option, network.options
        self.costs_first = self.is_small = True
        self.draw_from(network.movable(grid), network)

    def draw_from(self, cells: Any, network: Any) -> None:
        """Set the cells at which moves begin. One that is listed twice is drawn twice as often."""
        order, self.first_of_component = group_by(network.component_of_cell[cells], network.cells.count + 1)
        self.movable = cells[order].astype(np.int32)
        self.focus(-1)

    def take_counts(self) -> tuple[float, float, float, float]:
        """Since the last call: its work, the cost that it moved, how long its cells had stood, and its draws."""
        counts = self.work, self.flux, self.reach, self.drawn
        self.work = self.flux = self.reach = self.drawn = 0
        return counts

    def draw(self) -> bool:
        """Put a random move's edits to the evaluator, those of one row together. False if it is not allowed."""
        return False
