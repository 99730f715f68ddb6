cimport cython
from libc.stdint cimport int32_t, uint32_t

from esol.kernel.network.proposal cimport Proposal


cdef class _Runs(Proposal):
    cdef uint32_t stride, length
    cdef int32_t shortest, longest
    cdef int32_t start, size, place  # of the run in hand

    @cython.final
    cdef void _draw_run(self, int32_t cell) noexcept nogil


cdef class Fills(_Runs):
    @cython.locals(label=int32_t, cell=int32_t)
    cdef bint draw(self) noexcept nogil


cdef class Swaps(_Runs):
    cdef uint32_t across, width
    cdef int32_t times

    @cython.locals(cell=int32_t, shift=int32_t, place=int32_t, size=int32_t, first=int32_t)
    cdef bint draw(self) noexcept nogil
    @cython.final
    cdef bint _copy(self, int32_t start, int32_t size, int32_t shift) noexcept nogil
