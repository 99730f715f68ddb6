"""The search's side of CP-SAT. It believes no solution that it has not rechecked, and no proof that one refutes."""

import importlib.util
import os
import sys
import time
from dataclasses import replace

import numpy as np

from esol.dag.ragged import Array, starts
from esol.errors import EsolError
from esol.exact.messages import Bound, Core, Ended, Infeasible, Job, Message, Solution
from esol.exact.problem import problem_of, required_parts
from esol.exact.process import Process
from esol.exact.sharing import Cores
from esol.exact.translation.model import MENTIONS_IN_A_MEGABYTE, Disagreement, TooLarge
from esol.grounding.model import GroundModel
from esol.grounding.parts import Part
from esol.grounding.recheck import Checked, recheck
from esol.limits import limit
from esol.search.options import Options
from esol.search.proof import Proof


def check_installed() -> None:
    if importlib.util.find_spec("ortools") is None:
        raise EsolError("--exact needs OR-Tools, which is not installed", hint="pip install 'esol[exact]'")


class CpSat:
    def __init__(self, ground: GroundModel, options: Options) -> None:
        self._ground, self._options = ground, options
        self._parts = required_parts(ground)
        self._process: Process | None = None
        self._told: int | None = None  # the cost of the best solution that both sides know
        self._cores = Cores(options.workers)
        self._megabytes = min(limit("memory"), _half_of_memory())
        self.proof, self.is_working = Proof(), True
        if ground.terms.inputs > self._megabytes * MENTIONS_IN_A_MEGABYTE:
            self._give_up(str(TooLarge()))
        self.search_threads = self._cores.for_search if self.is_working else options.workers

    def start(self, deadline: float) -> None:
        """The child keeps no deadline: it is killed by `close`, and ends by itself if this process dies."""
        if not self.is_working:
            return
        problem, seconds = problem_of(self._ground, self._parts), deadline - time.monotonic()
        try:
            self._process = Process(Job(problem, self._cores.for_solver, self._options.seed, self._megabytes, seconds))
        except OSError as error:
            self._give_up(f"start ({error.strerror or error})")
        else:
            self._cores.confine(self._process.number)

    def exchange(self, best: Checked | None) -> Checked | None:
        best = best if best is not None and best.feasible else None
        found = None
        if self._process is not None:
            offered = None
            for message in self._process.messages():
                if isinstance(message, Solution):
                    offered = message
                elif self.is_working:
                    self._hear(message)
            if offered is not None and (best is None or offered.cost < (best.cost or 0)):
                checked = recheck(self._ground, offered.point)
                if checked.feasible and (checked.cost or 0) == offered.cost:
                    best = found = checked
                    self._told = offered.cost
                else:
                    self._disbelieve()
        if best is not None:
            self._compare(best)
        return found

    def close(self) -> None:
        self.is_working = False
        if self._process is not None:
            self._process.kill()
        self._cores.release()

    def _hear(self, message: Message) -> None:
        match message:
            case Bound():
                if self._ground.cost is not None:
                    self.proof = replace(self.proof, bound=message.cost)
            case Infeasible():
                self.proof = Proof(is_infeasible=True)
            case Core():
                self.proof = replace(self.proof, core=self._rows(message.cases), core_is_minimal=message.is_minimal)
            case Ended(obstacle=str() as obstacle):
                self._give_up(obstacle)
            case Ended():
                self.is_working = False

    def _compare(self, best: Checked) -> None:
        cost = best.cost or 0
        if self.proof.is_infeasible or (self.proof.bound is not None and cost < self.proof.bound):
            self._disbelieve()
        is_news = self._told is None or cost < self._told
        if is_news and self.is_working and self._process is not None and self._process.is_listening:
            self._told = cost
            self._process.send(Solution(best.point, cost))

    def _rows(self, cases: Array) -> list[tuple[Part, int]]:
        first = starts(np.array([len(part.penalty) for part in self._parts], np.int64))
        which = np.searchsorted(first, cases, side="right") - 1
        return [(self._parts[at], row) for at, row in zip(which.tolist(), (cases - first[which]).tolist())]

    def _disbelieve(self) -> None:
        self._give_up(str(Disagreement()))

    def _give_up(self, obstacle: str) -> None:
        kept = Proof() if obstacle == str(Disagreement()) else self.proof
        self.proof = replace(kept, warning=f"CP-SAT cannot {obstacle}; the search's result stands")
        self.is_working = False
        if self._process is not None:
            self._process.kill()


def _half_of_memory() -> int:
    """In megabytes."""
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2_000_000
    except (AttributeError, ValueError, OSError):
        return sys.maxsize
