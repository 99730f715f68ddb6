cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.native cimport LISTED, Move, scramble
from esol.kernel.moves.search_state cimport SearchState

cdef enum:
    KINDS = LISTED + 32  # a leaf's kinds of move are the bits of a 32-bit word

# How a move is rated.
cdef enum:
    PLAIN  # the change in weighted violation, and in cost at its weight
    PER_COST  # the change in weighted violation for each unit of cost spent; of equals, the one that has waited longest
    PER_SAVING  # likewise, for each unit of cost saved
    UNIFORM  # no delta counts: any move is as likely as any other
    NOVEL  # as PLAIN, but roots that are not awake hardly count


@cython.final
cdef class MoveSelector:
    cdef Engine engine
    cdef SearchState state
    cdef RandomGenerator random
    cdef Move best
    cdef double best_delta, cost_weight, aspiration
    cdef int64_t ties, floor, now, awake_round, probes_before, work_before, patience, effort, charged
    cdef readonly int64_t probes, audited, audited_modes, wrong_deltas
    cdef public bint audits
    cdef int mode
    cdef bint aspires
    cdef int64_t[::1] tabu_until, awake
    cdef uint64_t hash_mask
    cdef int64_t[KINDS] tried  # the work spent on each kind of move

    cdef inline int64_t key(self, int32_t leaf, int64_t value) noexcept nogil:
        if leaf < self.engine.graph.bits:
            return leaf
        return self.engine.graph.bits + (scramble(value * 0x2545F4914F6CDD1DULL + leaf) & self.hash_mask)

    cdef inline bint is_tabu_flip(self, int32_t bit) noexcept nogil:
        return self.tabu_until[bit] > self.now

    cdef inline bint is_tabu_exchange(self, int32_t bit, int32_t other) noexcept nogil:
        return self.is_tabu_flip(bit) or self.is_tabu_flip(other)

    cdef inline bint is_tabu(self, int32_t leaf, int64_t value) noexcept nogil:
        return self.tabu_until[self.key(leaf, value)] > self.now

    cdef inline double delta(self, double weighted_violation, int64_t cost_change) noexcept nogil:
        if not cost_change:
            return weighted_violation * 1e6 if self.mode == PER_COST else weighted_violation
        if self.mode == PER_COST:
            return weighted_violation / cost_change if cost_change > 0 else weighted_violation * 1e6
        if self.mode == PER_SAVING:
            return weighted_violation / -cost_change
        cdef int64_t cost = self.state.cost
        return weighted_violation + self.cost_weight * (max(cost + cost_change, self.floor) - max(cost, self.floor))

    cdef inline void offer(self, Move move, double delta, bint tabu) noexcept nogil:
        self.probes += 1
        self.tried[move.kind] += self.engine.work - self.charged
        self.charged = self.engine.work
        if delta <= self.best_delta and (not tabu or delta < self.aspiration):
            self._consider(move, delta)

    cdef inline double staged_delta(self) noexcept nogil:
        # Of all that has been done to the engine since its last commit.
        if self.engine.pending:
            self.engine.settle()
        cdef double weighted_violation = self._novel_violation() if self.mode == NOVEL else self.engine.weighted_violation
        return self.delta(weighted_violation, self.engine.cost() - self.state.cost)

    cdef inline bint is_content(self) noexcept nogil:
        # Settle for anything after `effort` probes, and for a gain the sooner the more roots are left to mend.
        # Probes that are dear count for more.
        cdef int64_t probes = max(self.probes - self.probes_before, (self.engine.work - self.work_before) >> 6)
        return probes >= self.effort or (self.best_delta < 0 and probes * (self.engine.violations + 1) >= self.patience)

    cdef void begin(self) noexcept nogil
    cdef void _consider(self, Move move, double delta) noexcept nogil
    @cython.locals(weighted_violation=double)
    cdef double _novel_violation(self) noexcept nogil
    cdef double delta_of(self, Move move) noexcept nogil
    cdef void probe(self, Move move) noexcept nogil
    @cython.locals(tabu=bint)
    cdef void probe_edits(self, int kind) noexcept nogil
    cdef double _delta_of_edits(self) noexcept nogil
    @cython.locals(total=double, weight=double, sleeps=bint)
    cdef double _weigh_afresh(self) noexcept nogil
    cdef void audit(self) noexcept nogil
    cdef void forbid_return(self, int64_t until) noexcept nogil
