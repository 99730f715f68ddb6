from libc.stdint cimport int64_t

# A schedule's fault is its overrun plus the penalty of the other roots. It is 0 for a solution.
cdef struct Merit:
    int64_t fault, cost


cdef inline bint beats(Merit merit, Merit other) noexcept nogil:
    return merit.fault < other.fault or (merit.fault == other.fault and merit.cost < other.cost)
