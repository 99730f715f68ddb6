"""The moves that change a given scalar that is in no permutation."""

from typing import Any

from cython.cimports.esol.kernel.engine.native import ASSIGN, SHIFT, TRADE, clamp, move_of


class ScalarMoves:
    def __init__(self, selector: Any, move_odds: Any, structure: Any, breadth: int) -> None:
        self.selector, self.move_odds, self.breadth = selector, move_odds, breadth
        self.state, self.engine, self.random = self.selector.state, self.selector.engine, self.selector.random
        self.graph = self.engine.graph
        self.swap_class_start, self.swap_class_members, self.swap_class_of = (
            structure.swap_class_start,
            structure.swap_class_members,
            structure.swap_class_of,
        )

    def explore(self, leaf: int, direction: int) -> None:
        if self.graph.last_rank(leaf) <= self.breadth:
            for rank in range(self.graph.last_rank(leaf) + 1):
                self._assign(leaf, rank)
        else:
            if self.breadth > 1:
                self._bisect(leaf)
            self._sample(leaf, direction)
        self._pairs(leaf, direction)

    def _assign(self, leaf: int, rank: int) -> float:
        value = self.graph.value_at(leaf, rank)
        if value == self.engine.nodes[leaf].value:
            return 0
        mark = self.engine.mark()
        self.engine.assign(leaf, value)
        delta = self.selector.staged_delta()
        self.engine.undo(mark)
        self.selector.offer(move_of(ASSIGN, leaf, 0, 0, 0, value), delta, self.selector.is_tabu(leaf, value))
        return delta

    def _bisect(self, leaf: int) -> None:
        """Finds the best value, in logarithmic time, if the delta is convex in it."""
        low, high = 0, self.graph.last_rank(leaf)
        now = self.graph.rank_of(leaf, self.engine.nodes[leaf].value)
        while low < high:
            middle = low + ((high - low) >> 1)
            here, above = self._assign(leaf, middle), self._assign(leaf, middle + 1)
            if above < here or (above == here and middle < now):  # on a level stretch, go towards the present value
                low = middle + 1
            else:
                high = middle

    def _sample(self, leaf: int, direction: int) -> None:
        value, last = self.engine.nodes[leaf].value, self.graph.last_rank(leaf)
        now = self.graph.rank_of(leaf, value)
        for k in range(max(1, self.breadth >> 2)):
            if direction and not k and (self.breadth > 1 or self.random.below(2)):
                rank = self.graph.rank_of(
                    leaf, value + clamp(direction, self.graph.low[leaf] - value, self.graph.high[leaf] - value)
                )
            elif self.random.below(2):
                rank = self.random.below(last + 1)
            else:
                rank = now + clamp(self.random.stride(last), -now, last - now)
            self._assign(leaf, rank)

    def _partner(self, leaf: int) -> int:
        """One of its swap_class, or a scalar that was declared near it; -1 if the draw is no use."""
        swap_class, scalars = self.swap_class_of[leaf], self.graph.leaves - self.graph.bits
        if swap_class >= 0 and self.random.below(2):
            first = self.swap_class_start[swap_class]
            other = self.swap_class_members[first + self.random.below(self.swap_class_start[swap_class + 1] - first)]
        else:
            other = self.graph.bits + (leaf - self.graph.bits + scalars + self.random.stride(scalars)) % scalars
        return other if other != leaf and other >= self.graph.bits and self.state.permutation_of[other] < 0 else -1

    def _pairs(self, leaf: int, direction: int) -> None:
        trades, shifts = self.move_odds.wants(TRADE), self.move_odds.wants(SHIFT)
        if not (trades or shifts):
            return
        ours = self.engine.nodes[leaf].value
        for _ in range(max(1, min(self.breadth >> 2, self.graph.leaves - self.graph.bits - 1))):
            other = self._partner(leaf)
            if other < 0:
                continue
            theirs = self.engine.nodes[other].value
            if trades and ours != theirs and self.graph.allows(leaf, theirs) and self.graph.allows(other, ours):
                self.selector.probe(move_of(TRADE, leaf, other, 0, 0, 0))
            if shifts:
                amount = (
                    direction if direction and self.random.below(2) else self.random.stride(self.graph.last_rank(leaf))
                )
                if amount and self.graph.allows(leaf, ours + amount) and self.graph.allows(other, theirs - amount):
                    self.selector.probe(move_of(SHIFT, leaf, other, 0, 0, amount))
