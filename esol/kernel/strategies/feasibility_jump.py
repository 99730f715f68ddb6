"""Feasibility Jump, of Luteberget and Sartor, as Davies, Didier and Perron extend it in ViolationLS.

Each leaf has a jump, its best move. While any jump is a gain, the best of a few is made. When none is, every violated
root gains weight. A cost that is no better than the best found counts as a violated root.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import ASSIGN, CHANGE_SLOT, LISTED, NO_MOVE, move_of
from cython.cimports.esol.kernel.strategies.strategy import Strategy

_MOVE = np.dtype([*((name, "i4") for name in ("kind", "a", "b", "c", "d")), ("value", "i8")], align=True)

_BREADTH = cython.declare(cython.int, 64)  # a jump is a leaf's best move, so most domains are tried whole
_GAINS_COMPARED = cython.declare(cython.int, 3)  # the best of a few gains is nearly as good as the best of all
# Local minima without a record, after which weights alone have failed.
_MINIMA_BEFORE_KICK = cython.declare(cython.int, 32)
_FADE_PERIOD = cython.declare(cython.int, 16)  # local minima between two fadings of the weights
_FADE = cython.declare(cython.double, 0.9)  # what is then left of the added weights


class FeasibilityJump(Strategy):
    """Only `hopeful` leaves are looked at: those of violated roots, until their jumps prove to be no gain."""

    def __init__(self, worker: Any, odds_factor: float = 8) -> None:
        Strategy.__init__(self, worker, _BREADTH, odds_factor)
        self.jumps = np.zeros(self.graph.leaves, _MOVE)
        self.hopeful, self.directions = np.zeros(self.graph.leaves, np.int32), np.zeros(self.graph.leaves, np.int64)
        self.is_hopeful = np.zeros(self.graph.leaves, np.uint8)

    def resume(self) -> None:
        Strategy.resume(self)
        self.enlist_violated()

    def enlist_violated(self) -> None:
        self.candidates.begin(self.graph.leaves)
        for at in range(self.engine.violations):
            self.candidates.trace_root(self.engine.violated[at])
        self._enlist_candidates()

    def _enlist_candidates(self) -> None:
        for at in range(self.candidates.count):
            leaf = self.candidates.found[at].term
            self.jumps[leaf].kind, self.directions[leaf] = NO_MOVE, self.candidates.found[at].change
            if not self.is_hopeful[leaf]:
                self.is_hopeful[leaf], self.hopeful[self.hopes] = True, leaf
                self.hopes += 1

    def _evaluate(self, leaf: int) -> None:
        """Leave the leaf's jump with the selector. A scalar's is kept until one of its violated roots changes."""
        self.selector.begin()
        kind = self.jumps[leaf].kind
        if kind == ASSIGN or (kind == CHANGE_SLOT and self.jumps[leaf].b != self.state.place[leaf]):
            self.selector.probe(self.jumps[leaf])
        else:
            self.explore(leaf, self.directions[leaf])
            self.jumps[leaf] = self.selector.best

    def _jump(self) -> bool:
        best, delta, gains = move_of(NO_MOVE, 0, 0, 0, 0, 0), 0, 0
        while self.hopes and gains < _GAINS_COMPARED and not self.worker.stop[0]:
            at = self.random.below(self.hopes)
            leaf = self.hopeful[at]
            self._evaluate(leaf)
            if self.selector.best_delta < 0:
                gains += 1
                if self.selector.best_delta < delta:
                    best, delta = self.selector.best, self.selector.best_delta
                    if best.kind >= LISTED:  # the selector's next best would overwrite its edits
                        self.state.write_edits(best)
                        best = self.state.list_edits(best, 1)
            else:
                self.hopes -= 1
                self.hopeful[at], self.is_hopeful[leaf] = self.hopeful[self.hopes], False
        self.selector.best, self.selector.best_delta = best, delta
        if not self.take_best(-1):
            return False
        self.candidates.begin(4 * self.breadth)
        for change in range(self.state.touched):
            term = self.engine.trail[change].term
            if self.engine.violated_at[term]:
                self.candidates.trace_root(term)
        self._enlist_candidates()
        return True

    def escape(self) -> bool:
        """A subclass's chance to leave a local minimum before any weight is raised."""
        return False

    def _guide(self) -> None:
        self.minima = self.minima + 1 if self.state.records == self.records else 0
        self.records = self.state.records
        if self.minima > _MINIMA_BEFORE_KICK + (0 if self.is_optimising() else self.graph.variables):
            self.minima, moves = 0, self.random.stride(min(self.graph.variables, 64))
            self.kick(max(moves, -moves))
        self.weights.raise_violated()
        self.enlist_violated()
        if self.is_optimising() and self.state.cost > self.selector.floor:
            self.candidates.begin(4 * self.breadth)
            self.raise_cost(self.trace_cost())
            self.candidates.trace(self.graph.cost, self.selector.floor - self.state.cost)
            self._enlist_candidates()
        self.raises += 1
        if not self.raises % _FADE_PERIOD:
            self.weights.shrink(_FADE)
            self.cost_raises *= _FADE

    def step(self) -> None:
        self.demand_better()
        if not self._jump() and not self.escape():
            self._guide()
