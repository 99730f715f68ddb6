cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.network.clashes cimport Clashes
from esol.kernel.network.evaluator cimport Evaluator
from esol.kernel.network.proposal cimport Proposal

cdef enum:
    BURST = 32  # moves of one kind in a row, so that the processor predicts its branches


@cython.final
cdef class Metropolis:
    cdef Evaluator evaluator
    cdef RandomGenerator random
    cdef Clashes clashes
    cdef const int32_t[::1] component_of_node
    cdef const double[::1] units
    cdef readonly double floor
    cdef public const double[::1] bias
    cdef int32_t[::1] violated, violated_at, filed, best
    cdef int64_t[::1] changed_at, violated_since, violated_in
    cdef public int64_t horizon, review_period
    cdef double[256] logarithms
    cdef readonly int32_t violations
    cdef readonly double cost, best_cost
    cdef public double temperature, rise, fall, patience, focus, mending_temperature, mending_care
    cdef int64_t reviews, next_review
    cdef bint is_best_unsaved, has_rows, counts_clashes

    @cython.locals(word=uint64_t)
    cdef inline double _exponential(self) noexcept nogil
    @cython.locals(total=double)
    cdef inline double _bias(self) noexcept nogil
    @cython.locals(total=double)
    cdef double _ages(self) noexcept nogil
    cdef inline int32_t _clock(self, int32_t root) noexcept nogil
    @cython.locals(value=int32_t)
    cdef inline void _file(self, int32_t root) noexcept nogil
    @cython.locals(done=int64_t, end=int64_t, shares=double[::1], kind=int64_t)
    cpdef int64_t run(self, list proposals, object odds, int64_t work, int64_t bursts)
    cdef void _save(self) noexcept nogil
    @cython.locals(root=int32_t)
    cdef void _accept(self, double cost_change) noexcept nogil
    @cython.locals(factor=double, age=double)
    cdef void _review(self) noexcept nogil
    cpdef void scale(self, double floor) noexcept
    cdef void _weigh(self) noexcept nogil
    @cython.locals(threshold=double, cost=double, violation=double, conflict=double, bias=double, care=double, row=int32_t, screens=bint, began=int64_t)
    cdef void _try(self, Proposal proposal, int64_t draws) noexcept nogil
    @cython.locals(began=int64_t, middle=int64_t, violation=double, cost=double)
    cdef int64_t _survey(self, Proposal proposal, double[:, ::1] rows) noexcept nogil
