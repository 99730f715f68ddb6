"""The order in which a search by propagation takes the leaves, when it follows the model and not its conflicts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from esol.dag.advice import Advice, Pick
from esol.dag.ragged import Array, filled, owners, tally, zeros

_FAR = 2**62  # past either end of any domain


class Branching(NamedTuple):
    """For each place in the order."""

    variable: Array  # the leaf, counted from 1
    value: Array  # the value to try first
    pick: Array
    run_end: Array


def branching_order(plan: Any, natural: Array) -> Branching:
    """The advised runs, and then the other leaves as the model declares them, each at its `natural` value."""
    advice: Sequence[Advice] = plan.advice
    advised = np.concatenate([zeros(0), *(run.leaves for run in advice)])
    runs = np.append(owners(np.array([len(run.leaves) for run in advice], np.int64)), len(advice))
    last = int(max(plan.origin.max(initial=0), advised.max(initial=0)))
    place = filled(last + 2, len(advised))  # of each of the model's leaves, and then of those that stand for none
    np.minimum.at(place, advised, np.arange(len(advised)))
    place = place[plan.origin]
    run = runs[place]
    from_the_top = np.array([*(each.from_the_top for each in advice), False])[run]
    value = np.where(run == len(advice), natural, np.where(from_the_top | plan.is_one_hot, _FAR, -_FAR))
    order = np.lexsort((np.where(from_the_top, -plan.stands_for, plan.stands_for), plan.origin, plan.origin < 0, place))
    picks = np.array([*(each.pick for each in advice), Pick.FIRST], np.uint8)
    ends = tally(run, len(advice) + 1).cumsum()
    return Branching((order + 1).astype(np.int32), value[order], picks[run[order]], ends[run[order]].astype(np.int32))
