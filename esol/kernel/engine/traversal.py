"""Walks up the terms under a given one, and finds for each which variables can move it, and through which inputs."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.conflicts import of_literal
from cython.cimports.esol.kernel.engine.native import COUNT_EQ, HINGE, HISTOGRAM, POPCOUNT

_INTERVAL = np.dtype([("low", "i8"), ("high", "i8"), ("variable", "i4")], align=True)
_CHANGES = [("decrease", "u8"), ("increase", "u8")]
_PART = np.dtype([("value", "i8"), *_CHANGES, ("input", "i4"), ("next", "i4")], align=True)


class Traversal:
    """After `measure`, `found[start[term]:end[term]]` has the term's interval for each variable that can move it."""

    def __init__(self, engine: Any) -> None:
        self.engine = engine
        self.graph = self.engine.graph
        self.found, self.parts = np.empty(256, _INTERVAL), np.empty(256, _PART)
        self.visited = np.zeros(self.graph.size, np.int64)
        self.start, self.end = np.zeros((2, self.graph.size), np.int32)
        self.stack = np.empty(self.graph.size + 2 * self.graph.child.shape[0] + 1, np.int32)
        self.first_part = np.full(self.graph.variables, -1, np.int32)
        self.involved = np.empty(self.graph.variables, np.int32)

    def widen(self, term: int, part: int) -> None:
        """Widen `low` and `high`, which begin at the term's value, to all that one variable's parts can make it."""
        self.low, self.high = self.graph.low[term], self.graph.high[term]

    def of(self, term: int) -> dict[int, tuple[int, int]]:
        """The low and high end of a term, for each variable that can move it."""
        self.measure(term, False)
        gradients = {}
        for at in range(self.start[term], self.end[term]):
            gradients[self.found[at].variable] = self.found[at].low, self.found[at].high
        return gradients

    def _make_room(self) -> None:
        self.found = np.resize(self.found, 2 * self.found_count + 256).astype(_INTERVAL)
        self.parts = np.resize(self.parts, 2 * self.part_count + 256).astype(_PART)

    def _members_suffice(self, term: int) -> bool:
        """Whether this is a count whose rise is of no interest. Only what it counts now can make it fall."""
        at = self.graph.first[self.top]
        if not self.falls_only or self.graph.op[self.top] != HINGE or self.graph.count[self.top] != 1:
            return False
        return self.graph.child[at] == term and self.graph.coef[at] > 0

    def measure(self, top: int, falls_only: bool) -> None:
        """Find the gradients of a term that is not a leaf. With `falls_only`, their high ends may be too low."""
        self.round += 1
        self.found_count, self.top, self.falls_only = 0, top, falls_only
        self.stack[0], depth = top, 1
        while depth:
            depth -= 1
            term = self.stack[depth]
            if term < 0:
                self._combine(~term)
            elif term >= self.graph.leaves and self.visited[term] != self.round:
                self.visited[term] = self.round
                self.stack[depth] = ~term
                depth += 1
                if self.graph.op[term] == COUNT_EQ and self._members_suffice(term):
                    member = self.engine.first_member[term]
                    while member:
                        self.stack[depth] = self.graph.slot_term[member - 1]
                        depth, member = depth + 1, self.engine.next_member[member]
                    continue
                for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
                    self.stack[depth] = self.graph.child[at]
                    depth += self.graph.child[at] >= self.graph.leaves

    def _add_part(self, variable: int, input: int, value: int, decrease: int, increase: int) -> None:
        if self.part_count == self.parts.shape[0]:
            self._make_room()
        if self.first_part[variable] < 0:
            self.involved[self.involved_count] = variable
            self.involved_count += 1
        at = self.part_count
        self.parts[at].value, self.parts[at].decrease, self.parts[at].increase = value, decrease, increase
        self.parts[at].input, self.parts[at].next = input, self.first_part[variable]
        self.first_part[variable] = at
        self.part_count += 1

    def _add_interval(self, variable: int, at: int, input: int, low: int, high: int) -> None:
        """A variable can move the child of an input between these ends."""
        coef, offset, value = self.graph.coef[at], self.graph.offset[at], self.engine.input(at)
        low, high = coef * low + offset, coef * high + offset
        self._add_part(variable, input, value, value - min(low, high), max(low, high) - value)

    def _add_input(self, at: int, input: int) -> None:
        child = self.graph.child[at]
        if not self.graph.coef[at]:
            return
        if child >= self.graph.leaves:
            for k in range(self.start[child], self.end[child]):
                self._add_interval(self.found[k].variable, at, input, self.found[k].low, self.found[k].high)
        elif self.graph.low[child] < self.graph.high[child]:
            if child < self.graph.bits:
                step = max(self.graph.coef[at], -self.graph.coef[at])
                counts = self.engine.bit(child) == (self.graph.coef[at] > 0)  # the literal that it is a multiple of
                fall = step * of_literal(counts)
                self._add_part(self.graph.owner[child], input, self.engine.input(at), fall, step - fall)
            else:
                self._add_interval(self.graph.owner[child], at, input, self.graph.low[child], self.graph.high[child])

    def _add_elements(self, term: int) -> None:
        """Each element of a popcount is a part."""
        first, truth = self.graph.first[term], self.graph.param[term] & 15
        for element in range(self.graph.param[term] >> 4):
            ours, theirs = self.graph.child[first] + element, self.graph.child[first + 1] + element
            case = 2 * self.engine.bit(ours) + self.engine.bit(theirs)
            now = truth >> case & 1
            if self.graph.owner[ours] == self.graph.owner[theirs]:
                self._add_part(self.graph.owner[ours], -1, now, now, 1 - now)
                continue
            for side in range(2):
                flipped = truth >> (case ^ (2 >> side)) & 1
                self._add_part(self.graph.owner[theirs if side else ours], -1, now, now > flipped, now < flipped)

    def _combine(self, term: int) -> None:
        op = self.graph.op[term]
        source = self.graph.child[self.graph.first[term]] if op == COUNT_EQ else term
        self.part_count, self.involved_count = 0, 0
        if op == POPCOUNT:
            self._add_elements(term)
        elif op == COUNT_EQ and self._members_suffice(term):
            member = self.engine.first_member[term]
            while member:
                input = member - 1 - self.graph.param[source]
                self._add_input(self.graph.first[source] + input, input)
                member = self.engine.next_member[member]
        elif op != HISTOGRAM:
            for input in range(self.graph.count[source]):
                self._add_input(self.graph.first[source] + input, input)
        self.engine.visit(2 * self.part_count + 2)
        self.start[term], value = self.found_count, self.engine.value(term)
        for k in range(self.involved_count):
            variable = self.involved[k]
            self.low, self.high = value, value
            self.widen(term, self.first_part[variable])
            self.first_part[variable] = -1
            if self.low < self.high:
                if self.found_count == self.found.shape[0]:
                    self._make_room()
                self.found[self.found_count].variable = variable
                self.found[self.found_count].low = max(self.low, min(value, self.graph.low[term]))
                self.found[self.found_count].high = min(self.high, max(value, self.graph.high[term]))
                self.found_count += 1
        self.end[term] = self.found_count
