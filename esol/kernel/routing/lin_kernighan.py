"""Shortens one round trip: Lin and Kernighan's chains of reversals, exchanges of parts, and double-bridge kicks."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST
from cython.cimports.esol.kernel.routing.lin_kernighan import DEEPEST, NEAREST
from cython.cimports.esol.kernel.routing.tour import Tour

from esol.presolve.routing.network import nearest

_LONGEST_WALK = cython.declare(cython.int, 32)  # steps between near nodes, from one cut of a kick to the next


class LinKernighan:
    """Only nodes in the queue are looked at, and a move queues the ends of the legs that it changes.

    Where the costs are not symmetric no part is ever driven backwards. The tour has at least eight nodes.
    """

    def __init__(self, costs: Any, order: Any, random: Any) -> None:
        self.costs, self.random, self.tour = costs, random, Tour(order)
        self.is_symmetric = np.array_equal(costs, costs.T)
        self.neighbours = np.ascontiguousarray(nearest(costs, NEAREST + 1)[:, 1:])
        self.queue, self.is_queued = np.zeros(len(order), np.int32), np.zeros(len(order), np.uint8)
        self.cost = costs[order, np.roll(order, -1)].sum()
        for node in order:
            self.wake(node)
        with cython.nogil:
            self.descend(True)

    def wake(self, node: int) -> None:
        if not self.is_queued[node]:
            self.is_queued[node], self.queue[(self.head + self.queued) % self.tour.size] = True, node
            self.queued += 1

    def _is_new(self, a: int, b: int, depth: int) -> bool:
        """Whether the chain has added this leg, which it then may not remove."""
        for at in range(depth):
            if self.chain[at][0] + self.chain[at][1] == a + b and self.chain[at][0] in (a, b):
                return True
        return False

    def _deepen(self, first: int, gain: int, depth: int) -> None:
        """`gain` counts the leg out of `first` as removed. The node after it joins a near one, by a reversal."""
        last, logged, tried = self.tour.next(first), self.tour.logged, 0
        for _ in range(max(1, 5 - 2 * depth)):
            chosen, best = -1, LOWEST
            for k in range(self.neighbours.shape[1]):
                near = self.neighbours[last, k]
                if self.costs[last, near] >= gain:
                    break
                before = self.tour.previous(near)
                merit = self.costs[near, before] - self.costs[last, near]
                self.tour.work += 2
                if merit > best and near != first and before != last and not tried >> k & 1:  # noqa: SIM102
                    if not self._is_new(near, before, depth):
                        chosen, best = k, merit
            if chosen < 0:
                return
            tried |= 1 << chosen
            near = self.neighbours[last, chosen]
            before = self.tour.previous(near)
            total = gain + best - self.costs[first, before]
            self.chain[depth][0], self.chain[depth][1], self.chain[depth][2] = last, near, before
            goes_on = depth + 1 < DEEPEST and self.costs[before, self.neighbours[before, 0]] < gain + best
            if goes_on or total > self.best_gain:
                self.tour.reverse(last, before)
                if total > self.best_gain:
                    self.best_gain, self.best_logged, self.best_depth = total, self.tour.logged, depth + 1
                if goes_on:
                    self._deepen(first, gain + best, depth + 1)
                if self.best_gain:
                    return
                self.tour.undo(logged)

    def _reverse_chain(self, first: int) -> bool:
        self.best_gain = 0
        self._deepen(first, self.costs[first, self.tour.next(first)], 0)
        if not self.best_gain:
            return False
        self.tour.undo(self.best_logged)
        self.cost -= self.best_gain
        for at in range(3 * self.best_depth):
            self.wake(self.chain[at // 3][at % 3])
        return True

    def _exchange_parts(self, a: int) -> bool:
        """Cut the legs out of a, b and c, and let the two parts between them change places. Or-opt is a case of it."""
        after_a = self.tour.next(a)
        for k in range(self.neighbours.shape[1]):
            after_b = self.neighbours[a, k]
            gain = self.costs[a, after_a] - self.costs[a, after_b]
            if gain <= 0:
                break
            b = self.tour.previous(after_b)
            for j in range(self.neighbours.shape[1]):
                after_c = self.neighbours[b, j]
                further = gain + self.costs[b, after_b] - self.costs[b, after_c]
                if further <= 0:
                    break
                c = self.tour.previous(after_c)
                further += self.costs[c, after_c] - self.costs[c, after_a]
                self.tour.work += 3
                if further > 0 and self.tour.ahead(a, c) >= self.tour.ahead(a, after_b):
                    self.tour.reverse(after_a, b)
                    self.tour.reverse(after_b, c)
                    self.tour.reverse(b, after_b)
                    self.cost -= further
                    self.wake(after_a)
                    self.wake(b)
                    self.wake(after_b)
                    self.wake(c)
                    self.wake(after_c)
                    return True
        return False

    def descend(self, is_final: bool) -> None:
        """Until no queued node gains. What `is_final` cannot be undone."""
        while self.queued and self.tour.has_room(DEEPEST):
            node, self.head = self.queue[self.head], (self.head + 1) % self.tour.size
            self.queued -= 1
            self.is_queued[node], is_better = False, False
            for _ in range(2 if self.is_symmetric else 1):
                is_better = is_better or self._exchange_parts(node) or (self.is_symmetric and self._reverse_chain(node))
                self.tour.direction *= -1 if self.is_symmetric else 1
            if is_better:
                self.wake(node)
            if is_final:
                self.tour.logged = 0

    def _draw_cuts(self) -> bool:
        """Four nodes that lie near each other, in the order of the tour. False if two are the same."""
        node = self.cuts[0] = self.random.below(self.tour.size)
        for found in range(1, 4):
            for _ in range(1 + self.random.below(_LONGEST_WALK)):
                node = self.neighbours[node, self.random.below(self.neighbours.shape[1])]
            at = found
            while self.tour.ahead(self.cuts[0], self.cuts[at - 1]) > self.tour.ahead(self.cuts[0], node):
                self.cuts[at] = self.cuts[at - 1]
                at -= 1
            self.cuts[at] = node
            if self.cuts[at - 1] == node:
                return False
        return True

    def kick(self, allowed: float) -> int:
        """Put three near parts in the opposite order and descend; give the rise, and undo one past `allowed`."""
        self.tour.work += 2 * _LONGEST_WALK
        if not self._draw_cuts():
            return 0
        cost, self.tour.logged = self.cost, 0
        for k in range(4):
            cut, after = self.cuts[k], self.tour.next(self.cuts[k])
            self.cost += self.costs[self.cuts[k ^ 2], after] - self.costs[cut, after]
            self.wake(cut)
            self.wake(after)
        second, third, fourth = self.tour.next(self.cuts[0]), self.tour.next(self.cuts[1]), self.tour.next(self.cuts[2])
        self.tour.reverse(second, self.cuts[1])
        self.tour.reverse(third, self.cuts[2])
        self.tour.reverse(fourth, self.cuts[3])
        self.tour.reverse(self.cuts[1], fourth)
        self.descend(False)
        rise = self.cost - cost
        if rise > allowed:
            self.tour.undo(0)
            self.cost = cost
        return rise
