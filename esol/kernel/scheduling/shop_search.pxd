cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.scheduling.shop_graph cimport ShopGraph
from esol.kernel.strategies.strategy cimport Strategy

cdef struct Pick:
    int64_t estimate, ties
    int32_t source, target


cdef class ShopSearch(Strategy):
    cdef object shop
    cdef ShopGraph paths
    cdef Pick best, fallback
    cdef int64_t now, tenure, patience, stalled, target, record, run_record, jitter, stagger
    cdef int32_t elites
    cdef int64_t[::1] tabu_until, key, best_head, run_head, makespans, deadline, tail
    cdef int64_t[:, ::1] elite_heads
    cdef bint has_news, has_setups, is_feasible
    cdef double spacing

    cpdef void resume(self)
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void step(self) noexcept nogil
    @cython.final
    @cython.locals(task=int32_t, chosen=int32_t, seen=int64_t, block=int32_t, first=int32_t, last=int32_t)
    cdef void _offer_moves(self) noexcept nogil
    @cython.final
    cdef void _offer_block(self, int32_t first, int32_t last) noexcept nogil
    @cython.final
    @cython.locals(is_tabu=bint, at=int32_t)
    cdef void _consider(self, int32_t source, int32_t target) noexcept nogil
    @cython.final
    @cython.locals(at=int32_t)
    cdef void _make(self, int32_t source, int32_t target) noexcept nogil
    @cython.final
    @cython.locals(makespan=int64_t)
    cdef void _note(self) noexcept nogil
    @cython.final
    cdef void _aim(self, int64_t target) noexcept nogil
    @cython.final
    @cython.locals(worst=int32_t, nearest=int32_t, least=int64_t, distance=int64_t, ours=bint)
    cdef void _remember(self) noexcept nogil
    @cython.final
    @cython.locals(time=int64_t, share=double, is_fresh=bint)
    cdef void _restart(self) noexcept nogil
    @cython.final
    cdef void _begin(self) noexcept nogil
