cimport cython
from libc.stdint cimport int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.moves.selector cimport KINDS, MoveSelector


@cython.final
cdef class MoveOdds:
    cdef MoveSelector selector
    cdef RandomGenerator random
    cdef double[KINDS] odds, won, tried
    cdef double odds_factor
    cdef int64_t rounds

    cdef inline bint wants(self, int kind) noexcept nogil:
        return self.odds[kind] >= 1 or self.random.fraction() < self.odds[kind]

    cdef void begin(self) noexcept nogil
    cdef void credit(self, int kind) noexcept nogil
    @cython.locals(won=double, tried=double)
    cdef void _review(self) noexcept nogil
