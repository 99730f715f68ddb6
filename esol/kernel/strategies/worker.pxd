cimport cython
from libc.stdint cimport int64_t

from esol.kernel.engine.candidates cimport Candidates
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.moves.selector cimport MoveSelector
from esol.kernel.moves.search_state cimport SearchState
from esol.kernel.strategies.weights cimport Weights


@cython.final
cdef class Worker:
    cdef readonly object plan, structure
    cdef readonly Engine engine
    cdef readonly Weights weights
    cdef readonly SearchState state
    cdef readonly MoveSelector selector
    cdef readonly RandomGenerator random
    cdef public object budget
    cdef Candidates candidates
    cdef const int64_t[::1] stop
    cdef readonly int64_t steps
    cdef public int64_t goal, best_known
    cdef readonly int64_t index
    cdef public double progress
    cdef double cost_unit
    cdef readonly bint is_exhausted
