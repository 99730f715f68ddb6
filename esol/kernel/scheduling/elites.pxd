cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.scheduling.shop_graph cimport ShopGraph


@cython.final
cdef class Elites:
    cdef ShopGraph paths
    cdef RandomGenerator random
    cdef int32_t count
    cdef int64_t jitter
    cdef int64_t[::1] makespans, key, loads, lengths, favour, predecessors
    cdef int32_t[::1] ready, waiting, latest_visit
    cdef double[::1] urgency
    cdef int64_t[:, ::1] heads
    cdef int32_t[:, ::1] choices

    cdef void save(self, int32_t row) noexcept nogil
    cdef bint _is_gathering(self, double progress) noexcept nogil
    @cython.locals(worst=int32_t, nearest=int32_t, least=int64_t)
    cdef void admit(self, int32_t row, double progress) noexcept nogil
    @cython.locals(distance=int64_t, ours=bint)
    cdef int64_t _distance(self, int32_t row, int32_t other) noexcept nogil
    cdef void restart(self, double progress) noexcept nogil
    @cython.locals(count=int32_t, chosen=int32_t, least=int64_t, task=int32_t)
    cdef void _start_afresh(self) noexcept nogil
    cdef void _catch_up(self, int32_t task) noexcept nogil
    @cython.locals(chosen=int32_t, least=double)
    cdef void _choose_afresh(self, int32_t task) noexcept nogil
    @cython.locals(time=int64_t)
    cdef void _start_between(self, int32_t one, int32_t other) noexcept nogil
