cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.graph cimport Graph
from esol.kernel.propagation.network cimport Network
from esol.kernel.propagation.records cimport Literal, View, view_of


@cython.final
cdef class Encoder:
    cdef Graph graph
    cdef readonly Network network
    cdef object structure
    cdef int32_t[::1] recurrence_of

    cdef inline View own(self, int32_t term) noexcept:
        return view_of(2 * term + 2, 1, 0)

    cdef inline View input(self, int32_t term, int32_t position) noexcept:
        cdef int64_t at = self.graph.first[term] + position
        return view_of(2 * self.graph.child[at] + 2, self.graph.coef[at], self.graph.offset[at])

    @cython.locals(promise=int32_t, sign=int64_t)
    cdef int _term(self, int32_t term) except -1
    cdef bint _is_stated_by_flags(self, int32_t lookup) except -1
    cdef int _sum_at_most(self, int32_t term, int64_t sign, Literal guard, View limit) except -1
    @cython.locals(low=int64_t, high=int64_t, sign=int64_t)
    cdef View _total(self, int32_t term) except *
    cdef int _no_more(self, Literal guard, View smaller, View larger) except -1
    cdef int _either(self, View result, View one, View other) except -1
    cdef int _is_zero(self, int32_t term, Literal guard) except -1
    cdef int _is_not_zero(self, int32_t term, Literal guard) except -1
    cdef bint _zero_only_if_zero(self, int32_t term) except -1
    cdef int _bound(self, int32_t term, int64_t sign) except -1
    cdef int _selection(self, int32_t term, int64_t sign) except -1
    cdef Literal _picks(self, View index, int64_t position, int64_t last) except *
    cdef View _option(self, int32_t term, int64_t position) noexcept
    cdef View _index(self, int32_t term) noexcept
    cdef object _positions(self, View index, int64_t last)
    cdef int64_t _last_option(self, int32_t term) noexcept
    cdef bint _is_selection(self, int32_t term) except -1
    cdef int _switch(self, int32_t term, int64_t sign) except -1
    cdef int _distinct(self, int32_t term, int64_t sign) except -1
    cdef bint _is_function(self, int32_t term) except -1
    @cython.locals(sign=int64_t)
    cdef int _function(self, int32_t term) except -1
