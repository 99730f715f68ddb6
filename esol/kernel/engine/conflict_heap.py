"""Each variable's conflict, kept up to date in a heap for whoever reads it.

A move only marks the roots that it reaches. Their shares are worked out again when a conflict is next read, and a
satisfied root has none.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.gradients import Gradients
from cython.cimports.esol.kernel.engine.native import COUNTED, HISTOGRAM, POPCOUNTS, lowest_bit

_SHARE = np.dtype([("amount", "i8"), ("variable", "i4"), ("next", "i4")], align=True)


class ConflictHeap:
    def __init__(self, engine: Any, random: Any) -> None:
        self.engine, self.random = engine, random
        self.graph = self.engine.graph
        self.gradients = Gradients(engine)
        self.conflict = np.zeros(self.graph.variables, np.int64)
        self.shares, self.used_shares = np.empty(256, _SHARE), 1  # linked lists, one for each root; 0 ends one
        self.first_share, self.stale = np.zeros((2, self.graph.size), np.int32)
        self.stack = np.empty(self.graph.size + self.graph.variables + 2, np.int32)
        self.is_stale, self.visited = np.zeros(self.graph.size, np.uint8), np.zeros(self.graph.size, np.int64)
        self.heap = np.arange(self.graph.variables, dtype=np.int32)
        self.heap_at = np.arange(self.graph.variables, dtype=np.int32)
        self.tie_breaker = np.zeros(self.graph.variables, np.uint32)
        self.forget()

    def of(self, variable: int) -> int:
        self.refresh()
        return self.conflict[variable]

    def forget(self) -> None:
        """Trust nothing: for when the engine has moved unnoticed."""
        for at in range(self.graph.roots.shape[0]):
            self._outdate(self.graph.roots[at])

    def _outdate(self, root: int) -> None:
        if not self.is_stale[root] and (self.engine.nodes[root].value or self.first_share[root]):
            self.is_stale[root], self.stale[self.stales] = True, root
            self.stales += 1

    def _reach(self, term: int) -> None:
        if self.visited[term] != self.round:
            self.visited[term], self.stack[self.depth] = self.round, term
            self.depth += 1

    def notice(self) -> None:
        """Call before each commit. Gradients can change where values do not, so this follows the wires."""
        self.engine.settle()
        self.round += 1
        for at in range(self.engine.changes):
            self._reach(self.engine.trail[at].term)
        while self.depth:
            self.depth -= 1
            term = self.stack[self.depth]
            self.engine.visit(1)
            if term < self.graph.bits:
                self._reach_partners(term)
            elif self.graph.weight[term]:
                self._outdate(term)
            self._reach_parents(term)

    def _reach_partners(self, bit: int) -> None:
        for at in range(self.graph.wires[bit].run, self.graph.wires[bit + 1].run):
            run = self.graph.runs[at]
            pair, partners = run.first, run.mask
            while partners:
                # That variable can always make a product of two of its bits 0 or 1, so only the value matters.
                if self.graph.owner[64 * run.word + lowest_bit(partners)] != self.graph.owner[bit]:
                    self._reach(self.graph.pairs[pair].target)
                pair, partners = pair + 1, partners & (partners - 1)

    def _reach_parents(self, term: int) -> None:
        if self.graph.op[term] == HISTOGRAM:
            histogram = self.graph.histograms[self.graph.histogram_of[term]]
            for at in range(histogram.first, histogram.first + histogram.size):
                self._reach(self.graph.bins[at].target)
        for at in range(self.graph.wires[term].addend, self.graph.wires[term + 1].addend):
            self._reach(self.graph.addends[at].target)
        for at in range(self.graph.wires[term].signal, self.graph.wires[term + 1].signal):
            signal = self.graph.signals[at]
            if signal.kind == POPCOUNTS:
                for entry in range(signal.target, signal.target + signal.slot):
                    self._reach(self.graph.popcounts[entry].target)
            elif signal.kind != COUNTED:
                self._reach(signal.target)
            elif term >= self.graph.leaves:  # a leaf's gradient is fixed, so it affects only the bins on the trail
                self._reach(self.graph.histograms[signal.target].histogram_term)

    def _more_shares(self) -> None:
        self.shares = np.resize(self.shares, 2 * self.used_shares).astype(_SHARE)

    def refresh(self) -> None:
        while self.stales:
            self.stales -= 1
            root = self.stale[self.stales]
            self.is_stale[root] = False
            while self.first_share[root]:
                at = self.first_share[root]
                self._shift(self.shares[at].variable, -self.shares[at].amount)
                self.first_share[root] = self.shares[at].next
                self.shares[at].next, self.free_share = self.free_share, at
            if not self.engine.nodes[root].value:
                continue
            self.gradients.measure(root, True)
            for found in range(self.gradients.start[root], self.gradients.end[root]):
                variable = self.gradients.found[found].variable
                amount = self.graph.weight[root] * (self.engine.nodes[root].value - self.gradients.found[found].low)
                if not amount:
                    continue
                if self.free_share:
                    at, self.free_share = self.free_share, self.shares[self.free_share].next
                else:
                    if self.used_shares == self.shares.shape[0]:
                        self._more_shares()
                    at, self.used_shares = self.used_shares, self.used_shares + 1
                self.shares[at].variable, self.shares[at].amount = variable, amount
                self.shares[at].next, self.first_share[root] = self.first_share[root], at
                self._shift(variable, amount)

    def _above(self, variable: int, other: int) -> bool:
        if self.conflict[variable] != self.conflict[other]:
            return self.conflict[variable] > self.conflict[other]
        return self.tie_breaker[variable] > self.tie_breaker[other]

    def _shift(self, variable: int, amount: int) -> None:
        self.conflict[variable] += amount
        self.tie_breaker[variable] = self.random.word()
        self.engine.visit(4)
        at = self.heap_at[variable]
        while at and self._above(variable, self.heap[(at - 1) >> 1]):
            self.heap[at] = self.heap[(at - 1) >> 1]
            self.heap_at[self.heap[at]], at = at, (at - 1) >> 1
        while 2 * at + 1 < self.graph.variables:
            below = 2 * at + 1
            below += below + 1 < self.graph.variables and self._above(self.heap[below + 1], self.heap[below])
            if not self._above(self.heap[below], variable):
                break
            self.heap[at] = self.heap[below]
            self.heap_at[self.heap[at]], at = at, below
        self.heap[at], self.heap_at[variable] = variable, at

    def worst(self, tabu_until: Any, now: int) -> int:
        """The most conflicting variable that is not tabu, or -1. Only tabu variables are looked past."""
        self.refresh()
        best = -1
        self.stack[0], depth = 0, 1
        while depth:
            depth -= 1
            at = self.stack[depth]
            if at >= self.graph.variables or (best >= 0 and not self._above(self.heap[at], best)):
                continue
            if tabu_until[self.heap[at]] <= now:
                best = self.heap[at]
            else:
                self.stack[depth], self.stack[depth + 1] = 2 * at + 1, 2 * at + 2
                depth += 2
        return best
