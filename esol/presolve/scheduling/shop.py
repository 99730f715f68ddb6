"""A job shop, in the wide sense: precedences, machines, and a makespan or only deadlines."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from esol.dag.ragged import Array, filled, zeros
from esol.presolve.scheduling.machines import Machine
from esol.presolve.scheduling.paths import topological_order
from esol.presolve.scheduling.schedule import Schedule

_NO_TAIL = -(2**56)  # the tail of a task that the makespan does not read
_NO_DEADLINE = 2**52  # later than any time
_MOST_TRIPLES = 1 << 27  # of tasks, whose set-up times are compared in about a tenth of a second


class Flexibility(NamedTuple):
    """Each task makes just one of its visits. Each adds its `extra` to the task's lags, and gives a leaf a value."""

    extra: Array
    leaf: Array
    value: Array


@dataclass(eq=False, repr=False)
class Shop:
    """The makespan is the greatest start plus tail. A *visit* is a task's turn on a machine.

    A task starts by its `deadline`, and by its `due` less its visit's extra.
    """

    schedule: Schedule
    release: Array
    deadline: Array
    due: Array
    tail: Array
    before: Array
    after: Array
    lag: Array
    machines: list[Machine]
    flexibility: Flexibility | None

    def write(self, point: Array, starts: Array, visits: Array) -> None:
        """`visits` has one for each task, and matters only if the shop is flexible."""
        self.schedule.write(point, starts)
        if self.flexibility is not None:
            _, leaf, value = self.flexibility
            visits = visits[leaf[visits] >= 0]
            point[leaf[leaf >= 0]] = 0
            point[leaf[visits]] = value[visits]

    def visits_made(self, point: Array) -> Array:
        if self.flexibility is None:
            return zeros(0)
        return np.flatnonzero((self.flexibility.leaf < 0) | (point[self.flexibility.leaf] == self.flexibility.value))


def find_shop(schedule: Schedule) -> Shop | None:
    if schedule.machines is None or not schedule.is_makespan or len(schedule.quantity_terms):
        return None
    return None if schedule.windows.counts.any() else make_shop(schedule, schedule.constants, schedule.machines, None)


def make_shop(
    schedule: Schedule, values: Array, machines: list[Machine], flexibility: Flexibility | None
) -> Shop | None:
    """The shop with these values of the quantities, if each order of its machines has starts that neighbours decide."""
    tasks, terms = len(schedule.times), schedule.rest.terms
    before, after, lag = schedule.precedences.first, schedule.precedences.second, values[schedule.precedences.ahead]
    release, due, tail = (
        np.append(terms.low[schedule.times], 0),
        filled(tasks + 1, _NO_DEADLINE),
        filled(tasks, _NO_TAIL),
    )
    np.maximum.at(release, after[before == tasks], lag[before == tasks])
    np.minimum.at(due, before[after == tasks], -lag[after == tasks])
    np.maximum.at(tail, schedule.tails[0], values[schedule.tails[1]])
    inner = np.maximum(before, after) < tasks
    before, after, lag = before[inner], after[inner], lag[inner]
    least_extra = zeros(tasks)
    if flexibility is not None:
        np.minimum.at(least_extra, np.concatenate([machine.tasks for machine in machines]), flexibility.extra)
    if (lag + least_extra[before] < 0).any() or len(topological_order(tasks, before, after)) < tasks:
        return None
    if not machines or not all(map(_has_no_shortcut, machines)):
        return None
    deadline = terms.high[schedule.times]
    return Shop(schedule, release[:-1], deadline, due[:-1], tail, before, after, lag, machines, flexibility)


def _has_no_shortcut(machine: Machine) -> bool:
    """Whether putting a task between two others never lets them come closer."""
    gaps, size = machine.gaps, len(machine.tasks)
    if size < 3 or not machine.has_setups:
        return True
    shortest = np.where(np.eye(size, dtype=bool), gaps.max(), gaps).min(axis=1)
    if (gaps.max(axis=1) <= shortest + shortest.min()).all():
        return True
    return size**3 <= _MOST_TRIPLES and all((gaps[:, [via]] + gaps[via] >= gaps).all() for via in range(size))
