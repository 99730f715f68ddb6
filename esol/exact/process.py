"""CP-SAT runs in a process of its own, so that it can be stopped at any moment, and its death harms nothing."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress

from esol.exact.messages import Ended, Job, Message, Solution

# Ctrl-C reaches the child too, but is for us alone. The child takes our own import path, and not the current folder,
# where any file could shadow a module.
_PROGRAM = """import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN), signal.signal(signal.SIGTERM, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
from esol.exact.child import main
main()"""


class Process:
    def __init__(self, job: Job) -> None:
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._outbox.put(pickle.dumps(job, pickle.HIGHEST_PROTOCOL))
        self._child = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        self.number = self._child.pid
        for duty in (self._write, self._read):
            threading.Thread(target=duty, name="esol-exact", daemon=True).start()

    def send(self, solution: Solution) -> None:
        self._outbox.put(pickle.dumps(solution))

    @property
    def is_listening(self) -> bool:
        """False while it has yet to take what was sent before."""
        return self._outbox.empty()

    def messages(self) -> Iterator[Message]:
        """Those that have come. The last of all is an `Ended`."""
        while not self._inbox.empty():
            yield self._inbox.get()

    def kill(self) -> None:
        self._child.kill()
        self._outbox.put(None)

    def _write(self) -> None:
        assert self._child.stdin is not None
        with suppress(OSError), self._child.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pipe.write(message)
                pipe.flush()

    def _read(self) -> None:
        assert self._child.stdout is not None
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._child.stdout as pipe:
            while True:
                self._inbox.put(pickle.load(pipe))
        code = self._child.wait()
        how = f"signal {-code}" if code < 0 else f"status {code}"
        was_interrupted = code == -signal.SIGINT  # before it could ignore that
        self._inbox.put(Ended(None if was_interrupted else f"go on, because its process ended unexpectedly ({how})"))
