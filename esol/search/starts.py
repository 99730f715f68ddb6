"""Keeps a partial start that gives values to variables which presolve has defined by others."""

import time
from dataclasses import replace

import numpy as np

from esol.grounding.model import GroundModel
from esol.grounding.recheck import recheck
from esol.limits import check_time
from esol.search import restrictions
from esol.search.attempt import Allowance, Attempt
from esol.search.options import Options
from esol.search.points import Start, first_point

# A start is only a hint. One that this many steps, or this share of the time, cannot complete is used as it is.
_STEPS_TO_COMPLETE = 20_000
_SHARE_TO_COMPLETE = 0.2
_POLL_SECONDS = 0.05


def is_lost(attempt: Attempt, start: Start) -> bool:
    """Whether the search would begin with other values than the start's, in leaves that it does not have."""
    plan, (values, known) = attempt.plan, start
    dropped = known.copy()
    dropped[plan.origin[plan.origin >= 0]] = False
    return bool(dropped.any() and (attempt.decode(first_point(plan, start, 0)) != values)[dropped].any())


def completed(ground: GroundModel, options: Options, start: Start, deadline: float) -> Start:
    """A solution that has all the start's values, if a short search with them pinned finds one."""
    held = restrictions.forked(ground)
    held = restrictions.requiring(replace(held, cost=None), *restrictions.pin_parts(held, *start))
    attempt = Attempt(held, Options(seed=options.seed, threads=1))
    now = time.monotonic()
    end = now + (deadline - now) * _SHARE_TO_COMPLETE
    try:
        attempt.begin(start, None, Allowance(_STEPS_TO_COMPLETE, end, end))
        while attempt.is_searching and time.monotonic() < end:
            check_time()
            attempt.incumbent.news.clear()
            attempt.incumbent.news.wait(_POLL_SECONDS if attempt.is_searching else 0)
    finally:
        attempt.end()
    point = attempt.take()
    return (point, np.ones(len(point), bool)) if point is not None and recheck(held, point).feasible else start
