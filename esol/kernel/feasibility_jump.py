"""Feasibility Jump, of Luteberget and Sartor, as Davies, Didier and Perron extend it in ViolationLS.

Each leaf has a jump, its best move. While any jump is a gain, the best of a few is made. When none is, every violated
root gains weight. A cost that is no better than the best found counts as a violated root.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.native import ASSIGN, NO_MOVE, RESEAT, move_of
from cython.cimports.esol.kernel.strategy import Strategy

_MOVE = np.dtype([*((name, "i4") for name in ("kind", "a", "b", "c", "d")), ("value", "i8")], align=True)


class FeasibilityJump(Strategy):
    """Only `hopeful` leaves are looked at: those of violated roots, until their jumps prove to be no gain."""

    def __init__(self, walker: Any, eagerness: float = 8) -> None:
        Strategy.__init__(self, walker, 64, eagerness)
        self.jumps = np.zeros(self.graph.leaves, _MOVE)
        self.hopeful, self.wishes = np.zeros(self.graph.leaves, np.int32), np.zeros(self.graph.leaves, np.int64)
        self.is_hopeful = np.zeros(self.graph.leaves, np.uint8)

    def resume(self) -> None:
        Strategy.resume(self)
        self.enlist_violated()

    def enlist_violated(self) -> None:
        self.blame.begin(self.graph.leaves)
        for at in range(self.engine.violations):
            self.blame.trace_root(self.engine.violated[at])
        self._enlist_culprits()

    def _enlist_culprits(self) -> None:
        for at in range(self.blame.count):
            leaf = self.blame.culprits[at].term
            self.jumps[leaf].kind, self.wishes[leaf] = NO_MOVE, self.blame.culprits[at].change
            if not self.is_hopeful[leaf]:
                self.is_hopeful[leaf], self.hopeful[self.hopes] = True, leaf
                self.hopes += 1

    def _evaluate(self, leaf: int) -> None:
        """Leave the leaf's jump with the picker. A scalar's is kept until one of its violated roots changes."""
        self.picker.begin()
        kind = self.jumps[leaf].kind
        if kind == ASSIGN or (kind == RESEAT and self.jumps[leaf].b != self.position.place[leaf]):
            self.picker.probe(self.jumps[leaf])
        else:
            self.explore(leaf, self.wishes[leaf])
            self.jumps[leaf] = self.picker.best

    def _jump(self) -> bool:
        best, price, gains = move_of(NO_MOVE, 0, 0, 0, 0, 0), 0, 0
        while self.hopes and gains < 3 and not self.walker.stop[0]:
            at = self.chance.below(self.hopes)
            leaf = self.hopeful[at]
            self._evaluate(leaf)
            if self.picker.best_price < 0:
                gains += 1
                if self.picker.best_price < price:
                    best, price = self.picker.best, self.picker.best_price
            else:
                self.hopes -= 1
                self.hopeful[at], self.is_hopeful[leaf] = self.hopeful[self.hopes], False
        self.picker.best, self.picker.best_price = best, price
        if not self.take_best(-1):
            return False
        self.blame.begin(4 * self.breadth)
        for change in range(self.position.touched):
            term = self.engine.trail[change].term
            if self.engine.violated_at[term]:
                self.blame.trace_root(term)
        self._enlist_culprits()
        return True

    def escape(self) -> bool:
        """A subclass's chance to leave a local minimum before any weight is raised."""
        return False

    def _guide(self) -> None:
        self.minima = self.minima + 1 if self.position.records == self.records else 0
        self.records = self.position.records
        if self.minima > (32 if self.is_optimising() else 32 + self.graph.variables):
            self.minima, moves = 0, self.chance.stride(min(self.graph.variables, 64))
            self.kick(max(moves, -moves))
        self.weights.raise_violated()
        self.enlist_violated()
        if self.is_optimising() and self.position.cost > self.picker.floor:
            self.blame.begin(4 * self.breadth)
            self.raise_cost(self.trace_cost())
            self.blame.trace(self.graph.cost, self.picker.floor - self.position.cost)
            self._enlist_culprits()
        self.raises += 1
        if not self.raises & 15:
            self.weights.shrink(0.9)
            self.cost_raises *= 0.9

    def step(self) -> None:
        self.demand_better()
        if not self._jump() and not self.escape():
            self._guide()
