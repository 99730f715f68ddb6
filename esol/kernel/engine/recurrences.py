"""Keeps the cells of recurrences up to date. `dag/recurrences.py` describes their terms.

A cell whose own terms have changed is stale, and so is each that reads a stale one. These are evaluated depth first,
with Tarjan's algorithm to find the cycles. A read whose value is as it was wakes nothing.

The readers of each cell are a linked list in the `total`s of the terms, so that undoing a change restores it. A CELL's
total is its first READ. A READ's has the cell that it reads in the high half, and the next READ in the low half.
The parameter of a READ is its own CELL, and that of a CELL its RECURRENCE. The term 0 is neither, and stands for none.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import CELL, READ, RECURRENCE
from cython.cimports.esol.kernel.engine.propagator import Propagator
from cython.cimports.esol.kernel.engine.recurrences import CURRENT, NONE, STALE

_VISIT = np.dtype([(name, "i4") for name in ("order", "reach", "cursor", "caller", "next_stale", "next_unfinished")])
_LOW_HALF = cython.declare(cython.longlong, 0xFFFFFFFF)


class Recurrences(Propagator):
    def __init__(self, graph: Any) -> None:
        Propagator.__init__(self, graph)
        self.visits = np.zeros(self.graph.size if RECURRENCE in graph.program.terms.op else 0, _VISIT)

    def recur(self, term: int) -> int:
        """Reads and cells keep their values until their recurrence, which is above them all, has its turn."""
        op = self.graph.op[term]
        if op == READ:
            self.mark_stale(self.graph.param[term])
        elif op == CELL:
            self.mark_stale(term)
        else:
            self._solve(term)
        return self.nodes[term].value

    def mark_stale(self, cell: int) -> None:
        if self.visits[cell].order == CURRENT:
            recurrence = self.graph.param[cell]
            self.visits[cell].order, self.visits[cell].next_stale = STALE, self.visits[recurrence].next_stale
            self.visits[recurrence].next_stale = cell
            self.wake(recurrence)

    def _solve(self, recurrence: int) -> None:
        cell = self.visits[recurrence].next_stale
        while cell:
            read = self.nodes[cell].total
            while read:
                reader = self.graph.param[read]
                if self.visits[reader].order == CURRENT:
                    self.visits[reader].order, self.visits[reader].next_stale = STALE, self.visits[cell].next_stale
                    self.visits[cell].next_stale = reader
                read = self.nodes[read].total & _LOW_HALF
            cell = self.visits[cell].next_stale
        self.reached, self.unfinished = STALE, 0
        cell, self.visits[recurrence].next_stale = self.visits[recurrence].next_stale, 0
        while cell:
            if self.visits[cell].order == STALE:
                self._evaluate_from(cell, recurrence)
            cell = self.visits[cell].next_stale

    def _open(self, cell: int, caller: int) -> None:
        visit = cython.address(self.visits[cell])
        self.reached += 1
        visit.order, visit.reach, visit.cursor, visit.caller = self.reached, NONE, 1, caller
        visit.next_unfinished, self.unfinished = self.unfinished, cell

    def _evaluate_from(self, cell: int, recurrence: int) -> None:
        self._open(cell, 0)
        while cell:
            self.settle_below(recurrence)  # which cell comes next may depend on the reads so far
            visit = cython.address(self.visits[cell])
            if visit.cursor == self.graph.count[cell]:
                self._close(cell)
                cell = visit.caller
                continue
            read = self.graph.child[self.graph.first[cell] + visit.cursor]
            number = self.input(self.graph.first[read])
            target = 0
            if 0 <= number < self.graph.count[recurrence]:  # half-way through an exchange it may be anything
                target = self.graph.child[self.graph.first[recurrence] + number]
            if self.visits[target].order == STALE:
                self._open(target, cell)
                cell = target
                continue
            self._refile(read, target)
            is_final = self.visits[target].order == CURRENT
            if not is_final:
                visit.reach = min(visit.reach, self.visits[target].reach, self.visits[target].order)
            self.set_value(read, self.nodes[target].value if target and is_final else self.graph.high[read])
            visit.cursor += 1

    def _close(self, cell: int) -> None:
        visit, result = self.visits[cell], self.input(self.graph.first[cell])
        if visit.reach != NONE or not self.graph.low[cell] <= result <= self.graph.high[cell]:
            result = self.graph.high[cell]
        self.set_value(cell, result)
        while visit.reach >= visit.order and self.visits[cell].order != CURRENT:
            self.visits[self.unfinished].order = CURRENT
            self.unfinished = self.visits[self.unfinished].next_unfinished

    def _refile(self, read: int, target: int) -> None:
        """List a read among the readers of another cell, or of none."""
        old, following = self.nodes[read].total >> 32, self.nodes[read].total & _LOW_HALF
        if old == target:
            return
        if old:
            before = old
            while self.nodes[before].total & _LOW_HALF != read:
                before = self.nodes[before].total & _LOW_HALF
            self.set_total(before, self.nodes[before].total & ~_LOW_HALF | following)
        self.set_total(read, target << 32 | self.nodes[target].total if target else 0)
        if target:
            self.set_total(target, read)
