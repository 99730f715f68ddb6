"""Ctrl-C and SIGTERM, both as `KeyboardInterrupt`, and the time limit as `OutOfTime`."""

import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from esol.cli.streams import is_terminal
from esol.limits import OutOfTime, current_budget, within

# Wrappers such as `timeout` send one signal twice: to the process, and to its group.
_ECHO_SECONDS = 0.5
_TICK_SECONDS = 0.1
_GRACE_SECONDS = 0.6  # for Python to stop by itself, before the watchdog ends the process
_CLEAR_THE_LINE = "\r\x1b[K\x1b[?25h"  # and show the cursor, which the progress line hides


class Parting(NamedTuple):
    """How a command ends if it is stopped while it loads. `out` may have one `%f`, for the seconds spent."""

    status: int
    interrupted: str
    late: str = ""
    out: str = ""


INTERRUPTED = Parting(130, "Interrupted.")


class Interrupts:
    def __init__(self) -> None:
        self._last, self._holding = -math.inf, False
        self.is_lost = False  # an interrupt was raised where Python cannot pass it on
        self.owns_process = False
        self.abandoned: BaseException | None = None  # it holds what a stopped load had built, which is slow to free

    @property
    def asked(self) -> bool:
        return self._last > -math.inf

    @contextmanager
    def caught(self) -> Iterator[None]:
        self._last, self._holding, self.is_lost = -math.inf, False, False
        signals = (signal.SIGINT, signal.SIGTERM) if _takes_signals() else ()
        before = {number: signal.signal(number, self._handle) for number in signals}
        usual = sys.unraisablehook

        def unraisable(event: Any) -> None:
            """A signal's handler may run inside a finalizer. What it raises there would be printed, and dropped."""
            if isinstance(event.exc_value, KeyboardInterrupt):
                self.is_lost = True
            elif not isinstance(event.exc_value, OutOfTime):  # the next tick raises that again
                usual(event)

        sys.unraisablehook = unraisable
        try:
            yield
        finally:
            sys.unraisablehook = usual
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
def cut_off_at(deadline: float, parting: Parting = INTERRUPTED) -> Iterator[None]:
    """Long loops look at the clock themselves. A timer also reaches a library's loops, and a read that blocks.

    Its ticks deliver, too, an interrupt that came just as such a read began, which Python would sleep on.
    """
    is_armed = False

    def tick(number: int, frame: object) -> None:
        # While one stop is on its way out, another would only break the cleaning up.
        if is_armed and not isinstance(sys.exc_info()[1], OutOfTime | KeyboardInterrupt):
            if interrupts.is_lost:
                interrupts.is_lost = False
                raise KeyboardInterrupt
            if time.monotonic() > deadline:
                raise OutOfTime

    with within(replace(current_budget(), deadline=deadline)), ExitStack() as undo:
        if hasattr(signal, "setitimer") and _takes_signals():
            undo.callback(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, tick))
            if interrupts.owns_process:
                undo.enter_context(_watched(deadline, parting))
            undo.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
        try:
            is_armed = True
            yield
        except (OutOfTime, KeyboardInterrupt) as stop:
            interrupts.abandoned = stop if interrupts.owns_process else None
            raise
        finally:
            is_armed = False


@contextmanager
def _watched(deadline: float, parting: Parting) -> Iterator[None]:
    from esol.cli.watchdog import Watchdog

    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    clear = _CLEAR_THE_LINE * is_terminal(sys.stderr)
    texts = (text.encode() for text in (parting.out, f"{clear}{parting.late}\n", f"{clear}{parting.interrupted}\n"))
    watchdog = Watchdog(reader, signal.SIGALRM, _TICK_SECONDS, _GRACE_SECONDS, deadline - time.monotonic())
    thread = threading.Thread(target=watchdog.watch, args=(parting.status, *texts), daemon=True)
    before = signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
    try:
        with suppress(RuntimeError):  # the system may allow no more threads
            thread.start()
        yield
    finally:
        signal.set_wakeup_fd(before)
        os.close(writer)
        if thread.is_alive():
            thread.join()
        os.close(reader)


def _takes_signals() -> bool:
    return threading.current_thread() is threading.main_thread()
