cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.scores cimport Scores

cdef struct Raise:
    double step, times
    int32_t term


@cython.final
cdef class Weights:
    cdef Engine engine
    cdef Scores scores
    cdef const float[::1] unit
    cdef Raise[::1] raised
    cdef int32_t[::1] raised_at
    cdef int32_t count
    cdef readonly int64_t raises

    cdef inline double base(self, int32_t term) noexcept nogil:
        return self.engine.graph.weight[term] * <double> self.unit[term]

    cdef void _set(self, int32_t term, double weight) noexcept nogil
    cdef void _make_room(self) noexcept with gil
    cdef void add(self, int32_t term, double step, double times) noexcept nogil
    cdef void raise_violated(self) noexcept nogil
    cpdef void shrink(self, double factor) noexcept nogil
    cpdef void restore(self, Raise[::1] saved)
