cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.scores cimport Scores
from esol.kernel.moves.neighbourhood cimport Neighbourhood


cdef class BitMoves(Neighbourhood):
    cdef Scores scores
    cdef bint is_additive
    cdef const int32_t[::1] swap_class_start, swap_class_members, swap_class_of, swap_run_start, swap_word, group_bits
    cdef const uint64_t[::1] swap_mask
    cdef int64_t misses

    @cython.locals(swaps=bint, too_few_to_stage=bint)
    cdef void explore(self, int32_t bit, int64_t direction) noexcept nogil
    @cython.final
    @cython.locals(sign=int64_t)
    cdef double flip_delta(self, int32_t bit) noexcept nogil
    @cython.final
    cdef inline double _delta(self, int32_t bit, int32_t other) noexcept nogil
    @cython.final
    @cython.locals(other=int32_t)
    cdef void _trades(self, int32_t bit) noexcept nogil
    @cython.final
    cdef inline void _read_exchange(self, int32_t leaving, int32_t entering) noexcept nogil
    @cython.final
    cdef void _read_after_flip(self, int32_t bit, int32_t first, int32_t count) noexcept nogil
    @cython.final
    @cython.locals(own=double, bar=double)
    cdef void _sweep(self, int32_t bit, int32_t group) noexcept nogil
    @cython.final
    @cython.locals(other=int32_t)
    cdef void _read_exchanges(self, int32_t bit, int32_t first, int32_t count) noexcept nogil
    @cython.final
    @cython.locals(other=int32_t, leaving=int32_t, entering=int32_t, tabu=bint, is_set=bint)
    cdef void _probe_exchanges(self, int32_t bit, int32_t first, int32_t count, bint swaps) noexcept nogil
    @cython.final
    @cython.locals(present=int64_t, rival=int32_t, members=uint64_t, either=bint)
    cdef void _swaps(self, int32_t leaving, int32_t entering, bint tabu, int64_t most) noexcept nogil
    @cython.final
    cdef inline int32_t _counterpart(self, int32_t leaving, int32_t entering, int32_t rival) noexcept nogil
