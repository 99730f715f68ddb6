cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.scheduling.builder cimport Builder
from esol.kernel.scheduling.pricing cimport Pricing


@cython.final
cdef class ListMoves:
    cdef Pricing pricing
    cdef Builder builder, backward
    cdef RandomGenerator random
    cdef int32_t tasks
    cdef bint is_rebuilt_by_starts, may_wait
    cdef int32_t[::1] order, trial, place, blocker, chain, spare, tail_tasks, tails
    cdef readonly int64_t[::1] start
    cdef int64_t[::1] floor, release, excess, key, backward_floor
    cdef uint8_t[::1] is_precedence, is_carried

    cdef void keep(self) noexcept nogil
    cdef void discard(self) noexcept nogil
    @cython.locals(leaf=int32_t, is_mending=bint, is_early=bint)
    cdef void propose(self) noexcept nogil
    @cython.locals(chosen=int32_t, seen=int64_t)
    cdef int32_t _overrunning(self) noexcept nogil
    @cython.locals(count=int32_t)
    cdef bint _hasten(self, int32_t task, int64_t distance) noexcept nogil
    cdef void _shuffle(self, int32_t task) noexcept nogil
    cdef void _overtake(self, int32_t task, int32_t other) noexcept nogil
    @cython.locals(carried=int32_t)
    cdef void _postpone(self, int32_t source, int32_t target) noexcept nogil
    cdef void hold(self, int32_t task, int64_t time) noexcept nogil
    cdef int64_t _some_of(self, int64_t distance, int32_t task) noexcept nogil
    @cython.locals(makespan=int64_t)
    cdef void justify(self) noexcept nogil
    @cython.locals(reach=int64_t)
    cdef int64_t _length(self, int32_t task) noexcept nogil
