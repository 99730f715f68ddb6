"""Tightens bounds until nothing more follows, and says afterwards why any of them had to rise."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.network import Network
from cython.cimports.esol.kernel.propagation.propagator import CONTRADICTED, END, IDLE, SETTLED, UNFINISHED
from cython.cimports.esol.kernel.propagation.records import at_least, literal_of, negation
from cython.cimports.esol.kernel.propagation.rules import Rules
from cython.cimports.esol.kernel.propagation.trail import BY_CLAUSE, BY_OPTIONS, BY_SLACK, BY_SUMMAND, CITED

from esol.kernel.propagation.network import LITERAL

_LONGEST_QUICK = cython.declare(cython.int, 4)  # a linear with more summands waits for the short ones, as rules do


class Propagator(Rules):
    """The events before `head` are counted in the slacks. It `is_refuted` once the root is contradicted."""

    def __init__(self, network: Any) -> None:
        Rules.__init__(self, network)
        source = cython.cast(Network, network)
        self.linears, self.summands = network.as_arrays()[1].copy(), source.summands
        self.uses, self.use_start, self.linear_count = source.uses, source.use_start, source.linear_count
        self.following = np.full(source.linear_count + source.rule_count, IDLE, np.int32)
        self.premises = np.empty(len(self.bound) + source.summand_count + 2 * source.option_count + 8, LITERAL)
        self.queue_first[0] = self.queue_first[1] = END
        for constraint in range(self.following.shape[0]):
            self._enqueue(constraint, constraint >= self.linear_count)
        clause = 0
        while clause < self.end:
            self.is_refuted |= not self.attach(clause)
            clause += self.literals[clause].side + 1

    def _enqueue(self, constraint: int, is_slow: bool) -> None:
        if self.following[constraint] != IDLE:
            return
        if self.queue_first[is_slow] == END:
            self.queue_first[is_slow] = constraint
        else:
            self.following[self.queue_last[is_slow]] = constraint
        self.queue_last[is_slow], self.following[constraint] = constraint, END

    def dequeue(self) -> int:
        queue = 1 if self.queue_first[0] == END else 0
        constraint = self.queue_first[queue]
        if constraint != END:
            self.queue_first[queue] = self.following[constraint]
            self.following[constraint] = IDLE
        return constraint

    def propagate(self, work: int) -> int:
        """It stops after about so much work, and can then go on."""
        work += self.work
        while self.work < work and not self.is_full:
            if self.head < self.size:
                event = cython.address(self.events[self.head])
                self.head += 1
                self._wake(event.side, event.bound - event.old)
                if not self.visit_clauses(event.side, event.old, event.bound):
                    return CONTRADICTED
                continue
            if not self.level:
                self.settle_root()
                self.head = 0
            constraint = self.dequeue()
            if constraint == END:
                return SETTLED
            if constraint < self.linear_count:
                if not self._apply_linear(constraint):
                    return CONTRADICTED
            elif not self.apply_rule(constraint - self.linear_count):
                return CONTRADICTED
        return UNFINISHED

    def _wake(self, side: int, rise: int) -> None:
        first, end = self.use_start[side], self.use_start[side + 1]
        self.work += 10 + 2 * (end - first)
        for at in range(first, end):
            constraint = self.uses[at].constraint
            if constraint >= self.linear_count:
                self._enqueue(constraint, True)
                continue
            linear = cython.address(self.linears[constraint])
            linear.slack -= self.uses[at].coef * rise
            if linear.slack < linear.span and (
                self.holds(linear.guard) or (linear.slack < 0 and not self.fails(linear.guard))
            ):
                self._enqueue(constraint, linear.count > _LONGEST_QUICK and linear.slack >= 0)

    def _apply_linear(self, number: int) -> bool:
        linear = cython.address(self.linears[number])
        slack, at = linear.slack, linear.first
        self.work += 5
        if slack < 0:
            return self.tighten(negation(linear.guard), BY_SLACK, number)
        if not self.holds(linear.guard):
            return True
        while at < linear.first + linear.count and self.summands[at].span > slack:
            side, coef = self.summands[at].side, self.summands[at].coef
            if coef * self.width(side) > slack:
                # A side and its opposite may both be summands. The slack is then out of date, and the linear is queued.
                latest = self.latest[side]
                if latest < self.head:
                    room = slack if coef == 1 else slack // coef
                    self.tighten(literal_of(side ^ 1, -self.bound[side] - room), BY_SUMMAND, at)
            at += 1
        self.work += at - linear.first
        return True

    def premise(self, literal: Any) -> None:
        if literal.bound > self.root_bound[literal.side]:
            self.premises[self.premise_count] = literal
            self.premise_count += 1

    def explain(self, event: Any, needed: int, position: int) -> None:
        """List as `premises` some literals that held before a position, and give the event's side the needed bound."""
        self.premise_count, reason = 0, event.reason
        if event.cause == BY_CLAUSE:
            for at in range(reason + 1, reason + 1 + self.literals[reason].side):
                if self.literals[at].side != event.side:
                    self.premise(negation(self.literals[at]))
        elif event.cause == CITED:
            for at in range(reason + 1, reason + 1 + self.citations[reason].side):
                self.premise(self.citations[at])
        elif event.cause == BY_SLACK:
            self._explain_linear(cython.address(self.linears[reason]), -1, 0, position)
        elif event.cause == BY_SUMMAND:
            linear = cython.address(self.linears[self.summands[reason].linear])
            self.premise(linear.guard)
            self._explain_linear(linear, reason, self.summands[reason].coef * (1 - needed), position)
        elif event.cause == BY_OPTIONS:
            for at in range(self.rules[reason].first, self.rules[reason].first + self.rules[reason].count):
                high = at_least(self.options[at].value, needed)
                is_high = self.bound_before(high.side, position) >= high.bound
                self.premise(high if is_high else negation(self.options[at].chosen))
            self.work += self.rules[reason].count
        self.work += 4 + self.premise_count

    def _explain_linear(self, linear: Any, without: int, surplus: int, position: int) -> None:
        """Why the other summands and the surplus pass the limit. What is to spare weakens the narrowest premises."""
        surplus -= linear.limit + 1
        for at in range(linear.first, linear.first + linear.count):
            if at != without:
                surplus += self.summands[at].coef * self.bound_before(self.summands[at].side, position)
        for at in range(linear.first + linear.count - 1, linear.first - 1, -1):
            side, coef = self.summands[at].side, self.summands[at].coef
            if at != without and self.latest[side] >= 0:
                bound = self.bound_before(side, position)
                spared = min(surplus // coef, bound - self.root_bound[side]) if surplus >= coef else 0
                surplus -= spared * coef
                self.premise(literal_of(side, bound - spared))
        self.work += 2 * linear.count
