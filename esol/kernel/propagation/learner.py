"""Learns a clause from each contradiction, at its first unique implication point, and backs up as far as that asks."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.agenda import Agenda
from cython.cimports.esol.kernel.propagation.propagator import END, Propagator
from cython.cimports.esol.kernel.propagation.records import literal_of, negation
from cython.cimports.esol.kernel.propagation.trail import BY_CLAUSE, BY_SLACK, BY_SUMMAND, DECIDED

_LONGEST_REASON_TRIED = cython.declare(cython.int, 32)  # to drop a literal from a learnt clause; longer ones seldom do
_CLAIM_OF_A_UNIT = cython.declare(cython.int, 40_000)  # a clause of n literals outlasts its last use by 1/n of this


class Learner(Propagator):
    """`preferred` has a value for each variable: while it `saves_values`, the last that the variable was fixed at."""

    def __init__(self, network: Any) -> None:
        Propagator.__init__(self, network)
        self.agenda, self.preferred = Agenda(network.variables), np.zeros(network.variables, np.int64)
        self.earlier, self.place = np.empty(len(self.events), np.int32), np.zeros(len(self.bound), np.int32)
        self.saved_bound, self.saved_slack = np.empty(len(self.bound), np.int64), np.empty(self.linear_count, np.int64)

    def backtrack(self, level: int) -> None:
        if level >= self.level:
            return
        start = self.levels[level + 1].events
        for at in range(self.size - 1, start - 1, -1):
            event = cython.address(self.events[at])
            side = event.side
            if not self.width(side):
                self.agenda.offer(side >> 1)
                if self.saves_values:
                    self.preferred[side >> 1] = self.bound[side & ~1]
            if at < self.head:
                for use in range(self.use_start[side], self.use_start[side + 1]):
                    if self.uses[use].coef:
                        self.linears[self.uses[use].constraint].slack += self.uses[use].coef * (event.bound - event.old)
            self.bound[side], self.latest[side] = event.old, event.previous
        self.size = self.head = start
        self.cited, self.level, self.is_full = self.levels[level + 1].citations, level, False
        while self.dequeue() != END:
            pass

    def assume(self, literal: Any) -> None:
        """Make a literal hold from the root on."""
        if literal.bound > self.root_bound[literal.side]:
            self.backtrack(0)
            self.is_refuted |= not self.tighten(literal, DECIDED, 0)

    def learn(self) -> None:
        """Deal with the `failure`."""
        self.conflicts += 1
        level = 0
        if self.level:
            self.explain(cython.address(self.failure), self.failure.bound, self.size)
            self.premise(negation(literal_of(self.failure.side, self.failure.bound)))
            for k in range(self.premise_count):
                level = max(level, self.events[self.event_of(self.premises[k])].level)
        self.backtrack(level)
        if not level:
            self.is_refuted = True
            return
        self.earlier_count = self.open_count = 0
        position = self.size
        while True:
            self._note_premises()
            position -= 1
            while not self.events[position].seen:
                position -= 1
            event = cython.address(self.events[position])
            event.seen, self.open_count = False, self.open_count - 1
            if not self.open_count:
                break
            if event.cause == BY_CLAUSE and event.reason >= self.given_end:
                self._honour(event.reason)
            self.explain(event, event.needed, position)
        self._add_learnt(position)
        self.agenda.decay()

    def _note_premises(self) -> None:
        self.work += 8 * self.premise_count
        for k in range(self.premise_count):
            position = self.event_of(self.premises[k])
            event = cython.address(self.events[position])
            if event.seen:
                event.needed = max(event.needed, self.premises[k].bound)
                continue
            event.seen, event.needed = True, self.premises[k].bound
            self.agenda.bump(event.side >> 1, self.agenda.eagerness[event.side >> 1])
            if event.level == self.level:
                self.open_count += 1
            else:
                self.earlier[self.earlier_count] = position
                self.earlier_count += 1

    def _is_implied(self, position: int) -> bool:
        """Whether the event follows from others that the clause names."""
        event = cython.address(self.events[position])
        if event.cause == BY_CLAUSE:
            length = self.literals[event.reason].side
        elif event.cause == BY_SUMMAND or event.cause == BY_SLACK:
            length = self.linears[event.reason if event.cause == BY_SLACK else self.summands[event.reason].linear].count
        else:
            return False
        if length > _LONGEST_REASON_TRIED:
            return False
        self.explain(event, event.needed, position)
        for k in range(self.premise_count):
            other = cython.address(self.events[self.event_of(self.premises[k])])
            if not other.seen or other.needed < self.premises[k].bound:
                return False
        return True

    def _add_learnt(self, position: int) -> None:
        """The clause denies the event at the position, or one of the earlier ones. Each side stands in it once."""
        clause, size, level = self.end, 1, 0
        asserted = negation(literal_of(self.events[position].side, self.events[position].needed))
        self.literals[clause + 1], self.place[asserted.side] = asserted, clause + 1
        for k in range(self.earlier_count):
            event = cython.address(self.events[self.earlier[k]])
            if self._is_implied(self.earlier[k]):
                continue
            literal, known = negation(literal_of(event.side, event.needed)), self.place[event.side ^ 1]
            if clause < known <= clause + size and self.literals[known].side == literal.side:
                self.literals[known].bound = min(self.literals[known].bound, literal.bound)
            else:
                size += 1
                self.literals[clause + size], self.place[literal.side] = literal, clause + size
        for k in range(self.earlier_count):
            self.events[self.earlier[k]].seen = False
        for at in range(clause + 2, clause + size + 1):  # the second watch is on the literal that failed last
            literal = self.literals[at]
            failed_at = self.events[self.event_of(negation(literal))].level
            if failed_at > level:
                level, self.literals[at] = failed_at, self.literals[clause + 2]
                self.literals[clause + 2] = literal
        self.backtrack(level)
        if size > 1:
            self.literals[clause] = literal_of(size, 0)
            self._honour(clause)
            self.attach(clause)
            self.end, self.learnt = clause + size + 1, self.learnt + 1
        self.tighten(asserted, BY_CLAUSE if size > 1 else DECIDED, clause)

    def _honour(self, clause: int) -> None:
        self.literals[clause].bound = self.conflicts + _CLAIM_OF_A_UNIT // self.literals[clause].side

    def save_root(self) -> None:
        """The root must have settled."""
        for side in range(self.bound.shape[0]):
            self.saved_bound[side] = self.bound[side]
        for linear in range(self.linear_count):
            self.saved_slack[linear] = self.linears[linear].slack

    def restore_root(self) -> None:
        """Take back all that was assumed, and learnt, since the root was saved."""
        self.backtrack(0)
        self.settle_root()
        self.forget(True)
        while self.dequeue() != END:
            pass
        for side in range(self.bound.shape[0]):
            self.bound[side] = self.root_bound[side] = self.saved_bound[side]
        for linear in range(self.linear_count):
            self.linears[linear].slack = self.saved_slack[linear]
        self.head, self.is_refuted, self.is_full = 0, False, False
        self.levels[0].cursor = 0
        self.work += self.bound.shape[0] // 2 + self.linear_count
