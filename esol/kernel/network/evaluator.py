"""Evaluates a move, one stage at a time. Each addition is made at once, on a trail, and nothing is queued."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.network.evaluator import (
    AS_ENTRY,
    AS_HINGE,
    CONSTRAINTS,
    COST,
    MOST_EDITS,
    OF_ELEMENT,
    OF_MINIMUM,
    OF_PRODUCT,
    Tally,
)
from cython.cimports.libc.math import INFINITY

_NODE = np.dtype([("total", "i4"), ("is_inner", "i4"), ("weight", "f8")])
_CHANGE = np.dtype([("node", "i4"), ("total", "i4")])
_WORK_OF_AN_EDIT = cython.declare(cython.int, 4)  # finding its wires, in units of one addition


class Evaluator:
    """`broken` is the weighted violation of each component of the constraints, kept by whoever weighs them.

    Where a cell has many links to the cost, as in quadratic assignment, it `keeps_sums`: each entry's cost includes
    those links at the partners' present labels. A probe then takes constant time, and only a commit visits the links.
    """

    def __init__(self, network: Any) -> None:
        wiring = network.wiring
        self.first_entry, self.first_link, self.tables = wiring.first_entry, wiring.first_link, wiring.tables
        self.wires, self.links, self.inner = wiring.wires, wiring.links, wiring.inner
        self.constants, self.cost_constant, self.allowed = wiring.constants, wiring.cost_constant, network.allowed
        self.stage_size = len(wiring.entries) // 2
        self.first_cost_node = wiring.first_cost_node
        self.component_of_cell, self.broken = network.component_of_cell, np.zeros(network.cells.count + 1)
        nodes = np.zeros(len(wiring.constants), _NODE)
        nodes["weight"] = wiring.weights
        nodes["is_inner"] = np.where(wiring.inner["rule"], 2, wiring.inner["first"] < wiring.inner["end"])
        self.nodes, self.value = nodes, np.full(network.cells.count, -1, np.int32)
        self.link_between, self.keeps_sums = network.link_between, len(network.link_between) > 1
        self.entries = wiring.entries.copy() if self.keeps_sums else wiring.entries
        self.has_links = len(wiring.links) - 1 > (
            self.keeps_sums and np.count_nonzero(network.link_between < len(wiring.links) - 1)
        )
        self.trail = np.empty(2 * wiring.reach * MOST_EDITS, _CHANGE)

    def _value(self, number: int, total: int) -> int:
        inner = self.inner[number]
        if inner.rule == AS_ENTRY:  # halfway through a move a total may be out of its range
            return self.tables[inner.begin + min(max(total - inner.low, 0), inner.size - 1)]
        return max(total, 0) if inner.rule == AS_HINGE else total

    def _operation(self, operand: int) -> int:
        inner = self.inner[operand]
        if inner.rule == OF_PRODUCT:
            return self.nodes[inner.begin].total * self.nodes[inner.begin + 1].total
        if inner.rule == OF_ELEMENT:
            return self.nodes[inner.begin + 1 + min(max(self.nodes[inner.begin].total, 0), inner.size - 2)].total
        least = self.nodes[inner.begin].total
        for other in range(inner.begin + 1, inner.begin + inner.size):
            least = min(least, self.nodes[other].total)
        self.work += inner.size >> 1
        return least

    def _pass_on(self, tally: Any, number: int, old: int, new: int) -> None:
        inner = self.inner[number]
        self.work += _WORK_OF_AN_EDIT
        if inner.rule < OF_MINIMUM:
            change = self._value(number, new) - self._value(number, old)
            if change:
                tally.delta += self.nodes[number].weight * change
                for at in range(inner.first, inner.end):
                    self._add(tally, self.wires[at].node, self.wires[at].amount * change)
            return
        result = inner.begin + inner.size
        if inner.rule == OF_MINIMUM and (new <= self.nodes[result].total or old != self.nodes[result].total):
            change = min(new, self.nodes[result].total) - self.nodes[result].total
        else:
            change = self._operation(number) - self.nodes[result].total
        if change:
            self._add(tally, result, change)

    def _follow_links(self, tally: Any, stage: int, edit: Any) -> None:
        labels = self.first_entry[edit.cell + 1] - self.first_entry[edit.cell]
        value, tables = cython.address(self.value[0]), cython.address(self.tables[0])
        for at in range(self.first_link[3 * edit.cell + stage], self.first_link[3 * edit.cell + stage + 1]):
            link = self.links[at]
            if link.factor:
                row = link.table + value[link.partner] * labels
                amount = (tables[row + edit.new] - tables[row + edit.old]) * cython.cast(cython.int, link.factor)
                self._add(tally, link.node, amount)
            else:
                row = link.table + 2 * value[link.partner] * labels
                self._add(tally, tables[row + 2 * edit.old], -tables[row + 2 * edit.old + 1])
                self._add(tally, tables[row + 2 * edit.new], tables[row + 2 * edit.new + 1])
        if stage == COST and not self.keeps_sums:
            for at in range(self.first_link[3 * edit.cell + 2], self.first_link[3 * edit.cell + 3]):
                row = self.links[at].table + value[self.links[at].partner] * labels
                tally.delta += self.links[at].factor * (tables[row + edit.new] - tables[row + edit.old])
            self.work += self.first_link[3 * edit.cell + 3] - self.first_link[3 * edit.cell + 2]
        value[edit.cell] = edit.new

    def stage(self, stage: int, limit: float) -> float:
        """The move's change in the weighted violation, or in the cost. It stays on the trail.

        For the constraints, `limit` is the most change that is of use, plus the move's `conflict`. Once that is sure to
        be passed, some larger change is given.
        """
        tally = cython.declare(Tally)
        tally.nodes, tally.next, tally.delta = (
            cython.address(self.nodes[0]),
            cython.address(self.trail[self.changes]),
            0,
        )
        wires, done = cython.address(self.wires[0]), 0
        while done < self.edit_count:
            edit = self.edits[done]
            first = stage * self.stage_size + self.first_entry[edit.cell]
            left, entered = self.entries[first + edit.old], self.entries[first + edit.new]
            tally.delta += entered.cost - left.cost
            for at in range(left.first, left.end):
                self._add(cython.address(tally), wires[at].node, -wires[at].amount)
            for at in range(entered.first, entered.end):
                self._add(cython.address(tally), wires[at].node, wires[at].amount)
            if self.has_links:
                self._follow_links(cython.address(tally), stage, edit)
            done += 1
            if stage == CONSTRAINTS and done < self.edit_count and self.edits[done].component != edit.component:
                limit -= self.broken[edit.component]
                if tally.delta > limit:
                    tally.delta = INFINITY
                    break
        if self.has_links:
            for at in range(done):
                self.value[self.edits[at].cell] = self.edits[at].old
        if stage == COST and self.keeps_sums:
            tally.delta += self._interactions()
        self.changes = tally.next - cython.address(self.trail[0])
        self.work += _WORK_OF_AN_EDIT * done
        return tally.delta

    def _interactions(self) -> float:
        """What the kept sums miss, where both cells of a link change."""
        total = 0
        for at in range(1, self.edit_count):
            edit = self.edits[at]
            labels = self.first_entry[edit.cell + 1] - self.first_entry[edit.cell]
            for before in range(at):
                other = self.edits[before]
                link = self.links[self.link_between[edit.cell, other.cell]]
                if link.factor:
                    was = cython.address(self.tables[link.table + other.old * labels])
                    now = cython.address(self.tables[link.table + other.new * labels])
                    total += link.factor * (now[edit.new] - now[edit.old]) - link.factor * (
                        was[edit.new] - was[edit.old]
                    )
            self.work += at
        return total

    def _shift_sums(self, cell: int, old: int, new: int) -> None:
        """Tell each partner what its labels cost, now that the cell has changed. `old` is -1 at first."""
        for at in range(self.first_link[3 * cell + 2], self.first_link[3 * cell + 3]):
            partner = self.links[at].partner
            link = self.links[self.link_between[partner, cell]]
            labels, factor = self.first_entry[partner + 1] - self.first_entry[partner], link.factor
            entries = cython.address(self.entries[self.stage_size + self.first_entry[partner]])
            was = cython.address(self.tables[link.table + max(old, 0) * labels])
            now = cython.address(self.tables[link.table + new * labels])
            for label in range(labels):
                entries[label].cost += factor * (now[label] - (was[label] if old >= 0 else 0))
            self.work += labels >> 3

    def conflict(self) -> float:
        """The most by which the move can lower the weighted violation. By Definition 7 of Ågren, Flener and Pearson, a
        variable's conflict is at most the penalty of the constraints that it is in."""
        total, last = 0, -1
        for at in range(self.edit_count):
            if self.edits[at].component != last:
                last = self.edits[at].component
                total += self.broken[last]
        return total

    def commit(self) -> None:
        """Keep a move whose two stages are on the trail."""
        for at in range(self.edit_count):
            edit = self.edits[at]
            self.value[edit.cell] = edit.new
            if self.keeps_sums:
                self._shift_sums(edit.cell, edit.old, edit.new)
        self.work += self.changes
        self.changes = 0

    def load(self, values: Any) -> float:
        """Work every node out afresh from the cells' values, and return the cost."""
        for cell in range(self.value.shape[0]):
            if self.keeps_sums:
                self._shift_sums(cell, self.value[cell], values[cell])
            self.value[cell] = values[cell]
        cost = self.cost_constant
        for number in range(self.nodes.shape[0]):
            self.nodes[number].total = self.constants[number]
        for cell in range(self.value.shape[0]):
            labels, value = self.first_entry[cell + 1] - self.first_entry[cell], self.value[cell]
            for stage in range(2):
                entry = self.entries[stage * self.stage_size + self.first_entry[cell] + value]
                cost += entry.cost
                for at in range(entry.first, entry.end):
                    self.nodes[self.wires[at].node].total += self.wires[at].amount
            for at in range(self.first_link[3 * cell], self.first_link[3 * cell + 3]):
                link = self.links[at]
                row = self.value[link.partner] * labels + value
                if link.partner < cell:  # both cells have the link
                    continue
                if not link.factor:
                    self.nodes[self.tables[link.table + 2 * row]].total += self.tables[link.table + 2 * row + 1]
                elif link.node:
                    self.nodes[link.node].total += cython.cast(cython.int, link.factor) * self.tables[link.table + row]
                else:  # kept sums have counted it twice
                    cost += link.factor * self.tables[link.table + row] * (-1 if self.keeps_sums else 1)
        for number in range(self.nodes.shape[0]):
            inner = self.inner[number]
            if inner.rule >= OF_MINIMUM and number == inner.begin + inner.size - 1:
                self.nodes[number + 1].total = self._operation(number)
            value = self._value(number, self.nodes[number].total)
            for at in range(inner.first, inner.end):
                self.nodes[self.wires[at].node].total += self.wires[at].amount * value
            if number >= self.first_cost_node:
                cost += self.nodes[number].weight * value
        self.work += 4 * self.nodes.shape[0] + self.links.shape[0]
        return cost
