cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.moves.neighbourhood cimport Neighbourhood
from esol.kernel.moves.orders cimport Orders

cdef enum:
    FREELY, AT_MOST_ONCE, ONCE  # as in presolve/routing/sharing.py

cdef enum:
    RELOCATE, SWAP, REVERSE, TRANSFER, EXCHANGE, SWAP_TAILS

cdef struct Side:
    int32_t sequence, length
    int32_t* order


cdef class SequenceMoves(Neighbourhood):
    cdef Orders orders
    cdef int32_t[::1] sequence_of, domain, rule, spare_bit, spare_if_absent, holder_start, holders
    cdef int32_t[:, ::1] member, slot, buffers
    cdef Side ours, theirs

    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.final
    cdef inline int32_t _member(self, int32_t sequence, int32_t slot) noexcept nogil
    @cython.final
    cdef int32_t _slot_of_leaf(self, int32_t leaf) noexcept nogil
    @cython.final
    cdef int32_t _holder(self, int32_t member) noexcept nogil
    @cython.final
    cdef void _open(self, Side* side, int32_t sequence) noexcept nogil
    @cython.final
    cdef int32_t _place_of(self, Side* side, int32_t member) noexcept nogil
    @cython.final
    @cython.locals(is_free=bint)
    cdef void _move_member(self, int32_t member, int32_t place) noexcept nogil
    @cython.final
    @cython.locals(leaving=bint)
    cdef void _bring(self, int32_t member) noexcept nogil
    @cython.final
    @cython.locals(other=int32_t, low=int32_t, high=int32_t, count=int32_t, run=int32_t)
    cdef void _rearrange(self, int32_t place) noexcept nogil
    @cython.final
    @cython.locals(first=int32_t, end=int32_t, their_first=int32_t, their_end=int32_t)
    cdef void _trade(self, int32_t place) noexcept nogil
    @cython.final
    cdef bint _translate(self, Side* source, int32_t first, int32_t end, Side* target, int32_t* piece) noexcept nogil
    @cython.final
    cdef void _replace(self, int32_t place, int32_t leaving, int32_t member) noexcept nogil
    @cython.final
    cdef void _offer(self) noexcept nogil
