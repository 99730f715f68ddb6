"""CP-SAT runs in a process of its own, so that it can be stopped at any moment, and its death harms nothing."""

import os
import pickle
import queue
import random
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress

from esol.exact.messages import Ended, Job, Message, Solution

CAN_CONFINE = sys.platform == "linux"  # a process, to some of the cores
# The child takes our own import path, and not the current folder, where any file could shadow a module.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from esol.exact.child import main; main()"


class Process:
    def __init__(self, job: Job, cores: set[int] | None) -> None:
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._outbox.put(pickle.dumps(job, pickle.HIGHEST_PROTOCOL))
        self._child = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            # Ctrl-C is for us alone.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        if cores and sys.platform == "linux":
            with suppress(OSError):
                os.sched_setaffinity(self._child.pid, cores)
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
        self._inbox.put(Ended(f"go on, because its process ended unexpectedly ({how})"))


def some_cores(count: int) -> set[int] | None:
    """So many of those that we may use, at random so that several runs spread out. None if the system has no say."""
    if sys.platform != "linux":
        return None
    usable = sorted(os.sched_getaffinity(0))
    return set(random.SystemRandom().sample(usable, min(count, len(usable))))
