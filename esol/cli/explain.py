"""`esol explain`."""

import math
import sys
from argparse import Namespace
from typing import Any

from esol.cli.interrupts import cut_off_at
from esol.cli.loading import load_model, show_warnings
from esol.cli.progress import ProgressLine
from esol.cli.streams import output_width, paint_for, show, show_json
from esol.explain.explanation import Explanation
from esol.explain.reading import Reading
from esol.explain.violations import violation_records
from esol.model.units import amount
from esol.render.account import costs_text
from esol.render.dag import dag_text
from esol.render.documents import objective_fields
from esol.render.figures import penalty_of
from esol.render.shapes import nest
from esol.render.verdict import check_verdict

_MOST_CASES = 10  # for each constraint; here they are what was asked for, so there are more than after a search


def run(arguments: Namespace) -> bool:
    with ProgressLine(math.inf).showing("compiling"), cut_off_at(math.inf):
        model = load_model(arguments)
        checked = model.checked(arguments.solution)
    show_warnings(model)
    explanation = Explanation(Reading(model.ground, checked), _MOST_CASES)
    if arguments.json:
        show_json(_document(explanation))
    else:
        paint = paint_for(sys.stdout)
        verdict = paint("good" if checked.feasible else "bad", check_verdict(model.ground, checked))
        costs = costs_text(model.ground, checked, output_width(), paint)
        show(verdict, explanation.text(paint), costs, dag_text(explanation.reading, paint) if arguments.dag else "")
    return checked.feasible


def _document(explanation: Explanation) -> dict[str, Any]:
    reading, scale = explanation.reading, explanation.reading.ground.problem.penalty_scale
    conflicts = [amount(conflict, scale) for conflict in explanation.conflicts.tolist()]
    firsts = reading.ground.layout.first_variable
    return {
        "penalty": penalty_of(reading.ground, reading.checked),
        **objective_fields(reading.ground, reading.checked),
        "violations": violation_records(reading, hard=True),
        "preferences": violation_records(reading, hard=False),
        "conflicts": {find.name: nest(find, conflicts[first : first + find.size]) for find, first in firsts.items()},
    }
