cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.routing.routes cimport Routes, Windows

cdef enum:
    BEFORE, AFTER, APART  # as in presolve/routing/network.py

cdef struct Insertion:
    int64_t delta
    int32_t vehicle, stop, after, second, second_after

ctypedef int64_t* Numbers

cdef struct Span:
    int32_t first, last


@cython.final
cdef class Insertions:
    cdef Routes routes
    cdef RandomGenerator random
    cdef Insertion best
    cdef double blink_rate
    cdef int64_t widest_gap
    cdef int32_t[::1] relation_start
    cdef int32_t[:, ::1] relations
    cdef int64_t[::1] times
    cdef uint8_t[:, ::1] rises
    cdef bint has_lateness

    cdef inline bint has_room(self, int32_t stop, int32_t vehicle) noexcept nogil:
        cdef int32_t load
        for load in range(self.routes.loads):
            if self.routes.demand[stop, load] > self.routes.room[vehicle, load]:
                return False
        return True

    @cython.locals(window=Windows)
    cdef inline Span _span(self, int32_t stop, int32_t vehicle) noexcept nogil
    @cython.locals(window=Windows, time=int64_t, matrix=int64_t)
    cdef inline bint _fits(self, int32_t vehicle, int32_t source, int64_t* times, int32_t stop, int32_t at) noexcept nogil
    @cython.locals(added=int64_t, node=int32_t, target=int32_t, time=int64_t, old=int64_t, windows=Windows)
    cdef int64_t _added_lateness(
        self, int32_t vehicle, int32_t source, int64_t* times, int32_t stop, int32_t at
    ) noexcept nogil
    @cython.locals(window=Windows, lateness=int64_t)
    cdef inline int64_t _advance(self, int64_t kind, int32_t source, int32_t target) noexcept nogil
    @cython.locals(times=Numbers, delta=int64_t, bound=int64_t)
    cdef void offer(self, int32_t stop, int32_t vehicle) noexcept nogil
    @cython.locals(delta=int64_t, lateness=int64_t, at=int32_t)
    cdef void offer_pair(self, int32_t stop, int32_t second, int32_t vehicle) noexcept nogil
    @cython.locals(source=int32_t, total=int64_t, window=Windows)
    cdef void _offer_second(
        self, int32_t stop, int32_t second, int32_t vehicle, int32_t after, int64_t delta, Span span
    ) noexcept nogil
