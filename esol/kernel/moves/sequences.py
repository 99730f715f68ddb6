"""The moves of a member within its sequence, to another sequence, and in or out."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood
from cython.cimports.esol.kernel.moves.orders import Orders
from cython.cimports.esol.kernel.moves.sequences import (
    EXCHANGE,
    FREELY,
    ONCE,
    RELOCATE,
    REVERSE,
    SWAP_TAILS,
    TRANSFER,
)

from esol.dag.ragged import spread
from esol.dag.sequences import BLOCKS

_LONGEST_RUN = cython.declare(cython.int, 3)  # as in Or-opt


class SequenceMoves(Neighbourhood):
    """A member that the roots give to exactly one sequence is only ever passed on, so a partition stays one.

    `ours` and `theirs` are the one or two sequences that a move changes.
    """

    exclusive = True

    def __init__(self, selector: Any, move_odds: Any, plan: Any, breadth: int, kind: int) -> None:
        Neighbourhood.__init__(self, selector, move_odds, plan, breadth, kind)
        sequences, sharing = plan.sequences, plan.sharing
        self.orders, self.member, self.slot = Orders(self.state, sequences), sharing.member, sharing.slot
        self.domain = sharing.domain.astype(np.int32)
        self.rule, self.spare_bit, self.spare_if_absent = np.int32(
            [sharing.rule, sharing.spare_bit, sharing.spare_if_absent]
        )
        sequence_of = np.zeros(plan.program.leaves, np.int32)
        for block, extra in BLOCKS.items():
            sizes = (sequences.size + extra) * (getattr(sequences, block) >= 0)
            sequence_of[spread(getattr(sequences, block), sizes)] = np.arange(len(sequences)).repeat(sizes)
        self.sequence_of = sequence_of
        _, sequence, member = sharing.bits()
        by_member = np.argsort(member, kind="stable")
        self.holders = np.append(sequence[by_member], 0).astype(np.int32)
        self.holder_start = np.searchsorted(member[by_member], np.arange(len(sharing.rule) + 1)).astype(np.int32)
        self.buffers = np.zeros((4, self.member.shape[1] + 2), np.int32)
        self.ours.order, self.theirs.order = cython.address(self.buffers[0, 0]), cython.address(self.buffers[1, 0])

    @staticmethod
    def supports(plan: Any) -> Any:
        supported = np.zeros(plan.program.leaves, bool)
        supported[plan.sequences.leaves()] = True
        return supported

    def _member(self, sequence: int, slot: int) -> int:
        return self.member[self.domain[sequence], slot]

    def _slot_of_leaf(self, leaf: int) -> int:
        """The member that a leaf is about or, half of the time, the one that it names; any, if there is none."""
        sequence = self.sequence_of[leaf]
        size, named = self.orders.size[sequence], self.engine.value(leaf)
        if leaf < self.graph.bits:
            return leaf - self.orders.bits[sequence] + 1
        if self.orders.position[sequence] >= 0 and 0 <= leaf - self.orders.position[sequence] < size:
            return leaf - self.orders.position[sequence] + 1
        slot = leaf - self.orders.next[sequence]
        if not 0 <= slot <= size:
            slot = leaf - self.orders.previous[sequence] if self.orders.previous[sequence] >= 0 else 0
        if 0 < slot <= size and (not named or self.random.below(2)):
            return slot
        return named if named and self.random.below(4) else 1 + self.random.below(size)

    def _holder(self, member: int) -> int:
        """A sequence that holds it and could give it up, or -1."""
        first = self.holder_start[member]
        count = self.holder_start[member + 1] - first
        start = self.random.below(count)
        self.engine.scan(count)
        for k in range(count):
            sequence = self.holders[first + (start + k) % count]
            if self.orders.holds(sequence, self.slot[self.domain[sequence], member]):
                return sequence
        return -1

    def _open(self, side: Any, sequence: int) -> None:
        if side.sequence != sequence:
            side.sequence, side.length = sequence, self.orders.read(sequence, side.order)

    def _place_of(self, side: Any, member: int) -> int:
        slot = self.slot[self.domain[side.sequence], member]
        self.engine.scan(side.length >> 1)
        for place in range(1, side.length + 1):
            if side.order[place] == slot:
                return place
        return 0

    def explore(self, leaf: int, direction: int) -> None:
        sequence = self.sequence_of[leaf]
        self.ours.sequence = self.theirs.sequence = -1
        for _ in range(self.breadth if self.orders.size[sequence] else 0):
            slot = self._slot_of_leaf(leaf)
            member, holder = self._member(sequence, slot), sequence
            if not self.orders.holds(sequence, slot):
                # Most of a fleet's leaves are of absent members, so without a direction they stand for the member.
                holder = -1 if leaf < self.graph.bits and direction else self._holder(member)
                holder = -1 if self.rule[member] == FREELY and self.random.below(2) else holder
            if holder >= 0:
                self._open(cython.address(self.ours), holder)
                self._move_member(member, self._place_of(cython.address(self.ours), member))
            else:
                self._open(cython.address(self.theirs), sequence)
                self._bring(member)
            if self.selector.is_content():
                return

    def _move_member(self, member: int, place: int) -> None:
        """It is at that place in `ours`."""
        sequence, first = self.ours.sequence, self.holder_start[member]
        choice = self.random.below(6) if self.orders.bits[sequence] >= 0 else 0
        other = self.holders[first + self.random.below(self.holder_start[member + 1] - first)]
        if choice == 5 and (self.rule[member] != ONCE or self.engine.violations):
            newcomer = 1 + self.random.below(self.orders.size[sequence])
            is_free = not self.orders.holds(sequence, newcomer) and self.random.below(2)
            self._open(cython.address(self.theirs), sequence)
            self._replace(place, 1, self._member(sequence, newcomer) if is_free else -1)
        elif choice >= 2 and other != sequence:
            self._open(cython.address(self.theirs), other)
            self._trade(place)
        elif self.ours.length > 1:
            self._rearrange(place)

    def _bring(self, member: int) -> None:
        """Into `theirs`, which lacks it."""
        holder = self._holder(member)
        if holder >= 0 and (self.rule[member] != FREELY or self.random.below(2)):
            self._open(cython.address(self.ours), holder)
            self._trade(self._place_of(cython.address(self.ours), member))
        else:
            leaving = self.theirs.length > 0 and not self.random.below(3)
            self._replace(1 + self.random.below(self.theirs.length + 1 - leaving), leaving, member)

    def _rearrange(self, place: int) -> None:
        """Within `ours`, with another place that is near about as often as it is far."""
        order, length, piece = self.ours.order, self.ours.length, cython.address(self.buffers[2, 0])
        other = place + self.random.stride(length - 1) if self.random.below(2) else 1 + self.random.below(length)
        other = other if 1 <= other <= length else 2 * place - other
        low, high = max(1, min(place, other)), min(length, max(place, other))
        count, move = high - low + 1, max(0, self.random.below(4) - 1)
        run = min(count - 1, 1 if self.random.below(2) else 1 + self.random.below(_LONGEST_RUN))
        for at in range(count):
            if move == RELOCATE:
                piece[at] = order[low + (at + (run if place == low else count - run)) % count]
            else:
                piece[at] = order[high - at if move == REVERSE or at in (0, count - 1) else low + at]
        self.state.edit_count = 0
        self.orders.splice(self.ours.sequence, order, length, low, high + 1, piece, count)
        self._offer()

    def _trade(self, place: int) -> None:
        """A run of `ours` that begins at the place goes to `theirs`, and perhaps one of theirs comes back."""
        move, length = TRANSFER + (self.random.below(5) >> 1), self.theirs.length
        first, end = place, place + (1 if self.random.below(2) else 1 + self.random.below(_LONGEST_RUN))
        their_first = their_end = 1 + self.random.below(length + (move != EXCHANGE))
        if move == EXCHANGE:
            their_end += 1 if self.random.below(2) else 1 + self.random.below(_LONGEST_RUN)
        elif move == SWAP_TAILS:
            end, their_end = self.ours.length + 1, length + 1
        end, their_end = min(end, self.ours.length + 1), min(their_end, length + 1)
        ours, theirs = cython.address(self.ours), cython.address(self.theirs)
        going, coming = cython.address(self.buffers[2, 0]), cython.address(self.buffers[3, 0])
        if self._translate(ours, first, end, theirs, going) and self._translate(
            theirs, their_first, their_end, ours, coming
        ):
            self.state.edit_count = 0
            self.orders.splice(ours.sequence, ours.order, ours.length, first, end, coming, their_end - their_first)
            self.orders.splice(theirs.sequence, theirs.order, length, their_first, their_end, going, end - first)
            self._offer()

    def _translate(self, source: Any, first: int, end: int, target: Any, piece: Any) -> bool:
        """The target's slots for some places of the source. False if it cannot take one, or has it already."""
        for at in range(first, end):
            slot = self.slot[self.domain[target.sequence], self._member(source.sequence, source.order[at])]
            if not slot or self.orders.holds(target.sequence, slot):
                return False
            piece[at - first] = slot
        return True

    def _replace(self, place: int, leaving: int, member: int) -> None:
        """In `theirs`, 0 or 1 members leave at the place, and another enters unless it is -1."""
        side, piece = cython.address(self.theirs), cython.address(self.buffers[2, 0])
        piece[0] = self.slot[self.domain[side.sequence], member] if member >= 0 else 0
        self.state.edit_count = 0
        self.orders.splice(side.sequence, side.order, side.length, place, place + leaving, piece, member >= 0)
        if leaving:
            left = self._member(side.sequence, side.order[place])
            self.orders.set(self.spare_bit[left], 0, self.spare_if_absent[left])
        if member >= 0:
            self.orders.set(self.spare_bit[member], 0, not self.spare_if_absent[member])
        self._offer()

    def _offer(self) -> None:
        if self.state.edit_count:
            self.selector.probe_edits(self.kind)
