"""Where a search stands: an engine whose groups and pools are always satisfied, and the best point it has passed."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.native import (
    ASSIGN,
    CYCLE,
    EXCHANGE,
    FLIP,
    HIGHEST,
    RESEAT,
    REVERSE,
    SHIFT,
    SWAP,
    TRADE,
)

EDIT = np.dtype([("value", "i8"), ("leaf", "i4"), ("seat", "i4")], align=True)


class Position:
    """A group's `slots` list its set bits first. A leaf's `place` is its slot, or the seat that it holds in its pool.

    `best` is the best point of all; `least_penalty` is the least since someone last set it.
    """

    def __init__(self, engine: Any, scores: Any, neighbours: Any) -> None:
        self.engine, self.scores = engine, scores
        self.graph = self.engine.graph
        self.group_start, self.group_of, self.quota = neighbours.group_start, neighbours.group_of, neighbours.quota
        self.pool_start, self.pool_members = neighbours.pool_start, neighbours.pool_members
        self.pool_of, self.seat_start, self.seats = neighbours.pool_of, neighbours.seat_start, neighbours.seats
        leaves = self.graph.leaves
        self.slots, self.filled = neighbours.group_bits.copy(), neighbours.group_start.copy()
        self.place, self.rank, self.unsaved = np.zeros((3, leaves), np.int32)
        self.holder = np.full(len(neighbours.seats), -1, np.int32)
        self.is_unsaved, self.moved_at = np.zeros(leaves, np.uint8), np.zeros(leaves, np.int64)
        self.edits, self.undoing = np.empty((2, leaves + 4), EDIT)
        self.best = engine.values(np.arange(leaves, dtype=np.int32))
        for at in range(self.slots.shape[0]):
            self.place[self.slots[at]] = at
        for bit in range(self.graph.bits):
            if self.group_of[bit] >= 0 and self.engine.bit(bit):
                self._reslot(bit)
        for at in range(self.pool_members.shape[0]):
            self.rank[self.pool_members[at]] = at
            self._seat(self.pool_members[at], self.engine.value(self.pool_members[at]))
        self.best_penalty = self.least_penalty = HIGHEST
        self.cost = self.engine.cost()
        self._judge()

    def point(self) -> Any:
        return self.engine.values(np.arange(self.graph.leaves, dtype=np.int32))

    def best_point(self) -> Any:
        return np.array(self.best, np.int64)

    def _seat(self, leaf: int, value: int) -> None:
        """Give a member a free seat of this value. There must be one."""
        low, high = self.seat_start[self.pool_of[leaf]], self.seat_start[self.pool_of[leaf] + 1] - 1
        while low < high:
            middle = (low + high) >> 1
            if self.seats[middle] < value:
                low = middle + 1
            else:
                high = middle
        while self.holder[low] >= 0:
            low += 1
        self.holder[low], self.place[leaf] = leaf, low

    def spell(self, move: Any) -> None:
        """Write a move out as `edits`."""
        self.edit_count = 0
        if move.kind <= SWAP:
            self.edit(move.a, 1 - self.engine.bit(move.a), -1)
            if move.kind != FLIP:
                self.edit(move.b, 1 - self.engine.bit(move.b), -1)
                if move.kind != EXCHANGE:
                    self.edit(move.c, 1 - self.engine.bit(move.c), -1)
                    self.edit(move.d, 1 - self.engine.bit(move.d), -1)
        elif move.kind == ASSIGN:
            self.edit(move.a, move.value, -1)
        elif move.kind == TRADE:
            self.edit(move.a, self.engine.value(move.b), -1)
            self.edit(move.b, self.engine.value(move.a), -1)
        elif move.kind == SHIFT:
            self.edit(move.a, self.engine.value(move.a) + move.value, -1)
            self.edit(move.b, self.engine.value(move.b) - move.value, -1)
        elif move.kind == RESEAT:
            self.edit(move.a, self.seats[move.b], move.b)
            if self.holder[move.b] >= 0:
                self.take_seat(self.holder[move.b], move.a)
        elif move.kind == CYCLE:
            self.take_seat(move.a, move.b)
            self.take_seat(move.b, move.c)
            self.take_seat(move.c, move.a)
        else:
            self._spell_span(move)

    def _spell_span(self, move: Any) -> None:
        first, last = self.rank[move.a], self.rank[move.b]
        for at in range(min(first, last), max(first, last) + 1):
            source = first + last - at
            if move.kind != REVERSE:
                source = first if at == last else at + 1 if first < last else at - 1
            self.take_seat(self.pool_members[at], self.pool_members[source])

    def _reslot(self, bit: int) -> None:
        """Move a bit that has just been flipped to its side of its group's slots."""
        group = self.group_of[bit]
        self.filled[group] -= 1 - self.engine.bit(bit)
        border, other = self.filled[group], self.slots[self.filled[group]]
        self.slots[self.place[bit]], self.place[other] = other, self.place[bit]
        self.slots[border], self.place[bit] = bit, border
        self.filled[group] += self.engine.bit(bit)

    def make(self, move: Any) -> None:
        self.spell(move)
        self.make_edits()

    def make_edits(self) -> None:
        """Commit the edits, and leave their opposites in `undoing`."""
        self.moves += 1
        for at in range(self.edit_count):
            leaf, value, seat = self.edits[at].leaf, self.edits[at].value, self.edits[at].seat
            self.undoing[at].leaf, self.undoing[at].value = leaf, self.engine.value(leaf)
            self.undoing[at].seat = self.place[leaf] if seat >= 0 else -1
            if seat >= 0:
                if self.holder[self.place[leaf]] == leaf:
                    self.holder[self.place[leaf]] = -1
                self.holder[seat], self.place[leaf] = leaf, seat
            if self.engine.value(leaf) == value:
                continue
            if self.scores is not None:
                self.scores.foresee_flip(leaf)
            self.engine.assign(leaf, value)
            if self.group_of[leaf] >= 0:
                self._reslot(leaf)
            self.moved_at[leaf] = self.moves
            if not self.is_unsaved[leaf]:
                self.is_unsaved[leaf], self.unsaved[self.unsaved_count] = True, leaf
                self.unsaved_count += 1
        if self.conflicts is not None:
            self.conflicts.notice()
        self.engine.settle()
        self.touched = self.engine.changes
        self.engine.commit()
        self.cost = self.engine.cost()
        self._judge()

    def _judge(self) -> None:
        penalty = self.engine.penalty
        self.least_penalty = min(self.least_penalty, penalty)
        if penalty < self.best_penalty or (penalty == self.best_penalty and self.cost < self.best_cost):
            self.best_penalty, self.best_cost = penalty, self.cost
            self.records += 1
            for at in range(self.unsaved_count):
                leaf = self.unsaved[at]
                self.best[leaf], self.is_unsaved[leaf] = self.engine.value(leaf), False
            self.unsaved_count = 0

    def jump(self, point: Any) -> None:
        """Go to a point that satisfies the groups and pools."""
        self.edit_count = 0
        for leaf in range(self.graph.leaves):
            if self.engine.value(leaf) != point[leaf]:
                self.edit(leaf, point[leaf], -1)
                if self.pool_of[leaf] >= 0:
                    self.holder[self.place[leaf]] = -1
        for at in range(self.edit_count):
            if self.pool_of[self.edits[at].leaf] >= 0:
                self._seat(self.edits[at].leaf, self.edits[at].value)
        self.engine.work += self.graph.leaves >> 3
        self.make_edits()
