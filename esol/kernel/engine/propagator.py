"""Propagation. A change is made on a trail, visiting only the terms that it reaches, then committed or undone.

A probe is a change that is undone. Marks nest, so probes that begin alike share that part of their work.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    COUNTED,
    LEAST,
    LOWEST,
    OPTION,
    POPCOUNT,
    POPCOUNTS,
    SILENT,
    clamp,
    lowest_bit,
    mask_of,
    popcount,
)
from cython.cimports.esol.kernel.engine.store import IDLE, LAST, Store

_CHANGE = np.dtype([("total", "i8"), ("value", "i8"), ("term", "i4")], align=True)


class Propagator(Store):
    """`weighted_violation` is the uncommitted change in the roots' values, each times the weight that a search set."""

    def __init__(self, graph: Any) -> None:
        Store.__init__(self, graph)
        self.reserve = graph.program.wiring.widest + 2
        self.trail = np.empty(4 * self.reserve + 1024, _CHANGE)
        self.queue = np.full(self.graph.depth + 1, LAST, np.int32)
        self.busy_levels = np.zeros((self.graph.depth >> 6) + 1, np.uint64)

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
        elif signal.kind == SILENT:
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

    def _settle_level(self, level: int) -> None:
        self.busy_levels[level >> 6] ^= mask_of(level)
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

    def settle(self) -> None:
        """Bring every queued term up to date, lowest level first, so that each is worked out once."""
        word = 0
        while self.pending:
            while not self.busy_levels[word]:
                word += 1
            self._settle_level(64 * word + lowest_bit(self.busy_levels[word]))

    def settle_below(self, term: int) -> None:
        """The same, for the levels below that of a term."""
        top = self.graph.level[term]
        for word in range((top >> 6) + 1):
            while self.busy_levels[word] and 64 * word + lowest_bit(self.busy_levels[word]) < top:
                self._settle_level(64 * word + lowest_bit(self.busy_levels[word]))
        self.visit(2)

    def wake(self, term: int) -> None:
        self._enqueue(term)

    def set_value(self, term: int, value: int) -> None:
        if value != self.nodes[term].value:
            self._announce(term, self.nodes[term].value, value)

    def set_total(self, term: int, total: int) -> None:
        if self.changes + self.reserve > self.trail.shape[0]:
            self._lengthen_trail()
        tally = self._tally(self.changes)
        self._note(cython.address(tally), term).total = total
        self._keep(cython.address(tally))
