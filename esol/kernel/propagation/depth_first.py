"""Fixes a variable, propagates, and goes on; learns from a dead end and backs up; and now and then starts again."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, clamp
from cython.cimports.esol.kernel.propagation.depth_first import EXHAUSTED, FOUND, SEARCHING, STUCK
from cython.cimports.esol.kernel.propagation.learner import Learner
from cython.cimports.esol.kernel.propagation.propagator import CONTRADICTED, SETTLED, UNFINISHED
from cython.cimports.esol.kernel.propagation.records import always, literal_of
from cython.cimports.esol.kernel.propagation.relaxation import Relaxation

from esol.dag.advice import Pick

_WORK_IN_A_STEP = cython.declare(cython.int, 100_000)  # so that a step ends within a millisecond
_CONFLICTS_IN_A_RUN = cython.declare(cython.int, 50)  # times the Luby sequence
_LEARNT_AT_FIRST = cython.declare(cython.int, 3000)  # clauses, before half are forgotten
_MORE_LEARNT = cython.declare(cython.int, 200)  # after each time
_WIDEST_STEPPED = cython.declare(cython.int, 8)  # a wider domain may be halved, and not tried value by value
_NARROWEST = cython.declare(cython.int, Pick.NARROWEST)
_LOWEST = cython.declare(cython.int, Pick.LOWEST)
_HIGHEST = cython.declare(cython.int, Pick.HIGHEST)


def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, and so on, from the index 1."""
    while True:
        length = 1
        while length < index:
            length = 2 * length + 1
        if length == index:
            return (length + 1) >> 1
        index -= length >> 1


