"""Grounds a whole problem."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from esol.dag import arithmetic
from esol.dag.advice import Advice
from esol.dag.columns import Linear, join
from esol.dag.ragged import Array, filled
from esol.dag.terms import Terms
from esol.grounding.grounder import Grounder
from esol.grounding.layout import Layout
from esol.grounding.parts import Part, parts_of
from esol.model.problem import Constraint, Level, Objective, Problem


@dataclass(eq=False, repr=False)
class GroundModel:
    """Every penalty exactly as the language defines it."""

    grounder: Grounder
    terms: Terms  # the grounder's, or for a search a copy of them with some more
    layout: Layout
    parts: dict[Constraint, list[Part]]
    sizes: dict[Constraint, int]  # how many terms each constraint added
    goals: dict[Objective, Linear]  # the value of each objective's expression
    # The cost of each priority, highest first: its objective, negated for `maximize`, and its `prefer`s.
    levels: list[Linear]
    # The one row that is minimised: the highest level, or what a search has made of the levels. It is undefined
    # where any objective is.
    cost: Linear | None
    added: list[Part] = field(default_factory=list)  # requirements that a search has added, such as pins
    distinct_on: Array | None = None  # the variables in which several solutions must differ, if not all of them
    advice: list[Advice] = field(default_factory=list)

    def __reduce__(self) -> tuple[Any, ...]:
        """The problem is far smaller than its terms, and has none of their compiled indices."""
        return ground_problem, (self.problem,)

    @property
    def problem(self) -> Problem:
        return self.grounder.problem

    @property
    def sign(self) -> int:
        """The objective is the highest level's cost times this."""
        return -1 if self.problem.objective and self.problem.objective.maximize else 1

    def required(self) -> list[tuple[Part, int]]:
        """The parts of every requirement, with their weights. Presolve takes the first equation for a variable."""
        written = [(part, rule.weight) for rule, parts in self.parts.items() if rule.hard for part in parts]
        return [*((part, 1) for part in self.added), *written]


def ground_problem(problem: Problem) -> GroundModel:
    return ground_model(Grounder(problem))


def ground_variables(problem: Problem) -> GroundModel:
    """The variables alone, for expressions that are no part of the search."""
    return ground_problem(replace(problem, constraints=[], objectives=[]))


def ground_model(g: Grounder) -> GroundModel:
    problem = g.problem
    for find in problem.finds:  # their leaves come first
        g.declarations.leaves(find)
    parts, sizes, worst = {}, {}, 0.0
    for constraint in problem.constraints:
        before = g.terms.size
        with g.building(constraint.span):
            parts[constraint] = parts_of(g, constraint)
            for part in parts[constraint]:
                part.frame.forget()
                if constraint.hard:
                    worst += constraint.weight * float(g.bounds(part.penalty)[1].sum(dtype=float))
                    g.exact(np.array([min(worst, 2.0**62 * 1.25)]).astype(np.int64), np.array([worst]))
        sizes[constraint] = g.terms.size - before
    goals = {}
    for objective in problem.objectives:
        with g.outermost() as frame, g.building(objective.span):
            goals[objective] = g.number(objective.expression, frame)
    levels = [_cost_of(g, level, parts, goals) for level in problem.levels]
    cost = levels[0].unless(arithmetic.either(g, [goal.undefined for goal in goals.values()])) if levels else None
    return GroundModel(g, g.terms, Layout(g), parts, sizes, goals, levels, cost)


def _cost_of(g: Grounder, level: Level, parts: dict[Constraint, list[Part]], goals: dict[Objective, Linear]) -> Linear:
    costs = [goals[level.objective].affine(level.sign) if level.objective else Linear.of(1, 0)]
    for preference in level.preferences:
        with g.building(preference.span):
            penalties = [part.penalty for part in parts[preference]]
            costs += [arithmetic.scale(g, one, filled(len(one), preference.weight)) for one in penalties]
    with g.building((level.objective or level.preferences[-1]).span):
        summands = join(costs)
        return g.total(filled(1, len(summands)), summands).unless(None)
