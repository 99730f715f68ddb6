"""The JSON objects that the commands print. Their numbers and dates become JSON's own in `json_text`."""

from typing import Any

from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.render import figures
from esol.render.answer import Answer
from esol.render.shapes import cells_to_json, solution_to_json


def result_document(answer: Answer) -> dict[str, Any]:
    """A field that a model or a request has no use for is left out."""
    outcome = answer.outcome
    document = {"status": outcome.status, "penalty": answer.penalty, **_solution_fields(answer)}
    document["violations"] = violations_of(answer.ground, answer.checked)
    if outcome.solutions is not None:
        document["solutions"] = list(map(_solution_fields, answer.solutions))
    if outcome.is_exact:
        is_minimal = outcome.core is not None and outcome.core.is_minimal
        document |= {"bound": answer.bound, "core": core_of(answer), "core_is_minimal": is_minimal}
    return {**document, "stats": outcome.stats}


def _solution_fields(answer: Answer) -> dict[str, Any]:
    problem, fields = answer.problem, objective_fields(answer.ground, answer.checked, figures.has_costs(answer.problem))
    if answer.outcome.near is not None:
        fields["changes"] = answer.outcome.changes
    fields["solution"] = solution_to_json(problem, answer.assignment)
    if problem.shown:
        fields["shown"] = {let.name: cells_to_json(problem, let, answer.shown[let.name]) for let in problem.shown}
    return fields


def objective_fields(ground: GroundModel, checked: Checked, with_costs: bool = False) -> dict[str, Any]:
    fields: dict[str, Any] = {"objective": figures.objective_of(ground, checked)}
    if with_costs or figures.is_ranked(ground.problem):
        fields |= {"objectives": figures.objectives_of(ground, checked), "costs": figures.costs_of(ground, checked)}
    return fields


def violations_of(ground: GroundModel, checked: Checked) -> list[dict[str, Any]]:
    if checked.feasible:
        return []
    from esol.explain.reading import Reading
    from esol.explain.violations import violation_records

    return violation_records(Reading(ground, checked), hard=True)


def core_of(answer: Answer) -> list[dict[str, Any]] | None:
    core, pins = answer.outcome.core, answer.outcome.pins
    if core is None:
        return None
    from esol.explain.core import core_records
    from esol.render.pins import core_pin_records

    records = core_records(answer.ground, core.cases) if core.cases or not core.pinned else []
    return records + (core_pin_records(answer.problem, pins, core.pinned) if pins else [])
