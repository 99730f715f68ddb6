cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.kinds cimport Kinds
from esol.kernel.picker cimport Picker
from esol.kernel.position cimport Position
from esol.kernel.scores cimport Scores


@cython.final
cdef class BitMoves:
    cdef Engine engine
    cdef Position position
    cdef Picker picker
    cdef Chance chance
    cdef Kinds kinds
    cdef Scores scores
    cdef bint is_additive
    cdef const int32_t[::1] kin_start, kin_members, kin_of, kin_run_start, kin_word, group_bits
    cdef const uint64_t[::1] kin_mask
    cdef int64_t breadth, misses  # glances are given up if they fail too often

    @cython.locals(swaps=bint, too_few_to_stage=bint)
    cdef void explore(self, int32_t bit) noexcept nogil
    @cython.locals(sign=int64_t)
    cdef double flip_price(self, int32_t bit) noexcept nogil
    cdef inline double _price(self, int32_t bit, int32_t other) noexcept nogil
    @cython.locals(other=int32_t)
    cdef void _trades(self, int32_t bit) noexcept nogil
    cdef inline void _read_exchange(self, int32_t leaving, int32_t entering) noexcept nogil
    cdef void _read_after_flip(self, int32_t bit, int32_t first, int32_t count) noexcept nogil
    @cython.locals(own=double, bar=double)
    cdef void _sweep(self, int32_t bit, int32_t group) noexcept nogil
    @cython.locals(other=int32_t)
    cdef void _read_exchanges(self, int32_t bit, int32_t first, int32_t count) noexcept nogil
    @cython.locals(other=int32_t, leaving=int32_t, entering=int32_t, barred=bint, is_set=bint)
    cdef void _probe_exchanges(self, int32_t bit, int32_t first, int32_t count, bint swaps) noexcept nogil
    @cython.locals(present=int64_t, rival=int32_t, members=uint64_t, either=bint)
    cdef void _swaps(self, int32_t leaving, int32_t entering, bint barred, int64_t most) noexcept nogil
    cdef inline int32_t _counterpart(self, int32_t leaving, int32_t entering, int32_t rival) noexcept nogil
