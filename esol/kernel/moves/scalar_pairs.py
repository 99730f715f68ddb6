"""The moves that change two scalars and keep their sum."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood


class _Pairs(Neighbourhood):
    def __init__(self, selector: Any, move_odds: Any, plan: Any, breadth: int, kind: int) -> None:
        Neighbourhood.__init__(self, selector, move_odds, plan, breadth, kind)
        self.swap_class_start = plan.structure.swap_class_start
        self.swap_class_members = plan.structure.swap_class_members
        self.swap_class_of = plan.structure.swap_class_of

    @staticmethod
    def supports(plan: Any) -> Any:
        return (np.arange(plan.program.leaves) >= plan.program.bits) & (plan.structure.permutation_of < 0)

    def explore(self, leaf: int, direction: int) -> None:
        for _ in range(max(1, min(self.breadth >> 2, self.graph.leaves - self.graph.bits - 1))):
            other = self._partner(leaf)
            if other != leaf and self.state.kinds_of[other] == self.state.kinds_of[leaf]:
                self._pair(leaf, other, direction)

    def _partner(self, leaf: int) -> int:
        """A leaf of the same swap class, or a scalar that was declared near this one."""
        swap_class, scalars = self.swap_class_of[leaf], self.graph.leaves - self.graph.bits
        if swap_class >= 0 and self.random.below(2):
            first = self.swap_class_start[swap_class]
            return self.swap_class_members[first + self.random.below(self.swap_class_start[swap_class + 1] - first)]
        return self.graph.bits + (leaf - self.graph.bits + scalars + self.random.stride(scalars)) % scalars

    def _probe(self, leaf: int, value: int, other: int, its_value: int) -> None:
        if value != self.engine.value(leaf) and self.graph.allows(leaf, value) and self.graph.allows(other, its_value):
            self.state.edit_count = 0
            self.state.edit(leaf, value, -1)
            self.state.edit(other, its_value, -1)
            self.selector.probe_edits(self.kind)

    def _pair(self, leaf: int, other: int, direction: int) -> None:
        """Probe the subclass's move of these two."""
        self.engine.lacks_rule = True


class Trades(_Pairs):
    """Each takes the other's value."""

    def _pair(self, leaf: int, other: int, direction: int) -> None:
        self._probe(leaf, self.engine.value(other), other, self.engine.value(leaf))


class Shifts(_Pairs):
    """One gains what the other loses."""

    def _pair(self, leaf: int, other: int, direction: int) -> None:
        amount = direction if direction and self.random.below(2) else self.random.stride(self.graph.last_rank(leaf))
        self._probe(leaf, self.engine.value(leaf) + amount, other, self.engine.value(other) - amount)
