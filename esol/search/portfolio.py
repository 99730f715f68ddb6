"""One worker's search: strategies take turns, and those that do well get more of them.

Turns are measured in the kernel's count of work and never by the clock, so a seed and a step limit decide the course.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from esol.dag.ragged import Array
from esol.search.budget import Budget
from esol.search.member import Member
from esol.search.members import portfolio_members

HIGHEST = 2**63 - 1
_SHORTEST_TURN, _LONGEST_TURN = 1 << 14, 1 << 23  # in work, of which a unit is a few nanoseconds
_MOST_CREDIT = 2  # so that a run of records cannot starve the rest
_EARNED_LEAD = 0.4  # of a leader's effort, that each unit of credit wins for a member with a fixed ratio
_LEAD = 16  # how many times the effort of all the other members goes to those that lead


class Record(NamedTuple):
    """A point, with the kernel's figures for it."""

    penalty: int
    cost: int
    point: Array

    def beats(self, other: "Record | None") -> bool:
        return other is None or (self.penalty, self.cost) < (other.penalty, other.cost)


@dataclass(eq=False)
class _Arm:
    entry: Member
    strategy: Any = None
    point: Array | None = None  # where it left off, and with what weights
    weights: Any = None
    cost: int = HIGHEST  # at that point
    seen: Record | None = None  # the last best that it found or went to
    barren: int = 0  # its turns since then
    clock: float = 0.0  # its work, each turn's divided by its share at the time
    level: float | None = None  # the least penalty that it reaches in a turn, of late
    credit: float = 0.0  # the records that it has set, of late


