cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.agenda cimport Agenda
from esol.kernel.propagation.propagator cimport Propagator
from esol.kernel.propagation.records cimport Literal


@cython.final
cdef class Learner(Propagator):
    cdef Agenda agenda
    cdef int64_t[::1] preferred, saved_bound, saved_slack
    cdef int32_t[::1] earlier, place
    cdef int32_t earlier_count, open_count
    cdef bint saves_values
    cdef readonly int64_t conflicts

    cdef void backtrack(self, int32_t level) noexcept nogil
    cdef void assume(self, Literal literal) noexcept nogil
    @cython.locals(level=int32_t)
    cdef void learn(self) noexcept nogil
    cdef void _note_premises(self) noexcept nogil
    cdef bint _is_implied(self, int32_t position) noexcept nogil
    @cython.locals(level=int32_t, size=int32_t)
    cdef void _add_learnt(self, int32_t position) noexcept nogil
    cdef void _honour(self, int32_t clause) noexcept nogil
    cdef void save_root(self) noexcept nogil
    cdef void restore_root(self) noexcept nogil
