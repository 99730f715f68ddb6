"""Recognises a flexible shop: each choice picks one task's machine, and with it how long the task takes."""

from typing import NamedTuple

import numpy as np

from esol.dag.operators import VALUE, Batch, Op
from esol.dag.program import Program
from esol.dag.ragged import Array, filled, owners, row_maxima, starts, zeros
from esol.limits import check_time
from esol.presolve.scheduling.machines import Machine
from esol.presolve.scheduling.paths import descendants
from esol.presolve.scheduling.sampling import spans_under
from esol.presolve.scheduling.schedule import Schedule
from esol.presolve.scheduling.shop import Flexibility, Shop, make_shop
from esol.presolve.structure import Structure

_MOST_MODES = 64  # of a task; the quantities are evaluated a few times for each
_TRIALS_FOR_A_MODE = 3  # with the other tasks' modes at random, in the hope of meeting a rival


class _Modes(NamedTuple):
    """Task after task. A mode gives its `leaf` a `value`. A task with no choice has one mode, whose leaf is -1."""

    counts: Array
    leaf: Array
    value: Array


def find_flexible_shop(schedule: Schedule, structure: Structure) -> Shop | None:
    """Two modes that are seen to be rivals are on one machine. A trial of all its modes at once gives its gaps."""
    arcs, pairs, tasks = schedule.precedences, schedule.disjunctions, len(schedule.times)
    varying = len(schedule.quantity_terms)
    if not varying or len(schedule.uses.task) or schedule.windows.counts.any() or (arcs.guard < varying).any():
        return None
    if not schedule.is_makespan or (np.maximum(pairs.first, pairs.second) == tasks).any():
        return None
    if (modes := _find_modes(schedule, structure)) is None:
        return None
    trials, first = _Trials(schedule, modes), starts(modes.counts)
    random, widest = np.random.default_rng(0), int(modes.counts.max())
    for _ in range(_TRIALS_FOR_A_MODE):
        shift = random.integers(0, widest, tasks)
        for rank in range(widest):
            trials.run(first + (shift + rank) % modes.counts)
    task_of, machines, members = owners(modes.counts), [], []
    for label in np.unique(trials.machine).tolist():
        alike = np.flatnonzero(trials.machine == label)
        chosen = first + random.integers(0, modes.counts)
        chosen[task_of[alike]] = alike
        if not np.diff(task_of[alike]).all() or (gaps := trials.gaps(chosen, task_of[alike])) is None:
            return None
        machines.append(Machine(task_of[alike], gaps))
        members.append(alike)
    if not trials.are_regular or len(np.unique(trials.machine)) != len(machines):
        return None
    order = np.concatenate(members)
    flexibility = Flexibility(trials.extra[order], modes.leaf[order], modes.value[order])
    return make_shop(schedule, trials.base, machines, flexibility)


