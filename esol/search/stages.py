"""Ranks several costs with a kernel that minimises one.

Neighbouring levels are folded into one cost, each weighted by more than all the lower ones can vary. Where that cost
would grow too large, the levels are split into stages, which are searched one after another.
"""

from collections.abc import Sequence
from typing import NamedTuple

from esol.dag.algebra import Algebra
from esol.dag.columns import Linear

# Strategies and exact solvers weigh costs as floats, which hold every integer up to 2^53. This leaves them some room.
_LARGEST_FOLDED = 2**50


class Stage(NamedTuple):
    first: int  # the number of its highest level
    weights: list[int]  # of that level and the next ones
    slack: int  # the most that the lower levels can add to the cost
    cost: Linear

    @property
    def levels(self) -> range:
        return range(self.first, self.first + len(self.weights))

    def cost_of(self, costs: Sequence[int]) -> int:
        """Its cost, from the costs of all the levels."""
        return sum(weight * costs[level] for level, weight in zip(self.levels, self.weights))

    def highest(self, cost: int) -> int:
        """The cost of the highest level, from the stage's. It turns a lower bound into a lower bound, too."""
        return -((self.slack - cost) // self.weights[0])

    def goal(self, highest: int) -> int:
        """The most that the stage can cost while its highest level costs this much."""
        return highest * self.weights[0] + self.slack


def plan_stages(algebra: Algebra, levels: Sequence[Linear], first: int = 0) -> list[Stage]:
    """Stages for the levels from `first` on, which come highest first."""
    stages = []
    while first < len(levels):
        stop = len(levels)
        while (weights := _weights(algebra, levels[first:stop])) is None:
            stop -= 1
        chosen = levels[first:stop]
        slack = sum(weight * int(algebra.bounds(level)[1][0]) for level, weight in zip(chosen[1:], weights[1:]))
        weighted = [level.unless(None).affine(weight) for level, weight in zip(chosen, weights)]
        stages.append(Stage(first, weights, slack, weighted[0] if len(chosen) == 1 else algebra.add(weighted)))
        first = stop
    return stages


def _weights(algebra: Algebra, levels: Sequence[Linear]) -> list[int] | None:
    """None if the levels do not fit in one cost."""
    weights, weight, size = [], 1, 0
    for level in reversed(levels):
        low, high = (int(end[0]) for end in algebra.bounds(level))
        weights.append(weight)
        size += weight * max(abs(low), abs(high), abs(int(level.offset[0])), abs(int(level.coef[0])), 1)
        weight *= high - low + 1
    return weights[::-1] if len(levels) == 1 or size <= _LARGEST_FOLDED else None
