"""The JSON objects that the commands print."""

from typing import Any

from esol.data.solutions import solution_to_json
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.model.problem import Assignment
from esol.render.verdict import objective_of
from esol.search.outcome import Outcome


def result_document(ground: GroundModel, outcome: Outcome, assignment: Assignment) -> dict[str, Any]:
    checked = outcome.checked
    return {
        "status": outcome.status,
        "penalty": checked.penalty,
        "objective": objective_of(ground, checked),
        "solution": solution_to_json(ground.problem, assignment),
        "violations": violations_of(ground, checked),
        "stats": outcome.stats,
    }


def violations_of(ground: GroundModel, checked: Checked) -> list[dict[str, Any]]:
    if checked.feasible:
        return []
    from esol.explain.reading import Reading
    from esol.explain.violations import violation_records

    return violation_records(Reading(ground, checked), hard=True)
