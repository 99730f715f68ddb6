cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.moves.odds cimport MoveOdds
from esol.kernel.moves.selector cimport MoveSelector
from esol.kernel.moves.search_state cimport SearchState


@cython.final
cdef class ScalarMoves:
    cdef Engine engine
    cdef Graph graph
    cdef SearchState state
    cdef MoveSelector selector
    cdef RandomGenerator random
    cdef MoveOdds move_odds
    cdef const int32_t[::1] swap_class_start, swap_class_members, swap_class_of
    cdef int64_t breadth

    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    cdef double _assign(self, int32_t leaf, int64_t rank) noexcept nogil
    @cython.locals(low=int64_t, high=int64_t)
    cdef void _bisect(self, int32_t leaf) noexcept nogil
    @cython.locals(rank=int64_t)
    cdef void _sample(self, int32_t leaf, int64_t direction) noexcept nogil
    cdef int32_t _partner(self, int32_t leaf) noexcept nogil
    @cython.locals(amount=int64_t)
    cdef void _pairs(self, int32_t leaf, int64_t direction) noexcept nogil
