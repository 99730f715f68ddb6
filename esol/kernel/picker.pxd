cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.native cimport Move, scramble
from esol.kernel.position cimport Position

cdef enum:
    PLAIN  # the change in strain, and in cost at its weight
    THRIFTY  # the change in strain for each unit of cost spent; of equals, the one that has waited longest
    BLIND  # no price counts: any move is as likely as any other
    NOVEL  # as PLAIN, but roots that are not awake hardly count


@cython.final
cdef class Picker:
    cdef Engine engine
    cdef Position position
    cdef Chance chance
    cdef Move best
    cdef double best_price, cost_weight, aspiration
    cdef int64_t ties, floor, now, awake_round, probes_before, work_before, patience, effort, charged
    cdef readonly int64_t probes, audited, mispriced
    cdef public bint audits
    cdef int mode
    cdef bint aspires
    cdef int64_t[::1] until, awake
    cdef uint64_t hash_mask
    cdef int64_t[10] tried  # the work spent on each kind of move

    cdef inline int64_t key(self, int32_t leaf, int64_t value) noexcept nogil:
        if leaf < self.engine.graph.bits:
            return leaf
        return self.engine.graph.bits + (scramble(value * 0x2545F4914F6CDD1DULL + leaf) & self.hash_mask)

    cdef inline bint bars_flip(self, int32_t bit) noexcept nogil:
        return self.until[bit] > self.now

    cdef inline bint bars_exchange(self, int32_t bit, int32_t other) noexcept nogil:
        return self.bars_flip(bit) or self.bars_flip(other)

    cdef inline bint bars(self, int32_t leaf, int64_t value) noexcept nogil:
        return self.until[self.key(leaf, value)] > self.now

    cdef inline double price(self, double strain, int64_t cost_change) noexcept nogil:
        if not cost_change:
            return strain * 1e6 if self.mode == THRIFTY else strain
        if self.mode == THRIFTY:
            return strain / cost_change if cost_change > 0 else strain * 1e6
        cdef int64_t cost = self.position.cost
        return strain + self.cost_weight * (max(cost + cost_change, self.floor) - max(cost, self.floor))

    cdef inline void offer(self, Move move, double price, bint barred) noexcept nogil:
        self.probes += 1
        self.tried[move.kind] += self.engine.work - self.charged
        self.charged = self.engine.work
        if price <= self.best_price and (not barred or price < self.aspiration):
            self._consider(move, price)

    cdef inline double staged_price(self) noexcept nogil:
        # Of all that has been done to the engine since its last commit.
        if self.engine.pending:
            self.engine.settle()
        cdef double strain = self._novel_strain() if self.mode == NOVEL else self.engine.strain
        return self.price(strain, self.engine.cost() - self.position.cost)

    cdef inline bint is_content(self) noexcept nogil:
        # Settle for anything after `effort` probes, and for a gain the sooner the more roots are left to mend.
        # Probes that are dear count for more.
        cdef int64_t probes = max(self.probes - self.probes_before, (self.engine.work - self.work_before) >> 6)
        return probes >= self.effort or (self.best_price < 0 and probes * (self.engine.violations + 1) >= self.patience)

    cdef void begin(self) noexcept nogil
    cdef void _consider(self, Move move, double price) noexcept nogil
    @cython.locals(strain=double)
    cdef double _novel_strain(self) noexcept nogil
    cdef double price_of(self, Move move) noexcept nogil
    @cython.locals(barred=bint)
    cdef void probe(self, Move move) noexcept nogil
    cdef void audit(self) noexcept nogil
    cdef void bar_return(self, int64_t until) noexcept nogil
