"""What CP-SAT's process is told of a model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.evaluation import Values
from esol.dag.ragged import Array, zeros
from esol.dag.sequences import Sequences
from esol.dag.terms import Terms
from esol.exact.axes import axes_of
from esol.grounding.frames import Frame
from esol.grounding.model import GroundModel
from esol.grounding.parts import Part


@dataclass(eq=False, repr=False)
class Problem:
    """The terms as they were grounded, so that no proof rests on presolve. A *case* is one row of one requirement."""

    terms: Terms
    leaves: Array  # in the order of a point
    sequences: Sequences  # numbered as places in a point
    penalties: Linear  # of each case
    rule: Array  # the number of each case's statement
    cost: Linear | None
    owner: Array  # the variable of each leaf
    axes: list[Array]  # for each index set, each leaf's place along it, or -1

    def judge(self, point: Array) -> tuple[Array, int]:
        """Which cases the point breaks, and its cost, by evaluating the terms."""
        values = Values(self.terms, self.leaves, point)
        return values.of(self.penalties) > 0, 0 if self.cost is None else int(values.of(self.cost)[0])

    @cached_property
    def cases(self) -> Array:
        """Those that are not true of every point."""
        return np.flatnonzero(self.penalties.coef | self.penalties.offset)


def required_parts(ground: GroundModel) -> list[Part]:
    """The parts whose rows, end to end, are the cases. The last may say that the objective is defined."""
    parts = [part for part, _ in ground.required()]
    if ground.cost is not None and ground.cost.undefined is not None:
        assert ground.problem.objectives
        parts.append(Part(ground.problem.objectives[0].expression, False, Frame(1), ground.cost.undefined))
    return parts


def problem_of(ground: GroundModel, parts: list[Part]) -> Problem:
    layout = ground.layout
    statement = {part: number for number, owned in enumerate(ground.parts.values()) for part in owned}
    rules = np.array([statement.get(part, len(ground.parts) + at) for at, part in enumerate(parts)], np.int64)
    return Problem(
        ground.terms,
        layout.terms,
        layout.sequences,
        join([Linear(zeros(0)), *(part.penalty.unless(None) for part in parts)]),
        rules.repeat([len(part.penalty) for part in parts]),
        None if ground.cost is None else ground.cost.unless(None),
        layout.owner,
        axes_of(layout),
    )
