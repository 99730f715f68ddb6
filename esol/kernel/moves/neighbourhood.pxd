from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.moves.odds cimport MoveOdds
from esol.kernel.moves.search_state cimport SearchState
from esol.kernel.moves.selector cimport MoveSelector


cdef class Neighbourhood:
    cdef Engine engine
    cdef Graph graph
    cdef SearchState state
    cdef MoveSelector selector
    cdef RandomGenerator random
    cdef MoveOdds move_odds
    cdef int64_t breadth
    cdef int kind

    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
