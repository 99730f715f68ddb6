cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator


@cython.final
cdef class Insertion:
    cdef RandomGenerator random
    cdef int64_t[:, ::1] work, heads, tails
    cdef readonly int32_t[::1] order
    cdef int32_t count, machines, known_heads, known_tails
    cdef int64_t effort

    cpdef int32_t remove(self, int32_t place) noexcept nogil
    cdef void load(self, const int32_t[::1] order) noexcept nogil
    @cython.locals(time=int64_t)
    cdef void _update(self) noexcept nogil
    @cython.locals(time=int64_t, span=int64_t, best=int64_t, chosen=int32_t, ties=int64_t, machine=int32_t)
    cpdef int64_t insert(self, int32_t job) noexcept nogil
