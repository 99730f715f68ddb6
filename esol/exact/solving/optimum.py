"""Runs CP-SAT on the whole model, until it has proved the best solution optimal or that there is none."""

import threading
import time

import numpy as np

from esol.dag.ragged import Array
from esol.exact.messages import Solution
from esol.exact.solving.board import Board
from esol.exact.solving.engine import Engine, Run, Status
from esol.exact.translation.model import Disagreement, TooLarge
from esol.exact.translation.translator import Translator

_FIRST_PATIENCE = 1.0  # seconds; it doubles, so that restarts waste at most half of the time
_PATIENCE_FOR_A_PRESOLVE = 4  # a run lasts this many times as long as its presolve, which a restart repeats
_GLANCE = 0.05  # seconds between looks at the search's best
_QUICKLY = "num_workers:1 cp_model_probing_level:0 symmetry_level:0 linearization_level:0"
_SECOND_OPINION = f"{_QUICKLY} cp_model_presolve:false max_deterministic_time:0.02 max_time_in_seconds:0.3"


def prove_optimum(translator: Translator, engine: Engine, board: Board, parameters: str) -> bool:
    """Tells whether there is a solution. CP-SAT takes one only as it starts, so it starts again for a better one."""
    patience = _FIRST_PATIENCE
    while True:
        attempt = _Attempt(engine, board)
        status = attempt.solve(parameters, patience)
        if status is Status.OPTIMAL:
            board.offer(attempt.run.point)
        if status is Status.INFEASIBLE or attempt.is_settled:
            bound = None if status is Status.INFEASIBLE else attempt.bound
            if _withstands_doubt(engine, board, bound):
                if bound is not None:
                    board.raise_bound(bound)
                return bound is not None
            if "cp_model_presolve:false" in parameters or not board.is_consistent:
                raise Disagreement
            parameters += " cp_model_presolve:false"
        elif status is Status.OPTIMAL or attempt.false_point is not None:
            translator.correct(attempt.run.point if attempt.false_point is None else attempt.false_point)
            engine = Engine(translator.whole())
        elif attempt.was_stopped:
            patience *= 2
        else:  # it stops by itself only for lack of memory
            raise TooLarge


def _withstands_doubt(engine: Engine, board: Board, bound: int | None) -> bool:
    """Looks briefly for a solution below the bound, or for any. CP-SAT's known false proofs come from its presolve."""
    cost = engine.translation.cost
    if bound is None or (cost is not None and cost.coefs):
        run = Run(engine)
        run.minimise(None if bound is None else bound - 1)
        if run.solve(_SECOND_OPINION) in (Status.FEASIBLE, Status.OPTIMAL):
            board.offer(run.point)
    return board.best is None or (bound is not None and board.best.cost >= bound)


class _Attempt:
    def __init__(self, engine: Engine, board: Board) -> None:
        self._board, start = board, board.best
        self.run, self.was_stopped = Run(engine), False
        self.bound: int | None = None
        self.false_point: Array | None = None  # one that CP-SAT took for a solution
        self._cost = None if start is None else start.cost  # of the best solution that this run knows
        if start is not None:
            values = _completed(engine, start)
            self.run.hint(list(range(len(values))), values)
        self.run.minimise(self._cost)
        self._began, self._presolve_seconds = time.monotonic(), float("inf")

    def solve(self, parameters: str, patience: float) -> Status:
        ended = threading.Event()
        threading.Thread(target=self._watch, args=(ended, patience), daemon=True).start()
        try:
            status = self.run.solve(parameters, self._on_point, self._on_bound)
        finally:
            ended.set()
        if status is Status.OPTIMAL:
            self.bound = self.run.cost
        return status

    @property
    def is_settled(self) -> bool:
        best = self._board.best
        return best is not None and self.bound is not None and best.cost <= self.bound

    def _on_point(self, point: Array) -> None:
        self._cost = self._board.offer(point)
        if self._cost is None:
            self.false_point = point

    def _on_bound(self, bound: int) -> None:
        """A bound that would end the search waits for a second opinion."""
        self._presolve_seconds = min(self._presolve_seconds, time.monotonic() - self._began)
        self.bound, best = bound, self._board.best
        self._board.raise_bound(bound if best is None else min(bound, best.cost - 1))

    def _watch(self, ended: threading.Event, patience: float) -> None:
        while not ended.wait(_GLANCE):
            best, waited = self._board.best, time.monotonic() - self._began
            is_behind = best is not None and (self._cost is None or best.cost < self._cost)
            is_due = is_behind and waited > max(patience, _PATIENCE_FOR_A_PRESOLVE * self._presolve_seconds)
            if is_due or self.is_settled or self.false_point is not None:
                self.was_stopped = True
                self.run.stop()


def _completed(engine: Engine, solution: Solution) -> list[int]:
    """Every variable's value, since CP-SAT accepts a hint at once only if it is complete."""
    for presolve in ("true", "false"):
        run = Run(engine, solution.point, np.ones(len(solution.point), bool))
        run.minimise(solution.cost, solution.cost)
        if run.solve(f"{_QUICKLY} cp_model_presolve:{presolve}") is Status.OPTIMAL and run.cost == solution.cost:
            return run.solution
    raise Disagreement
