cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.network.evaluator cimport Evaluator


cdef class Proposal:
    cdef Evaluator evaluator
    cdef RandomGenerator random
    cdef const int32_t[::1] movable, first_of_component, first_option, options
    cdef int32_t first, first_drawn, count_drawn
    cdef public bint costs_first
    cdef readonly bint is_small
    cdef public double saving
    cdef double work, flux, reach, drawn

    @cython.final
    cdef inline int32_t any_cell(self) noexcept nogil:
        return self.movable[self.first_drawn + self.random.below(self.count_drawn)]

    @cython.final
    cdef inline void focus(self, int32_t component) noexcept nogil:
        # Begin the next moves at the cells of a component, or anywhere if that is -1 or has none of them.
        self.first_drawn, self.count_drawn = 0, self.movable.shape[0]
        if component >= 0 and self.first_of_component[component] < self.first_of_component[component + 1]:
            self.first_drawn = self.first_of_component[component]
            self.count_drawn = self.first_of_component[component + 1] - self.first_drawn

    @cython.final
    cdef inline int32_t any_label(self, int32_t cell) noexcept nogil:
        cdef int32_t first = self.first_option[cell]
        return self.options[first + self.random.below(self.first_option[cell + 1] - first)]

    cdef bint draw(self) noexcept nogil
