"""A schedule, laid out for the kernel: tasks, the links between them, and a small program for all the rest."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.program import Program, assemble
from esol.dag.ragged import Array, filled, zeros
from esol.dag.terms import Inputs
from esol.presolve.scheduling.links import Disjunctions, OrderBits
from esol.presolve.scheduling.machines import Machine
from esol.presolve.scheduling.outline import Outline, read_outline
from esol.presolve.scheduling.paths import longest_paths, near_cycles
from esol.presolve.scheduling.resources import Resource
from esol.presolve.scheduling.sequenced import Orders
from esol.presolve.scheduling.windows import Windows

_FEWEST_FOR_A_TIMELINE = 8  # tasks on a machine; with fewer, looking at each pair is as quick


class Links(NamedTuple):
    """Precedences or disjunctions. The last three fields are quantities, and a precedence has no use for `behind`."""

    first: Array
    second: Array
    ahead: Array
    behind: Array
    guard: Array


class Uses(NamedTuple):
    """What tasks take of resources. The last three fields are quantities."""

    task: Array
    resource: Array
    begin: Array
    end: Array
    demand: Array


@dataclass(eq=False, repr=False)
class Schedule:
    """A *quantity* numbers a value that no time changes, such as a duration. A *choice* is a leaf that is no time.

    The task after the last is the origin, which is fixed at 0.
    """

    times: Array  # each task's leaf
    choices: Array
    rest: Program  # over the same leaves: the cost, the quantities, and the roots that are none of the below
    constants: Array  # the value of each quantity that is constant
    quantity_terms: Array  # the term in `rest` of each of the others, which come first
    precedences: Links
    in_cycle: Array  # the precedences that may close a cycle
    is_limit: Array  # those of them that limit a wait, and so do not say which task comes first
    disjunctions: Links
    uses: Uses
    capacities: Array  # a quantity for each resource
    calendars: list[tuple[Array, Array]]  # and its `changes` and `extra`
    windows: Windows
    is_makespan: bool  # the cost reads the times only through the greatest time plus tail, if at all
    tails: tuple[Array, Array]  # the tasks that have one, and its quantity
    latest: Array  # about the latest start that the deadlines and precedences leave each task
    order_bits: OrderBits
    unread: int  # how many roots of `rest` depend on times
    is_rebuilt_by_starts: bool  # a task waits only for tasks that start before it
    orders: Orders | None  # if the model has sequences for times, so that `rest` has other leaves than its program
    machines: list[Machine] | None  # the disjunctions and uses over again, if they are all constant cliques

    def write(self, point: Array, starts: Array) -> None:
        if self.orders is not None:
            self.orders.write(point, starts)
            return
        terms, bits = self.rest.terms, self.order_bits
        point[self.times] = np.clip(starts, terms.low[self.times], terms.high[self.times])
        for task in np.flatnonzero(terms.param[self.times]).tolist():
            values = terms.table(terms.param[self.times[task]])
            point[self.times[task]] = values[np.searchsorted(values, point[self.times[task]])]
        starts = np.append(starts, 0)
        point[bits.bit] = starts[bits.before] + bits.lag <= starts[bits.after]

    def read(self, point: Array) -> Array:
        starts: Array = point[self.times] if self.orders is None else self.orders.read(point)
        return starts


def find_schedule(program: Program, times: Array, free: Array, orders: Orders | None = None) -> Schedule | None:
    """`free` is a mask of the leaves that are in no group or permutation."""
    outline = read_outline(program, times, free)
    if outline is None:
        return None
    reader, arcs = outline.reader, outline.precedences
    pairs, resources = _rivalries(outline)
    columns = [arcs.lag, arcs.guard, pairs.ahead, pairs.behind, pairs.guard]
    for field in ("begin", "end", "demand", "capacity"):
        columns.append(join([Linear(zeros(0)), *(getattr(resource, field) for resource in resources)]))
    columns.append(Linear(zeros(0)) if outline.tails is None else outline.tails[1])
    rest, constants, quantity_terms, numbers = _quantities(program, outline, columns)
    lag, guard, ahead, behind, pair_guard, begin, end, demand, capacities, tails = numbers
    users = [resource.task for resource in resources]
    resource_of = np.arange(len(users)).repeat([len(tasks) for tasks in users])

    shortest, longest = reader.bounds(arcs.lag)
    inner = np.flatnonzero((arcs.before != reader.origin) & (arcs.after != reader.origin))
    cyclic = near_cycles(reader.origin + 1, arcs.before[inner], arcs.after[inner])
    in_cycle = cyclic[arcs.before] & cyclic[arcs.after]
    is_limit = in_cycle & (shortest < 0)
    firm = np.flatnonzero((arcs.guard.coef == 0) & ~is_limit & (arcs.before != reader.origin))
    is_choice = np.ones(program.leaves, bool)
    is_choice[reader.times] = is_choice[outline.order_bits.bit] = False
    return Schedule(
        reader.times,
        np.flatnonzero(is_choice),
        rest,
        constants,
        quantity_terms,
        Links(arcs.before, arcs.after, lag, lag, guard),
        in_cycle,
        is_limit,
        Links(pairs.first, pairs.second, ahead, behind, pair_guard),
        Uses(np.concatenate([zeros(0), *users]), resource_of, begin, end, demand),
        capacities,
        [(resource.changes, resource.extra) for resource in resources],
        outline.windows,
        outline.tails is not None,
        (zeros(0) if outline.tails is None else outline.tails[0], tails),
        -longest_paths(-reader.high, arcs.after[firm], arcs.before[firm], longest[firm])[:-1],
        outline.order_bits,
        len(outline.unread),
        not in_cycle.any() and _rivals_start_first(outline, pairs, resources),
        orders,
        None if outline.resources or len(outline.disjunctions.first) else outline.machines,
    )


def _rivalries(outline: Outline) -> tuple[Disjunctions, list[Resource]]:
    """The disjunctions and resources, with each machine as whichever is quicker to look through."""
    resources, parts = list(outline.resources), [outline.disjunctions]
    is_flexible = outline.disjunctions.guard.coef.any()  # then a machine may have more tasks than these
    for machine in outline.machines:
        if (
            not is_flexible
            and len(machine.tasks) >= _FEWEST_FOR_A_TIMELINE
            and (lengths := machine.lengths) is not None
        ):
            resources.append(machine.as_resource(lengths))
        else:
            parts.append(machine.as_disjunctions())
    return Disjunctions.joined(parts), resources


def _rivals_start_first(outline: Outline, pairs: Disjunctions, resources: list[Resource]) -> bool:
    reader = outline.reader
    inner = np.flatnonzero(np.maximum(pairs.first, pairs.second) < reader.origin)
    is_negative = any((reader.bounds(lag.take(inner))[0] < 0).any() for lag in (pairs.ahead, pairs.behind))
    return not is_negative and not any(resource.begin.offset.any() for resource in resources)


def _quantities(program: Program, outline: Outline, columns: list[Linear]) -> tuple[Program, Array, Array, list[Array]]:
    """The program of the rest, the constants, the terms of the other quantities, and each column as quantities."""
    reader, views = outline.reader, join(columns)
    index = RowIndex(np.stack([views.term * (views.coef != 0), views.coef, views.offset]).T)
    order = np.argsort(views.coef[index.first] == 0, kind="stable")
    distinct = views.take(index.first[order])
    varying = distinct.take(np.flatnonzero(distinct.coef))
    # Each has a sum of its own, so that the engine notes every change to it.
    inputs = Inputs(filled(len(varying), 1), varying.term, varying.coef, zeros(len(varying)))
    tops = reader.terms.add(Op.SUM, varying.offset, inputs, *reader.bounds(varying)) if len(varying) else zeros(0)
    roots, leaves = np.append(outline.unread, outline.untimed), np.arange(program.leaves, dtype=np.int32)
    rest = assemble(reader.terms, leaves, program.owner, roots, program.weight[roots], np.append(program.cost, tops))
    numbers = np.argsort(order)[index.inverse].astype(np.int32)
    return (
        rest,
        distinct.offset,
        rest.number[tops],
        np.split(numbers, np.cumsum([len(column) for column in columns[:-1]])),
    )
