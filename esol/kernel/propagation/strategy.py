"""The portfolio's member: a complete search for a first solution or a proof, and rebuilding for better ones."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.propagation.depth_first import EXHAUSTED, FOUND, STUCK, DepthFirst, luby
from cython.cimports.esol.kernel.propagation.rebuilding import Rebuilder
from cython.cimports.esol.kernel.propagation.strategy import AS_GIVEN, BY_RELAXATION, NEAR_THE_BEST, STYLES
from cython.cimports.esol.kernel.strategies.strategy import Strategy

from esol.kernel.propagation.model import model_of

_SHORTEST_TURN = cython.declare(cython.int, 300_000)  # of a style, in work; times the Luby sequence
_TURN_FOR_A_VARIABLE = cython.declare(cython.int, 300)  # more, so that a turn is long enough to fix them all
_USUAL_ODDS = cython.declare(cython.double, 2)  # of rebuilding against the complete search, in work
_ODDS_STEP = cython.declare(cython.double, 1.15)  # each better solution moves them by this factor, within 8 times
_IDLE_WORK = cython.declare(cython.int, 1 << 16)  # what a step counts for when there is nothing to do

_PATIENCE = cython.declare(cython.int, 8)  # times the work that it took to come closest
_GRACE = cython.declare(cython.int, 200_000_000)  # and this much more: about a second


class Propagation(Strategy):
    """It `is_retired` if the program is unsuitable, or has been shown to have no solution."""

    def __init__(self, worker: Any) -> None:
        Strategy.__init__(self, worker, 1, 0)
        self.model, self.odds = model_of(self.graph, worker.plan, np.asarray(self.worker.stop)), _USUAL_ODDS
        self.is_retired = self.model is None
        if not self.is_retired:
            self.search = DepthFirst(self.model, self.random)

    @property
    def gives_way(self) -> bool:
        return self.is_retired

    def resume(self) -> None:
        if self.rebuilder is not None and (self.engine.penalty or self.engine.cost() != self.stood_at):
            self.rebuilder.close(False)

    def step(self) -> None:
        if self.is_retired:
            self._idle()
            return
        is_rebuilding = self.balance < 0 and not self.state.best_penalty
        if is_rebuilding:
            self._rebuild()
        else:
            self._search()
        work = self.search.learner.work + (0 if self.rebuilder is None else self.rebuilder.learner.work) - self.counted
        self.engine.visit(work)
        self.counted, self.stood_at = self.counted + work, self.engine.cost()
        if not self.state.best_penalty:
            self.balance += work / self.odds if is_rebuilding else -work
            if (self.balance < 0) != is_rebuilding:  # each goes on for a while, to keep its data in the cache
                self.balance += _SHORTEST_TURN if is_rebuilding else -_SHORTEST_TURN

    def _idle(self) -> None:
        """Where there is no solution, the other strategies go on while they keep coming closer to one."""
        self.engine.visit(_IDLE_WORK)
        if self.records != self.state.records:
            self.records, self.recorded_at = self.state.records, self.engine.work
        self.worker.is_exhausted |= self.is_infeasible and self.engine.work > _PATIENCE * self.recorded_at + _GRACE

    def _stand_at_best(self) -> None:
        if self.engine.penalty != self.state.best_penalty or self.engine.cost() != self.state.best_cost:
            self.state.jump(self.state.best)

    def _next_style(self) -> None:
        style = self.turns % STYLES
        if style == BY_RELAXATION and self.search.relaxation is None:
            style, self.turns = style + 1, self.turns + 1
        cycle = self.turns // STYLES
        self.search.begin()
        self.search.uses_relaxation, self.search.follows_conflicts = style == BY_RELAXATION, style != AS_GIVEN
        self.search.learner.saves_values = style != NEAR_THE_BEST or self.state.best_penalty != 0
        self.search.halves = style != AS_GIVEN and cycle & 2
        self.search.weigh_wide_leaves(1 if cycle & 1 else 1e-9)
        if style == AS_GIVEN:
            self.search.order_as_given()
            self.search.prefer_natural(0)
        elif style == NEAR_THE_BEST:
            self._stand_at_best()
            self.search.shuffle()
            self.search.prefer_point(self.engine)
        length = (_SHORTEST_TURN + _TURN_FOR_A_VARIABLE * self.search.natural.shape[0]) * luby(cycle + 1)
        self.turns, self.turn_ends = self.turns + 1, self.search.learner.work + length

    def _search(self) -> None:
        if self.search.learner.work >= self.turn_ends:
            self._next_style()
        best = self.worker.best_known
        if best != HIGHEST:
            self.search.demand(best - 1)
        outcome = self.search.step()
        if outcome == FOUND and self._hand_over(self.search):
            self.search.aim = HIGHEST if best == HIGHEST else 3 * self.engine.cost() - 2 * best
            self.odds = max(self.odds / _ODDS_STEP, _USUAL_ODDS / 8)
            if self.rebuilder is not None:
                self.rebuilder.close(False)
        elif outcome == EXHAUSTED and best == HIGHEST:
            self.is_retired = self.is_infeasible = True
        elif outcome == EXHAUSTED:
            self.worker.is_exhausted = True
        elif outcome == STUCK:
            self.is_retired = True

    def _add_rebuilder(self) -> None:
        self.rebuilder = Rebuilder(self.engine, self.worker.plan, self.model, self.random)

    def _rebuild(self) -> None:
        if self.rebuilder is None:
            self._add_rebuilder()
        if not self.rebuilder.is_open:
            self._stand_at_best()
        cost, outcome = self.engine.cost(), self.rebuilder.step()
        if outcome == FOUND and self._hand_over(self.rebuilder.search):
            self.rebuilder.take(cost - self.engine.cost())
            if self.engine.cost() < cost:
                self.odds = min(self.odds * _ODDS_STEP, _USUAL_ODDS * 8)
        elif outcome == STUCK:
            self.is_retired = True

    def _hand_over(self, search: Any) -> bool:
        """The engine is the judge. If it should ever disagree, this strategy claims nothing more."""
        self.state.jump(search.point)
        self.is_retired = self.engine.penalty or self.engine.cost() > -search.learner.bound[search.cost_side]
        return not self.is_retired
