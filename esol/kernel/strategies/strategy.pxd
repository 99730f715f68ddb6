cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from esol.kernel.moves.bits cimport BitMoves
from esol.kernel.engine.candidates cimport Candidates
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.moves.odds cimport MoveOdds
from esol.kernel.engine.native cimport HIGHEST
from esol.kernel.moves.selector cimport MoveSelector
from esol.kernel.moves.neighbourhood cimport Neighbourhood
from esol.kernel.moves.search_state cimport SearchState
from esol.kernel.strategies.worker cimport Worker
from esol.kernel.strategies.weights cimport Weights


cdef class Strategy:
    cdef Worker worker
    cdef Graph graph
    cdef Engine engine
    cdef SearchState state
    cdef MoveSelector selector
    cdef Candidates candidates
    cdef Weights weights
    cdef RandomGenerator random
    cdef MoveOdds move_odds
    cdef BitMoves bit_moves
    cdef list neighbourhoods
    cdef void* by_index[32]  # the same, for use without the GIL
    cdef int64_t breadth, gap, waited, floor
    cdef double cost_raises

    @cython.final
    cdef inline bint is_optimising(self) noexcept nogil:
        return self.worker.best_known != HIGHEST

    @cython.final
    cdef inline int32_t any_violated(self) noexcept nogil:
        return self.engine.violated[self.random.below(self.engine.violations)]

    @cython.final
    cdef inline void _offer(self, int index, int32_t leaf, int64_t direction) noexcept nogil:
        (<Neighbourhood> self.by_index[index]).explore(leaf, direction)

    cpdef void resume(self)
    cdef void step(self) noexcept nogil
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void _run(self, int64_t work, int64_t steps) noexcept nogil
    @cython.final
    @cython.locals(kinds=uint32_t)
    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.final
    cdef void explore_candidates(self) noexcept nogil
    @cython.final
    cdef int32_t trace_cost(self) noexcept nogil
    @cython.final
    cdef void demand_better(self) noexcept nogil
    @cython.final
    cdef void raise_cost(self, int64_t part) noexcept nogil
    @cython.final
    @cython.locals(is_step=bint, edge=int64_t, unit=double, distance=double)
    cdef bint _raise_part(self, int32_t term, double step) noexcept nogil
    @cython.final
    cdef bint take_best(self, int64_t tenure) noexcept nogil
    @cython.final
    cdef void kick(self, int64_t moves) noexcept nogil
    @cython.final
    @cython.locals(total=double, change=double, samples=int64_t)
    cdef double cost_unit(self) noexcept nogil
