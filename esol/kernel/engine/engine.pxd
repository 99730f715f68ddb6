cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.propagator cimport Mark
from esol.kernel.engine.recurrences cimport Recurrences


@cython.final
cdef class Engine(Recurrences):
    cdef int32_t[::1] violated, violated_at
    cdef readonly int32_t violations
    cdef readonly int64_t penalty

    cdef bint _is_top(self, int32_t term) noexcept nogil
    @cython.locals(change=int64_t)
    cdef int64_t penalty_change(self) noexcept nogil
    cdef void _file(self, int32_t root) noexcept nogil
    cdef void commit(self) noexcept nogil
    cpdef object load(self, const int64_t[:] point)
    @cython.locals(values=int64_t[::1])
    cpdef object values(self, const int32_t[:] terms)
