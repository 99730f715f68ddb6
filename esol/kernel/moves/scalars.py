"""The moves that change a given scalar that is in no permutation."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import ASSIGN, clamp, move_of
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood


class ScalarMoves(Neighbourhood):
    @staticmethod
    def supports(plan: Any) -> Any:
        return np.arange(plan.program.leaves) >= plan.program.bits

    def explore(self, leaf: int, direction: int) -> None:
        if self.graph.last_rank(leaf) <= self.breadth:
            for rank in range(self.graph.last_rank(leaf) + 1):
                self._assign(leaf, rank)
        else:
            if self.breadth > 1:
                self._bisect(leaf)
            self._sample(leaf, direction)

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
