cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.network.proposal cimport Proposal


cdef class KempeChains(Proposal):
    cdef const int32_t[::1] first_rival, rivals
    cdef int64_t[::1] joined
    cdef int64_t chains

    @cython.locals(cell=int32_t, done=int32_t, rival=int32_t)
    cdef bint draw(self) noexcept nogil
