"""The penalty, objectives and costs of an assignment, in the user's units."""

from decimal import Decimal

from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.model.problem import Problem
from esol.model.units import amount
from esol.words import number_text

Number = int | Decimal


def penalty_of(ground: GroundModel, checked: Checked) -> Number:
    return amount(checked.penalty, ground.problem.penalty_scale)


def as_objective(problem: Problem, cost: int | None) -> Number | None:
    """A cost of the highest level."""
    if cost is None:
        return None
    level = problem.levels[0]
    return amount(level.sign * cost, level.scale)


def objective_of(ground: GroundModel, checked: Checked) -> Number | None:
    return as_objective(ground.problem, checked.cost)


def objectives_of(ground: GroundModel, checked: Checked) -> list[Number | None]:
    """Highest priority first. All are None where any objective is undefined."""
    return [
        None if checked.cost is None else amount(level.sign * int(checked.values.of(cost)[0]), level.scale)
        for level, cost in zip(ground.problem.levels, ground.levels)
    ]


def costs_of(ground: GroundModel, checked: Checked) -> dict[str, Number | None]:
    """The value of each named objective and preference, highest priority first. Those that share a name add up."""
    costs: dict[str, Number | None] = {}

    def add(name: str, value: Number | None) -> None:
        before = costs.get(name, 0)
        costs[name] = None if before is None or value is None else before + value

    for level in ground.problem.levels:
        if level.objective and level.objective.name:
            goal = ground.goals[level.objective]
            is_undefined = goal.undefined is not None and checked.values.of(goal.undefined)[0]
            add(level.objective.name, None if is_undefined else amount(checked.values.of(goal)[0], level.scale))
        for rule in level.preferences:
            if rule.name:
                penalty = sum(int(checked.values.of(part.penalty).sum()) for part in ground.parts[rule])
                add(rule.name, amount(rule.weight * penalty, level.scale))
    return costs


def is_ranked(problem: Problem) -> bool:
    """Whether the model has priorities or names an objective."""
    return any(level.priority or (level.objective and level.objective.name) for level in problem.levels)


def has_costs(problem: Problem) -> bool:
    """Whether there is more to say of its costs than one objective."""
    return is_ranked(problem) or any(rule.name and not rule.hard for rule in problem.constraints)


def figure_text(number: Number | None) -> str:
    return "undefined" if number is None else number_text(number)