class DepthFirst:
    """It decides on the most active variable, if it `follows_conflicts`, and otherwise on the next leaf in `order`.

    Before anything else it tries for a cost of `aim`, so that a large cost need not fall a unit at a time.
    """

    def __init__(self, model: Any, random: Any) -> None:
        network, program = model.network, model.program
        self.learner, self.random, self.terms = Learner(network), random, program.terms.size
        self.subject, self.tested, self.cost_side = network.subject, network.tested, 2 * program.cost + 3
        self.natural, self.is_wide = model.natural, model.is_wide
        self.given_order, self.given_value, self.rule_of, self.run_end = model.branching
        self.order, self.point = np.array(self.given_order), np.zeros(program.leaves, np.int64)
        self.most_learnt, self.aim = _LEARNT_AT_FIRST, HIGHEST
        if model.inequalities is not None:
            noise = self.random.fractions(len(model.inequalities.variables))
            self.relaxation = Relaxation(self.learner, model.inequalities, np.asarray(network.bound), noise)
        for variable in range(network.variables):
            is_leaf = variable <= self.point.shape[0]
            self.learner.agenda.eagerness[variable] = is_leaf or self.learner.width(2 * variable) == 1

    def begin(self) -> None:
        """Go back to the root, with the shortest runs."""
        self.learner.backtrack(0)
        self.restarts, self.restart_at = 1, self.learner.conflicts + _CONFLICTS_IN_A_RUN

    def prefer_natural(self, noise: float) -> None:
        """Prefer what the cost or the constraints press each variable to, or at this rate any value."""
        for variable in range(self.natural.shape[0]):
            self.learner.preferred[variable] = self.natural[variable]
        for variable in range(1, self.point.shape[0] + 1 if noise else 0):
            if self.learner.width(2 * variable) and self.random.fraction() < noise:
                drawn = self.random.below(self.learner.width(2 * variable) + 1)
                self.learner.preferred[variable] = self.learner.bound[2 * variable] + drawn
        self.learner.work += self.natural.shape[0] >> 2

    def prefer_point(self, engine: Any) -> None:
        for term in range(self.terms):
            self.learner.preferred[term + 1] = engine.value(term)
        for variable in range(self.terms + 1, self.natural.shape[0]):
            subject = self.subject[variable]
            self.learner.preferred[variable] = subject and self.learner.preferred[subject] == self.tested[variable]
        self.learner.work += self.natural.shape[0]

    def order_as_given(self) -> None:
        for at in range(self.order.shape[0]):
            self.order[at] = self.given_order[at]
        self.is_annotated = True

    def shuffle(self) -> None:
        """Those that are fixed need no place, so they stay where they are."""
        count = 0
        for at in range(self.order.shape[0]):
            variable = self.order[at]
            if self.learner.width(2 * variable):
                other = self.random.below(count + 1)
                self.order[at] = self.order[count]
                self.order[count] = self.order[other]
                self.order[other], count = variable, count + 1
        self.is_annotated = False
        self.learner.work += self.order.shape[0] + 3 * count

    def weigh_wide_leaves(self, eagerness: float) -> None:
        """A start time takes part in most conflicts, but it is better to decide the order of the tasks first."""
        for leaf in range(self.point.shape[0]):
            if self.is_wide[leaf]:
                self.learner.agenda.eagerness[leaf + 1] = eagerness

    def demand(self, cost: int) -> None:
        """From now on, only solutions that cost no more."""
        self.learner.assume(literal_of(self.cost_side, -cost))

    def step(self) -> int:
        """When one is FOUND, it is in `point`."""
        if self.learner.is_refuted:
            return EXHAUSTED
        outcome = self.learner.propagate(_WORK_IN_A_STEP)
        if outcome == SETTLED and self.uses_relaxation:
            outcome = self.relaxation.tighten(_WORK_IN_A_STEP)
        if self.learner.is_full:
            if not self.learner.level:
                return STUCK
            self.learner.backtrack(0)
            self.learner.conflicts += 1
            self.shuffle()
            self.prefer_natural(0.5)
        elif outcome == CONTRADICTED:
            if self.learner.is_crowded() and self.learner.level:
                self.learner.backtrack(0)
            else:
                self.learner.learn()
        elif outcome != UNFINISHED:
            if self.learner.conflicts >= self.restart_at or self.learner.is_crowded():
                self._restart()
                return SEARCHING
            decision = self._decision()
            if not decision.side:
                for leaf in range(self.point.shape[0]):
                    self.point[leaf] = self.learner.bound[2 * leaf + 2]
                return FOUND
            self.learner.decide(decision)
        return SEARCHING

    def _restart(self) -> None:
        self.learner.backtrack(0)
        self.restarts += 1
        self.restart_at = self.learner.conflicts + _CONFLICTS_IN_A_RUN * luby(self.restarts)
        if self.aim != HIGHEST:
            self.aim += (1 - self.learner.bound[self.cost_side] - self.aim) >> 1
        if self.learner.learnt > self.most_learnt or self.learner.is_crowded():
            self.learner.forget(False)
            self.most_learnt += _MORE_LEARNT

    def _decision(self) -> Any:
        """A literal that neither holds nor fails, or `always` if every leaf is fixed."""
        if not self.learner.level and self.aim != HIGHEST:
            aim = literal_of(self.cost_side, -self.aim)
            if not self.learner.holds(aim) and not self.learner.fails(aim):
                return aim
        if self.uses_relaxation:
            rounding = self.relaxation.branch(0.2 + 0.6 * self.random.fraction())
            if rounding.side:
                return rounding
        level = cython.address(self.learner.levels[self.learner.level])
        cursor = level.cursor if self.learner.level else 0
        self.learner.work += 12 - (cursor >> 2)
        while cursor < self.order.shape[0] and not self.learner.width(2 * self.order[cursor]):
            cursor += 1
        level.cursor = cursor
        self.learner.work += cursor >> 2
        if cursor == self.order.shape[0]:
            return always()
        while self.follows_conflicts and self.learner.agenda.size:
            variable = self.learner.agenda.heap[0]
            if self.learner.width(2 * variable):
                return self._toward(variable, self.learner.preferred[variable])
            self.learner.agenda.pop()
            self.learner.work += 16
        if self.is_annotated and not self.follows_conflicts:
            cursor = self._by_rule(cursor)
            return self._toward(self.order[cursor], self.given_value[cursor])
        return self._toward(self.order[cursor], self.learner.preferred[self.order[cursor]])

    def _by_rule(self, cursor: int) -> int:
        """The place of the best open variable, in a run that the model says how to pick from."""
        rule, best = self.rule_of[cursor], HIGHEST
        if rule != _NARROWEST and rule != _LOWEST and rule != _HIGHEST:
            return cursor
        self.learner.work += self.run_end[cursor] - cursor
        for at in range(cursor, self.run_end[cursor]):
            side = 2 * self.order[at]
            merit = self.learner.width(side) if rule == _NARROWEST else self.learner.bound[side + (rule == _HIGHEST)]
            if merit < best and self.learner.width(side):
                cursor, best = at, merit
        return cursor

    def _toward(self, variable: int, value: int) -> Any:
        low, high = self.learner.bound[2 * variable], -self.learner.bound[2 * variable + 1]
        value = clamp(value, low, high)
        if self.halves and high - low > _WIDEST_STEPPED:
            middle = low + ((high - low) >> 1)
            return literal_of(2 * variable + 1, -middle) if value <= middle else literal_of(2 * variable, middle + 1)
        return literal_of(2 * variable, value) if value > low else literal_of(2 * variable + 1, -value)
