"""Simulated annealing on the network, planned for the budget: a few short coolings, then one over all that is left."""

import math
import threading
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from esol.kernel.network.effort import Effort
from esol.kernel.network.evaluator import Evaluator
from esol.kernel.network.metropolis import Metropolis
from esol.kernel.network.penalties import Penalties
from esol.kernel.network.repertoire import proposals
from esol.kernel.network.temperatures import Temperatures
from esol.presolve.network.network import Network, build_network
from esol.presolve.network.prices import Prices, find_prices
from esol.presolve.pipeline import Plan

_FIRST_ROUND_PER_OPTION, _SHORTEST_ROUND = 1000, 4_000_000  # in work: enough to tell whether this search suits
# For a first solution with no regard to its cost: the work of its cooling, how many times that it may take, and its
# share of the budget.
_SEEKING_WORK, _MOST_SEEKING, _SEEKING_SHARE = 20_000_000, 10, 0.25
_GROWTH = 4  # of each short cooling over the last
_SHORT_SHARE = 0.1  # of the budget, that may go to short coolings
_END = 0.99  # of the budget; the portfolio's other members polish the result in the rest
_TICKS, _TICK_WORK = 300, (200_000, 2_000_000)  # changes of temperature in a cooling, and the work between two
_SAMPLES_IN_A_TICK = 4  # of the number of violations
_REVIEWS, _MOST_REVIEW_WORK = 10_000, 100_000  # of the weights in a cooling, and the work between two
_SURVEYS, _LEAST_SURVEY_WORK = 20, 5_000_000  # choices of the stages' order in a cooling, and the work between two
_SAMPLED = 8000  # moves, for the temperatures
_MOVES_PER_OPTION = 4  # roughly, counting the swaps
_REBATES = (0.1, 0.2, 0.05)  # of the prices; which is best differs by problem, so workers and coolings take turns
_LEADING, _LEVEL = 40, 1  # its claims to effort, over that of the ordinary members
_PACE_KNOWN = 0.02  # from here the last cooling's own pace tells its length
_LATE, _LATE_CLAIM = 0.3, 4  # if there is no solution by then, the others get the time to find one
_NO_SOLUTION = 2**63 - 1
_ROUNDS_ON_TRUST = 2  # they are too short to mend every constraint, so the cost that they reach counts all the same
_MOST_OF_THE_GAIN = 0.7  # it leads if it made this much of the progress during a cooling; others polish its points

_built: "WeakKeyDictionary[Plan, tuple[Network | None, Prices | None]]" = WeakKeyDictionary()
_lock = threading.Lock()


def _shared_network(worker: Any) -> tuple[Network | None, Prices | None]:
    with _lock:
        if worker.plan not in _built:
            network = build_network(worker.plan, worker.is_stopped)
            _built[worker.plan] = network, network and find_prices(network, worker.is_stopped)
        return _built[worker.plan]


