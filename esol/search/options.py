"""What a user may ask of a search."""

import math
import os
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

from esol.errors import EsolError

if TYPE_CHECKING:
    from decimal import Decimal
    from threading import Event

SEARCHES = ("auto", "weighting", "tabu", "annealing", "feasibility-jump", "novelty-jump")
DEFAULT_SECONDS = 10.0
ALL = sys.maxsize  # as a number of solutions
_MOST_THREADS = 1024


@dataclass(frozen=True)
class Options:
    """What a run is asked to do, and within which limits."""

    time_limit: float | None = None
    steps: int | None = None
    target: "int | Decimal | None" = None  # in the user's units
    seed: int = 0
    threads: int | None = None
    search: str = "auto"
    cluster: str | None = None
    solutions: int | None = None
    exact: bool = False
    stop: "Event | None" = None

    def __post_init__(self) -> None:
        if self.search not in SEARCHES:
            raise EsolError(f"there is no search called `{self.search}`", hint=f"choose from {', '.join(SEARCHES)}")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise EsolError(f"the time limit must be 0 seconds or more, not {self.time_limit}")
        if self.steps is not None and self.steps < 0:
            raise EsolError(f"the number of steps must be 0 or more, not {self.steps}")
        if self.cluster is not None and not self.cluster.strip():
            raise EsolError("the address of the cluster is empty", hint="it looks like tcp://HOST:8786")
        if self.solutions is not None and self.solutions < 1:
            raise EsolError(f"the number of solutions must be 1 or more, not {self.solutions}")
        if self.threads is not None and not 1 <= self.threads <= _MOST_THREADS:
            raise EsolError(f"the number of threads must be from 1 to {_MOST_THREADS}, not {self.threads}")

    @property
    def seconds(self) -> float:
        if self.time_limit is None:
            return DEFAULT_SECONDS if self.steps is None else math.inf
        return self.time_limit

    @property
    def workers(self) -> int:
        """By default, the cores that this process may use."""
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.threads or usable or 1

    @property
    def leaves_the_end_open(self) -> bool:
        """Whether the user has said nothing of how long to search, or of what to reach."""
        return self.time_limit is None and self.steps is None and self.target is None and not self.exact
