"""Finds the fewest changes that mend a point, by iterative deepening.

A violated root stays so until one of the leaves that can lower it changes. The search branches on those leaves, for
one root at a time, so its size depends on the number of changes and hardly on the size of the model. Roots that have
no such leaf in common need separate changes, which bounds what is still to come.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.engine import Engine
from cython.cimports.esol.kernel.engine.native import (
    ABS,
    AND,
    CLAMP,
    COUNT_EQ,
    HINGE,
    MIN,
    NONZERO,
    POPCOUNT,
    POSITIVE,
    RELAXED,
    SQUARE,
    SUM,
    ZERO,
)
from cython.cimports.esol.kernel.repair import DOWN, EITHER, UP

_DEEPEST = cython.declare(cython.int, 1000)  # for the changes and for the DAG, which both recurse on the C stack
_ROOM = 1 << 20  # for the candidates along one branch


class Repair:
    """`price` is 1 for a leaf whose change counts, 0 for a free one and -1 for one that may not change.

    Of the points with the fewest changes, it keeps the one whose `levels` are lexicographically least.
    """

    def __init__(self, graph: Any, point: Any, price: Any, levels: Any) -> None:
        self.graph, self.engine = graph, Engine(graph)
        self.engine.load(point)
        self.price, self.frozen, self.levels = price, (price < 0).astype(np.uint8), levels
        self.candidates = np.zeros(_ROOM + 2 * self.graph.leaves, np.int32)
        self.visited, self.directions = np.zeros(self.graph.size, np.int64), np.zeros(self.graph.size, np.uint8)
        self.claimed, self.failures = np.zeros(self.graph.leaves, np.int64), np.zeros(self.graph.size, np.int64)
        self.best_point, self.best_costs = point.copy(), np.zeros(len(levels), np.int64)

    def run(self, work: int) -> Any:
        """The best point, or None. No solution has fewer than `least` changes, even if it `is_cut_short`."""
        self.last_work = self.engine.work + work
        self.is_cut_short = self.graph.depth > _DEEPEST
        with cython.nogil:
            self._deepen()
        return np.asarray(self.best_point) if self.is_found else None

    def _deepen(self) -> None:
        self.next_budget = 0
        while not self.is_found and not self.is_cut_short and self.next_budget >= 0:
            self.least = self.budget = self.next_budget
            self.next_budget = -1  # the least that a pruned branch would need
            self._descend(0, 0)

    def _descend(self, spent: int, depth: int) -> None:
        if not self.engine.violations:
            self._keep()
            return
        first = self.top
        if depth > _DEEPEST or first + 2 * self.graph.leaves > self.candidates.shape[0]:
            self.is_cut_short = True
            return
        root = self._choose(spent)
        last = self.top
        for at in range(first, last):
            leaf = self.candidates[at]
            self.frozen[leaf] = 1  # in its own branch it has changed, and in the later ones it has not
            if spent + self.price[leaf] > self.budget:
                self.next_budget = self.budget + 1
                continue
            before = self.engine.value(leaf)
            for rank in range(self.graph.last_rank(leaf) + 1):
                self.is_cut_short |= self.engine.work > self.last_work
                if self.is_cut_short:
                    return
                if self.graph.value_at(leaf, rank) != before:
                    self._set(leaf, self.graph.value_at(leaf, rank))
                    self._descend(spent + self.price[leaf], depth + 1)
                    if self.is_found and not self.levels.shape[0]:
                        return
            self._set(leaf, before)
        for at in range(first, last):
            self.frozen[self.candidates[at]] = 0
        self.top = first
        if root >= 0 and not self.is_found:
            self.failures[root] += 1

    def _set(self, leaf: int, value: int) -> None:
        self.engine.assign(leaf, value)
        self.engine.settle()
        self.engine.commit()

    def _choose(self, spent: int) -> int:
        """The root to branch on, with its candidates on the stack; or -1, and none, if no branch can succeed.

        It is the one with the fewest candidates for each time that it has failed, so that a hard spot comes first.
        """
        first, needed, chosen, least = self.top, spent, -1, 0.0
        self.node += 1
        for position in range(self.engine.violations):
            root = self.engine.violated[position]
            start = self.top
            self.visit += 1
            self._collect(root, DOWN)
            if self.top == start:
                self.top = first
                return -1
            needed += self._changes_for(root, start)
            if needed > self.budget:
                self.next_budget = needed if self.next_budget < 0 else min(self.next_budget, needed)
                self.top = first
                return -1
            score = (self.top - start - 1) / (1.0 + self.failures[root])
            if chosen < 0 or score < least:
                chosen, least = root, score
                for at in range(self.top - start):
                    self.candidates[first + at] = self.candidates[start + at]
                self.top = first + self.top - start
            else:
                self.top = start
        return chosen

    def _changes_for(self, root: int, start: int) -> int:
        """The fewest changes that a root needs beyond those counted for others. Its candidates begin at `start`."""
        for at in range(start, self.top):
            if self.claimed[self.candidates[at]] == self.node or not self.price[self.candidates[at]]:
                return 0
        for at in range(start, self.top):
            self.claimed[self.candidates[at]] = self.node
        if self.graph.op[root] not in (SUM, HINGE, ABS):
            return 1
        step = 1  # the most that one change can do for a sum of different bits
        for at in range(self.graph.first[root], self.graph.first[root] + self.graph.count[root]):
            if self.graph.child[at] >= self.graph.bits:
                return 1
            if at > self.graph.first[root] and self.graph.child[at] <= self.graph.child[at - 1]:
                return 1
            step = max(step, self.graph.coef[at], -self.graph.coef[at])
        return min((self.engine.value(root) - 1) // step + 1, self.graph.leaves + 1)

    def _collect(self, term: int, direction: int) -> None:
        """Stack the leaves of which at least one must change, if a term is to move in this direction."""
        self.engine.visit(4)
        value = self.engine.value(term)
        if value >= self.graph.high[term]:
            direction &= ~UP
        if value <= self.graph.low[term]:
            direction &= ~DOWN
        if self.visited[term] != self.visit:
            self.visited[term], self.directions[term] = self.visit, 0
        direction &= ~self.directions[term]
        if not direction:
            return
        self.directions[term] |= direction
        op = self.graph.op[term]
        first = self.graph.first[term]
        if term < self.graph.leaves:
            if not self.frozen[term]:
                self.directions[term] = EITHER
                self.candidates[self.top] = term
                self.top += 1
        elif op in (SUM, HINGE, CLAMP, POSITIVE):
            self._collect_inputs(term, direction)
        elif op in (ABS, SQUARE, NONZERO, ZERO):
            total = self.graph.param[term]
            for at in range(first, first + self.graph.count[term]):
                total += self.engine.input(at)
            inward = UP if op == ZERO else DOWN  # the way that it moves as its total nears 0
            self._collect_inputs(term, EITHER if direction != inward else DOWN if total > 0 else UP)
        elif op in (MIN, AND):
            self._collect_inputs(term, direction & DOWN)
            for at in range(first, first + self.graph.count[term]):
                if self.engine.input(at) == value:
                    self._collect_input(at, direction & UP)
                    break
        elif op == COUNT_EQ:
            first = self.graph.first[self.graph.child[first]]
            for at in range(first, first + self.graph.count[self.graph.child[self.graph.first[term]]]):
                if direction & (DOWN if self.engine.input(at) == self.graph.param[term] else UP):
                    self._collect_input(at, EITHER)
        elif op == POPCOUNT:
            for at in range(self.graph.param[term] >> 4):
                self._collect(self.graph.child[first] + at, EITHER)
                self._collect(self.graph.child[first + 1] + at, EITHER)
        elif op == RELAXED:
            self._collect_input(first, direction)
        else:
            self._collect_inputs(term, EITHER)

    def _collect_inputs(self, term: int, direction: int) -> None:
        for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
            self._collect_input(at, direction)

    def _collect_input(self, at: int, direction: int) -> None:
        if direction and self.graph.coef[at]:
            is_mirrored = self.graph.coef[at] < 0 and direction != EITHER
            self._collect(self.graph.child[at], direction ^ EITHER if is_mirrored else direction)

    def _keep(self) -> None:
        if self.is_found:
            for at in range(self.levels.shape[0]):
                if self.engine.value(self.levels[at]) < self.best_costs[at]:
                    break
                if self.engine.value(self.levels[at]) > self.best_costs[at]:
                    return
            else:
                return
        self.is_found = True
        for at in range(self.levels.shape[0]):
            self.best_costs[at] = self.engine.value(self.levels[at])
        for at in range(self.graph.leaves):
            self.best_point[at] = self.engine.value(at)
        self.engine.scan(self.graph.leaves)
