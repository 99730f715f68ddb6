"""Tabu search on the critical path of a shop, with the N7 moves of Zhang, Li, Guan and Rao.

When a run stalls, its best joins a few elite schedules, and the next run starts between two of them.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, LOWEST
from cython.cimports.esol.kernel.scheduling.shop_graph import ShopGraph
from cython.cimports.esol.kernel.strategies.strategy import Strategy
from cython.cimports.libc.stdlib import llabs

_MOST_ELITES = cython.declare(cython.int, 24)
_GATHERING = cython.declare(cython.double, 0.15)  # of a round, spent on fresh starts; so the elites suit the budget
_LONGEST_SHIFT = cython.declare(cython.int, 48)  # places; estimates cost as much, and blocks can have hundreds


class ShopSearch(Strategy):
    """A deadline counts as a tail that reaches `target`, so a makespan within that is a solution, and a better one.

    `record` is the least makespan of all, and `run_record` that of this run. A move is tabu if it puts two visits
    back in an order that a recent move reversed.
    """

    def __init__(self, worker: Any, shop: Any, tenure: int, patience: int, spacing: float) -> None:
        Strategy.__init__(self, worker, 1, 1)
        self.shop, self.paths, self.tenure, self.patience = shop, ShopGraph(shop), tenure, patience
        self.deadline, self.tail, self.spacing = shop.deadline, shop.tail, spacing
        self.has_setups = any([machine.lengths is None for machine in shop.machines])  # noqa: C419 (no closures here)
        self.jitter = int(np.mean(self.paths.gaps))
        self.stagger = self.paths.gaps.shape[0] // self.paths.visits.shape[0]
        self.tabu_until = np.zeros(self.paths.gaps.shape[0], np.int64)
        self.key, self.best_head, self.run_head = np.zeros((3, self.paths.tasks), np.int64)
        self.elite_heads = np.zeros((_MOST_ELITES, self.paths.tasks), np.int64)
        self.makespans, self.record = np.zeros(_MOST_ELITES, np.int64), HIGHEST
        self._aim(max(shop.deadline.max(), (shop.deadline + shop.tail).max()))
        self._restart()

    def resume(self) -> None:
        Strategy.resume(self)
        if not self.now and not self.engine.penalty:  # the user has given a solution to start from
            np.asarray(self.key)[:] = self.shop.read(self.state.point())
            self._begin()

    def run(self, work: int, steps: int) -> None:
        Strategy.run(self, work, steps)
        if self.has_news:
            point = self.state.point()
            self.shop.write(point, np.asarray(self.best_head))
            self.state.jump(point)
            self.has_news = False

    def step(self) -> None:
        self.now += 1
        self.stalled += 1
        self.best.ties = self.fallback.ties = 0
        self._offer_moves()
        if self.best.ties:
            self._make(self.best.source, self.best.target)
        elif self.fallback.ties:
            self._make(self.fallback.source, self.fallback.target)
        if self.stalled > self.patience or not (self.best.ties or self.fallback.ties):
            self._remember()
            self._restart()
        self.engine.visit(self.paths.work)
        self.paths.work = 0

    def _offer_moves(self) -> None:
        """Follow one critical path, drawn at random. A block is a stretch of it on one machine."""
        task, seen = -1, 0
        for other in range(self.paths.tasks):
            if self.paths.release[other] + self.paths.tail[other] == self.paths.makespan:
                seen += 1
                task = task if self.random.below(seen) else other
        first = last = -1
        while True:
            chosen, seen = -1, 0
            for at in range(self.paths.out_start[task], self.paths.out_start[task + 1]):
                if self.paths.tail[self.paths.arcs_out[at].task] + self.paths.arcs_out[at].lag == self.paths.tail[task]:
                    seen += 1
                    chosen = chosen if self.random.below(seen) else at
            visit = self.paths.arcs_out[chosen].visit if chosen >= 0 else -1
            block = self.paths.visits[visit].place if visit >= 0 else -1
            if block != last:
                self._offer_block(first, last)
                first = block
            if chosen < 0:
                return
            task, last = self.paths.arcs_out[chosen].task, block + (block >= 0)

    def _offer_block(self, first: int, last: int) -> None:
        """Only a move that changes a block's first or last visit can shorten the path, but for set-up times."""
        for at in range(first, last):
            self._consider(at, last)
            if at > first:
                self._consider(first, at)
            if at > first + 1:
                self._consider(at, first)
            if at < last - 1:
                self._consider(last, at)
            if self.has_setups and first < at < last - 1:
                self._consider(at, at + 1)
                self._consider(at, first + self.random.below(last - first))

    def _consider(self, source: int, target: int) -> None:
        if source == target or llabs(source - target) > _LONGEST_SHIFT or not self.paths.allows(source, target):
            return
        visit, is_tabu = self.paths.sequence[source], False
        for at in range(source + 1, target + 1):
            is_tabu |= self.tabu_until[self.paths.visits[self.paths.sequence[at]].row + visit] > self.now
        for at in range(target, source):
            is_tabu |= self.tabu_until[self.paths.visits[visit].row + self.paths.sequence[at]] > self.now
        estimate, pick = self.paths.estimate(source, target), cython.address(self.best)
        if is_tabu and estimate >= self.run_record:
            estimate, pick = 0, cython.address(self.fallback)
        if not pick.ties or estimate < pick.estimate:
            pick.estimate, pick.ties = estimate, 0
        if estimate == pick.estimate:
            pick.ties += 1
            if not self.random.below(pick.ties):
                pick.source, pick.target = source, target

    def _make(self, source: int, target: int) -> None:
        until = self.now + self.tenure + self.random.below(self.tenure + 1)
        visit = self.paths.sequence[source]
        for at in range(source + 1, target + 1):
            self.tabu_until[self.paths.visits[visit].row + self.paths.sequence[at]] = until
        for at in range(target, source):
            self.tabu_until[self.paths.visits[self.paths.sequence[at]].row + visit] = until
        self.paths.move(source, target)
        self._note()

    def _note(self) -> None:
        if self.paths.makespan >= self.run_record:
            return
        if self.paths.makespan <= self.target or (self.paths.makespan < self.record and not self.is_feasible):
            self.has_news, makespan = True, LOWEST
            for task in range(self.paths.tasks):
                self.best_head[task], makespan = (
                    self.paths.head[task],
                    max(makespan, self.paths.head[task] + self.tail[task]),
                )
            if self.paths.makespan <= self.target:
                self.is_feasible = True
                self._aim(makespan - 1)
                self.paths.update(0, self.paths.tasks - 1)
        self.run_record, self.record, self.stalled = self.paths.makespan, min(self.record, self.paths.makespan), 0
        for task in range(self.paths.tasks):
            self.run_head[task] = self.paths.head[task]

    def _aim(self, target: int) -> None:
        self.target = target
        for task in range(self.paths.tasks):
            self.paths.delivery[task] = max(self.tail[task], target - self.deadline[task])

    def _remember(self) -> None:
        """The run's best replaces an elite that is nearly the same, or else the worst."""
        worst, nearest, least = 0, -1, HIGHEST
        for elite in range(self.elites):
            worst, distance = elite if self.makespans[elite] > self.makespans[worst] else worst, 0
            for at in range(self.paths.visits.shape[0]):
                visit = self.paths.visits[at]
                for other in range(at + 1, min(visit.last, at + _LONGEST_SHIFT) + 1):
                    rival = self.paths.visits[other].task
                    ours = self.run_head[visit.task] < self.run_head[rival]
                    distance += ours != (self.elite_heads[elite, visit.task] < self.elite_heads[elite, rival])
                self.paths.work += min(visit.last - at, _LONGEST_SHIFT)
            if distance < least:
                nearest, least = elite, distance
        if least <= self.paths.tasks * self.spacing * (1 - self.worker.progress):
            worst = nearest
        elif self.elites < 2 or (self.elites < _MOST_ELITES and self.worker.progress < _GATHERING):
            worst, self.makespans[self.elites] = self.elites, HIGHEST
            self.elites += 1
        if self.run_record <= self.makespans[worst]:
            self.makespans[worst] = self.run_record
            for task in range(self.paths.tasks):
                self.elite_heads[worst, task] = self.run_head[task]

    def _restart(self) -> None:
        """Start between two elites, which keeps every order that they agree on; or, early on, afresh."""
        is_fresh = self.elites < 2 or (self.elites < _MOST_ELITES and self.worker.progress < _GATHERING)
        one = self.random.below(max(self.elites, 1))
        other = (one + 1 + self.random.below(self.elites - 1)) % self.elites if self.elites > 1 else one
        share = 0.3 + 0.4 * self.random.fraction()
        for at in range(self.paths.tasks):
            task = self.paths.order[at]
            if is_fresh:
                time = self.paths.release[task]
            else:
                time = cython.cast(
                    cython.longlong, share * self.elite_heads[one, task] + (1 - share) * self.elite_heads[other, task]
                )
            for k in range(self.paths.in_start[task], self.paths.in_start[task + 1]):
                if self.paths.arcs_in[k].visit < 0:
                    time = max(
                        time, self.key[self.paths.arcs_in[k].task] + (self.paths.arcs_in[k].lag if is_fresh else 0)
                    )
            if is_fresh:
                time += self.random.below(1 + self.jitter * (self.stagger if time == self.paths.release[task] else 1))
            self.key[task] = time
        self._begin()

    def _begin(self) -> None:
        self.paths.arrange(cython.address(self.key[0]))
        self.now += 2 * self.tenure * (self.now > 0)
        self.run_record, self.stalled = HIGHEST, 0
        self._note()
