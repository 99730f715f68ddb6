"""Tabu moves on a critical path of a shop: the N7 shifts of Zhang, Li, Guan and Rao, and transfers between machines."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdlib import llabs

_LONGEST_SHIFT = cython.declare(cython.int, 48)  # places; an estimate costs as much, and a block can have hundreds


class ShopMoves:
    """A move is tabu if it restores the order of two visits that a recent move reversed, or a visit that one dropped.

    `tabu_until` is laid out as the gaps are, with the dropped visits on the diagonal.
    """

    def __init__(self, shop: Any, paths: Any, random: Any, tenure: int, transfer_tenure: int) -> None:
        self.paths, self.random, self.tenure, self.transfer_tenure = paths, random, tenure, transfer_tenure
        self.tabu_until = np.zeros(self.paths.gaps.shape[0], np.int64)
        for machine in shop.machines:
            self.has_setups |= machine.has_setups

    def forget(self) -> None:
        self.now += 2 * max(self.tenure, self.transfer_tenure)

    def take_best(self, aspiration: int) -> bool:
        """A tabu move is allowed if it promises a makespan below `aspiration`. Tells whether there was any move."""
        self.now += 1
        self.best.ties, self.fallback.ties, self.aspiration = 0, 0, aspiration
        self._follow_critical_path()
        if not self.best.ties and not self.fallback.ties:
            return False
        self._make(self.best if self.best.ties else self.fallback)
        return True

    def _follow_critical_path(self) -> None:
        """It is drawn at random. A block is a stretch of it on one machine."""
        task, seen = -1, 0
        for other in range(self.paths.tasks):
            if self.paths.release[other] + self.paths.tail[other] == self.paths.makespan:
                seen += 1
                task = task if self.random.below(seen) else other
        first = last = -1
        while True:
            if self.paths.is_flexible:
                self._offer_transfers(task)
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
            self._offer_shift(at, last)
            if at > first:
                self._offer_shift(first, at)
            if at > first + 1:
                self._offer_shift(at, first)
            if at < last - 1:
                self._offer_shift(last, at)
            if self.has_setups and first < at < last - 1:
                self._offer_shift(at, at + 1)
                self._offer_shift(at, first + self.random.below(last - first))

    def _offer_shift(self, source: int, target: int) -> None:
        if source == target or llabs(source - target) > _LONGEST_SHIFT or not self.paths.allows(source, target):
            return
        visit, is_tabu = self.paths.sequence[source], False
        for at in range(source + 1, target + 1):
            is_tabu |= self.tabu_until[self.paths.visits[self.paths.sequence[at]].row + visit] > self.now
        for at in range(target, source):
            is_tabu |= self.tabu_until[self.paths.visits[visit].row + self.paths.sequence[at]] > self.now
        self._offer(source, target, -1, self.paths.estimate(source, target), is_tabu)

    def _offer_transfers(self, task: int) -> None:
        for at in range(self.paths.option_start[task], self.paths.option_start[task + 1]):
            visit = self.paths.options[at]
            target = self.paths.best_place(visit) if visit != self.paths.chosen[task] else -1
            if target >= 0:
                is_tabu = self.tabu_until[self.paths.visits[visit].row + visit] > self.now
                self._offer(
                    self.paths.visits[self.paths.chosen[task]].place, target, visit, self.paths.foreseen, is_tabu
                )

    def _offer(self, source: int, target: int, visit: int, estimate: int, is_tabu: bool) -> None:
        pick = cython.address(self.best)
        if is_tabu and estimate >= self.aspiration:
            estimate, pick = 0, cython.address(self.fallback)
        if not pick.ties or estimate < pick.estimate:
            pick.estimate, pick.ties = estimate, 0
        if estimate == pick.estimate:
            pick.ties += 1
            if not self.random.below(pick.ties):
                pick.source, pick.target, pick.visit = source, target, visit

    def _make(self, pick: Any) -> None:
        visit, tenure = self.paths.sequence[pick.source], self.tenure if pick.visit < 0 else self.transfer_tenure
        until = self.now + tenure + self.random.below(tenure + 1)
        if pick.visit >= 0:
            self.tabu_until[self.paths.visits[visit].row + visit] = until
            self.paths.transfer(pick.visit, pick.target)
            return
        for at in range(pick.source + 1, pick.target + 1):
            self.tabu_until[self.paths.visits[visit].row + self.paths.sequence[at]] = until
        for at in range(pick.target, pick.source):
            self.tabu_until[self.paths.visits[self.paths.sequence[at]].row + visit] = until
        self.paths.move(pick.source, pick.target)
