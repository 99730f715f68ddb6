"""Runs a portfolio on each thread of a Dask cluster, in rounds. Each round begins with the best that any has found."""

import asyncio
import logging
import threading
import time
import uuid
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from esol.errors import EsolError
from esol.kernel.engine.graph import Graph
from esol.search.incumbent import Incumbent
from esol.search.portfolio import Portfolio, Record
from esol.search.threads import Job

_CONNECT_SECONDS = 5.0
_FIRST_ROUND_SECONDS, _LONGEST_ROUND_SECONDS = 0.05, 0.5
_POLL_SECONDS = 0.02
_ONLY_AT_HOST = "--host HOST --dashboard-address HOST"  # without both, Dask listens on every interface


@dataclass(eq=False, repr=False)
class _Residence:
    """The job as one worker process holds it, with the portfolios that have run there. Dask frees it with the job."""

    job: Job
    graph: Any = None
    portfolios: dict[int, Portfolio] = field(default_factory=dict)

    def __reduce__(self) -> tuple[type, tuple[Job]]:
        return _Residence, (self.job,)


class _Round(NamedTuple):
    best: Record
    steps: int
    probes: int
    is_done: bool
    is_exhausted: bool


def _play_round(
    residence: _Residence, index: int, workers: int, best: Record | None, seconds: float, steps: int
) -> _Round:
    end = time.monotonic() + seconds
    if residence.graph is None:
        residence.graph = Graph(residence.job.plan.program)
    # It is taken out while it runs, in case Dask runs this round twice.
    portfolio = residence.portfolios.pop(index, None) or residence.job.portfolio(
        residence.graph, np.zeros(1, np.int64), index, workers
    )
    worker = portfolio.worker
    first_step, first_probe = worker.steps, worker.selector.probes
    portfolio.learn(best)
    while True:
        portfolio.turn(first_step + steps - worker.steps)
        if portfolio.is_done or worker.steps - first_step >= steps or time.monotonic() >= end:
            break
    residence.portfolios[index] = portfolio
    probes = worker.selector.probes - first_probe
    return _Round(portfolio.best, worker.steps - first_step, probes, portfolio.is_done, worker.is_exhausted)


def _connect(address: str, seconds: float) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise EsolError("a search on a cluster needs Dask", hint="pip install 'esol[cluster]'") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=seconds, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as failure:
        reason = "it did not answer" if isinstance(failure, OSError) else str(failure)
        hint = f"start one with `dask scheduler {_ONLY_AT_HOST}:8787`, and give its address, such as tcp://HOST:8786"
        raise EsolError(f"cannot reach the Dask scheduler at {address}: {reason}", hint=hint) from None


class Cluster:
    """Workers may come and go. One that dies costs only the round that it was in."""

    def __init__(self, job: Job, incumbent: Incumbent, address: str, deadline: float) -> None:
        self._job, self._incumbent, self._address = job, incumbent, address
        self._client = _connect(address, max(0.5, min(_CONNECT_SECONDS, deadline - time.monotonic())))
        self._thread = threading.Thread(target=self._guard, name="esol-cluster", daemon=True)
        self._residences: dict[str, Any] = {}  # by the worker's address
        self._indices: dict[tuple[str, int], int] = {}  # by that, and the thread
        self._rounds: dict[tuple[str, int], tuple[Any, int]] = {}  # those under way, with the steps allowed them
        self._steps_left = job.steps
        self._seconds = _FIRST_ROUND_SECONDS

    def start(self) -> None:
        if not self._client.nthreads():
            self._client.close()
            hint = f"start some with `dask worker {self._address} {_ONLY_AT_HOST}:0`"
            raise EsolError(f"the Dask scheduler at {self._address} has no workers", hint=hint)
        self._thread.start()

    def join(self) -> None:
        if self._thread.is_alive():
            self._thread.join(0.5)  # it may be waiting on a scheduler that has gone

    def _guard(self) -> None:
        try:
            self._coordinate()
        except Exception as failure:
            if self._incumbent.best is None:
                hint = "each worker needs the same versions of Python and esol as this machine"
                self._incumbent.close(EsolError(f"the cluster at {self._address} failed: {failure!r}", hint=hint))
        finally:
            self._incumbent.close()
            self._client.close(timeout=1)

    def _coordinate(self) -> None:
        while not self._incumbent.stop[0] and (self._steps_left or self._rounds):
            threads = self._client.nthreads()
            for key in list(self._rounds):
                if self._rounds[key][0].done() or key[0] not in threads:
                    self._collect(key)
            if not threads:
                raise ConnectionError("all its workers have gone")
            idle = [(at, k) for at, count in threads.items() for k in range(count) if (at, k) not in self._rounds]
            for place, key in enumerate(idle):
                if self._steps_left and not self._incumbent.stop[0]:
                    self._submit(key, -(-self._steps_left // (len(idle) - place)), sum(threads.values()))
            time.sleep(_POLL_SECONDS)

    def _submit(self, key: tuple[str, int], steps: int, workers: int) -> None:
        worker = key[0]
        if worker not in self._residences:
            name = f"esol-job-{uuid.uuid4().hex}"
            self._residences[worker] = self._client.submit(_Residence, self._job, key=name, workers=[worker])
        index = self._indices.setdefault(key, len(self._indices))
        arguments = self._residences[worker], index, workers, self._incumbent.best, self._seconds, steps
        self._rounds[key] = self._client.submit(_play_round, *arguments, workers=[worker], pure=False), steps
        self._steps_left -= steps
        self._seconds = min(_LONGEST_ROUND_SECONDS, 1.2 * self._seconds)

    def _collect(self, key: tuple[str, int]) -> None:
        future, allowed = self._rounds.pop(key)
        self._steps_left += allowed
        if future.status == "error":
            raise future.exception()
        try:
            played = future.result(timeout=2) if future.status == "finished" else None
        except (TimeoutError, asyncio.TimeoutError):  # its worker died with the result; one class only from 3.11
            played = None
        if played is None:
            future.cancel()
            return
        self._steps_left -= played.steps
        steps, probes = self._incumbent.counts.get(self._indices[key], (0, 0))
        counts = steps + played.steps, probes + played.probes
        self._incumbent.post(self._indices[key], played.best, *counts, played.is_exhausted)
        if played.is_done:
            self._incumbent.close()
