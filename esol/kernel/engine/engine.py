"""Propagation. A change is made on a trail, visiting only the terms that it reaches, then committed or undone.

A probe is a change that is undone. Marks nest, so probes that begin alike share that part of their work.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    ABS,
    AND,
    COUNTED,
    HINGE,
    LEAST,
    LOWEST,
    OPTION,
    POPCOUNT,
    POPCOUNTS,
    SUM,
    clamp,
    lowest_bit,
    mask_of,
    popcount,
)
from cython.cimports.esol.kernel.engine.store import IDLE, LAST, Store

_CHANGE = np.dtype([("total", "i8"), ("value", "i8"), ("term", "i4")], align=True)


class Engine(Store):
    """`weighted_violation` is the uncommitted change in the roots' values, each times the weight that a search set."""

    def __init__(self, graph: Any, point: Any = None) -> None:
        Store.__init__(self, graph)
        self.reserve = graph.program.wiring.widest + 2
        self.trail = np.empty(4 * self.reserve + 1024, _CHANGE)
        self.queue = np.full(self.graph.depth + 1, LAST, np.int32)
        self.busy_levels = np.zeros((self.graph.depth >> 6) + 1, np.uint64)
        self.violated = np.empty(self.graph.roots.shape[0], np.int32)
        self.violated_at = np.zeros(self.graph.size, np.int32)  # the position + 1, or 0
        for term in range(self.graph.leaves, self.graph.size):
            op = self.graph.op[term]
            if op == AND and not self.graph.weight[term] and self._is_top(term):
                continue  # nothing is kept for it, so its memory need never be touched
            node = cython.address(self.nodes[term])
            node.link, node.root, node.weight = IDLE, self.graph.weight[term] > 0, self.graph.weight[term]
            # Nothing waits on a top term, so it need not wait in the queue.
            node.direct = op in (SUM, HINGE, ABS, AND) and self._is_top(term)
            node.slope = 0 if op == HINGE or not node.direct else -1 if op == ABS else 1
        self.load(graph.program.terms.low[: self.graph.leaves] if point is None else point)

    def _is_top(self, term: int) -> bool:
        here, after = self.graph.wires[term], self.graph.wires[term + 1]
        return here.addend == after.addend and here.signal == after.signal

    def load(self, point: Any) -> None:
        """Give the leaves these values, and work out every term from scratch."""
        for bit in range(self.graph.bits):
            self.words[bit >> 6] ^= mask_of(bit) if self.bit(bit) != point[bit] else 0
        for leaf in range(self.graph.bits, self.graph.leaves):
            self.nodes[leaf].value = point[leaf]
        for term in range(self.graph.leaves, self.graph.size):
            if self.graph.op[term] != AND or self.graph.weight[term] or not self._is_top(term):
                self.evaluate(term)
        if self.lacks_rule:
            raise NotImplementedError("an operator has no rule in `Store.compute`")
        self.penalty = 0
        for at in range(self.graph.roots.shape[0]):
            root = self.graph.roots[at]
            self.penalty += self.graph.weight[root] * self.nodes[root].value
            self._file(root)

    def values(self, terms: Any) -> Any:
        values = np.empty(terms.shape[0], np.int64)
        for at in range(terms.shape[0]):
            values[at] = self.value(terms[at])
        return np.asarray(values)

    def _lengthen_trail(self) -> None:
        self.trail = np.resize(self.trail, 2 * self.trail.shape[0]).astype(_CHANGE)

    def _note(self, tally: Any, term: int) -> Any:
        node, change = tally.nodes + term, tally.next
        change.term, change.total, change.value = term, node.total, node.value
        tally.next += 1
        return node

    def _enqueue(self, term: int) -> None:
        if self.nodes[term].link == IDLE:
            level = self.graph.level[term]
            self.nodes[term].link, self.queue[level] = self.queue[level], term
            self.busy_levels[level >> 6] |= mask_of(level)
            self.pending += 1

    def _add(self, tally: Any, term: int, amount: int) -> None:
        node = self._note(tally, term)
        total = node.total + amount
        node.total = total
        if node.direct:
            value = max(total, node.slope * total)
            tally.weighted_violation += node.weight * (value - node.value)
            node.value = value
        else:
            if node.slope:
                tally.weighted_violation += node.weight * amount
            self._enqueue(term)

    def _announce(self, term: int, old: int, new: int) -> None:
        """Change the value of a term that is not a bit, and tell its parents."""
        if self.changes + self.reserve > self.trail.shape[0]:
            self._lengthen_trail()
        here, after = self.graph.wires[term], self.graph.wires[term + 1]
        tally = self._tally(self.changes)
        node = self._note(cython.address(tally), term)
        node.value = new
        if not node.slope:
            tally.weighted_violation += node.weight * (new - old)
        for at in range(here.addend, after.addend):
            self._add(cython.address(tally), self.graph.addends[at].target, self.graph.addends[at].coef * (new - old))
        for at in range(here.signal, after.signal):
            self._signal(cython.address(tally), cython.address(self.graph.signals[at]), term, old, new)
        self._keep(cython.address(tally))

    def _signal(self, tally: Any, signal: Any, term: int, old: int, new: int) -> None:
        target = signal.target
        if signal.kind == POPCOUNTS:
            for at in range(target, target + signal.slot):
                entry = self.graph.popcounts[at]
                effect = entry.together if self.bit(term + entry.shift) else entry.alone
                if effect:
                    self._add(tally, entry.target, effect * (new - old))
            self.scan(signal.slot)
            return
        old, new = signal.coef * old + signal.offset, signal.coef * new + signal.offset
        if signal.kind == COUNTED:
            left, entered = self.graph.bin_of(target, old), self.graph.bin_of(target, new)
            if left >= 0:
                self._add(tally, self.graph.bins[left].target, -self.graph.bins[left].coef)
            if entered >= 0:
                self._add(tally, self.graph.bins[entered].target, self.graph.bins[entered].coef)
            return
        if signal.kind == LEAST:
            least = self.nodes[target].total
            if new < least:
                self._note(tally, target).total = new
            elif old == least:
                self._note(tally, target).total = LOWEST
                self.scan(self.graph.count[target])
            else:
                self.visit(1)
                return
        elif signal.kind == OPTION:
            # If the index is yet to change, it will wake the term itself.
            if clamp(self.input(self.graph.first[target]), 0, self.graph.count[target] - 2) != signal.slot:
                self.visit(1)
                return
        else:
            self.scan(self.graph.count[target])
        self._enqueue(target)

    def flip(self, bit: int) -> None:
        if self.changes + self.reserve > self.trail.shape[0]:
            self._lengthen_trail()
        old, here, after = self.bit(bit), self.graph.wires[bit], self.graph.wires[bit + 1]
        self.words[bit >> 6] ^= mask_of(bit)
        self.trail[self.changes].term = bit
        tally, sign = self._tally(self.changes + 1), 1 - 2 * old
        for at in range(here.addend, after.addend):
            self._add(cython.address(tally), self.graph.addends[at].target, sign * self.graph.addends[at].coef)
        for at in range(here.run, after.run):
            run = self.graph.runs[at]
            partners = (self.words[run.word] ^ run.invert) & run.mask  # those whose literal is true
            while partners:
                pair = self.graph.pairs[run.first + popcount(run.mask & (partners - 1) & ~partners)]
                self._add(cython.address(tally), pair.target, sign * pair.coef)
                partners &= partners - 1
        for at in range(here.signal, after.signal):
            self._signal(cython.address(tally), cython.address(self.graph.signals[at]), bit, old, 1 - old)
        self._keep(cython.address(tally))

    def assign(self, leaf: int, value: int) -> None:
        if leaf < self.graph.bits:
            if self.bit(leaf) != value:
                self.flip(leaf)
        elif self.nodes[leaf].value != value:
            self._announce(leaf, self.nodes[leaf].value, value)

    def settle(self) -> None:
        """Bring every queued term up to date, lowest level first, so that each is worked out once."""
        word = 0
        while self.pending:
            while not self.busy_levels[word]:
                word += 1
            level = 64 * word + lowest_bit(self.busy_levels[word])
            self.busy_levels[word] ^= mask_of(level)
            term = self.queue[level]
            self.queue[level] = LAST
            while term != LAST:
                node = cython.address(self.nodes[term])
                following, old = node.link, node.value
                new = self.graph.shape(term, node.total) if self.graph.op[term] <= POPCOUNT else self.compute(term)
                node.link = IDLE
                self.pending -= 1
                if new != old:
                    self._announce(term, old, new)
                term = following

    def penalty_change(self) -> int:
        """The exact change in the model's penalty since the last commit."""
        self.settle()
        change = 0
        for at in range(self.changes):
            term = self.trail[at].term
            if term >= self.graph.leaves and self.nodes[term].root and not self.nodes[term].seen:
                self.nodes[term].seen = True
                change += self.graph.weight[term] * (self.nodes[term].value - self.trail[at].value)
        for at in range(self.changes):
            if self.trail[at].term >= self.graph.leaves:
                self.nodes[self.trail[at].term].seen = False
        return change

    def _file(self, root: int) -> None:
        position = self.violated_at[root]
        if self.nodes[root].value and not position:
            self.violated[self.violations] = root
            self.violations += 1
            self.violated_at[root] = self.violations
        elif position and not self.nodes[root].value:
            self.violations -= 1
            last = self.violated[self.violations]
            self.violated[position - 1], self.violated_at[last] = last, position
            self.violated_at[root] = 0

    def commit(self) -> None:
        self.penalty += self.penalty_change()
        for change in range(self.changes):
            term = self.trail[change].term
            if term >= self.graph.leaves and self.nodes[term].root:
                self._file(term)
            for at in range(self.graph.wires[term].signal, self.graph.wires[term + 1].signal):
                signal = self.graph.signals[at]
                if signal.kind == COUNTED:
                    value = signal.coef * self.value(term) + signal.offset
                    self.refile(signal.slot, self.graph.bin_of(signal.target, value))
        self.visit(2 * self.changes + 4)
        self.changes, self.weighted_violation = 0, 0
