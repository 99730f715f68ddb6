"""Ruin and recreate, under one cooling for each round of the budget."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.judge import Judge
from cython.cimports.esol.kernel.routing.recreate import Recreate
from cython.cimports.esol.kernel.routing.routes import NEVER, Routes
from cython.cimports.esol.kernel.routing.ruin import Ruin
from cython.cimports.esol.kernel.routing.thermostat import Thermostat
from cython.cimports.esol.kernel.strategies.strategy import Strategy
from cython.cimports.libc.math import INFINITY

_HOTTEST, _COLDEST = 1.0, 0.03  # in usual rises
_RUIN_SIZE = cython.declare(cython.double, 10)  # SISR's mean number of stops
_VEHICLE_CHANGES = cython.declare(cython.int, 16)  # in a mixed fleet, one ruin in so many begins with one
_SAMPLING = cython.declare(cython.int, 16)  # one candidate in so many is finished even if hopeless, to see its rise
_FLEET_PHASE = 0.4  # the part of a round that goes to doing with fewer vehicles, where each is dear
_LATE_ADOPTION = 0.7  # by now a cooling has settled, and a better solution of another's is worth going over to
_PATIENCE = 16  # turns that come no nearer to a solution, after which the general moves get the time to find one
_BREADTH = 256  # values that are tried for a leaf that follows the routes, such as a stop's vehicle
_CANDIDATES = cython.declare(cython.int, 8)  # leaves that are traced from one violated root
_WEIGHT_STEP = cython.declare(cython.double, 1.002)  # a violation's price doubles in some 350 steps


class RuinAndRecreate(Strategy):
    """At first the tables are trusted, and the engine sees only where each turn ends and the best that it found.

    Once it disagrees with them, the model has more in it than they do, and the search `is_judged`: the engine prices
    every candidate, and for half of the effort each insertion too. If even so it finds no solution, or the model
    has other choices to make, it `gives_way` to the general moves.
    """

    def __init__(self, worker: Any, routing: Any) -> None:
        Strategy.__init__(self, worker, _BREADTH, 0)
        network, self.routing = routing.network, routing
        self.routes, self.best = Routes(network), Routes(network)
        self.ruin, self.judge = (
            Ruin(self.routes, network, self.random),
            Judge(self.state, self.routes, routing.encoding),
        )
        self.recreate = Recreate(self.ruin, self.judge, network)
        self.is_cost_exact, self.saves_vehicles = True, network.has_dear_vehicles
        self.progress, self.rival = INFINITY, (self.state.cost, self.state.point())
        self.is_other, self.stop_of, self.least_penalty = routing.is_other.view(np.uint8), routing.stop_of, NEVER
        self.thermostat = Thermostat(self.random, network.barred)
        self._rebuild()

    def resume(self) -> None:
        Strategy.resume(self)
        if not self.engine.penalty and self.state.cost <= self.worker.best_known:
            self.rival = self.state.cost, self.state.point()

    def run(self, work: int, steps: int) -> None:
        before, self.progress = self.progress, self.worker.progress
        if self.progress < before or before < _LATE_ADOPTION <= self.progress or self.gives_way:
            self._weigh_rival(self.progress < before)
        self._limit_fleet()
        self.thermostat.heat = _HOTTEST * (_COLDEST / _HOTTEST) ** self.progress
        if self.is_judged:
            self.judge.submit(self.routes)
        Strategy.run(self, work, steps)
        if not self.is_judged:
            self.report()
        elif self.state.least_penalty and self.engine.penalty >= self.least_penalty:
            self.failed_turns += 1
        else:
            self.failed_turns, self.least_penalty = 0, self.engine.penalty or NEVER
        self.gives_way = self.is_judged and (self.failed_turns > _PATIENCE or not self.routing.is_alone)

    def _limit_fleet(self) -> None:
        network = self.routing.network
        is_time = self.progress < _FLEET_PHASE or network.cost_scale > 1  # then there is little else to gain
        was_saving, self.is_saving = self.is_saving, is_time and self.saves_vehicles and not self.is_judged
        self.is_saving = self.is_saving and not self.best.missing
        if not self.is_saving:
            self.recreate.fleet = network.most_routes
            if was_saving:
                self.routes.copy(self.best)
        elif not self.routes.missing:
            self._drop_route()

    def report(self) -> None:
        self._submit(self.routes)
        if self.has_news and not self.is_judged:
            self._submit(self.best)
        self.has_news = False

    def _weigh_rival(self, is_new_round: bool) -> None:
        """Go on from another's solution, or from the user's start, if that is better than our own."""
        offer, self.rival = self.rival, None
        is_ours_better = not self.state.best_penalty and (offer is None or self.state.best_cost < offer[0])
        point = self.state.best_point() if is_ours_better and is_new_round else offer and offer[1]
        if point is None:
            return
        rival = Routes(self.routing.network)
        rival.load(self.routing.encoding.read(point))
        if rival.broken or rival.used > self.routing.network.most_routes:
            return
        if self.is_judged or (rival.missing, rival.cost) < (self.best.missing, self.best.cost):
            self.adopt(rival)

    def adopt(self, routes: Any) -> None:
        self.routes.copy(routes)
        self._record()

    def _submit(self, routes: Any) -> None:
        """Show the engine these routes, and see whether it agrees with the tables about them."""
        self.judge.submit(routes)
        if routes.missing or routes.cost >= self.routing.network.barred:
            return
        if not self.routing.is_alone:
            self._complete()
        offset = self.state.cost - self._model_cost(routes)
        self.offset = offset if self.offset is None else self.offset
        is_right = offset == self.offset and self.routing.is_cost_whole
        if self.engine.penalty or not is_right:
            self.is_cost_exact = is_right and self.routing.network.cost_scale == 1
            self.is_judged, self.judge.weight = True, self.thermostat.usual_rise or 1
            self.thermostat.rises *= self.is_cost_exact

    def _model_cost(self, routes: Any) -> int:
        return int(routes.cost) // self.routing.network.cost_scale

    def _complete(self) -> None:
        """Mend what can be mended without changing a route: other leaves may only spell the routes out again."""
        for _ in range(8 * self.engine.violations):
            if not self.engine.violations or self.worker.stop[0]:
                return
            self.selector.begin()
            self.candidates.begin(_CANDIDATES)
            self.candidates.trace_root(self.any_violated())
            for at in range(self.candidates.count):
                if self.is_other[self.candidates.found[at].term]:
                    self.explore(self.candidates.found[at].term, self.candidates.found[at].change)
            if self.selector.best_delta < 0:
                self.take_best(-1)

    def _stop_at_fault(self) -> int:
        """One that a violated root depends on, or else any."""
        self.candidates.begin(_CANDIDATES)
        self.candidates.trace_root(self.any_violated())
        leaf = self.candidates.found[self.random.below(self.candidates.count)].term
        stop = self.stop_of[leaf] if self.candidates.count else -1
        return stop if stop >= 0 else self.random.below(self.routes.stops)

    def step(self) -> None:
        began, own_work = self.engine.work, self.routes.work
        self.recreate.asks_engine = self.is_judged and self.judge.prices_insertions and self.asked_work <= 0
        self.recreate.is_restless = self.is_judged and not self.recreate.asks_engine and not self.random.below(3)
        # A rule on a pair, such as a limit on its time on board, is likelier to hold if the two are close.
        self.recreate.insertions.widest_gap = (
            self.random.below(4) if self.is_judged and not self.random.below(3) else NEVER
        )
        self._iterate()
        self.engine.visit(self.routes.work - own_work)
        self.selector.probes += self.ruin.count
        if self.is_judged:
            self.asked_work += (self.engine.work - began) * (1 if self.recreate.asks_engine else -1)
            weight = self.judge.weight * (_WEIGHT_STEP if self.engine.violations else 1 / _WEIGHT_STEP)
            self.judge.weight = min(max(weight, 1e-6), 1e15)

    def _ruin(self) -> None:
        self.ruin.begin()
        seed = self.random.below(self.routes.stops)
        if self.is_judged and self.engine.violations and self.random.below(2):
            seed = self._stop_at_fault()
        if self.ruin.has_kinds and self.routes.vehicle_of[seed] >= 0 and not self.random.below(_VEHICLE_CHANGES):
            self.ruin.change_vehicles(self.routes.vehicle_of[seed])
        # Where the engine must agree, small changes stand a better chance.
        self.ruin.size = _RUIN_SIZE * (self.random.fraction() + 0.1 if self.is_judged else 1)
        self.ruin.size = 1 + self.random.fraction() if self.recreate.is_restless else self.ruin.size
        if self.routes.missing:
            self.ruin.take_absent(cython.cast(cython.int, _RUIN_SIZE))
            seed = self.ruin.taken[0] if self.random.below(2) else seed
        self.ruin.take_strings(seed)
        self.ruin.finish()

    def _absences(self) -> int:
        total = 0
        for at in range(self.routes.absent_count if self.routes.missing else 0):
            if self.routes.prize[self.routes.absent[at]] == NEVER:
                total += 1 + self.recreate.absences[self.routes.absent[at]]
        return total

    def _iterate(self) -> None:
        """While stops are missing, it is a gain to miss fewer, or only those that have seldom been missed before."""
        missing, absences, cost = self.routes.missing, self._absences(), self.routes.cost
        allowed = self.thermostat.allowance()
        is_foreseen = self.is_cost_exact and not (self.is_judged and self.engine.violations)
        is_foreseen = is_foreseen and self.thermostat.rises > _SAMPLING and self.random.below(_SAMPLING)
        self._ruin()
        if self.is_judged:
            self.judge.begin()
        if self.recreate.asks_engine:
            self.judge.stage()
        ceiling = cost + allowed if is_foreseen and not missing else INFINITY
        is_accepted = self.recreate.run(ceiling, self.routes.stops if missing else 0) and not self.routes.broken
        if is_accepted and missing and (self.routes.missing != missing or self._absences() != absences):
            is_accepted = self.routes.missing < missing or self._absences() < absences
        elif is_accepted:
            rise = self.routes.cost - cost
            if self.is_judged:
                self.judge.stage()
                rise = self.judge.delta()
            is_accepted = rise <= allowed
            if not is_foreseen:
                self.thermostat.note(self.engine.cost() - self.state.cost if self.is_judged else rise)
        if self.is_judged:
            self.judge.end(is_accepted)
        if is_accepted:
            self.routes.keep()
            self._record()
        else:
            self.routes.undo()
        for at in range(self.routes.absent_count if self.routes.missing else 0):
            self.recreate.absences[self.routes.absent[at]] += 1
        if missing and not self.routes.missing:
            self.recreate.absences[:] = 0
            if self.is_saving:
                self._drop_route()

    def _drop_route(self) -> None:
        """Do with one vehicle fewer: the stops of a short route go missing until they find other places."""
        shortest = -1
        for vehicle in range(self.routes.vehicles):
            if self.routes.length[vehicle] and (
                shortest < 0 or self.routes.length[vehicle] < self.routes.length[shortest]
            ):
                shortest = vehicle
        if self.routes.used > self.routes.fewest_vehicles:
            self.ruin.begin()
            self.ruin.take_route(shortest)
            self.ruin.finish()
            self.routes.keep()
            self.recreate.fleet = self.routes.used

    def _rebuild(self) -> None:
        self.ruin.begin()
        for stop in range(self.routes.stops):
            self.ruin.take(stop)
        self.recreate.run(INFINITY, self.routes.stops)
        self.routes.keep()
        self._record()

    def _record(self) -> None:
        if self.routes.missing < self.best.missing or (
            self.routes.missing == self.best.missing and self.routes.cost < self.best.cost
        ):
            self.best.copy(self.routes)
            self.has_news = True
