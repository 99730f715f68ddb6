"""The moves that give a member of a permutation another slot."""

from typing import Any

from cython.cimports.esol.kernel.engine.native import CHANGE_SLOT, clamp, move_of
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood
from cython.cimports.libc.math import llround


class PermutationMoves(Neighbourhood):
    @staticmethod
    def supports(plan: Any) -> Any:
        return plan.structure.permutation_of >= 0

    def explore(self, leaf: int, direction: int) -> None:
        permutation = self.state.permutation_of[leaf]
        first, last = self.state.slot_start[permutation], self.state.slot_start[permutation + 1] - 1
        if last - first <= self.breadth:
            for slot in range(first, last + 1):
                self._change_slot(leaf, slot)
        else:
            # Slots are in order of value, so a direction says roughly how far along to look.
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

    def _change_slot(self, leaf: int, slot: int) -> None:
        ours, theirs, other = self.engine.nodes[leaf].value, self.state.slots[slot], self.state.holder[slot]
        self.engine.visit(1)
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
