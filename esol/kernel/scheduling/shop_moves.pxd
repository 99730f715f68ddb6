cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.scheduling.shop_graph cimport ShopGraph

# The visit at the place `source` goes to `target`; or, if `visit` is not -1, its task makes that visit there instead.
cdef struct Pick:
    int64_t estimate, ties
    int32_t source, target, visit


@cython.final
cdef class ShopMoves:
    cdef ShopGraph paths
    cdef RandomGenerator random
    cdef Pick best, fallback
    cdef int64_t now, tenure, transfer_tenure, aspiration
    cdef int64_t[::1] tabu_until
    cdef bint has_setups

    cdef void forget(self) noexcept nogil
    cpdef bint take_best(self, int64_t aspiration) noexcept nogil
    @cython.locals(task=int32_t, chosen=int32_t, seen=int64_t, block=int32_t, first=int32_t, last=int32_t)
    cdef void _follow_critical_path(self) noexcept nogil
    cdef void _offer_block(self, int32_t first, int32_t last) noexcept nogil
    @cython.locals(is_tabu=bint, at=int32_t)
    cdef void _offer_shift(self, int32_t source, int32_t target) noexcept nogil
    @cython.locals(is_tabu=bint)
    cdef void _offer_transfers(self, int32_t task) noexcept nogil
    cdef void _offer(self, int32_t source, int32_t target, int32_t visit, int64_t estimate, bint is_tabu) noexcept nogil
    @cython.locals(at=int32_t)
    cdef void _make(self, Pick pick) noexcept nogil
