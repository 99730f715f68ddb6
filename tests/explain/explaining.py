"""Assignments to explain, with no search."""

import esol
from esol.explain.explanation import Explanation
from esol.explain.reading import Reading
from esol.grounding.recheck import recheck
from esol.render.answer import Answer
from esol.search.outcome import Outcome

STATS = {"steps": 7, "probes": 70, "terms": 30, "compile_seconds": 0.01, "search_seconds": 2.0}


def explained(model, values=None, seed=0):
    """The values that are not given are drawn at random."""
    model = esol.loads(model) if isinstance(model, str) else model
    return Explanation(Reading(model._ground, recheck(model._ground, model.state(values, seed)._point)))


def result_of(model, values=None, history=()):
    reading = explained(model, values).reading
    status = "solved" if reading.checked.feasible else "unsolved"
    return esol.Result(Answer(reading.ground, Outcome(status, reading.checked, STATS, list(history), False)))
