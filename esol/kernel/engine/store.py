"""The value of every term, and each operator's rule for it."""

from typing import Any

import numpy as np
from bitarray import bitarray
from cython.cimports.esol.kernel.engine.native import (
    AND,
    CLAMP,
    COUNT_EQ,
    DISTINCT,
    ELEMENT,
    HIGHEST,
    HISTOGRAM,
    LOOKUP,
    LOWEST,
    MIN,
    ORBIT,
    POPCOUNT,
    POWER,
    PRODUCT,
    QUOTIENT,
    READ,
    RECURRENCE,
    RELAXED,
    REMAINDER,
    SOLVED,
    clamp,
    mask_of,
    popcount,
    quotient,
    scramble,
)

_FLAGS = [("slope", "i1"), ("direct", "u1"), ("root", "u1"), ("seen", "u1")]
_NODE = np.dtype([("total", "i8"), ("value", "i8"), ("weight", "f8"), ("link", "i4"), *_FLAGS], align=True)


class Store:
    """Bits live in `words`, which is the buffer of the bitarray `bits`. An AND is read straight from its two bits."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.bits = bitarray(64 * ((self.graph.bits >> 6) + 2), endian="little")
        self.words = np.frombuffer(self.bits, np.uint64)
        self.nodes = np.zeros(self.graph.size, _NODE)
        # The inputs of a histogram that a bin counts, as a doubly linked list of their slots + 1 for each counter.
        self.first_member = np.zeros(self.graph.size, np.int32)
        self.next_member, self.previous_member = np.zeros((2, self.graph.slot_term.shape[0] + 1), np.int32)
        self.bin_of_slot = np.full(self.graph.slot_term.shape[0], -1, np.int32)
        self.scratch = np.empty(4 * np.max(self.graph.count) + 4, np.int64)

    def evaluate(self, term: int) -> None:
        """Work a term out from its children alone."""
        op, first = self.graph.op[term], self.graph.first[term]
        if op == HISTOGRAM:
            histogram = self.graph.histogram_of[term]
            for k in range(self.graph.count[term]):
                self.refile(self.graph.param[term] + k, self.graph.bin_of(histogram, self.input(first + k)))
            return
        if READ <= op <= RECURRENCE:  # nothing is read yet, and every cell is undefined until `Engine.load` solves them
            self.nodes[term].total, self.nodes[term].value = 0, 0 if op == RECURRENCE else self.graph.high[term]
            return
        total = self.graph.param[term]
        if op <= CLAMP:
            for at in range(first, first + self.graph.count[term]):
                total += self.input(at)
        elif op == COUNT_EQ:
            total, member = 0, self.first_member[term]
            while member:
                total, member = total + 1, self.next_member[member]
        elif op == AND:
            total = self.value(term)
        elif op == POPCOUNT:
            total = self._popcount(term)
        else:
            self.nodes[term].total = LOWEST
            total = self.compute(term)
        self.nodes[term].total = total
        self.nodes[term].value = self.graph.shape(term, total)

    def compute(self, term: int) -> int:
        """The value of a term whose `total` is up to date."""
        op, first, param = self.graph.op[term], self.graph.first[term], self.graph.param[term]
        if op <= POPCOUNT:
            return self.graph.shape(term, self.nodes[term].total)
        if op == MIN:
            if self.nodes[term].total == LOWEST:
                least = HIGHEST
                for at in range(first, first + self.graph.count[term]):
                    least = min(least, self.input(at))
                self.nodes[term].total = least
            return self.nodes[term].total
        if op == DISTINCT:
            return self._distinct(term)
        if op == ORBIT:
            return self._orbit(term)
        if READ <= op <= RECURRENCE:
            return self.recur(term)
        left = self.input(first)
        if op == LOOKUP:
            return self.graph.tables[param + clamp(left, 0, self.graph.tables[param - 1] - 1)]
        if op == ELEMENT:
            return self.input(first + 1 + clamp(left, 0, self.graph.count[term] - 2))
        if op == POWER:
            return self.power(left, param)
        right = self.input(first + 1)
        if op == PRODUCT:
            return left * right
        if op == QUOTIENT:
            return quotient(left, right)
        if op == REMAINDER:
            return left - right * quotient(left, right) if right else 0
        self.lacks_rule |= op not in (RELAXED, SOLVED)
        return left

    def recur(self, term: int) -> int:
        """`Recurrences` has the rule for the parts of a recurrence."""
        self.lacks_rule = True
        return 0

    def power(self, base: int, exponent: int) -> int:
        result = 1
        while exponent:
            result *= base if exponent & 1 else 1
            base, exponent = base * base, exponent >> 1
        return result

    def _word_at(self, bit: int) -> int:
        return self.words[bit >> 6] >> (bit & 63) | self.words[(bit >> 6) + 1] << 1 << (63 - (bit & 63))

    def _popcount(self, term: int) -> int:
        first, size, truth = self.graph.first[term], self.graph.param[term] >> 4, self.graph.param[term] & 15
        total = 0
        for done in range(0, size, 64):
            ours = self._word_at(self.graph.child[first] + done)
            theirs = self._word_at(self.graph.child[first + 1] + done)
            counted = 0
            for case in range(4):
                if truth >> case & 1:
                    counted |= (ours if case & 2 else ~ours) & (theirs if case & 1 else ~theirs)
            total += popcount(counted if size - done >= 64 else counted & (mask_of(size - done) - 1))
        return total

    def _distinct(self, term: int) -> int:
        size = 2
        while size < 2 * self.graph.count[term]:
            size *= 2
        for empty in range(size):
            self.scratch[empty] = LOWEST
        distinct = 0
        for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
            value = self.input(at)
            slot = scramble(value) & (size - 1)
            while self.scratch[slot] != LOWEST and self.scratch[slot] != value:
                slot = (slot + 1) & (size - 1)
            distinct += self.scratch[slot] == LOWEST
            self.scratch[slot] = value
        return distinct

    def _orbit(self, term: int) -> int:
        for unseen in range(self.graph.count[term]):
            self.scratch[unseen] = 0
        length, position = 0, self.graph.param[term]
        while 0 <= position < self.graph.count[term] and not self.scratch[position]:
            self.scratch[position] = 1
            length, position = length + 1, self.input(self.graph.first[term] + position)
        return length

    def refile(self, slot: int, bin: int) -> None:
        """List an input of a histogram among the members of another bin, or of none."""
        old, member = self.bin_of_slot[slot], slot + 1
        if old == bin:
            return
        self.bin_of_slot[slot] = bin
        if old >= 0:
            counter = self.graph.bins[old].counter
            before, after = self.previous_member[member], self.next_member[member]
            if before:
                self.next_member[before] = after
            else:
                self.first_member[counter] = after
            self.previous_member[after] = before
            # A bin may add straight to its counter's one parent. The counter then learns of changes only here.
            self.nodes[counter].value -= counter != self.graph.bins[old].target
        if bin >= 0:
            counter = self.graph.bins[bin].counter
            after = self.first_member[counter]
            self.next_member[member], self.previous_member[member] = after, 0
            self.previous_member[after], self.first_member[counter] = member, member
            self.nodes[counter].value += counter != self.graph.bins[bin].target
