"""Clauses, each watched by its first two literals."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.trail import BY_CLAUSE, Trail
from cython.cimports.libc.math import INFINITY

from esol.kernel.propagation.network import LITERAL, doubled

_WATCH = np.dtype([("threshold", "i8"), ("other_bound", "i8"), ("other_side", "i4"), ("clause", "i4")], align=True)
_WATCH_LIST = np.dtype([("first", "i4"), ("size", "i4"), ("capacity", "i4")])
_MOST_LEARNT_LITERALS = 1 << 20


class Clauses(Trail):
    """A clause is known by its header's place. The `bound` in a learnt clause's header is its claim to be kept."""

    def __init__(self, network: Any) -> None:
        Trail.__init__(self, network)
        given = network.as_arrays()[0]
        literals = np.empty(len(given) + _MOST_LEARNT_LITERALS + 2 * len(self.bound) + 4, LITERAL)
        literals[: len(given)] = given
        self.literals, self.end, self.given_end = literals, len(given), len(given)
        self.watches, self.lists = np.empty(2 * len(given) + 1024, _WATCH), np.zeros(len(self.bound), _WATCH_LIST)
        self.is_stale = np.zeros(len(self.bound), np.uint8)

    def _lengthen_watches(self) -> None:
        self.watches = doubled(self.watches, _WATCH)

    def _watch(self, clause: int, literal: Any, other: Any) -> None:
        """A full list moves to the end of `watches`, with twice the room."""
        listed = cython.address(self.lists[literal.side ^ 1])
        if listed.size == listed.capacity:
            listed.capacity = 2 * listed.capacity + 2
            while self.watches_used + listed.capacity > self.watches.shape[0]:
                self._lengthen_watches()
            for k in range(listed.size):
                self.watches[self.watches_used + k] = self.watches[listed.first + k]
            listed.first = self.watches_used
            self.watches_used += listed.capacity
        watch = cython.address(self.watches[listed.first + listed.size])
        watch.threshold, watch.clause = 1 - literal.bound, clause
        watch.other_side, watch.other_bound = other.side, other.bound
        listed.size += 1

    def attach(self, clause: int) -> bool:
        """Watch a clause, or make its one literal hold. False if that cannot be."""
        size = self.literals[clause].side
        if size < 2:
            return size == 1 and self.tighten(self.literals[clause + 1], BY_CLAUSE, clause)
        self._watch(clause, self.literals[clause + 1], self.literals[clause + 2])
        self._watch(clause, self.literals[clause + 2], self.literals[clause + 1])
        return True

    def visit_clauses(self, side: int, old: int, new: int) -> bool:
        """Deal with the watched literals that a rise in a side has made fail."""
        listed, k = cython.address(self.lists[side]), 0
        self.work += listed.size >> 1
        while k < listed.size:
            watch = cython.address(self.watches[listed.first + k])
            k += 1
            if not old < watch.threshold <= new or self.bound[watch.other_side] >= watch.other_bound:
                continue
            clause = watch.clause
            if self.literals[clause + 1].side == side ^ 1:
                failed, other = self.literals[clause + 1], self.literals[clause + 2]
                self.literals[clause + 1], self.literals[clause + 2] = other, failed
            else:
                other, failed = self.literals[clause + 1], self.literals[clause + 2]
            watch.other_side, watch.other_bound = other.side, other.bound
            self.work += 6
            if self.holds(other):
                continue
            at = self._replacement(clause)
            if at:
                k, listed.size = k - 1, listed.size - 1
                self.watches[listed.first + k] = self.watches[listed.first + listed.size]
                self.literals[clause + 2] = self.literals[at]
                self.literals[at] = failed
                self._watch(clause, self.literals[clause + 2], other)
            elif not self.tighten(other, BY_CLAUSE, clause):
                return False
        return True

    def _replacement(self, clause: int) -> int:
        """An unwatched literal that has not failed, or 0. The scan goes on from where the last ended (Gent)."""
        header = cython.address(self.literals[clause])
        others, k = header.side - 2, header.cursor
        for scanned in range(others):
            if not self.fails(self.literals[clause + 3 + k]):
                header.cursor = k
                self.work += scanned >> 1
                return clause + 3 + k
            k = k + 1 if k + 1 < others else 0
        self.work += others >> 1
        return 0

    def is_crowded(self) -> bool:
        """Until it is, there is room for the longest clause that could be learnt."""
        return self.end + self.bound.shape[0] + 2 >= self.literals.shape[0]

    def forget(self, everything: bool) -> None:
        """At the root, drop the learnt clauses: all, or those whose claim is no more than the mean."""
        clause, total = self.given_end, 0
        while clause < self.end:
            total += self.literals[clause].bound
            self.is_stale[self.literals[clause + 1].side ^ 1] = self.is_stale[self.literals[clause + 2].side ^ 1] = True
            clause += self.literals[clause].side + 1
        least, clause, end = INFINITY if everything else total / max(self.learnt, 1), self.given_end, self.end
        while clause < end:
            self._drop_learnt_watches(self.literals[clause + 1].side ^ 1)
            self._drop_learnt_watches(self.literals[clause + 2].side ^ 1)
            clause += self.literals[clause].side + 1
        clause, self.end, self.learnt = self.given_end, self.given_end, 0
        while clause < end:
            length = self.literals[clause].side + 1
            if self.literals[clause].bound > least:
                for k in range(length):
                    self.literals[self.end + k] = self.literals[clause + k]
                self.attach(self.end)
                self.end, self.learnt = self.end + length, self.learnt + 1
            clause += length
            self.work += 8

    def _drop_learnt_watches(self, side: int) -> None:
        if not self.is_stale[side]:
            return
        listed, kept = cython.address(self.lists[side]), 0
        for at in range(listed.first, listed.first + listed.size):
            if self.watches[at].clause < self.given_end:
                self.watches[listed.first + kept] = self.watches[at]
                kept += 1
        self.work += listed.size
        listed.size, self.is_stale[side] = kept, False