def _find_modes(schedule: Schedule, structure: Structure) -> _Modes | None:
    """A variable belongs to the task whose links read it most often."""
    rest, tasks, arcs, pairs = schedule.rest, len(schedule.times), schedule.precedences, schedule.disjunctions
    group_of, variable = structure.group_of, np.arange(rest.leaves)
    variable[group_of >= 0] = structure.group_bits[structure.group_start[group_of[group_of >= 0]]]
    if (spans := spans_under(rest, variable)) is None:
        return None
    task = np.concatenate([pairs.first, pairs.second, pairs.first, pairs.second, arcs.first])
    quantity = np.concatenate([pairs.guard, pairs.guard, pairs.ahead, pairs.behind, arcs.ahead])
    read = np.flatnonzero((quantity < len(schedule.quantity_terms)) & (task < tasks))
    term = schedule.quantity_terms[quantity[read]]
    keys, votes = np.unique([span[term] * tasks + task[read] for span in spans], return_counts=True)
    keys = keys[np.lexsort((-votes, keys // tasks))]
    keys = keys[(np.diff(keys // tasks, prepend=-2) != 0) & (keys >= 0) & (keys // tasks < rest.leaves)]
    if len(np.unique(keys % tasks)) < len(keys):
        return None
    options = [(filled(1, -1), zeros(1))] * tasks
    for leaf, owner in zip((keys // tasks).tolist(), (keys % tasks).tolist()):
        if (found := _options(rest, structure, leaf)) is None:
            return None
        options[owner] = found
    leaves, values = zip(*options)
    return _Modes(np.array(list(map(len, leaves))), np.concatenate(leaves), np.concatenate(values))


def _options(rest: Program, structure: Structure, leaf: int) -> tuple[Array, Array] | None:
    terms, group = rest.terms, structure.group_of[leaf]
    if group >= 0:
        bits = structure.group_bits[structure.group_start[group] : structure.group_start[group + 1]]
        return (bits, filled(len(bits), 1)) if structure.cardinality[group] == 1 and len(bits) <= _MOST_MODES else None
    low, high = terms.low[leaf], terms.high[leaf]
    values = terms.table(terms.param[leaf]) if terms.param[leaf] else np.arange(low, min(high, low + _MOST_MODES) + 1)
    is_usable = structure.permutation_of[leaf] < 0 and len(values) <= _MOST_MODES
    return (filled(len(values), leaf), values) if is_usable else None


class _Trials:
    """Evaluates the quantities, and learns from them.

    The lags after a task, and its tail, must be `base` plus its mode's `extra`. Rival modes get the same `machine`.
    """

    def __init__(self, schedule: Schedule, modes: _Modes) -> None:
        self._schedule, self._modes, terms = schedule, modes, schedule.rest.terms
        under = terms.under(schedule.quantity_terms)
        under = under[terms.op[under] > Op.SCALAR]
        inputs, level = terms.inputs_of(under), zeros(terms.size)
        while ((deeper := row_maxima(level[inputs.child], inputs.counts) + 1) != level[under]).any():
            level[under] = deeper
        keys = level[under] << 8 | terms.op[under]
        self._batches = [(Op(key & 255), under[keys == key]) for key in np.unique(keys).tolist()]
        self._point, arcs, tasks = terms.low.copy(), schedule.precedences, len(schedule.times)
        inner = np.maximum(arcs.first, arcs.second) < tasks
        self._descendants = descendants(tasks, arcs.first[inner], arcs.second[inner])
        self.machine, self.extra, self.are_regular = np.arange(len(modes.leaf)), zeros(len(modes.leaf)), True
        self._is_tried = np.zeros(len(modes.leaf), bool)
        self.base = self._quantities(starts(modes.counts))

    def _quantities(self, chosen: Array) -> Array:
        check_time()
        schedule, modes, values = self._schedule, self._modes, self._point
        chosen = chosen[modes.leaf[chosen] >= 0]
        values[modes.leaf[modes.leaf >= 0]] = 0
        values[modes.leaf[chosen]] = modes.value[chosen]
        for op, batch in self._batches:
            values[batch] = VALUE[op](Batch(schedule.rest.terms, values, batch))
        return np.append(values[schedule.quantity_terms], schedule.constants[len(schedule.quantity_terms) :])

    def run(self, chosen: Array) -> Array:
        values, arcs, pairs = self._quantities(chosen), self._schedule.precedences, self._schedule.disjunctions
        tasks, lags = (np.append(*both) for both in zip((arcs.first, arcs.ahead), self._schedule.tails))
        extra = zeros(len(chosen) + 1)
        extra[tasks] = (values - self.base)[lags]
        self.are_regular &= bool((extra[tasks] == (values - self.base)[lags]).all()) and not extra[-1]
        self.are_regular &= not (self._is_tried[chosen] & (self.extra[chosen] != extra[:-1])).any()
        self.extra[chosen], self._is_tried[chosen] = extra[:-1], True
        active = values[pairs.guard] > 0
        one, other = chosen[pairs.first[active]], chosen[pairs.second[active]]
        while (apart := self.machine[one] != self.machine[other]).any():
            ours, theirs, label = self.machine[one[apart]], self.machine[other[apart]], np.arange(len(self.machine))
            np.minimum.at(label, np.maximum(ours, theirs), np.minimum(ours, theirs))
            while (label[label] != label).any():
                label = label[label]
            self.machine = label[self.machine]
        return values

    def gaps(self, chosen: Array, tasks: Array) -> Array | None:
        """The gaps between these tasks in these modes, if every two are rivals or are in order anyway."""
        values, pairs, place = self.run(chosen), self._schedule.disjunctions, filled(len(chosen), -1)
        place[tasks] = np.arange(len(tasks))
        at = np.flatnonzero((values[pairs.guard] > 0) & (place[pairs.first] >= 0) & (place[pairs.second] >= 0))
        first, second, gaps = (
            place[pairs.first[at]],
            place[pairs.second[at]],
            np.zeros((len(tasks), len(tasks)), np.int64),
        )
        np.maximum.at(gaps, (first, second), values[pairs.ahead[at]])
        np.maximum.at(gaps, (second, first), values[pairs.behind[at]])
        is_missing = (gaps <= 0) & ~np.eye(len(tasks), dtype=bool)
        for one, other in tasks[np.argwhere(is_missing)].tolist():
            if not (self._descendants[one] >> other | self._descendants[other] >> one) & 1:
                return None
        shortest = np.where(gaps > 0, gaps, max(gaps.max(), 1)).min(axis=1)
        return np.where(is_missing, shortest[:, None], gaps)
