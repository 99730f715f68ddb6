"""Large neighbourhood search (Shaw): free a fragment of the engine's solution, and search it by propagation."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, clamp
from cython.cimports.esol.kernel.propagation.depth_first import EXHAUSTED, FOUND, SEARCHING, STUCK, DepthFirst
from cython.cimports.esol.kernel.propagation.fragments import WAYS, Fragments
from cython.cimports.esol.kernel.propagation.propagator import CONTRADICTED, SETTLED
from cython.cimports.esol.kernel.propagation.rebuilding import LOOSE, RELAXING, VARIANTS
from cython.cimports.esol.kernel.propagation.records import literal_of

_FIRST_SIZE = 0.15  # of the cells
_GROWTH = cython.declare(cython.double, 1.12)  # a fragment grows when it was searched in full, and otherwise shrinks
_FEWEST_CONFLICTS = cython.declare(cython.int, 40)  # for one fragment; more are allowed while nothing is gained
_MOST_CONFLICTS = cython.declare(cython.int, 2000)
_WORK_FOR_A_CONFLICT = cython.declare(cython.int, 100_000)  # at most, on average
_MEMORY = cython.declare(cython.double, 0.9)  # how much of an arm's success is left after one more try
_CURIOSITY = cython.declare(cython.double, 0.03)  # the success that any arm is credited with


class Rebuilder:
    """Each *arm* is a way to choose a fragment, in one variant. Those that gain get more of the work.

    A LOOSE arm frees every wide leaf too, and keeps instead the tests outside the fragment that the solution passes.
    So tasks keep their order and not their times. A RELAXING arm uses the linear relaxation.
    """

    def __init__(self, engine: Any, plan: Any, model: Any, random: Any) -> None:
        self.engine, self.random, self.search = engine, random, DepthFirst(model, random)
        self.learner, self.fragments = self.search.learner, Fragments(engine, plan, random)
        self.is_derived = model.is_derived
        variant = np.arange(WAYS * VARIANTS) % VARIANTS
        lacking = LOOSE * (not model.is_wide.any()) + RELAXING * (model.inequalities is None)
        self.clock, self.success = np.where(variant & lacking, np.inf, 0.0), np.full(len(variant), 0.3)
        self.size = np.full(len(variant), max(3.0, _FIRST_SIZE * self.fragments.cells))

    def step(self) -> int:
        """After FOUND, the caller moves the engine to `search.point`, and calls `take`."""
        if not self.is_saved:
            outcome = self.learner.propagate(_WORK_FOR_A_CONFLICT)
            if outcome == SETTLED:
                self.learner.save_root()
                self.is_saved = True
            return STUCK if outcome == CONTRADICTED or self.learner.is_full else SEARCHING
        if not self.is_open:
            self._open()
        outcome = self.search.step()
        if outcome == FOUND:
            return FOUND
        if outcome != SEARCHING or self.learner.conflicts > self.conflict_limit or self.learner.work > self.work_limit:
            self.close(outcome == EXHAUSTED)
        return SEARCHING

    def _open(self) -> None:
        self.began_at, self.first_cost, self.gain, self.is_open = self.learner.work, self.engine.cost(), 0, True
        for arm in range(self.clock.shape[0]):
            if self.clock[arm] < self.clock[self.arm]:
                self.arm = arm
        is_loose = self.arm & LOOSE
        self.learner.restore_root()
        self.learner.agenda.clear()
        self.fragments.choose(self.arm // VARIANTS, cython.cast(cython.int, self.size[self.arm]))
        for leaf in range(self.engine.graph.leaves):
            is_free = self.fragments.is_free[self.fragments.cell_of[leaf]] or self.is_derived[leaf]
            if not is_free and not (is_loose and self.search.is_wide[leaf]):
                self._fix(leaf)
        if is_loose:
            self.fragments.mark_reached()
            for term in range(self.engine.graph.leaves, self.engine.graph.size):
                if not self.fragments.is_reached[term] and self.learner.width(2 * term + 2) == 1:
                    self._fix(term)
        # Another solution of the same cost is welcome too, but one that starts from this one would only find it again.
        must_improve = self.random.below(2)
        self.search.begin()
        self.search.demand(self.first_cost - must_improve)
        if must_improve and self.random.below(2):
            self.search.prefer_point(self.engine)
        else:
            self.search.prefer_natural(0 if self.random.below(2) else 0.3)
        self.search.shuffle()
        self.search.weigh_wide_leaves(1e-9 if is_loose else 1)
        self.search.uses_relaxation, self.search.aim = self.arm & RELAXING, HIGHEST
        self.search.follows_conflicts, self.search.halves, self.learner.saves_values = True, self.random.below(2), True
        conflicts = min(_FEWEST_CONFLICTS + (self.barren >> 2), _MOST_CONFLICTS)
        self.conflict_limit = self.learner.conflicts + conflicts
        self.work_limit = self.learner.work + _WORK_FOR_A_CONFLICT * conflicts + 64 * self.learner.bound.shape[0]
        self.learner.work += self.fragments.work + self.engine.graph.leaves
        self.fragments.work = 0

    def _fix(self, term: int) -> None:
        side = 2 * term + 2
        value = clamp(self.engine.value(term), self.learner.bound[side], -self.learner.bound[side + 1])
        self.learner.assume(literal_of(side, value))
        self.learner.assume(literal_of(side + 1, -value))

    def take(self, gain: int) -> None:
        """Go on in the same fragment, for a solution that is better again, and by more than the last was."""
        self.gain += gain
        self.search.demand(self.engine.cost() - 1)
        self.search.aim = self.engine.cost() - 2 * gain if gain else HIGHEST

    def close(self, is_exhausted: bool) -> None:
        if not self.is_open:
            return
        arm, has_gained = self.arm, self.gain > 0
        size = self.size[arm] * _GROWTH if is_exhausted else self.size[arm] / _GROWTH
        self.size[arm] = max(2.0, min(size, cython.cast(cython.double, self.fragments.cells)))
        self.success[arm] = _MEMORY * self.success[arm] + (1 - _MEMORY) * has_gained
        self.clock[arm] += (self.learner.work - self.began_at) / (_CURIOSITY + self.success[arm])
        self.barren, self.is_open = self.barren >> 1 if has_gained else self.barren + 1, False
        self.rebuilds += 1
