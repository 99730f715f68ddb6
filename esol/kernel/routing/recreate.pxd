cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.routing.insertions cimport Insertion, Insertions
from esol.kernel.routing.judge cimport Judge
from esol.kernel.routing.routes cimport Routes
from esol.kernel.routing.ruin cimport Ruin

cdef enum:
    SHORTLIST = 5  # how many places the engine prices for one stop


@cython.final
cdef class Recreate:
    cdef Routes routes
    cdef Ruin ruin
    cdef Insertions insertions
    cdef Judge judge
    cdef RandomGenerator random
    cdef int32_t[:, ::1] ranks
    cdef int32_t[::1] bundle_size, keys
    cdef uint8_t[::1] leads_bundle, may_be_first
    cdef int64_t[::1] absences, tried, kind_tried
    cdef int64_t attempt
    cdef readonly int64_t mispriced
    cdef int32_t fleet, listed
    cdef bint asks_engine, is_restless, is_generous, has_optional
    cdef Insertion[6] shortlist

    @cython.locals(key=int32_t, hardest_first=bint)
    cdef void _sort(self) noexcept nogil
    cdef bint run(self, double ceiling, int32_t may_miss) noexcept nogil
    @cython.locals(prize=int64_t)
    cdef int64_t _prize(self, int32_t stop) noexcept nogil
    @cython.locals(foreseen=int64_t, was_broken=bint)
    cdef bint _place(self, int32_t stop) noexcept nogil
    cdef inline int64_t _driving_cost(self, int32_t vehicle) noexcept nogil
    cdef bint _place_rest(self, int32_t stop, int32_t vehicle) noexcept nogil
    @cython.locals(is_choosy=bint)
    cdef void _search(self, int32_t stop, int64_t bound) noexcept nogil
    cdef inline void _try(self, int32_t stop, int32_t vehicle) noexcept nogil
    cdef void _offer(self, int32_t stop, int32_t vehicle) noexcept nogil
    cdef void _list(self) noexcept nogil
    cdef void _ask_engine(self, int32_t stop, bint is_optional) noexcept nogil
