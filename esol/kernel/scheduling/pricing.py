"""The rest of a schedule's model, on an engine of its own: it works out the quantities, and prices built schedules."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.engine import Engine
from cython.cimports.esol.kernel.engine.graph import Graph
from cython.cimports.esol.kernel.engine.native import (
    ABS,
    CLAMP,
    HINGE,
    MIN,
    NONZERO,
    POSITIVE,
    SQUARE,
    SUM,
    ZERO,
    clamp,
)
from cython.cimports.esol.kernel.scheduling.builder import Builder
from cython.cimports.libc.stdlib import llabs

from esol.dag.ordering import group_by

_MOST_MENDS = cython.declare(cython.int, 6)  # attempts, about half of which blame the choice just made
_MOST_INPUTS_SEEN = cython.declare(cython.int, 256)  # of a long sum, in the search for one that could do better


def _readers(schedule: Any) -> Any:
    """Rows of a quantity and two tasks that it can move. A capacity can move any, so it names the origin."""
    origin, uses = np.full(len(schedule.capacities), len(schedule.times)), schedule.uses
    rows = [[schedule.capacities, origin, origin]]
    for quantities in (uses.begin, uses.end, uses.demand):
        rows.append([quantities, uses.task, uses.task])
    for links in (schedule.precedences, schedule.disjunctions):
        rows += [[links.ahead, links.first, links.second], [links.behind, links.first, links.second]]
        rows.append([links.guard, links.first, links.second])
    table = np.concatenate(rows, axis=1).astype(np.int32)
    return np.ascontiguousarray(table[:, table[0] < len(schedule.quantity_terms)])


def _own_quantities(schedule: Any) -> Any:
    """Rows of a task and a quantity that says how long it takes, or what it competes for."""
    arcs, pairs, uses = schedule.precedences, schedule.disjunctions, schedule.uses
    rows = [[arcs.first, arcs.ahead], [arcs.first, arcs.guard], [uses.task, uses.end], [uses.task, uses.demand]]
    rows += [
        [pairs.first, pairs.ahead],
        [pairs.second, pairs.behind],
        [pairs.first, pairs.guard],
        [pairs.second, pairs.guard],
    ]
    table = np.concatenate(rows, axis=1).astype(np.int32)
    return np.ascontiguousarray(table[:, table[1] < len(schedule.quantity_terms)])


class Pricing:
    """A trial changes choices, calls `choose`, builds `forward`, calls `price`, and ends with `keep` or `discard`."""

    def __init__(self, schedule: Any, structure: Any, point: Any, random: Any) -> None:
        rest, tasks, varying = schedule.rest, len(schedule.times), len(schedule.quantity_terms)
        self.graph, self.random = Graph(rest), random
        self.engine = Engine(self.graph, point)
        self.mark = self.engine.mark()
        self.times, self.choices = schedule.times.astype(np.int32), schedule.choices.astype(np.int32)
        self.quantity_terms, self.changed = schedule.quantity_terms.astype(np.int32), np.zeros(varying, np.int32)
        values = schedule.constants.copy()
        values[:varying] = self.engine.values(self.quantity_terms)
        self.values = values
        self.forward, self.backward = Builder(schedule, values, False), Builder(schedule, values, True)
        task_of, quantity_of = np.full(rest.leaves, -1, np.int32), np.full(rest.terms.size, -1, np.int32)
        task_of[schedule.times], quantity_of[schedule.quantity_terms] = np.arange(tasks), np.arange(varying)
        self.task_of, self.quantity_of = task_of, quantity_of
        self.read_tasks = np.flatnonzero(np.isin(schedule.times, rest.terms.child[rest.terms.coef != 0])).astype(
            np.int32
        )
        table = _readers(schedule)
        order, self.reader_start = group_by(table[0], varying)
        self.readers, self.partners = table[1][order], table[2][order]
        table = _own_quantities(schedule)
        order, self.quantity_start = group_by(table[0], tasks + 1)
        self.quantities = table[1][order]
        self.group_of, self.group_start, self.group_bits = (
            structure.group_of,
            structure.group_start,
            structure.group_bits,
        )
        self.permutation_of, self.permutation_start = structure.permutation_of, structure.permutation_start
        self.permutation_members = structure.permutation_members

    def _take_up(self, quantity: int) -> None:
        """Tell the builders that a quantity has changed."""
        self.values[quantity] = self.engine.value(self.quantity_terms[quantity])
        self.forward.switch(quantity)
        self.backward.switch(quantity)
        for at in range(self.reader_start[quantity], self.reader_start[quantity + 1]):
            task, partner = self.readers[at], self.partners[at]
            # A new precedence may draw the later task forward, so all from the earlier one are in doubt.
            self.forward.distrust(task if partner == self.forward.tasks else partner)
            self.forward.distrust(partner if task == self.forward.tasks else task)
        self.engine.visit(4 + 2 * (self.reader_start[quantity + 1] - self.reader_start[quantity]))

    def mend(self) -> None:
        """Where a change of choice has broken a root, change the choices that it blames, such as a duration."""
        for _ in range(_MOST_MENDS):
            self.engine.settle()
            root, seen = -1, 0
            for at in range(self.engine.changes):
                term = self.engine.trail[at].term
                if self.graph.weight[term] and self.engine.value(term) > 0:
                    seen += 1
                    root = root if self.random.below(seen) else term
            if root < 0:
                return
            leaf = self.trace(root)
            if leaf < 0 or self.task_of[leaf] >= 0 or self._has_changed(leaf):
                continue
            value = self.engine.value(leaf) + self.direction * self.distance
            is_free = leaf >= self.graph.bits and self.permutation_of[leaf] < 0
            if is_free and value != self.engine.value(leaf) and self.graph.allows(leaf, value):
                self.engine.assign(leaf, value)
            else:
                self.change(leaf)

    def _has_changed(self, leaf: int) -> bool:
        at = 0
        while at < self.engine.changes and self.engine.trail[at].term != leaf:
            at += 1
        return at < self.engine.changes

    def choose(self) -> None:
        self.engine.settle()
        for at in range(self.engine.changes):
            quantity = self.quantity_of[self.engine.trail[at].term]
            if quantity >= 0 and self.values[quantity] != self.engine.value(self.quantity_terms[quantity]):
                self._take_up(quantity)
                self.changed[self.changes] = quantity
                self.changes += 1

    def price(self) -> None:
        """Set `cost` and `penalty`. A start past its domain is priced at the end of it, and counts in the overrun."""
        for at in range(self.read_tasks.shape[0]):
            task = self.read_tasks[at]
            self.engine.assign(self.times[task], min(self.forward.start[task], self.forward.ceiling[task]))
        self.engine.settle()
        self.cost = self.engine.cost()
        self.penalty = self.engine.penalty + (self.engine.penalty_change() if self.graph.roots.shape[0] else 0)

    def keep(self) -> None:
        self.engine.commit()
        self.mark, self.changes = self.engine.mark(), 0

    def discard(self) -> None:
        self.engine.settle()
        self.engine.undo(self.mark)
        for at in range(self.changes):
            self._take_up(self.changed[at])
        self.changes = 0

    def trace(self, term: int) -> int:
        """A leaf that could lower a term, or -1. Sets its `direction` and `distance`, each 0 if it is unknown."""
        direction, distance = -1, 0
        while term >= self.graph.leaves:
            op, first, count = self.graph.op[term], self.graph.first[term], self.graph.count[term]
            total = self.engine.nodes[term].total
            if op in (ABS, SQUARE, NONZERO, ZERO):
                distance = llabs(total) if (direction < 0) != (op == ZERO) else 0
                direction *= clamp(total, -1, 1) * (-1 if op == ZERO else 1)
            elif op in (HINGE, POSITIVE):
                distance = total if direction < 0 else 1 - total
            elif op not in (SUM, CLAMP, MIN):
                direction, distance = 0, 0
            chosen, seen, offset = -1, 0, self.random.below(max(count, 1))
            for k in range(count if op == MIN else min(count, _MOST_INPUTS_SEEN)):
                at = first + (offset + k if offset + k < count else offset + k - count)
                child, wish = self.graph.child[at], direction * self.graph.coef[at]
                slack = (
                    self.graph.high[child] - self.engine.value(child)
                    if wish > 0
                    else self.engine.value(child) - self.graph.low[child]
                )
                if not self.graph.coef[at] or (wish and slack <= 0):
                    continue
                if op == MIN and direction > 0 and self.engine.input(at) != self.engine.value(term):
                    continue
                seen += 1
                if not self.random.below(seen):
                    chosen = at
                if op == SUM and seen == 4:
                    break
            self.engine.visit(8 + min(count, _MOST_INPUTS_SEEN))
            if chosen < 0:
                return -1
            term, distance = self.graph.child[chosen], max(distance, 0) // llabs(self.graph.coef[chosen])
            direction = direction if self.graph.coef[chosen] > 0 else -direction
        self.direction, self.distance = direction, distance
        return term

    def choice_of(self, task: int) -> int:
        """A choice that bears on a task, or -1."""
        count = self.quantity_start[task + 1] - self.quantity_start[task]
        if not count:
            return -1
        term = self.quantity_terms[self.quantities[self.quantity_start[task] + self.random.below(count)]]
        while term >= self.graph.leaves and self.graph.count[term]:
            term = self.graph.child[self.graph.first[term] + self.random.below(self.graph.count[term])]
        return term if term < self.graph.leaves and self.task_of[term] < 0 else -1

    def change(self, leaf: int) -> None:
        """Give a choice another value, in a way that keeps its group or permutation."""
        value = self.engine.value(leaf)
        if self.group_of[leaf] >= 0:
            first = self.group_start[self.group_of[leaf]]
            count = self.group_start[self.group_of[leaf] + 1] - first
            offset = self.random.below(count)
            for k in range(count):
                other = self.group_bits[first + (offset + k) % count]
                if self.engine.value(other) != value:
                    self.engine.assign(other, value)
                    self.engine.assign(leaf, 1 - value)
                    return
        elif self.permutation_of[leaf] >= 0:
            first = self.permutation_start[self.permutation_of[leaf]]
            other = self.permutation_members[
                first + self.random.below(self.permutation_start[self.permutation_of[leaf] + 1] - first)
            ]
            self.engine.assign(leaf, self.engine.value(other))
            self.engine.assign(other, value)
        elif leaf < self.graph.bits:
            self.engine.assign(leaf, 1 - value)
        elif self.graph.last_rank(leaf):
            rank, last = self.graph.rank_of(leaf, value), self.graph.last_rank(leaf)
            step = self.random.stride(last)
            rank = rank + step if 0 <= rank + step <= last else (rank + 1 + self.random.below(last)) % (last + 1)
            self.engine.assign(leaf, self.graph.value_at(leaf, rank))
