"""What all the searches have in common."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    AND,
    BIT,
    COUNT_EQ,
    HINGE,
    LISTED,
    LOWEST,
    MIN,
    NO_MOVE,
    NONZERO,
    POSITIVE,
    ZERO,
    lowest_bit,
)
from cython.cimports.esol.kernel.moves.odds import MoveOdds
from cython.cimports.esol.kernel.moves.selector import PLAIN, UNIFORM
from cython.cimports.libc.math import INFINITY, fabs

from esol.kernel.moves.registry import neighbourhoods

_WORK_OF_A_STEP = cython.declare(cython.int, 8)  # so that a step that finds nothing to probe still ends a turn
_COST_RAISE = cython.declare(cython.double, 0.25)  # the cost is one demand among many roots, so it rises gently
_COST_SAMPLES = cython.declare(cython.int, 24)  # moves that give the cost's unit to within a factor of two


class Strategy:
    """A subclass writes `step`, which must end soon even if no move is legal.

    It writes `resume` too, if it keeps anything that another strategy's turn could outdate. `breadth` is how many
    alternatives are tried for one leaf, and `odds_factor` how readily the dearer kinds of move are.
    """

    def __init__(self, worker: Any, breadth: int, odds_factor: float) -> None:
        self.worker, self.breadth, self.gap, self.floor = worker, breadth, 1, LOWEST
        self.engine, self.state, self.selector = self.worker.engine, self.worker.state, self.worker.selector
        self.candidates, self.weights, self.random = self.worker.candidates, self.worker.weights, self.worker.random
        self.graph = self.engine.graph
        self.move_odds = MoveOdds(self.selector, self.random, odds_factor)
        self.neighbourhoods = []
        used = int(np.bitwise_or.reduce(self.state.kinds_of, initial=1)) if self.graph.leaves else 1
        for index, kind in enumerate(neighbourhoods()):
            if used >> index & 1:
                self.neighbourhoods.append(kind(self.selector, self.move_odds, worker.plan, breadth, LISTED + index))
                self.by_index[index] = cython.cast(cython.p_void, self.neighbourhoods[len(self.neighbourhoods) - 1])
        self.bit_moves = self.neighbourhoods[0]

    def resume(self) -> None:
        self.move_odds.begin()
        self.selector.mode, self.selector.aspires, self.selector.aspiration = PLAIN, False, -INFINITY
        self.selector.cost_weight, self.selector.floor = 0, LOWEST
        self.selector.patience, self.selector.effort = 8 * self.breadth, 16 * self.breadth
        self.selector.now += 1 << 20  # whatever was tabu is so no longer

    def step(self) -> None:
        self.engine.lacks_rule = True

    def run(self, work: int, steps: int) -> None:
        """Search for about so much work, and at most so many steps."""
        with cython.nogil:
            self._run(self.engine.work + work, self.worker.steps + steps)

    def _run(self, work: int, steps: int) -> None:
        while True:
            if not self.state.best_penalty:
                self.worker.best_known = min(self.worker.best_known, self.state.best_cost)
            if self.worker.best_known <= self.worker.goal or self.worker.stop[0] or self.worker.is_exhausted:
                return
            if self.engine.work >= work or self.worker.steps >= steps:
                return
            self.worker.steps += 1
            self.selector.now += 1
            self.engine.visit(_WORK_OF_A_STEP)
            self.step()

    def explore(self, leaf: int, direction: int) -> None:
        """Offer the selector the moves that change a leaf."""
        kinds = self.state.kinds_of[leaf]
        self._offer(lowest_bit(kinds), leaf, direction)
        kinds &= kinds - 1
        while kinds and not self.selector.is_content():
            if self.move_odds.wants(LISTED + lowest_bit(kinds)):
                self._offer(lowest_bit(kinds), leaf, direction)
            kinds &= kinds - 1

    def explore_candidates(self) -> None:
        """With no candidate, any leaf will do."""
        if not self.candidates.count:
            self.explore(self.random.below(self.graph.leaves), 0)
        at = self.random.below(self.candidates.count)
        for _ in range(self.candidates.count):
            self.explore(self.candidates.found[at].term, self.candidates.found[at].change)
            if self.selector.is_content() or self.worker.stop[0]:
                return
            at = at + 1 if at + 1 < self.candidates.count else 0

    def trace_cost(self) -> int:
        """Find the candidates for lowering one of the cost's inputs, and return its position; or -1."""
        first, count = self.graph.first[self.graph.cost], self.graph.count[self.graph.cost]
        known = self.candidates.count
        for _ in range(min(4 * count, 256)):
            at = first + self.random.below(count)
            self.candidates.trace(self.graph.child[at], -1 if self.graph.coef[at] > 0 else 1)
            if self.candidates.count > known:
                return at
        return -1

    def demand_better(self) -> None:
        """Make a cost above the floor weigh like a violated root. The floor sinks faster while it is being met."""
        if not self.is_optimising():
            return
        self.waited += 1
        if not self.engine.violations and self.state.cost <= self.floor:
            self.waited, self.gap = 0, self.gap * (1 if self.gap >> 40 else 2)
        elif self.waited > 256 + 8 * self.graph.leaves:
            self.waited, self.gap = 0, (self.gap + 1) >> 1
        self.selector.floor = self.floor = max(self.worker.best_known - self.gap, self.worker.goal)
        self.selector.cost_weight = self.cost_unit() * (1 + self.cost_raises)

    def raise_cost(self, part: int) -> None:
        """Raise the input of the cost that was traced or, if that is a maximum, one of the terms that attain it."""
        self.cost_raises += _COST_RAISE
        if part < 0:
            return
        term, step = self.graph.child[part], self.cost_unit() * self.graph.coef[part]
        if self.graph.op[term] == MIN and step < 0:
            count, start = self.graph.count[term], self.random.below(self.graph.count[term])
            for k in range(count):
                at = self.graph.first[term] + (start + k) % count
                if self.engine.input(at) == self.engine.nodes[term].value:
                    self._raise_part(self.graph.child[at], step * self.graph.coef[at])
                    break
        elif term >= self.graph.leaves and self._raise_part(term, step):
            self.cost_raises += 1.0 / self.graph.count[self.graph.cost] - _COST_RAISE

    def _raise_part(self, term: int, step: float) -> bool:
        """A bit or a bypassed term has no weight of its own, and a root's is not the cost's to raise."""
        if self.graph.op[term] in (BIT, AND, COUNT_EQ) or self.graph.weight[term]:
            return False
        op, total, unit = self.graph.op[term], self.engine.nodes[term].total, self.weights.unit[term]
        is_step = op in (POSITIVE, ZERO, NONZERO) or (op == HINGE and step < 0)
        if is_step and not self.engine.nodes[term].weight:
            self.engine.nodes[term].slope = 1
        if not self.engine.weighs_total(term):
            self.weights.add(term, step, 1)
            return True
        # A step gives no sign of getting closer, so its total is weighted, the more the nearer it is to the edge.
        edge = 1 if step < 0 and op in (POSITIVE, HINGE) else 0
        if total != edge:
            distance = max(1.0, fabs(total - edge) * unit)
            self.weights.add(term, fabs(step) * (unit if total > edge else -unit), 1 / distance)
        return True

    def take_best(self, tenure: int) -> bool:
        if self.selector.best.kind == NO_MOVE:
            return False
        if self.selector.audits:
            self.selector.audit()
        if self.selector.best_delta < 0:
            self.move_odds.credit(self.selector.best.kind)
        self.state.make(self.selector.best)
        self.selector.forbid_return(self.selector.now + 1 + tenure)
        return True

    def kick(self, moves: int) -> None:
        """Move so many leaves, drawn at random: each the cheapest way, gain or loss, or else any way."""
        mode = self.selector.mode
        for _ in range(moves):
            self.selector.mode = mode if self.random.below(2) else UNIFORM
            self.selector.begin()
            self.explore(self.random.below(self.graph.leaves), 0)
            self.take_best(moves)
            if self.worker.stop[0]:
                break
        self.selector.mode = mode

    def cost_unit(self) -> float:
        """The weight that makes a typical move's change in cost count as 1. It is measured once."""
        if self.worker.cost_unit:
            return self.worker.cost_unit
        weight, floor, mode = self.selector.cost_weight, self.selector.floor, self.selector.mode
        self.selector.floor, self.selector.mode = LOWEST, PLAIN
        total, samples = 0, 0
        for _ in range(_COST_SAMPLES):
            self.selector.cost_weight = 0
            self.selector.begin()
            self.candidates.begin(1)
            self.trace_cost()
            self.explore_candidates()
            if self.selector.best.kind != NO_MOVE:
                self.selector.cost_weight = 1
                change = fabs(self.selector.delta_of(self.selector.best) - self.selector.best_delta)
                total += change
                samples += change > 0.5
        self.selector.cost_weight, self.selector.floor, self.selector.mode = weight, floor, mode
        self.worker.cost_unit = samples / total if samples else self.weights.unit[self.graph.cost]
        return self.worker.cost_unit
