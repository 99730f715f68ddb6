"""Where workers post their best, and where the caller's thread waits for news."""

import threading
import time

import numpy as np

from esol.search.portfolio import Record


class Incumbent:
    def __init__(self) -> None:
        self.stop = np.zeros(1, np.int64)  # the kernel reads it at every step
        self.best: Record | None = None
        self.records: list[tuple[float, int, int]] = []  # the time, penalty and cost of each
        self.counts: dict[int, tuple[int, int]] = {}  # each worker's steps and probes
        self.is_exhausted = False
        self.failure: BaseException | None = None
        self.news = threading.Event()
        self.began = time.perf_counter()
        self._lock = threading.Lock()

    @property
    def idle(self) -> float:
        """The seconds since the last record."""
        return time.perf_counter() - self.began - self.records[-1][0] if self.records else 0.0

    def open(self, first: Record) -> None:
        """Setting up the first worker counts as compiling."""
        self.began = time.perf_counter()
        self.post(0, first, 0, 0, False)

    def post(self, worker: int, record: Record, steps: int, probes: int, is_exhausted: bool) -> None:
        self.counts[worker] = steps, probes
        self.offer(record)
        if is_exhausted:
            self.is_exhausted = True

    def offer(self, record: Record) -> None:
        with self._lock:
            if record.beats(self.best):
                self.best = record
                self.records.append((time.perf_counter() - self.began, record.penalty, record.cost))
                if not record.penalty:
                    self.news.set()

    def close(self, failure: BaseException | None = None) -> None:
        self.failure = self.failure or failure
        self.stop[0] = 1
        self.news.set()
