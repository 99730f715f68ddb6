cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

# One input of a term, as one variable can move it. A variable's parts of one term are a linked list, ended by -1.
cdef struct Part:
    int64_t value
    uint64_t decrease, increase  # the widest range is 2^63 across
    int32_t input, next


cdef uint64_t of_literal(int64_t penalty) noexcept nogil
@cython.locals(conflict=uint64_t)
cdef uint64_t of_conjunction(const Part* parts, int32_t part) noexcept nogil
@cython.locals(conflict=uint64_t, remaining=int64_t, fall=uint64_t)
cdef uint64_t of_disjunction(int64_t penalty, const Part* parts, int32_t part) noexcept nogil
