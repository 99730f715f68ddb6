"""Prices the moves that it is offered, and keeps the cheapest that is not tabu."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.native import LOWEST, NO_MOVE
from cython.cimports.esol.kernel.picker import BLIND, PLAIN, THRIFTY
from cython.cimports.libc.math import INFINITY, fabs


class Picker:
    """A cost below `floor` is worth no more than `floor`. A tabu move passes if its price is below `aspiration`."""

    def __init__(self, position: Any, chance: Any) -> None:
        self.position, self.chance = position, chance
        self.engine = self.position.engine
        graph = self.engine.graph
        self.hash_mask = (1 << 14) - 1 if graph.leaves > graph.bits else 0
        self.until = np.zeros(graph.bits + self.hash_mask + 1, np.int64)
        self.awake = np.zeros(graph.size, np.int64)
        self.floor, self.aspiration = LOWEST, -INFINITY

    def begin(self) -> None:
        self.best.kind, self.best_price, self.probes_before = NO_MOVE, INFINITY, self.probes
        self.work_before, self.charged, self.ties = self.engine.work, self.engine.work, 0

    def _consider(self, move: Any, price: float) -> None:
        if price < self.best_price and self.mode != BLIND:
            self.best, self.best_price, self.ties = move, price, 1
        elif self.mode == THRIFTY:
            if self.position.moved_at[move.a] < self.position.moved_at[self.best.a]:
                self.best = move
        else:
            self.ties += 1
            if not self.chance.below(self.ties):
                self.best = move

    def _novel_strain(self) -> float:
        """A root sleeps while it is satisfied, unless the compound move under way has broken it before."""
        strain = self.engine.strain
        for at in range(self.engine.changes):
            term = self.engine.trail[at].term
            if term < self.engine.graph.leaves:
                continue
            node = cython.address(self.engine.nodes[term])
            if node.root and node.value and not node.seen:
                node.seen = True
                if not self.engine.violated_at[term] and self.awake[term] != self.awake_round:
                    strain -= node.weight * node.value * (1023.0 / 1024)
        for at in range(self.engine.changes):
            if self.engine.trail[at].term >= self.engine.graph.leaves:
                self.engine.nodes[self.engine.trail[at].term].seen = False
        return strain

    def price_of(self, move: Any) -> float:
        self.position.spell(move)
        mark = self.engine.mark()
        for at in range(self.position.edit_count):
            self.engine.assign(self.position.edits[at].leaf, self.position.edits[at].value)
        price = self.staged_price()
        self.engine.undo(mark)
        return price

    def probe(self, move: Any) -> None:
        """Offer any move. The common kinds have quicker ways."""
        self.position.spell(move)
        first, last = self.position.edits[0], self.position.edits[self.position.edit_count - 1]
        barred = self.bars(first.leaf, first.value) or self.bars(last.leaf, last.value)
        self.engine.work += 2
        if self.aspires or not barred:
            self.offer(move, self.price_of(move), barred)

    def audit(self) -> None:
        """For tests: hold the best move's price, however it was come by, against that of really making it."""
        if self.mode == PLAIN:
            self.audited += 1
            self.mispriced += fabs(self.price_of(self.best) - self.best_price) > 1e-6 * (1 + fabs(self.best_price))

    def bar_return(self, until: int) -> None:
        """Make it tabu to undo any part of the last move. In a large quota, a newcomer must stay a while too."""
        for at in range(self.position.edit_count):
            edit = self.position.undoing[at]
            group = self.position.group_of[edit.leaf]
            if edit.value or group < 0:
                self.until[self.key(edit.leaf, edit.value)] = until
            else:
                self.until[edit.leaf] = self.now + min((until - self.now) >> 1, self.position.quota[group] >> 1)
