cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.network.evaluator cimport Evaluator


@cython.final
cdef class Clashes:
    cdef Evaluator evaluator
    cdef const int32_t[::1] first_rival, rivals
    cdef int32_t[::1] counts

    @cython.locals(fresh=int32_t, count=int32_t)
    cdef int32_t added(self) noexcept nogil
    @cython.locals(low=int32_t, high=int32_t, middle=int32_t)
    cdef inline bint _are_rivals(self, int32_t cell, int32_t other) noexcept nogil
    cdef void shift(self, int32_t cell, int32_t label, int32_t amount) noexcept nogil
    cdef void load(self) noexcept nogil
