cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph


@cython.final
cdef class Scores:
    cdef Engine engine
    cdef Graph graph
    cdef double[::1] weighted_violation
    cdef int64_t[::1] cost, cost_factor, reach
    cdef const int32_t[::1] cell, partner_cell, partners, edge_start
    cdef float[::1] pull
    cdef bint cost_has_pairs

    @cython.locals(lit=int64_t)
    cdef void _start_pairs(self, int32_t bit) noexcept nogil
    cdef inline int64_t _effect(self, int32_t term, int64_t total, int64_t coef, int64_t is_set) noexcept nogil
    @cython.locals(coef=int64_t, if_clear=int64_t, if_set=int64_t)
    cdef void _credit(
        self, int32_t term, double weight, int64_t cost_factor, int64_t old, int64_t new, int32_t spared
    ) noexcept nogil
    @cython.locals(change=int64_t, sign=int64_t, direction=float)
    cdef void foresee_flip(self, int32_t bit) noexcept nogil
    @cython.locals(weight=double)
    cdef void _foresee_sum(self, int32_t term, int32_t bit, int64_t old, int64_t new) noexcept nogil
    @cython.locals(pull=float, sign=int64_t, change=double)
    cdef void foresee_weight(self, int32_t term, double weight) noexcept nogil
