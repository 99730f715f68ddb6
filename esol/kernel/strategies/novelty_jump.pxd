cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.strategies.feasibility_jump cimport FeasibilityJump
from esol.kernel.moves.search_state cimport Edit

cdef enum:
    LONGEST_CHAIN = 31

cdef struct Frame:
    double delta
    int32_t edits, root, tries


cdef class NoveltyJump(FeasibilityJump):
    cdef Frame[LONGEST_CHAIN + 1] frames
    cdef Edit[::1] journal
    cdef int64_t[::1] changed_in
    cdef int32_t depth, journalled
    cdef readonly int64_t compounds

    cdef bint _find(self, int32_t root) noexcept nogil
    @cython.locals(delta=double, root=int32_t, fresh=int64_t)
    cdef void _push(self) noexcept nogil
    cdef void _pop(self) noexcept nogil
    @cython.locals(has_room=bint)
    cdef bint _search(self, int32_t root) noexcept nogil
    cdef bint escape(self) noexcept nogil
