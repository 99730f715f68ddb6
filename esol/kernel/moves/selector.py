"""Keeps the best of the moves that it is offered: the one with the least delta that is not tabu."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST, NO_MOVE, move_of
from cython.cimports.esol.kernel.moves.selector import NOVEL, PER_COST, PER_SAVING, UNIFORM
from cython.cimports.libc.math import INFINITY, fabs

_SLEEPING_WEIGHT = cython.declare(cython.double, 1.0 / 1024)  # enough to break ties, and a power of two to keep them


class MoveSelector:
    """A cost below `floor` is worth no more than `floor`. A tabu move passes if its delta is below `aspiration`."""

    def __init__(self, state: Any, random: Any) -> None:
        self.state, self.random = state, random
        self.engine = self.state.engine
        graph = self.engine.graph
        self.hash_mask = (1 << 14) - 1 if graph.leaves > graph.bits else 0
        self.tabu_until = np.zeros(graph.bits + self.hash_mask + 1, np.int64)
        self.awake = np.zeros(graph.size, np.int64)
        self.floor, self.aspiration = LOWEST, -INFINITY

    def begin(self) -> None:
        self.best.kind, self.best_delta, self.probes_before = NO_MOVE, INFINITY, self.probes
        self.work_before, self.charged, self.ties = self.engine.work, self.engine.work, 0

    def _consider(self, move: Any, delta: float) -> None:
        if delta < self.best_delta and self.mode != UNIFORM:
            self.best, self.best_delta, self.ties = move, delta, 1
        elif self.mode in (PER_COST, PER_SAVING):
            if self.state.moved_at[move.a] < self.state.moved_at[self.best.a]:
                self.best = move
        else:
            self.ties += 1
            if not self.random.below(self.ties):
                self.best = move

    def _novel_violation(self) -> float:
        """A root sleeps while it is satisfied, unless the compound move under way has broken it before."""
        weighted_violation = self.engine.weighted_violation
        for at in range(self.engine.changes):
            term = self.engine.trail[at].term
            if term < self.engine.graph.leaves:
                continue
            node = cython.address(self.engine.nodes[term])
            if node.root and node.value and not node.seen:
                node.seen = True
                if not self.engine.violated_at[term] and self.awake[term] != self.awake_round:
                    weighted_violation -= node.weight * node.value * (1 - _SLEEPING_WEIGHT)
        for at in range(self.engine.changes):
            if self.engine.trail[at].term >= self.engine.graph.leaves:
                self.engine.nodes[self.engine.trail[at].term].seen = False
        return weighted_violation

    def delta_of(self, move: Any) -> float:
        self.state.write_edits(move)
        return self._delta_of_edits()

    def _delta_of_edits(self) -> float:
        mark = self.engine.mark()
        for at in range(self.state.edit_count):
            self.engine.assign(self.state.edits[at].leaf, self.state.edits[at].value)
        delta = self.staged_delta()
        self.engine.undo(mark)
        return delta

    def probe(self, move: Any) -> None:
        """Offer a move that is known not to be tabu."""
        self.offer(move, self.delta_of(move), False)

    def probe_edits(self, kind: int) -> None:
        """Offer the search state's `edits`, as a move of a listed kind."""
        first, last = self.state.edits[0], self.state.edits[self.state.edit_count - 1]
        tabu = self.is_tabu(first.leaf, first.value) or self.is_tabu(last.leaf, last.value)
        self.engine.visit(2)
        if self.aspires or not tabu:
            self.offer(move_of(kind, first.leaf, -1, 0, 0, 0), self._delta_of_edits(), tabu)
            if self.best.kind == kind and self.best.b < 0:
                self.best = self.state.list_edits(self.best, 0)

    def _weigh_afresh(self) -> float:
        total = 0
        for term in range(self.engine.graph.leaves, self.engine.graph.size):
            node = cython.address(self.engine.nodes[term])
            sleeps = node.root and not self.engine.violated_at[term] and self.awake[term] != self.awake_round
            weight = node.weight * (_SLEEPING_WEIGHT if self.mode == NOVEL and sleeps else 1)
            total += weight * (node.total if self.engine.weighs_total(term) else node.value)
        return total

    def audit(self) -> None:
        """For tests: make the best move, weigh every term afresh, and count a delta that was wrongly predicted."""
        if self.mode == UNIFORM:
            return
        self.state.write_edits(self.best)
        mark, before = self.engine.mark(), self._weigh_afresh()
        for at in range(self.state.edit_count):
            self.engine.assign(self.state.edits[at].leaf, self.state.edits[at].value)
        self.engine.settle()
        delta = self.delta(self._weigh_afresh() - before, self.engine.cost() - self.state.cost)
        self.engine.undo(mark)
        self.audited += 1
        self.audited_modes |= 1 << self.mode
        self.wrong_deltas += fabs(delta - self.best_delta) > 1e-6 * (1 + fabs(self.best_delta)) + 1e-12 * fabs(before)

    def forbid_return(self, until: int) -> None:
        """Make it tabu to undo any part of the last move. In a large group, a newcomer must stay a while too."""
        for at in range(self.state.edit_count):
            edit = self.state.undoing[at]
            group = self.state.group_of[edit.leaf]
            if edit.value or group < 0:
                self.tabu_until[self.key(edit.leaf, edit.value)] = until
            else:
                self.tabu_until[edit.leaf] = self.now + min((until - self.now) >> 1, self.state.cardinality[group] >> 1)
