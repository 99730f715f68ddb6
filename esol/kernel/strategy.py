"""What all the searches have in common."""

from typing import Any

import cython
from cython.cimports.esol.kernel.bit_moves import BitMoves
from cython.cimports.esol.kernel.kinds import Kinds
from cython.cimports.esol.kernel.native import BIT, BOTH, BUCKET, HINGE, LOWEST, MIN, NO_MOVE, NONZERO, POSITIVE, ZERO
from cython.cimports.esol.kernel.picker import BLIND, PLAIN
from cython.cimports.esol.kernel.pool_moves import PoolMoves
from cython.cimports.esol.kernel.scalar_moves import ScalarMoves
from cython.cimports.libc.math import INFINITY, fabs


class Strategy:
    """A subclass writes `step`, which must end soon even if no move is legal.

    It writes `resume` too, if it keeps anything that another strategy's turn could outdate. `breadth` is how many
    alternatives are tried for one leaf, and `eagerness` how readily the dearer kinds of move are.
    """

    def __init__(self, walker: Any, breadth: int, eagerness: float) -> None:
        self.walker, self.breadth, self.gap, self.floor = walker, breadth, 1, LOWEST
        self.engine, self.position, self.picker = self.walker.engine, self.walker.position, self.walker.picker
        self.blame, self.weights, self.chance = self.walker.blame, self.walker.weights, self.walker.chance
        self.graph = self.engine.graph
        self.kinds = Kinds(self.picker, self.chance, eagerness)
        self.bit_moves = BitMoves(self.picker, self.kinds, self.walker.neighbours, breadth)
        self.scalar_moves = ScalarMoves(self.picker, self.kinds, self.walker.neighbours, breadth)
        self.pool_moves = PoolMoves(self.picker, self.kinds, breadth)

    def resume(self) -> None:
        self.kinds.begin()
        self.picker.mode, self.picker.aspires, self.picker.aspiration = PLAIN, False, -INFINITY
        self.picker.cost_weight, self.picker.floor = 0, LOWEST
        self.picker.patience, self.picker.effort = 8 * self.breadth, 16 * self.breadth
        self.picker.now += 1 << 20  # whatever was tabu is so no longer

    def step(self) -> None:
        pass

    def run(self, work: int, steps: int) -> None:
        """Search for about so much work, and at most so many steps."""
        with cython.nogil:
            self._run(self.engine.work + work, self.walker.steps + steps)

    def _run(self, work: int, steps: int) -> None:
        while True:
            if not self.position.best_penalty:
                self.walker.best_known = min(self.walker.best_known, self.position.best_cost)
            if self.walker.best_known <= self.walker.goal or self.walker.stop[0] or self.walker.is_exhausted:
                return
            if self.engine.work >= work or self.walker.steps >= steps:
                return
            self.walker.steps += 1
            self.picker.now += 1
            self.engine.work += 8
            self.step()

    def explore(self, leaf: int, wish: int) -> None:
        """Offer the picker the moves that change a leaf."""
        if leaf < self.graph.bits:
            self.bit_moves.explore(leaf)
        elif self.position.pool_of[leaf] >= 0:
            self.pool_moves.explore(leaf, wish)
        else:
            self.scalar_moves.explore(leaf, wish)

    def explore_culprits(self) -> None:
        """With no culprit, any leaf will do."""
        if not self.blame.count:
            self.explore(self.chance.below(self.graph.leaves), 0)
        at = self.chance.below(self.blame.count)
        for _ in range(self.blame.count):
            self.explore(self.blame.culprits[at].term, self.blame.culprits[at].change)
            if self.picker.is_content() or self.walker.stop[0]:
                return
            at = at + 1 if at + 1 < self.blame.count else 0

    def trace_cost(self) -> int:
        """Blame one of the cost's inputs that could be lower, and return its position; or -1."""
        first, count = self.graph.first[self.graph.cost], self.graph.count[self.graph.cost]
        known = self.blame.count
        for _ in range(min(4 * count, 256)):
            at = first + self.chance.below(count)
            self.blame.trace(self.graph.child[at], -1 if self.graph.coef[at] > 0 else 1)
            if self.blame.count > known:
                return at
        return -1

    def demand_better(self) -> None:
        """Make a cost above the floor weigh like a violated root. The floor sinks faster while it is being met."""
        if not self.is_optimising():
            return
        self.waited += 1
        if not self.engine.violations and self.position.cost <= self.floor:
            self.waited, self.gap = 0, self.gap * (1 if self.gap >> 40 else 2)
        elif self.waited > 256 + 8 * self.graph.leaves:
            self.waited, self.gap = 0, (self.gap + 1) >> 1
        self.picker.floor = self.floor = max(self.walker.best_known - self.gap, self.walker.goal)
        self.picker.cost_weight = self.cost_unit() * (1 + self.cost_raises)

    def raise_cost(self, part: int) -> None:
        """Raise the input of the cost that was to blame or, if that is a maximum, one of the terms that attain it."""
        self.cost_raises += 0.25
        if part < 0:
            return
        term, step = self.graph.child[part], self.cost_unit() * self.graph.coef[part]
        if self.graph.op[term] == MIN and step < 0:
            count, start = self.graph.count[term], self.chance.below(self.graph.count[term])
            for k in range(count):
                at = self.graph.first[term] + (start + k) % count
                if self.engine.input(at) == self.engine.nodes[term].value:
                    self._raise_part(self.graph.child[at], step * self.graph.coef[at])
                    break
        elif term >= self.graph.leaves and self._raise_part(term, step):
            self.cost_raises += 1.0 / self.graph.count[self.graph.cost] - 0.25

    def _raise_part(self, term: int, step: float) -> bool:
        """A bit or a bypassed term has no weight of its own, and a root's is not the cost's to raise."""
        if self.graph.op[term] in (BIT, BOTH, BUCKET) or self.graph.weight[term]:
            return False
        op, total, unit = self.graph.op[term], self.engine.nodes[term].total, self.weights.unit[term]
        is_step = op in (POSITIVE, ZERO, NONZERO) or (op == HINGE and step < 0)
        if is_step and not self.engine.nodes[term].weight:
            self.engine.nodes[term].slope = 1
        if not self.engine.leans(term):
            self.weights.add(term, step, 1)
            return True
        # A step gives no sign of getting closer, so press on its total, and the harder the nearer it is to the edge.
        edge = 1 if step < 0 and op in (POSITIVE, HINGE) else 0
        if total != edge:
            distance = max(1.0, fabs(total - edge) * unit)
            self.weights.add(term, fabs(step) * (unit if total > edge else -unit), 1 / distance)
        return True

    def take_best(self, tenure: int) -> bool:
        if self.picker.best.kind == NO_MOVE:
            return False
        if self.picker.audits:
            self.picker.audit()
        if self.picker.best_price < 0:
            self.kinds.credit(self.picker.best.kind)
        self.position.make(self.picker.best)
        self.picker.bar_return(self.picker.now + 1 + tenure)
        return True

    def kick(self, moves: int) -> None:
        """Move so many leaves, drawn at random: each the cheapest way, gain or loss, or else any way."""
        mode = self.picker.mode
        for _ in range(moves):
            self.picker.mode = mode if self.chance.below(2) else BLIND
            self.picker.begin()
            self.explore(self.chance.below(self.graph.leaves), 0)
            self.take_best(moves)
            if self.walker.stop[0]:
                break
        self.picker.mode = mode

    def cost_unit(self) -> float:
        """The weight that makes a typical move's change in cost count as 1. It is measured once."""
        if self.walker.cost_unit:
            return self.walker.cost_unit
        weight, floor, mode = self.picker.cost_weight, self.picker.floor, self.picker.mode
        self.picker.floor, self.picker.mode = LOWEST, PLAIN
        total, samples = 0, 0
        for _ in range(24):
            self.picker.cost_weight = 0
            self.picker.begin()
            self.blame.begin(1)
            self.trace_cost()
            self.explore_culprits()
            if self.picker.best.kind != NO_MOVE:
                self.picker.cost_weight = 1
                change = fabs(self.picker.price_of(self.picker.best) - self.picker.best_price)
                total += change
                samples += change > 0.5
        self.picker.cost_weight, self.picker.floor, self.picker.mode = weight, floor, mode
        self.walker.cost_unit = samples / total if samples else self.weights.unit[self.graph.cost]
        return self.walker.cost_unit
