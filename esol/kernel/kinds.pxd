cimport cython
from libc.stdint cimport int64_t

from esol.kernel.chance cimport Chance
from esol.kernel.picker cimport Picker


@cython.final
cdef class Kinds:
    cdef Picker picker
    cdef Chance chance
    cdef double[10] odds, won, tried
    cdef double eagerness
    cdef int64_t rounds

    cdef inline bint wants(self, int kind) noexcept nogil:
        return self.odds[kind] >= 1 or self.chance.fraction() < self.odds[kind]

    cdef void begin(self) noexcept nogil
    cdef void credit(self, int kind) noexcept nogil
    @cython.locals(won=double, tried=double)
    cdef void _review(self) noexcept nogil
