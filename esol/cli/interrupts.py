"""Ctrl-C and SIGTERM, both as `KeyboardInterrupt`, and the time limit as `OutOfTime`."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from esol.limits import check_time, current_budget, within

# Wrappers such as `timeout` send one signal twice: to the process, and to its group.
_ECHO_SECONDS = 0.5
_TICK_SECONDS = 0.1


class Interrupts:
    def __init__(self) -> None:
        self._last, self._holding = -math.inf, False

    @property
    def asked(self) -> bool:
        return self._last > -math.inf

    @contextmanager
    def caught(self) -> Iterator[None]:
        self._last, self._holding = -math.inf, False
        signals = (signal.SIGINT, signal.SIGTERM) if _takes_signals() else ()
        before = {number: signal.signal(number, self._handle) for number in signals}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    @contextmanager
    def held(self) -> Iterator[None]:
        """A first interrupt is only noted, so that a result in hand is not lost. A second one acts."""
        self._holding = True
        try:
            yield
        finally:
            self._holding = False

    def _handle(self, number: int, frame: object) -> None:
        is_first, now = not self.asked, time.monotonic()
        if now - self._last > _ECHO_SECONDS:
            self._last = now
            if not (self._holding and is_first):
                raise KeyboardInterrupt


interrupts = Interrupts()


@contextmanager
def cut_off_at(deadline: float) -> Iterator[None]:
    """Long loops look at the clock themselves. A timer also reaches a library's loops, and a read that blocks.

    Its ticks deliver, too, an interrupt that came just as such a read began, which Python would sleep on.
    """
    with within(replace(current_budget(), deadline=deadline)):
        if not (hasattr(signal, "setitimer") and _takes_signals()):
            yield
            return
        before = signal.signal(signal.SIGALRM, lambda number, frame: check_time())
        try:
            signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)


def _takes_signals() -> bool:
    return threading.current_thread() is threading.main_thread()
