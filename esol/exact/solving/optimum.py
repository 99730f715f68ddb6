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
_GLANCE = 0.05  # seconds between looks at the search's best


def prove_optimum(translator: Translator, engine: Engine, board: Board, parameters: str) -> bool:
    """Tells whether there is a solution. CP-SAT takes one only as it starts, so it starts again for a better one."""
    patience = _FIRST_PATIENCE
    while True:
        attempt = _Attempt(engine, board)
        status = attempt.solve(parameters, patience)
        if status is Status.INFEASIBLE:
            if board.best is not None:
                raise Disagreement
            return False
        if status is Status.OPTIMAL and board.offer(attempt.run.point) == attempt.run.cost:
            board.raise_bound(attempt.run.cost)
            return True
        if status is Status.OPTIMAL or attempt.false_point is not None:
            translator.correct(attempt.run.point if attempt.false_point is None else attempt.false_point)
            engine = Engine(translator.whole())
        elif attempt.was_overtaken:
            patience *= 2
        else:  # it stops by itself only for lack of memory
            raise TooLarge


class _Attempt:
    def __init__(self, engine: Engine, board: Board) -> None:
        self._board, start = board, board.best
        self.run, self.was_overtaken = Run(engine), False
        self.false_point: Array | None = None  # one that CP-SAT took for a solution
        self._cost = None if start is None else start.cost
        self._began, self._presolve_seconds = time.monotonic(), float("inf")
        if start is not None:
            values = _completed(engine, start)
            self.run.hint(list(range(len(values))), values)
        self.run.minimise(self._cost)

    def solve(self, parameters: str, patience: float) -> Status:
        ended = threading.Event()
        threading.Thread(target=self._watch, args=(ended, patience), daemon=True).start()
        try:
            return self.run.solve(parameters, self._on_point, self._on_bound)
        finally:
            ended.set()

    def _on_point(self, point: Array) -> None:
        self._cost = self._board.offer(point)
        if self._cost is None:
            self.false_point = point

    def _on_bound(self, bound: int) -> None:
        self._presolve_seconds = min(self._presolve_seconds, time.monotonic() - self._began)
        self._board.raise_bound(bound)

    def _watch(self, ended: threading.Event, patience: float) -> None:
        while not ended.wait(_GLANCE):
            best = self._board.best
            is_behind = best is not None and (self._cost is None or best.cost < self._cost)
            if is_behind and time.monotonic() - self._began > max(patience, 4 * self._presolve_seconds):
                self.was_overtaken = True
            if self.was_overtaken or self.false_point is not None:
                self.run.stop()


def _completed(engine: Engine, solution: Solution) -> list[int]:
    """Every variable's value, since CP-SAT accepts a hint at once only if it is complete."""
    run = Run(engine, solution.point, np.ones(len(solution.point), bool))
    run.minimise(solution.cost, solution.cost)
    status = run.solve("num_workers:1 cp_model_probing_level:0 symmetry_level:0 linearization_level:0")
    if status is not Status.OPTIMAL or run.cost != solution.cost:
        raise Disagreement
    return run.solution
