"""Prices the moves that it is offered, and keeps the cheapest that is not tabu."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST, NO_MOVE
from cython.cimports.esol.kernel.moves.selector import BLIND, PLAIN, THRIFTY
from cython.cimports.libc.math import INFINITY, fabs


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
        if delta < self.best_delta and self.mode != BLIND:
            self.best, self.best_delta, self.ties = move, delta, 1
        elif self.mode == THRIFTY:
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
                    weighted_violation -= node.weight * node.value * (1023.0 / 1024)
        for at in range(self.engine.changes):
            if self.engine.trail[at].term >= self.engine.graph.leaves:
                self.engine.nodes[self.engine.trail[at].term].seen = False
        return weighted_violation

    def delta_of(self, move: Any) -> float:
        self.state.write_edits(move)
        mark = self.engine.mark()
        for at in range(self.state.edit_count):
            self.engine.assign(self.state.edits[at].leaf, self.state.edits[at].value)
        delta = self.staged_delta()
        self.engine.undo(mark)
        return delta

    def probe(self, move: Any) -> None:
        """Offer any move. The common kinds have quicker ways."""
        self.state.write_edits(move)
        first, last = self.state.edits[0], self.state.edits[self.state.edit_count - 1]
        tabu = self.is_tabu(first.leaf, first.value) or self.is_tabu(last.leaf, last.value)
        self.engine.work += 2
        if self.aspires or not tabu:
            self.offer(move, self.delta_of(move), tabu)

    def audit(self) -> None:
        """For tests: hold the best move's delta, however it was come by, against that of really making it."""
        if self.mode == PLAIN:
            self.audited += 1
            self.wrong_deltas += fabs(self.delta_of(self.best) - self.best_delta) > 1e-6 * (1 + fabs(self.best_delta))

    def forbid_return(self, until: int) -> None:
        """Make it tabu to undo any part of the last move. In a large cardinality, a newcomer must stay a while too."""
        for at in range(self.state.edit_count):
            edit = self.state.undoing[at]
            group = self.state.group_of[edit.leaf]
            if edit.value or group < 0:
                self.tabu_until[self.key(edit.leaf, edit.value)] = until
            else:
                self.tabu_until[edit.leaf] = self.now + min((until - self.now) >> 1, self.state.cardinality[group] >> 1)
