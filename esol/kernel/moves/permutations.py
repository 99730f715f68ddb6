"""The moves that give a member of a permutation another slot."""

from typing import Any

from cython.cimports.esol.kernel.engine.native import CHANGE_SLOT, CYCLE, ROTATE, clamp, move_of
from cython.cimports.libc.math import llround


class PermutationMoves:
    def __init__(self, selector: Any, move_odds: Any, breadth: int) -> None:
        self.selector, self.move_odds, self.breadth = selector, move_odds, breadth
        self.state, self.engine, self.random = self.selector.state, self.selector.engine, self.selector.random

    def explore(self, leaf: int, direction: int) -> None:
        permutation = self.state.permutation_of[leaf]
        first, last = self.state.slot_start[permutation], self.state.slot_start[permutation + 1] - 1
        if last - first <= self.breadth:
            for slot in range(first, last + 1):
                self._change_slot(leaf, slot)
        else:
            # Seats are in order of value, so a direction says roughly how far along to look.
            span = max(1, self.state.slots[last] - self.state.slots[first])
            reach = llround(clamp(direction, -span, span) * ((last - first + 0.0) / span)) if direction else 0
            for k in range(self.breadth >> 3 if reach and self.breadth > 8 else self.breadth):
                if reach and self.random.below(8):
                    slot = self.random.stride(max(reach, -reach)) if k else reach
                    slot = self.state.place[leaf] + (slot if (slot > 0) == (reach > 0) else -slot)
                else:
                    slot = first + self.random.below(last - first + 1)
                self._change_slot(leaf, clamp(slot, first, last))
                if self.selector.is_content():
                    return
        if self.state.permutation_start[permutation + 1] - self.state.permutation_start[permutation] > 2:
            for kind in range(CYCLE, ROTATE + 1):
                if self.move_odds.wants(kind):
                    self._rearrange(leaf, kind)

    def _change_slot(self, leaf: int, slot: int) -> None:
        ours, theirs, other = self.engine.nodes[leaf].value, self.state.slots[slot], self.state.holder[slot]
        self.engine.work += 1
        if ours == theirs:
            return
        tabu = self.selector.is_tabu(leaf, theirs) or (other >= 0 and self.selector.is_tabu(other, ours))
        if tabu and not self.selector.aspires:
            return
        mark = self.engine.mark()
        self.engine.assign(leaf, theirs)
        if other >= 0:
            self.engine.assign(other, ours)
        self.selector.offer(move_of(CHANGE_SLOT, leaf, slot, 0, 0, 0), self.selector.staged_delta(), tabu)
        self.engine.undo(mark)

    def _rearrange(self, leaf: int, kind: int) -> None:
        first = self.state.permutation_start[self.state.permutation_of[leaf]]
        count = self.state.permutation_start[self.state.permutation_of[leaf] + 1] - first
        rank = self.state.rank[leaf]
        for k in range(min(count, self.breadth) if count <= self.breadth else max(1, self.breadth >> 3)):
            if count <= self.breadth:
                other = self.state.permutation_members[first + k]
            elif kind == CYCLE:
                other = self.state.permutation_members[first + self.random.below(count)]
            else:  # a probe costs as much as its span is long
                other = self.state.permutation_members[
                    clamp(rank + self.random.stride(min(count, 512)), first, first + count - 1)
                ]
            third = self.state.permutation_members[first + self.random.below(count)]
            length = self.state.rank[other] - rank
            if length and (third != leaf and third != other if kind == CYCLE else max(length, -length) > 1):
                self.selector.probe(move_of(kind, leaf, other, third, 0, 0))
