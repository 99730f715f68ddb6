cimport cython
from libc.stdint cimport int64_t, uint64_t


@cython.final
cdef class RandomGenerator:
    cdef uint64_t state

    cdef inline uint64_t word(self) noexcept nogil:
        # SplitMix64, of Steele, Lea and Flood.
        self.state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t mixed = (self.state ^ self.state >> 30) * 0xBF58476D1CE4E5B9ULL
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBULL
        return mixed ^ mixed >> 31

    cdef inline int64_t below(self, uint64_t bound) noexcept nogil:
        return self.word() % bound if bound >> 32 else (self.word() >> 32) * bound >> 32

    cdef inline double fraction(self) noexcept nogil:
        return (self.word() >> 11) / 9007199254740992.0

    @cython.locals(length=int64_t)
    cdef int64_t stride(self, int64_t longest) noexcept nogil
    @cython.locals(drawn=double[::1])
    cpdef object fractions(self, int64_t count)
