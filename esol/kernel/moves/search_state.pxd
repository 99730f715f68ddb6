cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from esol.kernel.engine.conflict_heap cimport ConflictHeap
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.native cimport Move
from esol.kernel.engine.scores cimport Scores

cdef struct Edit:
    int64_t value
    int32_t leaf, slot


@cython.final
cdef class SearchState:
    cdef Engine engine
    cdef Graph graph
    cdef Scores scores
    cdef public ConflictHeap conflicts
    cdef const int32_t[::1] group_start, group_of, cardinality, permutation_start, permutation_members, permutation_of, slot_start
    cdef const int64_t[::1] slots
    cdef const uint32_t[::1] kinds_of
    cdef int32_t[::1] arranged, filled, place, holder, rank, unsaved
    cdef uint8_t[::1] is_unsaved
    cdef int64_t[::1] best, moved_at
    cdef Edit[::1] edits, undoing, listed
    cdef int32_t edit_count, unsaved_count
    cdef readonly int64_t cost, best_penalty, best_cost, moves, records
    cdef int64_t touched  # how much of the trail the last move left, to be read before the next probe
    cdef public int64_t least_penalty

    cdef inline void edit(self, int32_t leaf, int64_t value, int32_t slot) noexcept nogil:
        self.edits[self.edit_count].leaf, self.edits[self.edit_count].value = leaf, value
        self.edits[self.edit_count].slot = slot
        self.edit_count += 1

    cdef inline void take_slot(self, int32_t leaf, int32_t other) noexcept nogil:
        self.edit(leaf, self.slots[self.place[other]], self.place[other])

    cdef void _give_slot(self, int32_t leaf, int64_t value) noexcept nogil
    cdef void write_edits(self, Move move) noexcept nogil
    cdef Move list_edits(self, Move move, int shelf) noexcept nogil
    cdef void _rearrange_group(self, int32_t bit) noexcept nogil
    cdef void make_edits(self) noexcept nogil
    cdef void make(self, Move move) noexcept nogil
    cdef void _judge(self) noexcept nogil
    cpdef void jump(self, const int64_t[::1] point) noexcept nogil
