"""Grounds a whole problem."""

from dataclasses import dataclass

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Linear, join
from esol.dag.ragged import filled
from esol.dag.terms import Terms
from esol.grounding.grounder import Grounder
from esol.grounding.layout import Layout
from esol.grounding.parts import Part, split
from esol.model.problem import Constraint, Problem


@dataclass(eq=False, repr=False)
class GroundModel:
    """Every penalty exactly as the language defines it."""

    grounder: Grounder
    layout: Layout
    parts: dict[Constraint, list[Part]]
    sizes: dict[Constraint, int]  # how many terms each constraint added
    cost: Linear | None  # one row, to be minimised: the objective, negated for `maximize`, and the `prefer`s

    @property
    def problem(self) -> Problem:
        return self.grounder.problem

    @property
    def terms(self) -> Terms:
        return self.grounder.terms

    @property
    def sign(self) -> int:
        """The objective is the cost times this."""
        return -1 if self.problem.objective and self.problem.objective.maximize else 1

    def required(self) -> list[tuple[Part, int]]:
        """The parts of every `require`, with their weights."""
        return [(part, rule.weight) for rule, parts in self.parts.items() if rule.hard for part in parts]


def ground_model(g: Grounder) -> GroundModel:
    problem = g.problem
    layout = Layout(g)
    parts, sizes, costs, worst = {}, {}, [], 0.0
    for constraint in problem.constraints:
        before = g.terms.size
        with g.outermost() as frame, g.building(constraint.span):
            parts[constraint] = list(split(g, constraint.formula, frame))
            for part in parts[constraint]:
                part.frame.forget()
                if constraint.hard:
                    worst += constraint.weight * float(g.bounds(part.penalty)[1].sum(dtype=float))
                    g.exact(np.array([min(worst, 2.0**62 * 1.25)]).astype(np.int64), np.array([worst]))
                else:
                    costs.append(arithmetic.scale(g, part.penalty, filled(len(part.penalty), constraint.weight)))
        sizes[constraint] = g.terms.size - before
    soft = [constraint.span for constraint in problem.constraints if not constraint.hard]
    if problem.objective is None and not soft:
        return GroundModel(g, layout, parts, sizes, None)
    with g.outermost() as frame, g.building(problem.objective.span if problem.objective else soft[-1]):
        goal = g.number(problem.objective.expression, frame) if problem.objective else Linear.of(1, 0)
        summands = join([goal.affine(-1 if problem.objective and problem.objective.maximize else 1), *costs])
        cost = g.total(filled(1, len(summands)), summands).unless(goal.undefined)
    return GroundModel(g, layout, parts, sizes, cost)
