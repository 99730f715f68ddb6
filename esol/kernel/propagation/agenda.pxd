cimport cython
from libc.stdint cimport int32_t


@cython.final
cdef class Agenda:
    cdef double[::1] activity, eagerness
    cdef int32_t[::1] heap, place
    cdef int32_t size
    cdef double increment

    cdef inline void offer(self, int32_t variable) noexcept nogil:
        if self.place[variable] < 0 and self.activity[variable] > 0:
            self.size += 1
            self._rise(variable, self.size - 1)

    cdef void _rise(self, int32_t variable, int32_t at) noexcept nogil
    @cython.locals(at=int32_t, child=int32_t)
    cdef void pop(self) noexcept nogil
    cdef void bump(self, int32_t variable, double amount) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef void clear(self) noexcept nogil