class Portfolio:
    def __init__(self, worker: Any, search: str, budget: Budget) -> None:
        self.worker, self._budget = worker, budget
        worker.budget = budget
        plan, index = worker.plan, worker.index
        entries = [entry for entry in portfolio_members(plan, search) if entry.share or not index]
        self._arms = [_Arm(entry) for entry in entries]
        self._current: _Arm | None = None
        first = [arm for arm in self._arms if arm.entry.leads] or [arm for arm in self._arms if not arm.entry.wait]
        self._staying = first[index % len(first)]  # workers begin with different strategies
        self._is_staying = True
        self._work_of_bidders = 0  # it does not count towards another's wait
        self._usual_gain = 0.0  # the fall in cost for a unit of work, in a good turn of late
        self._shortest_turn = max(_SHORTEST_TURN, min(512 * plan.program.leaves, 1 << 21), plan.program.terms.size)
        for arm in self._arms:  # the less likely wait longer for their first turn
            arm.clock = 0.5 * self._shortest_turn / arm.entry.share if arm.entry.share else 0.0
        self._staying.strategy = self._staying.entry.build(self.worker)
        self.best = self._own_best()

    @property
    def is_done(self) -> bool:
        return bool(self.worker.is_exhausted or (not self.best.penalty and self.best.cost <= self.worker.goal))

    @property
    def is_descending(self) -> bool:
        return self._is_staying

    def _own_best(self) -> Record:
        state = self.worker.state
        return Record(state.best_penalty, state.best_cost, state.best_point())

    def learn(self, record: Record | None) -> None:
        """Hear of another worker's best."""
        if record is not None and record.beats(self.best):
            self.best = record
        if not self.best.penalty:
            self.worker.best_known = self.best.cost

    def turn(self, steps: int) -> None:
        worker, state, before = self.worker, self.worker.state, self.best
        arm = self._new_bidder() or (self._staying if self._is_staying else self._next_arm())
        began = worker.engine.work
        self._hand_over(arm)
        last_step, half = worker.steps + steps, max(self._shortest_turn, min(_LONGEST_TURN, began >> 4)) >> 1
        worker.progress = self._budget.progress(worker.steps, began)
        arm.strategy.run(half, steps)
        state.least_penalty = worker.engine.penalty  # it is judged by where it gets to, not where it was put
        worker.progress = self._budget.progress(worker.steps, worker.engine.work)
        arm.strategy.run(half, last_step - worker.steps)
        if (state.best_penalty, state.best_cost) < (before.penalty, before.cost):
            self.learn(self._own_best())
            arm.seen, arm.barren = self.best, 0
        arm.cost, arm.barren = state.cost, arm.barren + 1
        self._assess(arm, before, worker.engine.work - began)

    def _new_bidder(self) -> _Arm | None:
        """One that plans for the budget must begin as soon as its wait is over."""
        due = (arm for arm in self._arms if arm.entry.bids and arm.entry.wait <= self.worker.engine.work)
        arm = next((arm for arm in due if arm.strategy is None), None)
        if arm is not None:
            arm.clock = min(each.clock for each in self._arms)
        return arm

    def _next_arm(self) -> _Arm:
        waited = self.worker.engine.work - self._work_of_bidders
        waiting = [arm for arm in self._arms if arm.strategy is None and arm.entry.wait > waited]
        arm = min((arm for arm in self._arms if arm not in waiting), key=lambda arm: arm.clock)
        for each in waiting:  # it does not make up for the wait
            each.clock = arm.clock
        return arm

    def _is_behind(self, arm: _Arm) -> bool:
        """Whether it should leave its own point for the best."""
        if arm.seen is self.best or arm.level is None:
            return False
        if arm.entry.follows and arm.level > 4 * self.best.penalty + 16:
            return True
        # One that is mending a point cheaper than the best solution is given a few turns to finish.
        return arm.entry.follows and not self.best.penalty and (arm.cost > self.best.cost or arm.barren >= 4)

    def _hand_over(self, arm: _Arm) -> None:
        worker, leaving = self.worker, self._current
        is_behind = self._is_behind(arm)
        if is_behind:
            arm.seen, arm.barren = self.best, 0
        if arm is leaving and not is_behind:
            return
        if leaving is not None:
            leaving.point, leaving.weights = worker.state.point(), worker.weights.save()
        if arm.strategy is None:
            arm.strategy = arm.entry.build(worker)
        worker.state.conflicts = None
        if arm.weights is None:
            worker.weights.shrink(0)
        elif arm is not leaving:
            worker.weights.restore(arm.weights)
        worker.state.jump(self.best.point if is_behind or arm.point is None else arm.point)
        arm.strategy.resume()
        self._current = arm

    def _assess(self, arm: _Arm, before: Record, work: int) -> None:
        least = self.worker.state.least_penalty
        self._work_of_bidders += work * arm.entry.bids
        arm.level = least if arm.level is None else 0.7 * arm.level + 0.3 * least
        arm.credit *= 0.95 if before.penalty else 0.9
        if self.best.penalty < before.penalty:
            self._reward(arm, 0.5)
        elif not before.penalty and self.best.cost < before.cost:
            gain = (before.cost - self.best.cost) / max(work, self._shortest_turn)
            self._usual_gain = max(gain, 0.7 * self._usual_gain)
            self._reward(arm, 0.2 + gain / self._usual_gain)
        # A long first descent is not worth interrupting, except for a member that plans for the budget.
        self._staying, self._is_staying = arm, 0 < self.best.penalty < 0.98 * before.penalty
        self._is_staying &= not any(each.entry.bids and self._claim(each) > 1 for each in self._arms)
        if not self._is_staying:
            share = self._share(arm)
            arm.clock += work / share if share else math.inf

    def _reward(self, arm: _Arm, amount: float) -> None:
        for other in self._arms:
            other.credit *= 0.8
        arm.credit += amount

    def _share(self, arm: _Arm) -> float:
        """The ordinary members share by their merits. Each other member gets a multiple of what they get together."""
        if arm.entry.is_ordinary:
            return self._merit(arm)
        return self._claim(arm) * (sum(self._merit(other) for other in self._arms if other.entry.is_ordinary) or 1)

    def _claim(self, arm: _Arm) -> float:
        entry = arm.entry
        if entry.bids:
            claim: float = 1 if arm.strategy is None else arm.strategy.claim
            return claim
        leaders = [other for other in self._arms if other.entry.leads and not getattr(other.strategy, "gives_way", 0)]
        if entry.leads:  # a specialist gives way when it finds itself unfit for the model
            return _LEAD * entry.share / sum(each.entry.share for each in leaders) if arm in leaders else 1 / _LEAD
        if not entry.ratio:  # the search for a proof gets as much as all the others
            return 1 + _LEAD * bool(leaders)
        if self.best.penalty:
            return entry.ratio * (1 + _LEAD * bool(leaders))
        credit = min(arm.credit, _MOST_CREDIT)
        return entry.ratio * (1 + _LEAD * _EARNED_LEAD * credit if leaders else 0.5 + credit)

    def _merit(self, arm: _Arm) -> float:
        """With a solution, records count. Without one, so does how close to the least penalty it comes."""
        if not self.best.penalty:
            return arm.entry.share * 0.5 + 4 * min(arm.credit, _MOST_CREDIT)
        if arm.level is None:
            return arm.entry.share
        lowest = min(other.level for other in self._arms if other.level is not None)
        closeness = ((lowest + 0.5) / (arm.level + 0.5)) ** 3
        return arm.entry.share * 0.05 + (arm.entry.share + 0.25) * (1 + arm.credit) * closeness
