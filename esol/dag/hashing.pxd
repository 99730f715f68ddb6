cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

cdef extern from *:
    """
    static inline uint64_t esol_mix(uint64_t hash, int64_t value) {
        hash = (hash ^ (uint64_t) value) * 0x9E3779B97F4A7C15ull;
        return hash ^ hash >> 29;
    }
    #ifdef __GNUC__
    #define esol_prefetch __builtin_prefetch
    #else
    #define esol_prefetch(address)
    #endif
    """
    void prefetch "esol_prefetch" (const void* address) noexcept nogil
    uint64_t mix "esol_mix" (uint64_t hash, int64_t value) noexcept nogil


@cython.final
cdef class RowIndex:
    cdef const int64_t[:, :] rows
    cdef int32_t[::1] slots
    cdef readonly object first, inverse
    cdef inline int64_t _slot(self, const int64_t[:, :] rows, int64_t row) noexcept
    @cython.locals(first=int64_t[::1], inverse=int64_t[::1], distinct=int64_t)
    cdef void _fill(self)
    @cython.locals(found=int64_t[::1])
    cpdef object find(self, const int64_t[:, :] queries)


@cython.final
cdef class TermIndex:
    cdef uint64_t[::1] slots
    cdef int64_t used
    @cython.locals(old=uint64_t[::1])
    cdef void _reserve(self, int64_t more)
    @cython.locals(
        ops=uint8_t[::1], params=int64_t[::1], firsts=int64_t[::1], sizes=int32_t[::1],
        children=int32_t[::1], coefs=int64_t[::1], offsets=int64_t[::1], found=int32_t[::1],
        size=int64_t, end=int64_t, start=int64_t, same=bint, term=int64_t, tag=uint64_t, tags=uint32_t[::1],
    )
    cpdef object add(
        self, object terms, int op, const int64_t[:] param, const int64_t[:] counts,
        const int32_t[:] child, const int64_t[:] coef, const int64_t[:] offset,
    )
