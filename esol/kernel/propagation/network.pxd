cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.propagation.records cimport Linear, Literal, Option, Rule, Summand, View


@cython.final
cdef class Network:
    cdef readonly int64_t[::1] bound, tested
    cdef readonly int32_t[::1] subject
    cdef uint8_t[::1] promise
    cdef int32_t[::1] place
    cdef const int64_t[::1] tables
    cdef Literal[::1] literals, staged_literals
    cdef View[::1] staged_views
    cdef Summand[::1] summands
    cdef Linear[::1] linears
    cdef Option[::1] options
    cdef Rule[::1] rules
    cdef readonly int32_t variables, literal_count, summand_count, linear_count, option_count, rule_count
    cdef int32_t literals_staged, views_staged
    cdef int64_t room
    cdef const int64_t[::1] stop
    cdef dict equalities, listed
    cdef set untied
    cdef readonly object uses, use_start

    cdef inline int64_t lowest(self, View view) noexcept nogil:
        return view.coef * self.bound[view.side] + view.offset

    cdef inline int64_t highest(self, View view) noexcept nogil:
        return view.offset - view.coef * self.bound[view.side ^ 1]

    cdef inline int64_t width(self, int32_t side) noexcept nogil:
        return -self.bound[side ^ 1] - self.bound[side]

    cdef int spend(self, int64_t entries) except -1
    cdef int32_t add_variable(self, int64_t low, int64_t high) except -1
    cdef void _want(self, Literal literal) noexcept
    cdef void _want_low(self, int32_t side) noexcept
    cdef int stage(self, Literal literal) except -1
    cdef int add_clause(self, int32_t start) except -1
    cdef int add_implication(self, Literal condition, Literal either, Literal other) except -1
    cdef int stage_view(self, View view) except -1
    @cython.locals(least=int64_t, most=int64_t, magnitude=double, end=int32_t, excess=int64_t, is_clause=bint)
    cdef int add_linear(self, int32_t start, Literal guard, int64_t limit) except -1
    @cython.locals(divisor=int64_t, other=int64_t)
    cdef int _store_linear(self, int32_t start, int32_t end, Literal guard, int64_t limit, int64_t excess) except -1
    @cython.locals(flag=int32_t, sign=int64_t)
    cdef int add_count(self, list flags, int64_t least, int64_t most) except -1
    @cython.locals(value=int64_t, last=int64_t)
    cdef int restrict(self, int32_t variable, list values) except -1
    @cython.locals(low=int64_t, high=int64_t)
    cdef object values_of(self, View view)
    cdef int add_option(self, Literal chosen, View value) except -1
    cdef int add_rule(self, int32_t op, int32_t result, int32_t first, int64_t param) except -1
    @cython.locals(known=dict, flag=int32_t, variable=int32_t)
    cdef int32_t equals(self, View view, int64_t value) except -1
    cdef Literal raised(self, int32_t flag) noexcept
    cdef View flag_view(self, int32_t flag) noexcept
