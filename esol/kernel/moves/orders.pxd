cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.moves.search_state cimport SearchState


@cython.final
cdef class Orders:
    cdef Engine engine
    cdef SearchState state
    cdef int32_t[::1] size, bits, next, previous, position, item, old
    cdef uint8_t[::1] stays

    cdef inline void set(self, int32_t block, int32_t at, int64_t value) noexcept nogil:
        if block >= 0 and self.engine.value(block + at) != value:
            self.state.edit(block + at, value, -1)

    cdef inline bint holds(self, int32_t sequence, int32_t slot) noexcept nogil:
        return self.engine.nodes[self.next[sequence] + slot].value != slot

    @cython.locals(length=int32_t)
    cdef int32_t read(self, int32_t sequence, int32_t* order) noexcept nogil
    cdef inline void _link(self, int32_t sequence, int32_t before, int32_t after) noexcept nogil
    cdef inline void _place(self, int32_t sequence, int32_t slot, int32_t place) noexcept nogil
    cdef void splice(
        self, int32_t sequence, int32_t* order, int32_t length, int32_t first, int32_t end, int32_t* piece, int32_t count
    ) noexcept nogil
    cdef void write(self, int32_t sequence, int32_t* slots, int32_t count) noexcept nogil
