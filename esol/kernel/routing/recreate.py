"""Puts the stops of a ruin back, one bundle at a time, each where it costs least."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.insertions import AFTER, Insertions
from cython.cimports.esol.kernel.routing.recreate import SHORTLIST
from cython.cimports.esol.kernel.routing.routes import NEVER
from cython.cimports.libc.math import INFINITY

_BLINK_RATE = cython.declare(cython.double, 0.01)  # the share of places that are passed over, as in SISR
_RESTLESS_BLINK_RATE = cython.declare(cython.double, 0.5)  # when the tables are known to miss part of the model
_MANY_ROUTES = cython.declare(cython.int, 24)  # with more, finding the near ones is quicker than trying all
_NEAR_STOPS = cython.declare(cython.int, 40)


def _ranks(network: Any) -> Any:
    """Orders in which to place stops, each as often as it should be used: those that are hard to place come early."""
    stops, distance = network.stops, network.distance
    remoteness = (distance[stops:, :stops] + distance[:stops, stops:].T).min(axis=0)
    keys = [-remoteness, -remoteness, remoteness]
    if network.demand.size:
        keys += 4 * [-(network.demand / np.maximum(network.demand.sum(axis=0), 1)).sum(axis=1)]
    for windows in network.windows[0, :, :stops]:
        if np.ptp(windows["closes"]):
            keys += [windows["closes"] - windows["opens"], windows["opens"], -windows["closes"]]
    if (network.prize != NEVER).any():
        keys += 2 * [-network.prize]
    if (network.stop_cost == NEVER).any():
        keys += 2 * [(network.stop_cost != NEVER)[network.kind].sum(axis=0)]
    return np.array([np.argsort(np.argsort(key, kind="stable")) for key in keys], np.int32)


class Recreate:
    """No more than `fleet` vehicles are used. `absences` counts how often each stop has found no place, and
    `mispriced`, for the tests, the insertions that did not turn out as foreseen.

    If it `asks_engine`, the tables only draw up a shortlist of places, and the engine chooses among them.
    If it `is_restless` it blinks so much that any place may be taken, not only those that the tables like.
    """

    def __init__(self, ruin: Any, judge: Any, network: Any) -> None:
        self.ruin, self.judge = ruin, judge
        self.routes, self.random = self.ruin.routes, self.ruin.random
        self.insertions, self.ranks = Insertions(self.routes, network, self.random), _ranks(network)
        _, first, bundle, sizes = np.unique(network.bundle, True, True, True)
        self.bundle_size = sizes[bundle].astype(np.int32)
        self.leads_bundle = np.isin(np.arange(network.stops), first).view(np.uint8)
        stop, other, relation = network.relations.T
        followers = stop[(relation == AFTER) & (bundle[stop] == bundle[other])]
        self.may_be_first = np.isin(np.arange(network.stops), followers, invert=True).view(np.uint8)
        self.keys, self.absences = np.zeros(network.stops, np.int32), np.zeros(network.stops, np.int64)
        self.tried, self.kind_tried = np.zeros((2, self.routes.vehicles), np.int64)
        self.fleet, self.has_optional = network.most_routes, (network.prize != NEVER).any()

    def _sort(self) -> None:
        """Two orders in five are random."""
        taken, choice = cython.address(self.ruin.taken[0]), self.random.below(self.ranks.shape[0] * 5 // 3)
        hardest_first = self.routes.missing > self.ruin.count or not self.random.below(2)
        for at in range(self.ruin.count):
            stop, place = taken[at], at
            key = self.ranks[choice, stop] if choice < self.ranks.shape[0] else self.random.below(1 << 20)
            if hardest_first and self.absences[stop]:
                key = -self.random.below(min(self.absences[stop], 1 << 20))
            while place and self.keys[place - 1] > key:
                self.keys[place], taken[place] = self.keys[place - 1], taken[place - 1]
                place -= 1
            self.keys[place], taken[place] = key, stop

    def run(self, ceiling: float, may_miss: int) -> bool:
        """Gives up as soon as the cost passes the ceiling, or more bundles than `may_miss` find no place."""
        self._sort()
        # Remote stops may be worth a visit together, although none is alone.
        self.is_generous = self.has_optional and not self.random.below(4)
        for at in range(self.ruin.count):
            stop = self.ruin.taken[at]
            if self.leads_bundle[stop] and not self._place(stop) and self._prize(stop) == NEVER:
                may_miss -= 1
            if may_miss < 0 or (self.routes.cost > ceiling and not self.has_optional):
                return False
        return True

    def _prize(self, stop: int) -> int:
        """Of a stop's whole bundle."""
        prize = 0
        for _ in range(self.bundle_size[stop]):
            if self.routes.prize[stop] == NEVER:
                return NEVER
            prize, stop = prize + self.routes.prize[stop], self.ruin.next_in_bundle[stop]
        return prize

    def _driving_cost(self, vehicle: int) -> int:
        return self.routes.route_cost[vehicle] + self.routes.lateness[vehicle]

    def _place(self, stop: int) -> bool:
        prize, best = self._prize(stop), cython.address(self.insertions.best)
        self.insertions.blink_rate = self.random.fraction() if self.is_restless else _BLINK_RATE
        self._search(stop, NEVER if self.is_generous or self.asks_engine else prize)
        if self.asks_engine and self.listed:
            self._ask_engine(stop, prize != NEVER and not self.is_generous)
        if best.vehicle < 0:
            return False
        foreseen, was_broken = self._driving_cost(best.vehicle) + best.delta, self.routes.is_broken[best.vehicle]
        self.routes.insert(best.stop, best.vehicle, best.after)
        if best.second >= 0:
            self.routes.insert(best.second, best.vehicle, best.second_after)
        self.mispriced += (
            self._driving_cost(best.vehicle) != foreseen or self.routes.is_broken[best.vehicle] > was_broken
        )
        return self.bundle_size[stop] <= 2 or self._place_rest(stop, best.vehicle)

    def _place_rest(self, stop: int, vehicle: int) -> bool:
        """The others of a large bundle follow its first stop, or it leaves again."""
        member, best = self.ruin.next_in_bundle[stop], cython.address(self.insertions.best)
        while member != stop:
            best.vehicle, best.delta = -1, NEVER
            self.insertions.offer(member, vehicle)
            if best.vehicle < 0:
                break
            self.routes.insert(member, vehicle, best.after)
            member = self.ruin.next_in_bundle[member]
        if member != stop:
            for _ in range(self.bundle_size[stop]):
                self.routes.remove(member)
                member = self.ruin.next_in_bundle[member]
        if self.asks_engine:
            self.judge.stage()
        return member == stop

    def _search(self, stop: int, bound: int) -> None:
        """Try the routes that pass near, and one empty route of each kind; the rest only if those have no place."""
        best = cython.address(self.insertions.best)
        best.vehicle, best.delta, self.listed = -1, bound, 0
        self.attempt += 1
        is_choosy = self.routes.used > _MANY_ROUTES
        for rank in range(1, min(_NEAR_STOPS, self.ruin.neighbours.shape[1]) if is_choosy else 0):
            vehicle = self.routes.vehicle_of[self.ruin.neighbours[stop, rank]]
            if vehicle >= 0:
                self._try(stop, vehicle)
        is_choosy = is_choosy and (best.vehicle >= 0 or self.listed > 0)
        start = self.random.below(self.routes.vehicles) if self.asks_engine else 0
        for k in range(start, start + self.routes.vehicles):
            vehicle = k - self.routes.vehicles if k >= self.routes.vehicles else k
            if self.routes.length[vehicle]:
                if not is_choosy:
                    self._try(stop, vehicle)
            elif self.routes.used < self.fleet and self.kind_tried[self.routes.kind[vehicle]] != self.attempt:
                self.kind_tried[self.routes.kind[vehicle]] = self.attempt
                self._try(stop, vehicle)
        self.routes.work += 8 + (self.routes.vehicles >> 1)

    def _try(self, stop: int, vehicle: int) -> None:
        if self.tried[vehicle] != self.attempt:
            self.tried[vehicle] = self.attempt
            if self.bundle_size[stop] == 2 or self.insertions.has_room(stop, vehicle):
                self._offer(stop, vehicle)

    def _offer(self, stop: int, vehicle: int) -> None:
        if self.bundle_size[stop] == 2:
            other = self.ruin.next_in_bundle[stop]
            if self.may_be_first[stop]:
                self.insertions.offer_pair(stop, other, vehicle)
            if self.may_be_first[other]:
                self.insertions.offer_pair(other, stop, vehicle)
        else:
            self.insertions.offer(stop, vehicle)
        if self.asks_engine and self.insertions.best.vehicle >= 0:
            self._list()

    def _list(self) -> None:
        """Move the best place to the shortlist, which is in order of cost, and look for the next."""
        best, at = cython.address(self.insertions.best), self.listed
        while at and self.shortlist[at - 1].delta > best.delta:
            self.shortlist[at] = self.shortlist[at - 1]
            at -= 1
        self.shortlist[at], self.listed = best[0], min(self.listed + 1, SHORTLIST)
        best.vehicle, best.delta = -1, self.shortlist[SHORTLIST - 1].delta if self.listed == SHORTLIST else NEVER

    def _ask_engine(self, stop: int, is_optional: bool) -> None:
        """One more place is drawn from any route, since the tables may be wrong about which are good."""
        best = cython.address(self.insertions.best)
        self.listed, self.insertions.blink_rate = min(self.listed, SHORTLIST - 1), _RESTLESS_BLINK_RATE
        best.delta = NEVER
        self._offer(stop, self.random.below(self.routes.vehicles))
        for k in range(SHORTLIST - self.listed):
            self._offer(stop, self.shortlist[k % self.listed].vehicle)
        least = self.judge.delta() if is_optional else INFINITY
        for k in range(self.listed):
            delta = self.judge.price(cython.address(self.shortlist[k]))
            if delta < least:
                least, best[0] = delta, self.shortlist[k]
        if best.vehicle >= 0:
            self.judge.stage_insertion(best)
