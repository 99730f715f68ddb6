"""Check `require`, `prefer`, `minimize` and `maximize`, and bring costs that are added together to one scale."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from esol.errors import EsolError, EsolWarning
from esol.model import nodes
from esol.model.analysis import penalty_unit
from esol.model.constants import Constants
from esol.model.declarations import declare_opening_sets
from esol.model.expressions import check
from esol.model.problem import Constraint, Objective, Problem
from esol.model.scope import CheckedProblem
from esol.model.types import DATE, scale_of
from esol.model.unify import mismatch
from esol.model.units import least_scale, value_text
from esol.syntax import tree
from esol.values import LARGEST


def add_constraint(constants: Constants, statement: tree.Constraint) -> None:
    problem, label = constants.problem, statement.label
    if statement.hard and label.priority:
        raise EsolError("a `require` always holds, so it has no priority", label.priority.span, "write `prefer`")
    priority, weight = _priority(constants, label), _weight(constants, label)
    written = declare_opening_sets(problem, statement.formula) if statement.hard else statement.formula
    formula = nodes.as_formula(check(problem, written))
    name = label.name.text if label.name else None
    if not weight:
        problem.weightless.add(name)
        problem.warnings.append(EsolWarning("this constraint has weight 0, so it does not count", statement.span))
        return
    unit, scale = penalty_unit(formula), least_scale(weight)
    constraint = Constraint(name, statement.span, formula, int(weight * scale), statement.hard, priority, unit)
    constraint.scale = unit * scale
    _refuse_shared_name(problem, constraint)
    problem.constraints.append(constraint)


def add_objective(constants: Constants, statement: tree.Objective) -> None:
    problem, label = constants.problem, statement.label
    if label.weight:
        raise EsolError("an objective has no weight", label.weight.span, "multiply the expression instead")
    priority = _priority(constants, label)
    for other in problem.objectives:
        if other.priority == priority:
            hint = (
                f"the first is at {other.span.place}; to rank them, write `minimize priority {priority + 1}: ...` "
                "for the one that comes first, or else add them up"
            )
            raise EsolError("a model has at most one objective for each priority", statement.span, hint)
    expression = check(problem, statement.expression)
    if expression.type is DATE:
        raise mismatch(expression, "a number", "count the days from a fixed date, as in `finish - opening`")
    expression = nodes.as_number(expression)
    name = label.name.text if label.name else None
    objective = Objective(statement.span, expression, statement.maximize, name, priority, scale_of(expression.type))
    _refuse_shared_name(problem, objective)
    problem.objectives.append(objective)
    problem.objectives.sort(key=lambda one: -one.priority)


def share_scales(problem: Problem) -> None:
    """Give one scale to the hard constraints, and one to each priority. What changes is replaced by a copy."""
    scales: dict[int | None, int] = {}
    goals: Sequence[Constraint | Objective] = [*problem.constraints, *problem.objectives]
    for goal in goals:
        scales[_group(goal)] = math.lcm(scales.get(_group(goal), 1), goal.scale)
        nodes.scaled_type(scales[_group(goal)], goal.span)
    problem.constraints = [_weighted(one, scales[_group(one)]) for one in problem.constraints]
    problem.objectives = [_rescaled(one, scales[_group(one)]) for one in problem.objectives]


def _group(goal: Constraint | Objective) -> int | None:
    return None if isinstance(goal, Constraint) and goal.hard else goal.priority


def _weighted(constraint: Constraint, scale: int) -> Constraint:
    if scale == constraint.scale:
        return constraint
    weight = constraint.weight * (scale // constraint.scale)
    if weight > LARGEST:
        most = value_text(LARGEST, nodes.scaled_type(scale // constraint.unit, constraint.span))
        raise EsolError(f"beside the model's decimals, a weight may be at most {most}", constraint.span)
    return replace(constraint, weight=weight, scale=scale)


def _rescaled(objective: Objective, scale: int) -> Objective:
    if scale == objective.scale:
        return objective
    expression = nodes.converted(objective.expression, nodes.scaled_type(scale, objective.span))
    return replace(objective, expression=expression, scale=scale)


def _priority(constants: Constants, label: tree.Label) -> int:
    if label.priority is None:
        return 0
    return int(constants.value(nodes.as_integer(check(constants.problem, label.priority)), "a priority"))


def _weight(constants: Constants, label: tree.Label) -> Fraction:
    if label.weight is None:
        return Fraction(1)
    expression = nodes.as_number(check(constants.problem, label.weight))
    weight = int(constants.value(expression, "a weight"))
    if weight < 0:
        message = f"a weight must not be negative, and this is {value_text(weight, expression.type)}"
        raise EsolError(message, label.weight.span, "to count against a formula, negate it with `not`")
    return Fraction(weight, scale_of(expression.type))


def _refuse_shared_name(problem: CheckedProblem, goal: Constraint | Objective) -> None:
    """Preferences may share a name, and their costs are then added up. An objective's cost stands alone."""
    if goal.name is None or _group(goal) is None:
        return
    others: list[Constraint | Objective] = [*problem.objectives]
    if isinstance(goal, Objective):
        others += [constraint for constraint in problem.constraints if not constraint.hard]
    for other in others:
        if other.name == goal.name:
            raise EsolError(f"two costs are called `{goal.name}`", goal.span, f"the first is at {other.span.place}")
