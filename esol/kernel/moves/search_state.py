"""Where a search stands: an engine whose cardinalities and permutations always hold, and its best point so far."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import ASSIGN, CHANGE_SLOT, FLIP, HIGHEST, LISTED, SWAP

EDIT = np.dtype([("value", "i8"), ("leaf", "i4"), ("slot", "i4")], align=True)


class SearchState:
    """`arranged` lists each group's bits, the set ones first. A leaf's `place` is its position there, or its slot.

    `best` is the best point of all; `least_penalty` is the least since someone last set it.
    `kinds_of` has a bit for each kind of move that can change a leaf.
    """

    def __init__(self, engine: Any, scores: Any, structure: Any, kinds_of: Any) -> None:
        self.engine, self.scores, self.kinds_of = engine, scores, kinds_of
        self.graph = self.engine.graph
        self.group_start, self.group_of, self.cardinality = (
            structure.group_start,
            structure.group_of,
            structure.cardinality,
        )
        self.permutation_start, self.permutation_members = structure.permutation_start, structure.permutation_members
        self.permutation_of, self.slot_start, self.slots = (
            structure.permutation_of,
            structure.slot_start,
            structure.slots,
        )
        leaves = self.graph.leaves
        self.arranged, self.filled = structure.group_bits.copy(), structure.group_start.copy()
        self.place, self.rank, self.unsaved = np.zeros((3, leaves), np.int32)
        self.holder = np.full(len(structure.slots), -1, np.int32)
        self.is_unsaved, self.moved_at = np.zeros(leaves, np.uint8), np.zeros(leaves, np.int64)
        self.edits, self.undoing = np.empty((2, leaves + 4), EDIT)
        self.listed = np.empty(2 * (leaves + 4), EDIT)
        self.best = engine.values(np.arange(leaves, dtype=np.int32))
        for at in range(self.arranged.shape[0]):
            self.place[self.arranged[at]] = at
        for bit in range(self.graph.bits):
            if self.group_of[bit] >= 0 and self.engine.bit(bit):
                self._rearrange_group(bit)
        for at in range(self.permutation_members.shape[0]):
            self.rank[self.permutation_members[at]] = at
            self._give_slot(self.permutation_members[at], self.engine.value(self.permutation_members[at]))
        self.best_penalty = self.least_penalty = HIGHEST
        self.cost = self.engine.cost()
        self._judge()

    def point(self) -> Any:
        return self.engine.values(np.arange(self.graph.leaves, dtype=np.int32))

    def best_point(self) -> Any:
        return np.array(self.best, np.int64)

    def _give_slot(self, leaf: int, value: int) -> None:
        """Give a member a free slot of this value. There must be one."""
        low, high = self.slot_start[self.permutation_of[leaf]], self.slot_start[self.permutation_of[leaf] + 1] - 1
        while low < high:
            middle = (low + high) >> 1
            if self.slots[middle] < value:
                low = middle + 1
            else:
                high = middle
        while self.holder[low] >= 0:
            low += 1
        self.holder[low], self.place[leaf] = leaf, low

    def write_edits(self, move: Any) -> None:
        """Write a move out as `edits`."""
        self.edit_count = 0
        if move.kind >= LISTED:
            self.edit_count = move.c
            for at in range(move.c):
                self.edits[at] = self.listed[move.b + at]
        elif move.kind == ASSIGN:
            self.edit(move.a, move.value, -1)
        elif move.kind == CHANGE_SLOT:
            self.edit(move.a, self.slots[move.b], move.b)
            if self.holder[move.b] >= 0:
                self.take_slot(self.holder[move.b], move.a)
        else:
            self.edit(move.a, 1 - self.engine.bit(move.a), -1)
            if move.kind != FLIP:
                self.edit(move.b, 1 - self.engine.bit(move.b), -1)
            if move.kind == SWAP:
                self.edit(move.c, 1 - self.engine.bit(move.c), -1)
                self.edit(move.d, 1 - self.engine.bit(move.d), -1)

    def list_edits(self, move: Any, shelf: int) -> Any:
        """Keep the `edits` for a move of a listed kind. Shelf 0 is the selector's, and shelf 1 a strategy's."""
        move.b, move.c = shelf * self.edits.shape[0], self.edit_count
        for at in range(self.edit_count):
            self.listed[move.b + at] = self.edits[at]
        return move

    def _rearrange_group(self, bit: int) -> None:
        """Move a bit that has just been flipped to its side of its group in `arranged`."""
        group = self.group_of[bit]
        self.filled[group] -= 1 - self.engine.bit(bit)
        border, other = self.filled[group], self.arranged[self.filled[group]]
        self.arranged[self.place[bit]], self.place[other] = other, self.place[bit]
        self.arranged[border], self.place[bit] = bit, border
        self.filled[group] += self.engine.bit(bit)

    def make(self, move: Any) -> None:
        self.write_edits(move)
        self.make_edits()

    def make_edits(self) -> None:
        """Commit the edits, and leave their opposites in `undoing`."""
        self.moves += 1
        for at in range(self.edit_count):
            leaf, value, slot = self.edits[at].leaf, self.edits[at].value, self.edits[at].slot
            self.undoing[at].leaf, self.undoing[at].value = leaf, self.engine.value(leaf)
            self.undoing[at].slot = self.place[leaf] if slot >= 0 else -1
            if slot >= 0:
                if self.holder[self.place[leaf]] == leaf:
                    self.holder[self.place[leaf]] = -1
                self.holder[slot], self.place[leaf] = leaf, slot
            if self.engine.value(leaf) == value:
                continue
            if self.scores is not None:
                self.scores.foresee_flip(leaf)
            self.engine.assign(leaf, value)
            if self.group_of[leaf] >= 0:
                self._rearrange_group(leaf)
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
        """Go to a point that satisfies the groups and permutations."""
        self.edit_count = 0
        for leaf in range(self.graph.leaves):
            if self.engine.value(leaf) != point[leaf]:
                self.edit(leaf, point[leaf], -1)
                if self.permutation_of[leaf] >= 0:
                    self.holder[self.place[leaf]] = -1
        for at in range(self.edit_count):
            if self.permutation_of[self.edits[at].leaf] >= 0:
                self._give_slot(self.edits[at].leaf, self.edits[at].value)
        self.engine.scan(self.graph.leaves >> 1)
        self.make_edits()
