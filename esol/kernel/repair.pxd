cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.native cimport ABS, AND, CLAMP, COUNT_EQ, HINGE, MIN, NONZERO, POPCOUNT, POSITIVE, RELAXED
from esol.kernel.engine.native cimport SQUARE, SUM, ZERO

cdef enum:
    UP = 1
    DOWN = 2
    EITHER = 3


@cython.final
cdef class Repair:
    cdef Graph graph
    cdef Engine engine
    cdef int8_t[::1] price
    cdef uint8_t[::1] frozen, directions
    cdef int32_t[::1] levels, candidates
    cdef int64_t[::1] visited, claimed, failures, best_point, best_costs
    cdef int64_t top, visit, node, last_work, budget, next_budget
    cdef readonly int64_t least
    cdef readonly bint is_found, is_cut_short

    cdef void _deepen(self) noexcept nogil
    @cython.locals(first=int64_t, last=int64_t, at=int64_t, rank=int64_t, before=int64_t)
    cdef void _descend(self, int64_t spent, int32_t depth) noexcept nogil
    cdef void _set(self, int32_t leaf, int64_t value) noexcept nogil
    @cython.locals(first=int64_t, start=int64_t, needed=int64_t, at=int64_t, chosen=int32_t, least=double, score=double)
    cdef int32_t _choose(self, int64_t spent) noexcept nogil
    @cython.locals(at=int64_t, step=int64_t)
    cdef int64_t _changes_for(self, int32_t root, int64_t start) noexcept nogil
    @cython.locals(at=int64_t, total=int64_t, value=int64_t, inward=int32_t)
    cdef void _collect(self, int32_t term, int32_t direction) noexcept nogil
    @cython.locals(is_mirrored=bint)
    cdef void _collect_input(self, int64_t at, int32_t direction) noexcept nogil
    @cython.locals(at=int64_t)
    cdef void _collect_inputs(self, int32_t term, int32_t direction) noexcept nogil
    @cython.locals(at=int64_t)
    cdef void _keep(self) noexcept nogil
