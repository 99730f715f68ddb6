cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.graph cimport Graph
from esol.kernel.propagation.network cimport Network
from esol.kernel.propagation.records cimport View


@cython.locals(flag=int32_t)
cdef int _implies_any(Network network, int32_t condition, object flags) except -1
cdef int link_lookup(Network network, Graph graph, int32_t term, View index) except -1
@cython.locals(value=int64_t)
cdef list _parts(Network network, Graph graph, object structure, int32_t term, int64_t flags)
cdef bint link_sum(Network network, Graph graph, object structure, int32_t term, bint unties) except -1
