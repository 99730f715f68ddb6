"""The moves that change a given scalar that is in no pool."""

from typing import Any

from cython.cimports.esol.kernel.native import ASSIGN, SHIFT, TRADE, clamp, move_of


class ScalarMoves:
    def __init__(self, picker: Any, kinds: Any, neighbours: Any, breadth: int) -> None:
        self.picker, self.kinds, self.breadth = picker, kinds, breadth
        self.position, self.engine, self.chance = self.picker.position, self.picker.engine, self.picker.chance
        self.graph = self.engine.graph
        self.kin_start, self.kin_members, self.kin_of = neighbours.kin_start, neighbours.kin_members, neighbours.kin_of

    def explore(self, leaf: int, wish: int) -> None:
        if self.graph.last_rank(leaf) <= self.breadth:
            for rank in range(self.graph.last_rank(leaf) + 1):
                self._assign(leaf, rank)
        else:
            if self.breadth > 1:
                self._bisect(leaf)
            self._sample(leaf, wish)
        self._pairs(leaf, wish)

    def _assign(self, leaf: int, rank: int) -> float:
        value = self.graph.value_at(leaf, rank)
        if value == self.engine.nodes[leaf].value:
            return 0
        mark = self.engine.mark()
        self.engine.assign(leaf, value)
        price = self.picker.staged_price()
        self.engine.undo(mark)
        self.picker.offer(move_of(ASSIGN, leaf, 0, 0, 0, value), price, self.picker.bars(leaf, value))
        return price

    def _bisect(self, leaf: int) -> None:
        """Finds the best value, in logarithmic time, if the price is convex in it."""
        low, high = 0, self.graph.last_rank(leaf)
        now = self.graph.rank_of(leaf, self.engine.nodes[leaf].value)
        while low < high:
            middle = low + ((high - low) >> 1)
            here, above = self._assign(leaf, middle), self._assign(leaf, middle + 1)
            if above < here or (above == here and middle < now):  # on a level stretch, go towards the present value
                low = middle + 1
            else:
                high = middle

    def _sample(self, leaf: int, wish: int) -> None:
        value, last = self.engine.nodes[leaf].value, self.graph.last_rank(leaf)
        now = self.graph.rank_of(leaf, value)
        for k in range(max(1, self.breadth >> 2)):
            if wish and not k and (self.breadth > 1 or self.chance.below(2)):
                rank = self.graph.rank_of(
                    leaf, value + clamp(wish, self.graph.low[leaf] - value, self.graph.high[leaf] - value)
                )
            elif self.chance.below(2):
                rank = self.chance.below(last + 1)
            else:
                rank = now + clamp(self.chance.stride(last), -now, last - now)
            self._assign(leaf, rank)

    def _partner(self, leaf: int) -> int:
        """One of its kin, or a scalar that was declared near it; -1 if the draw is no use."""
        kin, scalars = self.kin_of[leaf], self.graph.leaves - self.graph.bits
        if kin >= 0 and self.chance.below(2):
            first = self.kin_start[kin]
            other = self.kin_members[first + self.chance.below(self.kin_start[kin + 1] - first)]
        else:
            other = self.graph.bits + (leaf - self.graph.bits + scalars + self.chance.stride(scalars)) % scalars
        return other if other != leaf and other >= self.graph.bits and self.position.pool_of[other] < 0 else -1

    def _pairs(self, leaf: int, wish: int) -> None:
        trades, shifts = self.kinds.wants(TRADE), self.kinds.wants(SHIFT)
        if not (trades or shifts):
            return
        ours = self.engine.nodes[leaf].value
        for _ in range(max(1, min(self.breadth >> 2, self.graph.leaves - self.graph.bits - 1))):
            other = self._partner(leaf)
            if other < 0:
                continue
            theirs = self.engine.nodes[other].value
            if trades and ours != theirs and self.graph.allows(leaf, theirs) and self.graph.allows(other, ours):
                self.picker.probe(move_of(TRADE, leaf, other, 0, 0, 0))
            if shifts:
                amount = wish if wish and self.chance.below(2) else self.chance.stride(self.graph.last_rank(leaf))
                if amount and self.graph.allows(leaf, ours + amount) and self.graph.allows(other, theirs - amount):
                    self.picker.probe(move_of(SHIFT, leaf, other, 0, 0, amount))
