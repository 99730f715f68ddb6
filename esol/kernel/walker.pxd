cimport cython
from libc.stdint cimport int64_t

from esol.kernel.blame cimport Blame
from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.picker cimport Picker
from esol.kernel.position cimport Position
from esol.kernel.weights cimport Weights


@cython.final
cdef class Walker:
    cdef readonly object neighbours
    cdef readonly Engine engine
    cdef readonly Weights weights
    cdef readonly Position position
    cdef readonly Picker picker
    cdef Chance chance
    cdef Blame blame
    cdef const int64_t[::1] stop
    cdef readonly int64_t steps
    cdef public int64_t goal, best_known
    cdef double cost_unit
    cdef readonly bint is_exhausted
