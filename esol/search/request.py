"""A model with what one run adds to it: pins, a plan to stay near, and the stages of its costs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from esol.dag.algebra import Algebra
from esol.dag.ragged import Array
from esol.grounding.model import GroundModel
from esol.search import restrictions
from esol.search.candidates import Candidate
from esol.search.listing import Listing
from esol.search.points import Start
from esol.search.stages import plan_stages


class Request:
    def __init__(self, ground: GroundModel, pins: Listing | None, near: Listing | None) -> None:
        self.ground, self.pins, self.near = ground, pins, near
        searched = restrictions.forked(ground) if pins or near or len(ground.levels) > 1 else ground
        self.pinned = restrictions.pin_parts(searched, pins.values, pins.known) if pins else {}
        self.searched = restrictions.requiring(searched, *self.pinned) if self.pinned else searched
        self.changes = restrictions.change_count(searched, near) if near else None
        # The changes have a stage to themselves. The objective is then the highest level of its stage, which is what
        # a target and a bound need.
        top = [] if self.changes is None else [self.changes]
        self._levels, algebra = [*top, *ground.levels], Algebra(searched.terms)
        self.stages = plan_stages(algebra, top) + plan_stages(algebra, self._levels, len(top))
        self.objective = len(top) if ground.levels else None  # the number of its level, and of its stage

    def start(self, start: Start | None) -> Start | None:
        """A start of the user's comes before the plan to stay near, and the pins before both."""
        layers = [(self.near.values, self.near.known)] if self.near else []
        layers += [start] if start else []
        layers += [(self.pins.values, self.pins.known)] if self.pins else []
        if not layers:
            return None
        values, known = layers[0][0].copy(), layers[0][1].copy()
        for more_values, more_known in layers[1:]:
            values[more_known] = more_values[more_known]
            known |= more_known
        return values, known

    def other_than(self, places: Array, solutions: list[Array]) -> GroundModel:
        searched = restrictions.forked(self.searched)  # the next round has no use for these terms
        return restrictions.requiring(searched, restrictions.differing(searched, places, solutions))

    def staged(self, searched: GroundModel, number: int, costs: Sequence[int]) -> GroundModel:
        """The model of one stage, in which each higher level may cost no more than it does in `costs`."""
        stage = self.stages[number]
        caps = [restrictions.at_most(searched, self._levels[level], costs[level]) for level in range(stage.first)]
        cost = stage.cost.unless(None if self.ground.cost is None else self.ground.cost.undefined)
        return replace(restrictions.requiring(searched, *caps), cost=cost)

    def goal(self, stage: int, target: int | Decimal | None) -> int | None:
        """The cost at which a stage meets the user's target."""
        if target is None or stage != self.objective:
            return None
        level = self.ground.problem.levels[0]
        return self.stages[stage].goal(math.floor(Fraction(target) * level.sign * level.scale))

    def changes_of(self, candidate: Candidate) -> int | None:
        return None if self.changes is None else candidate.costs[0]
