"""Novelty Jump, of Davies, Didier and Perron: at a local minimum, look for a chain of moves that is a gain as a whole.

A satisfied root is almost free to break until the chain has broken it once, so the chain pushes a violation onwards
and not back. It is kept as soon as it is a gain at the full weights, and otherwise taken back move by move.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.feasibility_jump import FeasibilityJump
from cython.cimports.esol.kernel.native import NO_MOVE
from cython.cimports.esol.kernel.picker import NOVEL, PLAIN

from esol.kernel.position import EDIT


class NoveltyJump(FeasibilityJump):
    """Each frame is a state on the chain: its price so far, the root to mend next, and how to get back from it."""

    def __init__(self, walker: Any, eagerness: float = 2) -> None:
        FeasibilityJump.__init__(self, walker, eagerness)
        self.journal = np.empty(self.graph.leaves + 256, EDIT)
        self.changed_in = np.zeros(self.graph.leaves, np.int64)

    def _find(self, root: int) -> bool:
        """Leave with the picker the best move for a root, by a leaf that this chain has not yet tried."""
        self.picker.begin()
        self.blame.begin(self.breadth)
        self.blame.trace_root(root)
        self.picker.mode = NOVEL
        for at in range(self.blame.count):
            if self.changed_in[self.blame.culprits[at].term] != self.picker.awake_round:
                self.explore(self.blame.culprits[at].term, self.blame.culprits[at].change)
            if self.picker.is_content():
                break
        self.picker.mode = PLAIN
        if self.picker.best.kind == NO_MOVE or self.picker.best_price >= 0:
            return False
        self.position.spell(self.picker.best)
        return self.journalled + self.position.edit_count <= self.journal.shape[0]

    def _push(self) -> None:
        price = self.frames[self.depth].price + self.picker.price_of(self.picker.best)
        root, fresh = self.frames[self.depth].root, 0
        self.picker.awake[root] = self.picker.awake_round
        self.position.make(self.picker.best)
        self.picker.bar_return(self.picker.now + 1)
        for at in range(self.position.edit_count):
            self.journal[self.journalled + at] = self.position.undoing[at]
            self.changed_in[self.position.undoing[at].leaf] = self.picker.awake_round
        self.journalled += self.position.edit_count
        for change in range(self.position.touched):
            term = self.engine.trail[change].term
            if self.engine.violated_at[term] and self.engine.nodes[term].value > self.engine.trail[change].value:
                self.picker.awake[term] = self.picker.awake_round
                fresh += 1
                root = root if self.chance.below(fresh) else term
        self.depth += 1
        frame = cython.address(self.frames[self.depth])
        frame.price, frame.edits, frame.root, frame.tries = price, self.position.edit_count, root, 0

    def _pop(self) -> None:
        self.position.edit_count = self.frames[self.depth].edits
        self.journalled -= self.position.edit_count
        for at in range(self.position.edit_count):
            self.position.edits[at] = self.journal[self.journalled + at]
        self.position.make_edits()
        self.depth -= 1

    def _search(self, root: int) -> bool:
        self.picker.awake_round += 1
        self.depth, self.journalled = 0, 0
        self.frames[0].price, self.frames[0].root, self.frames[0].tries = 0, root, 0
        for _ in range(48):
            frame = cython.address(self.frames[self.depth])
            frame.tries += 1
            if self.depth < 31 and frame.tries <= 2 and self.engine.violated_at[frame.root] and self._find(frame.root):
                self._push()
                if self.frames[self.depth].price < 0:
                    self.compounds += self.depth > 1
                    return True
            elif self.depth:
                self._pop()
            else:
                break
        while self.depth:
            self._pop()
        return False

    def escape(self) -> bool:
        if not self.engine.violations:
            return False
        first = self.chance.below(self.engine.violations)
        for k in range(min(self.engine.violations, 3)):
            found = self._search(self.engine.violated[(first + k) % self.engine.violations])
            self.picker.now += 1  # what the chain barred is free again
            if found:
                self.enlist_violated()
                return True
        return False
