"""Ctrl-C and SIGTERM, both as `KeyboardInterrupt`."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# Wrappers such as `timeout` send one signal twice: to the process, and to its group.
_ECHO_SECONDS = 0.5


class Interrupts:
    def __init__(self) -> None:
        self._last, self._holding = -math.inf, False

    @property
    def asked(self) -> bool:
        return self._last > -math.inf

    @contextmanager
    def caught(self) -> Iterator[None]:
        self._last, self._holding = -math.inf, False
        is_main = threading.current_thread() is threading.main_thread()
        signals = (signal.SIGINT, signal.SIGTERM) if is_main else ()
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
