"""One line on the terminal that says how a long run is going."""

import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from esol.cli.streams import is_terminal

_QUIET_SECONDS = 0.4  # a run this short shows nothing, and so never pays for importing rich
_REFRESH_SECONDS = 0.1


class ProgressLine:
    def __init__(self, limit: float) -> None:
        self.phase, self.figures = "", ""
        self._limit, self._started = limit, time.monotonic()

    @contextmanager
    def showing(self, phase: str) -> Iterator[None]:
        """The line is drawn by a thread of its own, so it keeps time in every phase, and is gone afterwards."""
        self.phase, self.figures = phase, ""
        if not is_terminal(sys.stderr):
            yield
            return
        done = threading.Event()
        drawer = threading.Thread(target=self._draw, args=[done], daemon=True)
        drawer.start()
        try:
            yield
        finally:
            done.set()
            drawer.join()

    def _text(self) -> str:
        limit = f" of {self._limit:g}" if self._limit < math.inf else ""
        return f"{self.phase}  {time.monotonic() - self._started:.1f}{limit} s  {self.figures}"

    def _draw(self, done: threading.Event) -> None:
        if done.wait(max(_REFRESH_SECONDS, self._started + _QUIET_SECONDS - time.monotonic())):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        console = Console(stderr=True)
        spinner = Spinner("dots" if console.encoding.startswith("utf") else "line", style="green")
        live = Live(
            spinner, console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
        )
        with live:
            while not done.is_set():
                text = Text(self._text())
                text.truncate(console.width - len("* "), overflow="crop")
                spinner.update(text=text)
                live.refresh()
                done.wait(_REFRESH_SECONDS)
