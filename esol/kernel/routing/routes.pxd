cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef extern from *:
    const int64_t NEVER "(1LL << 56)"  # as in presolve/routing/network.py

cdef struct Window:
    int64_t opens, closes, due, rate
ctypedef Window* Windows


@cython.final
cdef class Routes:
    cdef readonly int32_t stops, vehicles, loads, clocks, used, missing, broken, fewest_vehicles
    cdef readonly int64_t cost, work
    cdef int64_t[:, :, ::1] matrices, transposed
    cdef Window[:, :, ::1] windows
    cdef int64_t[:, ::1] stop_cost, demand, capacity, step_matrix, departure
    cdef int64_t[::1] kind, cost_matrix, prize

    cdef int32_t[:, ::1] order, saved_order
    cdef int32_t[::1] length, saved_length, vehicle_of, place, touched, absent
    cdef int32_t touched_count, absent_count
    cdef int64_t[:, ::1] leg, room
    cdef int64_t[:, :, ::1] earliest, latest
    cdef int64_t[::1] route_cost, lateness
    cdef uint8_t[::1] is_broken

    cdef inline int64_t step(self, int64_t kind, int32_t clock, int32_t a, int32_t b) noexcept nogil:
        return self.matrices[self.step_matrix[kind, clock], a, b]

    cdef inline int64_t late_cost(self, Window* window, int64_t time) noexcept nogil:
        return window.rate * max(time - window.due, 0)

    cdef inline void _leave_out(self, int32_t stop) noexcept nogil
    cdef inline void _take_in(self, int32_t stop, int32_t vehicle) noexcept nogil
    cdef void touch(self, int32_t vehicle) noexcept nogil
    cdef void clear(self, int32_t vehicle) noexcept nogil
    cdef void fill(self, int32_t vehicle, int32_t* stops, int32_t count) noexcept nogil
    cdef void remove_marked(self, int32_t vehicle, uint8_t* is_marked) noexcept nogil
    cdef void remove(self, int32_t stop) noexcept nogil
    cpdef void copy(self, Routes other) noexcept nogil
    @cython.locals(change=int64_t)
    cdef void insert(self, int32_t stop, int32_t vehicle, int32_t after) noexcept nogil
    @cython.locals(total=int64_t, room=int64_t)
    cdef void _measure(self, int32_t vehicle) noexcept nogil
    @cython.locals(lateness=int64_t, is_broken=bint, windows=Windows, time=int64_t, step=int64_t)
    cdef void _time(self, int32_t vehicle) noexcept nogil
    cpdef void keep(self) noexcept nogil
    cpdef void undo(self) noexcept nogil