class Cooling:
    """The engine only judges the solutions that this hands over. `claim` is 0 if the plan has no network."""

    def __init__(self, worker: Any) -> None:
        self._worker, self.claim = worker, 0
        network, self._prices = _shared_network(worker)
        if network is None:
            return
        self._network, evaluator = network, Evaluator(network)
        self.metropolis = Metropolis(evaluator, worker.random, network)
        self._effort = Effort(
            self.metropolis, list(proposals(evaluator, worker.random, network, self._prices).values())
        )
        self._penalties = Penalties(self.metropolis, network, self._prices)
        self._rounds, self._known = 0, math.inf
        self._length = max(_SHORTEST_ROUND, _FIRST_ROUND_PER_OPTION * len(network.options))
        self.claim = self._earned = _LEADING if self._effort.proposals else 0

    def resume(self) -> None:
        if self.claim and not self._rounds:
            values = self._network.values_near(self._worker.state.point())
            self._known, self._first_spent = self._worker.best_known, self._spent()
            self._penalties.begin(1, _REBATES[0])
            self.metropolis.load(values if self._prices is None else self._prices.values)
            self._begin_round()
            self._is_seeking = self._known == _NO_SOLUTION and self._prices is None

    def run(self, work: int, steps: int) -> None:
        worker = self._worker
        if not self.claim:
            return
        end, last_step = worker.engine.work + work, worker.steps + steps
        while worker.engine.work < end and worker.steps < last_step and not worker.is_stopped():
            self._tick(last_step - worker.steps)
            if self.metropolis.best_cost <= worker.goal:
                break
        if self.metropolis.best_cost < worker.best_known:
            worker.state.jump(self._network.cells.point_of(self.metropolis.best_values(), worker.plan))

    def _spent(self) -> float:
        spent: float = self._worker.budget.spent(self._worker.steps)
        return spent

    def _begin_round(self) -> None:
        metropolis, spent = self.metropolis, self._spent()
        self._began, self._began_spent, self._is_last = metropolis.work, spent, False
        if self._rounds:
            self._length *= _GROWTH
            pace = (spent - self._first_spent) / metropolis.work  # 0 if there is no limit
            self._is_last = spent < _END and spent - self._first_spent + pace * self._length > _SHORT_SHARE
            self._length = int((_END - spent) / pace) + 1 if self._is_last else self._length
        rebate = _REBATES[(self._rounds + self._worker.index) % len(_REBATES)]
        if not self._rounds:  # the weights follow the temperatures, which in turn need some weights
            self._penalties.begin(self._measure().hot, rebate)
        self._temperatures = self._measure()
        self._penalties.begin(self._temperatures.hot, rebate)
        self._rounds, self._next_survey = self._rounds + 1, metropolis.work

    def _measure(self) -> Temperatures:
        small = [proposal for proposal in self._effort.proposals if proposal.is_small]
        violation, _, cost, _, _ = np.concatenate(
            [self.metropolis.survey(each, _SAMPLED // len(small)) for each in small]
        ).T
        return Temperatures(cost, cost + violation, _MOVES_PER_OPTION * len(self._network.options))

    def _progress(self) -> float:
        if self._is_last:
            return (self._spent() - self._began_spent) / (_END - self._began_spent)
        return float(self.metropolis.work - self._began) / self._length

    def _tick(self, steps: int) -> None:
        metropolis, began = self.metropolis, self.metropolis.work
        if self._is_seeking:
            self._seek(steps)
            return
        if self._progress() >= 1:
            self._judge()
            self._begin_round()
        progress = min(1.0, self._progress())
        if self._is_last and progress > _PACE_KNOWN:
            self._length = int((metropolis.work - self._began) / progress)
        is_late = self._is_last and progress > _LATE and self._worker.best_known == _NO_SOLUTION
        self.claim = min(self._earned, _LATE_CLAIM) if is_late else self._earned
        metropolis.temperature, metropolis.horizon = self._temperatures.at(progress), self._length // _SURVEYS
        metropolis.review_period = max(len(self._network.options), min(self._length // _REVIEWS, _MOST_REVIEW_WORK))
        if metropolis.work >= self._next_survey:
            self._next_survey = metropolis.work + max(_LEAST_SURVEY_WORK, self._length // _SURVEYS)
            self._effort.order_stages()
        work, taken, violations = int(np.clip(self._length // _TICKS, *_TICK_WORK)), 0, 0
        for _ in range(_SAMPLES_IN_A_TICK):
            taken += metropolis.run(
                self._effort.proposals, self._effort.odds, work // _SAMPLES_IN_A_TICK, steps - taken
            )
            violations += metropolis.violations
        self._penalties.steer(progress, violations / _SAMPLES_IN_A_TICK)
        self._worker.charge(metropolis.work - began, taken, self._effort.review())

    def _seek(self, steps: int) -> None:
        """Any solution comes first. If that takes long, there is no time left for short coolings."""
        metropolis, began = self.metropolis, self.metropolis.work
        self._penalties.seek_any_solution(min(1.0, metropolis.work / _SEEKING_WORK))
        metropolis.review_period, metropolis.horizon = len(self._network.options), self._length
        taken = metropolis.run(self._effort.proposals, self._effort.odds, _TICK_WORK[0], steps)
        self._worker.charge(metropolis.work - began, taken, self._effort.review())
        if metropolis.best_cost < math.inf or (
            metropolis.work > _MOST_SEEKING * _SEEKING_WORK or self._spent() - self._first_spent > _SEEKING_SHARE
        ):
            self._is_seeking, self._rounds = False, int(self._spent() - self._first_spent > _SHORT_SHARE / 2)
            self._begin_round()

    def _judge(self) -> None:
        own, best = self.metropolis.best_cost, self._worker.best_known
        if self.metropolis.violations and self._rounds <= _ROUNDS_ON_TRUST:
            own = min(own, self.metropolis.cost)
        has_led = own <= best or self._known - own > _MOST_OF_THE_GAIN * (self._known - best)
        self._earned = _LEADING if has_led and not self._is_last else _LEVEL
        if self._is_last:
            self._length, self._first_spent = _SHORTEST_ROUND, self._spent()
