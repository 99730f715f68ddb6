cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.scheduling.elites cimport Elites
from esol.kernel.scheduling.shop_graph cimport ShopGraph
from esol.kernel.scheduling.shop_moves cimport ShopMoves
from esol.kernel.scheduling.specialist cimport Specialist


cdef class ShopSearch(Specialist):
    cdef object shop
    cdef readonly ShopGraph paths
    cdef ShopMoves moves
    cdef Elites elites
    cdef int32_t run_row, best_row
    cdef int64_t patience, stalled
    cdef bint has_begun, is_feasible

    cpdef void resume(self)
    cdef void step(self) noexcept nogil
    @cython.final
    cdef void _begin_run(self) noexcept nogil
    @cython.final
    @cython.locals(makespan=int64_t)
    cdef void _note(self) noexcept nogil
