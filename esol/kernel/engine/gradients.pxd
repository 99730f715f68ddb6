cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.traversal cimport Traversal


cdef class Gradients(Traversal):
    cdef int64_t[::1] input_low, input_high

    cdef void widen(self, int32_t term, int32_t part) noexcept nogil
    cdef inline void _include(self, int64_t value) noexcept nogil
    cdef void _read_inputs(self, int32_t term, int32_t part) noexcept nogil
    @cython.locals(low=int64_t, high=int64_t)
    cdef void _sum(self, int32_t term, int32_t part) noexcept nogil
    cdef void _minimum(self, int32_t term, int32_t part) noexcept nogil
    @cython.locals(low=int64_t, high=int64_t)
    cdef void _count(self, int32_t term, int32_t part) noexcept nogil
    @cython.locals(is_lookup=bint)
    cdef void _choice(self, int32_t term, int32_t part) noexcept nogil
    cdef void _arithmetic(self, int32_t term, int32_t part) noexcept nogil
