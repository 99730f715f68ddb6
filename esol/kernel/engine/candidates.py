"""Finds the candidates for a move: the leaves under a term that could move it in a given direction.

A direction is the change that a term should make; 0 asks for any. Unlike a conflict it is a guide and no bound, and
it costs only the walk.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    ABS,
    AND,
    CELL,
    CLAMP,
    COUNT_EQ,
    ELEMENT,
    HINGE,
    MIN,
    NONZERO,
    POPCOUNT,
    POSITIVE,
    PRODUCT,
    QUOTIENT,
    READ,
    RELAXED,
    SOLVED,
    SQUARE,
    ZERO,
    clamp,
)

_DEEPEST = cython.declare(cython.int, 2000)  # the C stack must hold the recursion
_CANDIDATE = np.dtype([("change", "i8"), ("term", "i4")], align=True)


class Candidates:
    def __init__(self, engine: Any, random: Any) -> None:
        self.engine, self.random = engine, random
        self.graph = self.engine.graph
        self.found = np.empty(self.graph.leaves + 1, _CANDIDATE)
        self.visited = np.zeros(self.graph.size, np.int32)  # 4 * round, + 1 if asked to fall, + 2 if to rise

    def begin(self, most: int) -> None:
        """Start a new list, of at most so many candidates."""
        if self.round > 1 << 30:
            self.round, self.visited[:] = 0, 0
        self.round += 4
        self.count, self.most = 0, most

    def trace_root(self, root: int) -> None:
        self.trace(root, -self.engine.nodes[root].value)

    def trace(self, term: int, change: int) -> None:
        if term < self.graph.bits and change and (change > 0) == self.engine.bit(term):
            return
        wanted = 3 if not change or term < self.graph.leaves else 1 if change < 0 else 2
        seen = max(self.visited[term], self.round)
        if seen & wanted == wanted or self.count >= self.most or self.depth > _DEEPEST:
            return
        self.engine.visit(1)
        if term >= self.graph.bits and change:
            value = self.engine.value(term)
            if value <= self.graph.low[term] if change < 0 else value >= self.graph.high[term]:
                return
        self.visited[term] = seen | wanted
        if term < self.graph.leaves:
            self.found[self.count].term, self.found[self.count].change = term, change
            self.count += 1
            return
        op = self.graph.op[term]
        self.depth += 1
        if op <= CLAMP:
            self._trace_sum(term, change)
        elif op == AND:
            self._trace_inputs(term, change)
        elif op == COUNT_EQ:
            self._trace_count(term, change)
        elif op == POPCOUNT:
            self._trace_popcount(term, change)
        else:
            self._trace_other(term, change)
        self.depth -= 1

    def _trace_input(self, at: int, change: int) -> None:
        coef = self.graph.coef[at]
        if coef == 1 or coef == -1:
            self.trace(self.graph.child[at], change * coef)
        elif coef:
            share = (max(change, -change) - 1) // max(coef, -coef) + 1 if change else 0
            self.trace(self.graph.child[at], share if (change > 0) == (coef > 0) else -share)

    def _trace_inputs(self, term: int, change: int) -> None:
        """In a random order, since the list may fill before the end."""
        count = self.graph.count[term]
        if not count:
            return
        position, stride = self.random.below(count), 1
        # Many inputs may lead to the same few leaves, so the work is limited too.
        known, enough_work = self.count, self.engine.work + 64 + 8 * self.most
        if count > self.most:
            stride = 2147483647 % count  # a prime, so that every input comes once
        for _ in range(count):
            self._trace_input(self.graph.first[term] + position, change)
            if self.count >= self.most or (self.count > known and self.engine.work > enough_work):
                break
            position += stride - (count if position + stride >= count else 0)

    def _trace_sum(self, term: int, change: int) -> None:
        op, total = self.graph.op[term], self.engine.nodes[term].total
        if not change:
            self._trace_inputs(term, 0)
        elif op == HINGE:
            self._trace_inputs(term, change - min(total, 0))
        elif op == ABS:
            self._trace_inputs(term, change if total > 0 else -change if total else 0)
        elif op == SQUARE:
            self._trace_inputs(term, -total if change < 0 else clamp(total, -1, 1))
        elif op in (ZERO, NONZERO):
            self._trace_inputs(term, -total)
        elif op == POSITIVE:
            self._trace_inputs(term, 1 - total if change > 0 else -total)
        else:
            self._trace_inputs(term, change)

    def _trace_count(self, term: int, change: int) -> None:
        histogram_term = self.graph.child[self.graph.first[term]]
        if change <= 0:
            member, passed = self.engine.first_member[term], 0
            for _ in range(self.random.below(max(1, self.engine.nodes[term].value - self.most + 1))):
                member, passed = self.engine.next_member[member], passed + 1
            while member and self.count < self.most:
                self.trace(self.graph.slot_term[member - 1], 0)
                member = self.engine.next_member[member]
            self.engine.scan(passed)
        if change >= 0:
            count, start = self.graph.count[histogram_term], self.random.below(self.graph.count[histogram_term])
            for k in range(count):
                at = self.graph.first[histogram_term] + (start + k) % count
                if self.engine.input(at) != self.graph.param[term]:
                    self._trace_input(at, self.graph.param[term] - self.engine.input(at))
                if self.count >= self.most:
                    break

    def _trace_popcount(self, term: int, change: int) -> None:
        size, truth = self.graph.param[term] >> 4, self.graph.param[term] & 15
        ours, theirs = self.graph.child[self.graph.first[term]], self.graph.child[self.graph.first[term] + 1]
        start = self.random.below(size)
        for k in range(size):
            element = start + k - (size if start + k >= size else 0)
            case = 2 * self.engine.bit(ours + element) + self.engine.bit(theirs + element)
            counted = truth >> case & 1
            if change and (change > 0) == counted:
                continue
            for side in range(2):
                effect = (truth >> (case ^ (2 >> side)) & 1) - counted
                if effect or not counted:  # an element may need both flips before it counts
                    self.trace((theirs if side else ours) + element, 0)
            if self.count >= self.most:
                break
        self.engine.scan(size)

    def _trace_other(self, term: int, change: int) -> None:
        op, first, value = self.graph.op[term], self.graph.first[term], self.engine.nodes[term].value
        if op == MIN and change:
            count, start = self.graph.count[term], self.random.below(self.graph.count[term])
            for k in range(count):
                at = first + (start + k) % count
                if change < 0 or self.engine.input(at) == value:
                    self._trace_input(at, value + change - self.engine.input(at))
            self.engine.scan(2 * count)
        elif op == ELEMENT:
            chosen = first + 1 + clamp(self.engine.input(first), 0, self.graph.count[term] - 2)
            for turn in range(2):
                if turn == self.round >> 2 & 1:
                    self._trace_input(first, 0)
                else:
                    self._trace_input(chosen, change)
        elif op == PRODUCT and change:
            for side in range(2):
                factor = self.engine.input(first + 1 - side)
                if factor or not self.engine.input(first + side):
                    self._trace_input(
                        first + side, (change // factor or clamp(change * factor, -1, 1)) if factor else 0
                    )
        elif op == QUOTIENT:
            self._trace_input(first, change * self.engine.input(first + 1))
            self._trace_input(first + 1, 0)
        elif op == SOLVED or (op == CELL and value < self.graph.high[term]):
            self._trace_input(first, change)
        elif op == READ:  # another cell could be read, or the one that is read could change
            self._trace_input(first, 0)
            if self.engine.nodes[term].total >> 32:
                self.trace(self.engine.nodes[term].total >> 32, change)
        elif op == RELAXED:
            self._trace_input(first, change)
            self._trace_input(first + 1, 0)
        else:
            self._trace_inputs(term, 0)
