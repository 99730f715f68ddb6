cimport cython
from libc.stdint cimport int32_t

from esol.kernel.network.proposal cimport Proposal


cdef class EjectionChains(Proposal):
    cdef const int32_t[::1] first_taker, takers
    cdef int32_t length

    @cython.final
    @cython.locals(cell=int32_t)
    cdef int32_t _holder(self, int32_t label) noexcept nogil
    @cython.final
    @cython.locals(label=int32_t)
    cdef int32_t _other_label(self, int32_t cell, int32_t wanted) noexcept nogil
    @cython.locals(cell=int32_t, label=int32_t, vacated=int32_t)
    cdef bint draw(self) noexcept nogil
