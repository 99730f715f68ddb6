"""`esol check`."""

import math
import sys
from argparse import Namespace
from typing import Any

from esol.api.compiled import Compiled
from esol.cli.interrupts import cut_off_at
from esol.cli.loading import load_model, show_warnings
from esol.cli.progress import ProgressLine
from esol.cli.streams import complain, output_width, paint_for, show, show_json
from esol.data.solutions import SolutionError
from esol.errors import EsolError, EsolWarning
from esol.explain.explanation import Explanation
from esol.explain.reading import Reading
from esol.explain.warnings import model_warnings
from esol.render.account import costs_text
from esol.render.documents import objective_fields, violations_of
from esol.render.figures import penalty_of
from esol.render.summary import summary_document, summary_text
from esol.render.verdict import check_verdict


def run(arguments: Namespace) -> bool:
    line = ProgressLine(math.inf)
    with line.showing("compiling"), cut_off_at(math.inf):
        model = load_model(arguments)
    if arguments.solution:
        return _check_solution(model, arguments)
    from esol.explain.routes import routing_notes
    from esol.presolve.pipeline import prepare
    from esol.presolve.scheduling.notes import describe_schedule

    with line.showing("looking for structure"):
        plan = prepare(model.ground)
        plan.notes += describe_schedule(plan, plan.scheduling) if plan.routing is None else []
        plan.notes += routing_notes(model.ground, plan)
        summary, searched_terms = summary_document(model.ground, plan.notes), plan.program.terms.size
        del plan  # a large one would stay in memory beside what `model_warnings` needs
        model.problem.warnings += model_warnings(model.ground)
    show_warnings(model)
    if arguments.json:
        show_json({**summary, "warnings": list(map(_record, model.problem.warnings))})
    else:
        show(summary_text(model.problem, summary, searched_terms, output_width(), paint_for(sys.stdout)))
    return True


def _check_solution(model: Compiled, arguments: Namespace) -> bool:
    ground, paint = model.ground, paint_for(sys.stdout)
    try:
        checked = model.checked(arguments.solution)
    except SolutionError as misfit:  # the file is readable and is no solution: a failed check, and not a fault
        show_warnings(model)
        complain(misfit)
        if arguments.json:
            show_json({"valid": False, "penalty": None, "objective": None, "violations": [], "error": _record(misfit)})
        else:
            show(paint("bad", "This is not a solution: it does not fit the model's variables."))
        return False
    show_warnings(model)
    if arguments.json:
        figures = {"penalty": penalty_of(ground, checked), **objective_fields(ground, checked)}
        show_json({"valid": checked.feasible, **figures, "violations": violations_of(ground, checked)})
    elif checked.feasible:
        show(costs_text(ground, checked, output_width(), paint), paint("good", check_verdict(ground, checked)))
    else:
        show(paint("bad", check_verdict(ground, checked)), Explanation(Reading(ground, checked)).text(paint))
    return checked.feasible


def _record(fault: EsolError | EsolWarning) -> dict[str, Any]:
    place = {field: getattr(fault.place, field, None) for field in ("file", "line", "column")}
    return {"message": fault.message, **place}
