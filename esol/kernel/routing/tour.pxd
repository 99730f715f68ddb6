cimport cython
from libc.stdint cimport int32_t, int64_t


@cython.final
cdef class Tour:
    cdef int32_t size, direction
    cdef int32_t[::1] order, place
    cdef int32_t[:, ::1] log
    cdef int32_t logged
    cdef int64_t work

    cdef inline int32_t beside(self, int32_t node, int32_t way) noexcept nogil:
        cdef int32_t at = self.place[node] + way
        return self.order[0 if at == self.size else self.size - 1 if at < 0 else at]

    cdef inline int32_t next(self, int32_t node) noexcept nogil:
        return self.beside(node, self.direction)

    cdef inline int32_t previous(self, int32_t node) noexcept nogil:
        return self.beside(node, -self.direction)

    cdef inline int32_t ahead(self, int32_t source, int32_t target) noexcept nogil:
        # How many legs lead from one to the other.
        cdef int32_t legs = (self.place[target] - self.place[source]) * self.direction
        return legs + self.size if legs < 0 else legs

    cdef inline bint has_room(self, int32_t reversals) noexcept nogil:
        return self.logged + reversals <= self.log.shape[0]

    cdef void _reverse_places(self, int32_t low, int32_t count) noexcept nogil
    cdef void reverse(self, int32_t first, int32_t last) noexcept nogil
    cdef void undo(self, int32_t logged) noexcept nogil
