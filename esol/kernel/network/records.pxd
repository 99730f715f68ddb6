cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.network.proposal cimport Proposal


cdef class Records(Proposal):
    cdef const int32_t[::1] shifts, strides
    cdef int32_t[::1] holder

    @cython.final
    @cython.locals(code=int64_t)
    cdef int64_t _code(self, int32_t cell) noexcept nogil
    @cython.locals(cell=int32_t, code=int64_t, fields=int64_t, own=int32_t, label=int32_t, other=int32_t)
    cdef bint draw(self) noexcept nogil
