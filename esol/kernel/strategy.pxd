cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.bit_moves cimport BitMoves
from esol.kernel.blame cimport Blame
from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.graph cimport Graph
from esol.kernel.kinds cimport Kinds
from esol.kernel.native cimport HIGHEST
from esol.kernel.picker cimport Picker
from esol.kernel.pool_moves cimport PoolMoves
from esol.kernel.position cimport Position
from esol.kernel.scalar_moves cimport ScalarMoves
from esol.kernel.walker cimport Walker
from esol.kernel.weights cimport Weights


cdef class Strategy:
    cdef Walker walker
    cdef Graph graph
    cdef Engine engine
    cdef Position position
    cdef Picker picker
    cdef Blame blame
    cdef Weights weights
    cdef Chance chance
    cdef Kinds kinds
    cdef BitMoves bit_moves
    cdef ScalarMoves scalar_moves
    cdef PoolMoves pool_moves
    cdef int64_t breadth, gap, waited, floor
    cdef double cost_raises

    @cython.final
    cdef inline bint is_optimising(self) noexcept nogil:
        return self.walker.best_known != HIGHEST

    @cython.final
    cdef inline int32_t any_violated(self) noexcept nogil:
        return self.engine.violated[self.chance.below(self.engine.violations)]

    cpdef void resume(self)
    cdef void step(self) noexcept nogil
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void _run(self, int64_t work, int64_t steps) noexcept nogil
    @cython.final
    cdef void explore(self, int32_t leaf, int64_t wish) noexcept nogil
    @cython.final
    cdef void explore_culprits(self) noexcept nogil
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
