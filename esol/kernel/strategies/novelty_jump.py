"""Novelty Jump, of Davies, Didier and Perron: at a local minimum, look for a chain of moves that is a gain as a whole.

A satisfied root is almost free to break until the chain has broken it once, so the chain pushes a violation onwards
and not back. It is kept as soon as it is a gain at the full weights, and otherwise taken back move by move.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import NO_MOVE
from cython.cimports.esol.kernel.moves.selector import NOVEL, PLAIN
from cython.cimports.esol.kernel.strategies.feasibility_jump import FeasibilityJump
from cython.cimports.esol.kernel.strategies.novelty_jump import LONGEST_CHAIN

from esol.kernel.moves.search_state import EDIT

_MOST_VISITS = cython.declare(cython.int, 48)  # states visited in the search for one chain, so that a step stays short
_MOST_TRIES = cython.declare(cython.int, 2)  # moves tried from one state: depth finds more chains than breadth
_ROOTS_TRIED = cython.declare(cython.int, 3)  # violated roots from which a chain is sought before weights are raised


class NoveltyJump(FeasibilityJump):
    """Each frame is a state on the chain: its delta so far, the root to mend next, and how to get back from it."""

    def __init__(self, worker: Any, odds_factor: float = 2) -> None:
        FeasibilityJump.__init__(self, worker, odds_factor)
        self.journal = np.empty(self.graph.leaves + 256, EDIT)
        self.changed_in = np.zeros(self.graph.leaves, np.int64)

    def _find(self, root: int) -> bool:
        """Leave with the selector the best move for a root, by a leaf that this chain has not yet tried."""
        self.selector.begin()
        self.candidates.begin(self.breadth)
        self.candidates.trace_root(root)
        self.selector.mode = NOVEL
        for at in range(self.candidates.count):
            if self.changed_in[self.candidates.found[at].term] != self.selector.awake_round:
                self.explore(self.candidates.found[at].term, self.candidates.found[at].change)
            if self.selector.is_content():
                break
        if self.selector.audits and self.selector.best.kind != NO_MOVE:
            self.selector.audit()
        self.selector.mode = PLAIN
        if self.selector.best.kind == NO_MOVE or self.selector.best_delta >= 0:
            return False
        self.state.write_edits(self.selector.best)
        return self.journalled + self.state.edit_count <= self.journal.shape[0]

    def _push(self) -> None:
        delta = self.frames[self.depth].delta + self.selector.delta_of(self.selector.best)
        root, fresh = self.frames[self.depth].root, 0
        self.selector.awake[root] = self.selector.awake_round
        self.state.make(self.selector.best)
        self.selector.forbid_return(self.selector.now + 1)
        for at in range(self.state.edit_count):
            self.journal[self.journalled + at] = self.state.undoing[at]
            self.changed_in[self.state.undoing[at].leaf] = self.selector.awake_round
        self.journalled += self.state.edit_count
        for change in range(self.state.touched):
            term = self.engine.trail[change].term
            if self.engine.violated_at[term] and self.engine.nodes[term].value > self.engine.trail[change].value:
                self.selector.awake[term] = self.selector.awake_round
                fresh += 1
                root = root if self.random.below(fresh) else term
        self.depth += 1
        frame = cython.address(self.frames[self.depth])
        frame.delta, frame.edits, frame.root, frame.tries = delta, self.state.edit_count, root, 0

    def _pop(self) -> None:
        self.state.edit_count = self.frames[self.depth].edits
        self.journalled -= self.state.edit_count
        for at in range(self.state.edit_count):
            self.state.edits[at] = self.journal[self.journalled + at]
        self.state.make_edits()
        self.depth -= 1

    def _search(self, root: int) -> bool:
        self.selector.awake_round += 1
        self.depth, self.journalled = 0, 0
        self.frames[0].delta, self.frames[0].root, self.frames[0].tries = 0, root, 0
        for _ in range(_MOST_VISITS):
            frame = cython.address(self.frames[self.depth])
            frame.tries += 1
            has_room = self.depth < LONGEST_CHAIN and frame.tries <= _MOST_TRIES
            if has_room and self.engine.violated_at[frame.root] and self._find(frame.root):
                self._push()
                if self.frames[self.depth].delta < 0:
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
        first = self.random.below(self.engine.violations)
        for k in range(min(self.engine.violations, _ROOTS_TRIED)):
            found = self._search(self.engine.violated[(first + k) % self.engine.violations])
            self.selector.now += 1  # what the chain made tabu is free again
            if found:
                self.enlist_violated()
                return True
        return False
