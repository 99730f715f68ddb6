"""How the search and CP-SAT share the threads.

On Linux both are confined to as many cores as there are threads, and CP-SAT to half of those. The search keeps all its
threads, so it takes up whatever CP-SAT leaves. Elsewhere each has a fixed half.
"""

import os
import random
import sys
from contextlib import suppress

CAN_CONFINE = sys.platform == "linux"
_NICENESS = 12  # at which three of CP-SAT's threads get about a sixth of a core that the search wants too


class Cores:
    def __init__(self, threads: int) -> None:
        self.for_solver = max(threads // 2, 1)
        self.for_search = threads if CAN_CONFINE else max(threads - self.for_solver, 1)
        self._threads = threads
        self._usual: set[int] | None = None  # while this thread is confined

    def confine(self, solver: int) -> None:
        """Takes the number of CP-SAT's process. The search's threads will inherit this thread's cores."""
        if sys.platform == "linux":
            with suppress(OSError):
                usable = os.sched_getaffinity(0)
                chosen = random.SystemRandom().sample(sorted(usable), len(usable))  # so that several runs spread out
                os.sched_setaffinity(solver, chosen[: self.for_solver])
                os.sched_setaffinity(0, chosen[: self._threads])
                self._usual = usable

    def release(self) -> None:
        if sys.platform == "linux" and self._usual is not None:
            with suppress(OSError):
                os.sched_setaffinity(0, self._usual)
            self._usual = None


def make_way() -> None:
    """Lower this process's priority, for good. Linux keeps one for each thread."""
    if sys.platform == "linux":
        niceness = os.nice(0) + _NICENESS
        with suppress(OSError):
            for thread in os.listdir("/proc/self/task"):
                with suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, int(thread), niceness)
