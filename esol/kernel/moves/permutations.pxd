cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.moves.odds cimport MoveOdds
from esol.kernel.moves.selector cimport MoveSelector
from esol.kernel.moves.search_state cimport SearchState


@cython.final
cdef class PermutationMoves:
    cdef Engine engine
    cdef SearchState state
    cdef MoveSelector selector
    cdef RandomGenerator random
    cdef MoveOdds move_odds
    cdef int64_t breadth

    @cython.locals(slot=int64_t, reach=int64_t)
    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.locals(tabu=bint)
    cdef void _change_slot(self, int32_t leaf, int32_t slot) noexcept nogil
    @cython.locals(other=int32_t, third=int32_t)
    cdef void _rearrange(self, int32_t leaf, int kind) noexcept nogil
