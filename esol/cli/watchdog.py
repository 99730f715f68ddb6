"""Ends the process when Python cannot (compiled).

Python acts on a signal only between its own steps, and one call into a library may take many seconds on very large
data. This thread needs no GIL. It reads the signals from Python's wakeup pipe, and tells the time by the timer's ticks.
"""

import cython
from cython.cimports.esol.cli.watchdog import leave, next_byte


class Watchdog:
    """`out` is a format with at most one `%f`, for the seconds spent. `late` and `interrupted` are the two messages."""

    def __init__(self, pipe: int, tick: int, tick_seconds: float, grace: float, deadline: float) -> None:
        self.pipe, self.tick, self.tick_seconds, self.grace, self.deadline = pipe, tick, tick_seconds, grace, deadline

    def watch(self, status: int, out: bytes, late: bytes, interrupted: bytes) -> None:
        """Returns when the pipe gives a zero, or is closed."""
        self.status, self.out, self.late, self.interrupted = status, out, late, interrupted
        texts = cython.declare(cython.p_char[3], [self.out, self.late, self.interrupted])
        with cython.nogil:
            self._watch(texts[0], texts[1], texts[2])

    def _watch(self, out: bytes, late: bytes, interrupted: bytes) -> None:
        seconds, end = 0.0, self.deadline
        number = next_byte(self.pipe)
        while number:
            if number == self.tick:
                seconds += self.tick_seconds
            else:
                end = min(end, seconds)
            if seconds >= end + self.grace:
                leave(self.status, out, interrupted if end < self.deadline else late, seconds)
            number = next_byte(self.pipe)
