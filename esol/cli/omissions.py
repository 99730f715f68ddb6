"""Short reruns with one requirement left out at a time, to show which ones stand in each other's way."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from esol.cli.interrupts import interrupts
from esol.errors import EsolError
from esol.explain.explanation import Explanation, title_of
from esol.explain.omissions import Omission
from esol.grounding.model import GroundModel
from esol.limits import OutOfTime
from esol.model.problem import Constraint
from esol.render.answer import Answer
from esol.render.figures import penalty_of
from esol.search.options import Options
from esol.search.run import run

_SHORTEST_RERUN = 0.02  # seconds
_PINS = "the pins"
_ROUNDS = 2  # the second shares out what the quick successes of the first left over


def try_omissions(answer: Answer, options: Options, deadline: float, announce: Callable[[str], None]) -> list[Omission]:
    """Broken requirements come first. With too little time for all, the last ones stay untried."""
    ground, best, pins = answer.ground, answer.checked, answer.outcome.pins
    groups = _groups(answer.explanation, pins is not None)
    found = {title: Omission(title, None, False) for title in groups}
    points = dict.fromkeys(groups, best.point)
    with suppress(KeyboardInterrupt, OutOfTime, EsolError):  # what is known by then is still worth showing
        for _ in range(_ROUNDS):
            open_titles = [title for title in groups if found[title].penalty != 0 and not found[title].proven]
            for done, title in enumerate(open_titles):
                left = deadline - time.monotonic()
                if left < _SHORTEST_RERUN:
                    break
                announce(title)
                brief = replace(options, time_limit=max(left / (len(open_titles) - done), _SHORTEST_RERUN))
                start = points[title], np.ones(len(best.point), bool)
                outcome = run(_without(ground, groups[title]), brief, start, pins=None if title == _PINS else pins)
                if outcome.interrupted:
                    raise KeyboardInterrupt
                is_proven = outcome.status == "infeasible"
                if outcome.history or is_proven or not outcome.checked.penalty:  # or the time went on compiling
                    points[title] = outcome.checked.point
                    found[title] = Omission(title, penalty_of(ground, outcome.checked), is_proven)
    return [one for one in found.values() if one.penalty is not None or not interrupts.asked]


def _groups(explanation: Explanation, has_pins: bool) -> dict[str, list[Constraint]]:
    """The requirements by title. Those that share a name are left out together."""
    worst_first = [one.constraint for one in sorted(explanation.required, key=lambda one: -one.penalty)]
    required = [
        constraint for constraint, parts in explanation.reading.ground.parts.items() if constraint.hard and parts
    ]
    groups: dict[str, list[Constraint]] = {_PINS: []} if has_pins else {}
    for constraint in dict.fromkeys(worst_first + required):
        groups.setdefault(title_of(constraint), []).append(constraint)
    return groups if len(groups) > 1 and worst_first else {}


def _without(ground: GroundModel, omitted: list[Constraint]) -> GroundModel:
    parts = {rule: parts for rule, parts in ground.parts.items() if rule.hard and rule not in omitted}
    return replace(ground, parts=parts, levels=[], cost=None)
