cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.engine cimport Engine, Mark
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.scheduling.builder cimport Builder


@cython.final
cdef class Pricing:
    cdef readonly Engine engine
    cdef Graph graph
    cdef RandomGenerator random
    cdef readonly Builder forward, backward
    cdef Mark mark
    cdef readonly int64_t[::1] values
    cdef int32_t[::1] times, task_of, read_tasks, quantity_terms, quantity_of, changed, quantity_start, quantities
    cdef int32_t[::1] reader_start, readers, partners, choices
    cdef const int32_t[::1] group_of, group_start, group_bits, permutation_of, permutation_start, permutation_members
    cdef int32_t changes
    cdef int64_t cost, penalty, direction, distance

    cdef void _take_up(self, int32_t quantity) noexcept nogil
    @cython.locals(root=int32_t, seen=int64_t, is_free=bint)
    cdef void mend(self) noexcept nogil
    @cython.locals(at=int64_t)
    cdef bint _has_changed(self, int32_t leaf) noexcept nogil
    cdef void choose(self) noexcept nogil
    cdef void price(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void discard(self) noexcept nogil
    @cython.locals(chosen=int64_t, slack=int64_t, seen=int64_t, direction=int64_t, distance=int64_t)
    cdef int32_t trace(self, int32_t term) noexcept nogil
    cdef int32_t choice_of(self, int32_t task) noexcept nogil
    cdef void change(self, int32_t leaf) noexcept nogil
