"""Large neighbourhood search: most of the best solution stays, and CP-SAT finds the best values for the rest."""

import math
import random
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from esol.dag.ragged import Array
from esol.exact.solving.board import Board
from esol.exact.solving.engine import Engine, Run, Status

# Each run has a tenth of CP-SAT's deterministic second, as in its own neighbourhood search, and a short presolve.
_PARAMETERS = (
    "num_workers:1 max_deterministic_time:0.1 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1 "
    "find_big_linear_overlap:false"
)
_FIRST_SHARE = 0.05  # of the variables, that a kind of neighbourhood frees at first
_GROWTH = 1.25  # of that share, when a neighbourhood is searched to the end; it shrinks as much when one is not
_MOST_REST = 4.0  # after many failures it rests this many times as long as it works, to leave time for the proof
_REST_FOR_A_FAILURE = 0.1


@dataclass(eq=False)
class _Kind:
    choose: Callable[[Array, float], Array]  # from a point and a share, a mask of the leaves to free
    share: float = _FIRST_SHARE
    credit: float = 1.0  # its recent successes


class Neighbourhoods:
    def __init__(self, engine: Engine, board: Board, seed: int) -> None:
        self._engine, self._board = engine, board
        self._random, self._numbers = random.Random(seed), np.random.default_rng(seed % 2**63)
        problem = board.problem
        self._owner = problem.owner
        self._kinds = [_Kind(self._variables), _Kind(self._alike)]
        for axis in problem.axes:
            self._kinds += [_Kind(partial(self._rows, axis)), _Kind(partial(self._window, axis))]

    def search(self, ended: threading.Event) -> None:
        failures = 0
        while not ended.is_set():
            began = time.monotonic()
            failures = 0 if self._board.best is None or self.step() else failures + 1
            rest = min(failures * _REST_FOR_A_FAILURE, _MOST_REST) * (time.monotonic() - began)
            ended.wait(0.05 if self._board.best is None else rest)

    def step(self) -> bool:
        """Search one neighbourhood, and tell whether it held a better solution."""
        best = self._board.best
        assert best is not None
        (kind,) = self._random.choices(self._kinds, [kind.credit + 0.1 for kind in self._kinds])
        run = Run(self._engine, best.point, ~kind.choose(best.point, kind.share))
        leaves = self._engine.translation.leaves
        run.hint(leaves.variables.tolist(), leaves.values(best.point).tolist())
        run.minimise(best.cost - 1)
        status = run.solve(f"{_PARAMETERS} random_seed:{self._random.getrandbits(30)}")
        cost = self._board.offer(run.point) if status in (Status.FEASIBLE, Status.OPTIMAL) else None
        is_better = cost is not None and cost < best.cost
        is_complete = status in (Status.OPTIMAL, Status.INFEASIBLE)
        kind.share = min(kind.share * _GROWTH, 1.0) if is_complete else kind.share / _GROWTH
        kind.credit = 0.7 * kind.credit + 0.3 * is_better
        return is_better

    def _variables(self, point: Array, share: float) -> Array:
        """Whole variables at random; or memberships, where there are few variables."""
        is_whole = (int(self._owner.max(initial=0)) + 1) * share >= 2
        return self._rows(self._owner if is_whole else np.arange(len(point)), point, share)

    def _alike(self, point: Array, share: float) -> Array:
        """Leaves with neighbouring values, such as the tasks of one afternoon."""
        return self._window(np.argsort(np.argsort(point + self._numbers.random(len(point)))), point, share)

    def _rows(self, axis: Array, point: Array, share: float) -> Array:
        size = int(axis.max(initial=0)) + 1
        is_chosen = np.append(self._numbers.permutation(size) < math.ceil(share * size), True)
        free: Array = is_chosen[axis]
        return free

    def _window(self, axis: Array, point: Array, share: float) -> Array:
        size = int(axis.max(initial=0)) + 1
        free: Array = (axis < 0) | ((axis - self._random.randrange(size)) % size < math.ceil(share * size))
        return free
