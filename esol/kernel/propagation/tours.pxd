cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.network cimport Network


@cython.locals(first_arc=int32_t, here=int32_t, there=int32_t, arc=int32_t, back=int32_t)
cdef int state_tour(Network network, int32_t size, int32_t following, int32_t preceding) except -1
