"""Runs of tabu search on a shop. The best of each joins the elites, and the next starts between two of them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, LOWEST
from cython.cimports.esol.kernel.scheduling.elites import Elites
from cython.cimports.esol.kernel.scheduling.shop_graph import ShopGraph
from cython.cimports.esol.kernel.scheduling.shop_moves import ShopMoves
from cython.cimports.esol.kernel.scheduling.specialist import Specialist


class ShopSearch(Specialist):
    """The graph aims just below the best makespan, so a schedule that meets its target is a better solution.

    A run stalls after `patience` steps that do not improve on its best.
    """

    def __init__(self, worker: Any, shop: Any, tenure: int, transfer_tenure: int, patience: int) -> None:
        Specialist.__init__(self, worker, 1, 1)
        self.shop, self.paths, self.patience = shop, ShopGraph(shop), patience
        self.moves = ShopMoves(shop, self.paths, self.random, tenure, transfer_tenure)
        self.elites = Elites(shop, self.paths, self.random)
        self.run_row, self.best_row = self.elites.makespans.shape[0] - 2, self.elites.makespans.shape[0] - 1
        extra = 0 if shop.flexibility is None else shop.flexibility.extra.max()
        self.paths.aim((shop.deadline + np.maximum(shop.tail + extra, 0)).max())
        self.elites.restart(0)
        self._begin_run()

    def resume(self) -> None:
        Specialist.resume(self)
        if not self.has_begun and not self.engine.penalty:  # there is a solution to start from, perhaps the user's
            point = self.state.point()
            for visit in self.shop.visits_made(point).tolist():
                self.paths.choose(visit)
            np.asarray(self.elites.key)[:] = self.shop.schedule.read(point)
            self.paths.arrange(cython.address(self.elites.key[0]))
            if self.paths.makespan > self.elites.makespans[self.run_row]:
                self.elites.restart(0)
            self._begin_run()
        self.has_begun = True

    def write_best(self, point: Any) -> None:
        self.shop.write(
            point, np.asarray(self.elites.heads[self.best_row]), np.asarray(self.elites.choices[self.best_row])
        )

    def step(self) -> None:
        self.stalled += 1
        if self.stalled <= self.patience and self.moves.take_best(self.elites.makespans[self.run_row]):
            self._note()
        else:
            self.elites.admit(self.run_row, self.worker.progress)
            self.elites.restart(self.worker.progress)
            self._begin_run()
        self.charge(self.paths.work)
        self.paths.work = 0

    def _begin_run(self) -> None:
        self.moves.forget()
        self.elites.makespans[self.run_row] = HIGHEST
        self._note()

    def _note(self) -> None:
        if self.paths.makespan >= self.elites.makespans[self.run_row]:
            return
        if self.paths.makespan <= self.paths.target:
            makespan = LOWEST
            for task in range(self.paths.tasks):
                makespan = max(makespan, self.paths.head[task] + self.paths.own_tail[task] + self.paths.extra[task])
            self.elites.save(self.best_row)
            self.is_feasible = self.has_news = True
            self.paths.aim(makespan - 1)
            self.paths.update(0, self.paths.tasks - 1)
        elif not self.is_feasible and self.paths.makespan < self.elites.makespans[self.best_row]:
            self.elites.save(self.best_row)
            self.has_news = True
        self.elites.save(self.run_row)
        self.stalled = 0
