"""Measures a clock, given functions that evaluate the model's terms at chosen readings."""

from collections.abc import Callable

import numpy as np

from esol.dag.ragged import Array, filled
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.scenes import UNKNOWN
from esol.presolve.routing.tables import RESET, Clock, Legs

Probe = Callable[[Array], Array]  # from a reading for each row, to the value of that row's term
Advance = Callable[[Array, Array, int], Array]  # from a stop, to the next, and the first's reading: the next's reading


def measure_clock(advance: Advance, size: int, low: int, high: int, out: Array | None) -> Clock | None:
    """None unless each leg passes on all of a rise in the reading, or none of it. `out` is the reading if first."""
    stops = np.arange(size)
    top = advance(stops, stops[:, None], high).T
    np.fill_diagonal(top, high + 1)
    if top.min() == UNKNOWN:
        return None
    # Only a leg on which the reading does not rise can be a reset. One more into each stop is tried as a check.
    is_tried = top <= high
    is_tried[stops - 1, stops] = True
    target, source = np.nonzero(is_tried.T)
    slope = top[source, target] - advance(source, target, high - 1)
    if not slope.any() or not np.isin(slope, (0, 1)).all():
        return None
    step = np.ascontiguousarray(top) - high
    step[source[slope == 0], target[slope == 0]] = RESET
    np.fill_diagonal(step, 0)
    opens = advance(easiest_legs(step)[0], stops, low)
    fresh = np.where(step == RESET, top, NEVER) if not slope.all() else None
    for floor in (out, None if fresh is None else fresh.min(axis=0)):
        opens = opens if floor is None else np.minimum(opens, floor)
    return Clock(Legs(step, opens if out is None else out, opens * 0), opens, fresh)


def easiest_legs(step: Array) -> tuple[Array, Array]:
    """For each stop, the other stop from which a clock rises least without being reset, and that step."""
    step = np.where(step == RESET, NEVER, step)
    np.fill_diagonal(step, NEVER + 1)
    least = step.min(axis=0)
    return (step == least).argmax(axis=0), np.where(least == NEVER, 0, least)


def highest_allowed(penalty: Probe, low: Array, high: int) -> Array:
    """For each row, the greatest reading at which a root holds, by bisection; NEVER if it does not fail at the top.

    A root that fails at the bottom too asks for more than a limit, and is left to the engine."""
    holds, fails = low.copy(), filled(len(low), high)
    is_limit = (penalty(fails) > 0) & (penalty(holds) == 0)
    holds[~is_limit] = high
    while (fails - holds > 1).any():
        middle = (holds + fails) >> 1
        is_held = penalty(middle) == 0
        holds, fails = np.where(is_held, middle, holds), np.where(is_held, fails, middle)
    return np.where(is_limit, holds, NEVER)


def fit_lateness(cost: Probe, low: Array, high: int) -> tuple[Array, Array, Array]:
    """For each row, the base, rate and due of `base + rate * max(0, reading - due)`, which has the cost's two ends.

    The rate is 0 for a cost that falls, or stops rising."""
    base, below, top = cost(low), cost(filled(len(low), high - 1)), cost(filled(len(low), high))
    rate = np.maximum(top - below, 0)
    return base, rate, np.maximum(high - (top - base) // np.maximum(rate, 1), low) * (rate > 0)
