cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.propagation.clauses cimport Clauses
from esol.kernel.propagation.records cimport Literal, Option, Rule, View

cdef enum:  # the marks on the nodes of a circuit
    ENTERED = 1
    WALKED


cdef class Rules(Clauses):
    cdef Option[::1] options
    cdef Rule[::1] rules
    cdef const int64_t[::1] tables
    cdef uint8_t[::1] is_visited
    cdef int32_t[::1] holder

    @cython.final
    cdef bint apply_rule(self, int32_t number) noexcept nogil
    @cython.final
    cdef bint _may_be(self, int32_t option, int64_t most) noexcept nogil
    @cython.final
    @cython.locals(possible=int32_t, has_two=bint)
    cdef bint _minimum(self, int32_t number) noexcept nogil
    @cython.final
    cdef bint _deduce(self, Literal conclusion, Literal one, Literal two, Literal three, Literal four) noexcept nogil
    @cython.final
    cdef bint _confine(self, View result, int64_t least, int64_t most, View left, View right) noexcept nogil
    @cython.final
    cdef bint _product(self, View result, View left, View right) noexcept nogil
    @cython.final
    cdef bint _factor(self, View result, View factor, View other) noexcept nogil
    @cython.final
    @cython.locals(root=int64_t)
    cdef bint _power(self, View result, View base, int64_t exponent) noexcept nogil
    @cython.final
    cdef int64_t _entry(self, int64_t table, int64_t position) noexcept nogil
    @cython.final
    @cython.locals(least=int64_t, most=int64_t, way=int64_t)
    cdef bint _lookup(self, View result, View index, int64_t table) noexcept nogil
    @cython.final
    @cython.locals(length=int64_t, position=int64_t, is_whole=bint, is_news=bint)
    cdef bint _orbit(self, View result, Rule* rule) noexcept nogil
    @cython.final
    @cython.locals(tail=int64_t, length=int32_t, is_sound=bint)
    cdef bint _circuit(self, Rule* rule) noexcept nogil
    @cython.final
    @cython.locals(is_sound=bint, way=int64_t)
    cdef bint _different(self, Rule* rule) noexcept nogil
    @cython.final
    cdef bint _step_aside(self, View moving, View fixed) noexcept nogil
    @cython.final
    cdef int64_t _successor(self, Rule* rule, int64_t node) noexcept nogil
    @cython.final
    cdef bint _forbid_closing(self, Rule* rule, int64_t head, int32_t length) noexcept nogil

@cython.locals(result=int64_t)
cdef int64_t _raised(int64_t base, int64_t exponent) noexcept nogil
