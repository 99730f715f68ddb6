cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

# The rules of presolve/network/forms.py. Its wiring.py says what the records hold.
include "rules.pxi"

cdef enum:
    CONSTRAINTS = 0
    COST = 1
    MOST_EDITS = 128

cdef struct Wire:
    int32_t node, amount

cdef struct Entry:
    double cost
    int32_t first, end

cdef struct Link:
    double factor
    int32_t partner, table, node

cdef struct Inner:
    int32_t rule, first, end, begin, size, low

cdef struct Node:
    int32_t total, is_inner
    double weight

cdef struct Change:
    int32_t node, total

cdef struct Edit:
    int32_t cell, old, new, component

# What a run of additions writes to. As a local it stays in registers.
cdef struct Tally:
    Node* nodes
    Change* next
    double delta


@cython.final
cdef class Evaluator:
    cdef const int32_t[::1] first_entry, first_link, tables, constants, component_of_cell
    cdef const uint8_t[::1] allowed
    cdef Entry[::1] entries
    cdef const int32_t[:, ::1] link_between
    cdef const Wire[::1] wires
    cdef const Link[::1] links
    cdef const Inner[::1] inner
    cdef Node[::1] nodes
    cdef Change[::1] trail
    cdef int32_t[::1] value
    cdef double[::1] broken
    cdef Edit[MOST_EDITS] edits
    cdef int32_t edit_count, stage_size, first_cost_node
    cdef int64_t changes, work
    cdef double cost_constant
    cdef bint has_links, keeps_sums

    cdef inline bint allows(self, int32_t cell, int32_t label) noexcept nogil:
        return self.allowed[self.first_entry[cell] + label]

    cdef inline bint put(self, int32_t cell, int32_t label) noexcept nogil:
        # Add an edit to the move in hand, which must not have this cell yet. False if the cell may not take the label.
        cdef Edit* edit = &self.edits[self.edit_count]
        edit.cell, edit.old, edit.new, edit.component = cell, self.value[cell], label, self.component_of_cell[cell]
        self.edit_count += edit.old != label
        return self.allows(cell, label)

    cdef inline void undo(self) noexcept nogil:
        cdef Node* nodes = &self.nodes[0]
        cdef Change* change = &self.trail[0] + self.changes
        cdef Change* first = &self.trail[0]
        while change > first:
            change -= 1
            nodes[change.node].total = change.total
        self.work += self.changes
        self.changes = 0

    cdef inline void _add(self, Tally* tally, int32_t number, int32_t amount) noexcept nogil:
        cdef Node* node = tally.nodes + number
        cdef int32_t old = node.total, new = old + amount
        cdef Tally inner
        tally.next.node, tally.next.total = number, old
        tally.next += 1
        node.total = new
        if not node.is_inner:
            tally.delta += node.weight * (max(new, 0) - max(old, 0))
        elif node.is_inner > 1 or (old > 0) | (new > 0):
            inner = tally[0]
            self._pass_on(&inner, number, old, new)
            tally[0] = inner

    @cython.locals(change=int32_t)
    cdef void _pass_on(self, Tally* tally, int32_t number, int32_t old, int32_t new) noexcept nogil
    cdef inline int32_t _value(self, int32_t number, int32_t total) noexcept nogil
    @cython.locals(least=int32_t)
    cdef int32_t _operation(self, int32_t operand) noexcept nogil
    @cython.locals(row=int64_t, labels=int64_t, amount=int32_t)
    cdef inline void _follow_links(self, Tally* tally, int stage, Edit edit) noexcept nogil
    @cython.locals(first=int64_t, done=int32_t)
    cdef double stage(self, int stage, double limit) noexcept nogil
    @cython.locals(total=double, last=int32_t)
    cdef double conflict(self) noexcept nogil
    @cython.locals(total=double, labels=int64_t)
    cdef double _interactions(self) noexcept nogil
    @cython.locals(labels=int64_t, factor=double)
    cdef void _shift_sums(self, int32_t cell, int32_t old, int32_t new) noexcept nogil
    cdef void commit(self) noexcept nogil
    @cython.locals(cost=double, labels=int64_t, row=int64_t, value=int32_t)
    cdef double load(self, const int32_t[::1] values) noexcept nogil
