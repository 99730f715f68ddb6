"""Measures a clock, given functions that evaluate the model's terms at chosen readings."""

from collections.abc import Callable

import numpy as np

from esol.dag.ragged import Array, filled
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.scenes import UNKNOWN
from esol.presolve.routing.tables import RESET, Clock, Legs

Probe = Callable[[Array], Array]  # from a reading for each row, to the value of that row's term


def measure_clock(advance: Callable[[int], Array], low: int, high: int, out: Array | None) -> Clock | None:
    """`advance(x)[a, b]` is the reading at b, after x at a. None unless each leg passes on all of a rise or none."""
    fresh, below, top = advance(low), advance(high - 1), advance(high)
    for table in (fresh, below, top):
        np.fill_diagonal(table, NEVER)
    passes = top != below
    if min(fresh.min(), top.min()) == UNKNOWN or not passes.any() or (top - below != passes).any():
        return None
    opens = fresh.min(axis=0) if out is None else np.minimum(fresh.min(axis=0), out)
    step = np.where(passes, top - high, RESET)
    np.fill_diagonal(step, 0)
    return Clock(
        Legs(step, opens if out is None else out, opens * 0),
        opens,
        None if passes.sum() == passes.size - len(step) else fresh,
    )


def easiest_legs(clock: Clock) -> tuple[Array, Array]:
    """For each stop, the other stop from which the clock rises least without being reset, and that step."""
    step = np.where(clock.step.between == RESET, NEVER, clock.step.between)
    np.fill_diagonal(step, NEVER + 1)
    source = step.argmin(axis=0)
    least = step[source, np.arange(len(step))]
    return source, np.where(least == NEVER, 0, least)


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
