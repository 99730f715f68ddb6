"""One run of CP-SAT. This is the only module that imports OR-Tools."""

import math
from collections.abc import Callable
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np
from ortools.sat.python import cp_model_helper as cp_sat

from esol.dag.ragged import Array
from esol.exact.translation.model import OutOfRange, Unsuitable
from esol.exact.translation.translator import Translation

# By default CP-SAT takes over Ctrl-C, and calls a solution optimal once it is within 0.0001 of a bound in floats.
# The inclusion rules of its presolve give false optima in 9.15 (github.com/google/or-tools/issues/5293).
_ALWAYS = "catch_sigint_signal:false absolute_gap_limit:0 presolve_inclusion_work_limit:0"
# Its presolve has been seen to lose solutions once variables pass 32 bits, so such a model is solved without it.
_LARGEST_TO_PRESOLVE = 2**31 - 1
_FLOAT_ERROR = 2.0**-46  # of a bound, relative to the cost's magnitude: 128 roundings of a double


class Status(Enum):
    UNKNOWN = "stopped with no solution"
    FEASIBLE = "stopped with a solution"
    OPTIMAL = "found a solution, and proved that none is cheaper"
    INFEASIBLE = "proved that there is no solution"


class Engine:
    """Makes runs on one translation."""

    def __init__(self, translation: Translation) -> None:
        self.translation = translation
        self.constraints = cp_sat.CpModelProto()
        if not self.constraints.parse_text_format(translation.constraints):
            raise OutOfRange

    @cached_property
    def variables(self) -> str:
        return "".join(self.translation.variables)


class Run:
    def __init__(self, engine: Engine, point: Array | None = None, fixed: Array | None = None) -> None:
        """The leaves that the mask `fixed` picks keep their values in the point."""
        self._translation = translation = engine.translation
        text = engine.variables
        if point is not None and fixed is not None:
            leaves, texts = translation.leaves, translation.variables.copy()
            chosen = fixed[leaves.places]
            for variable, value in zip(leaves.variables[chosen].tolist(), leaves.values(point)[chosen].tolist()):
                texts[variable] = f"variables{{domain:[{value},{value}]}}"
            text = "".join(texts)
        self._model = cp_sat.CpModelProto()
        self.add(text)
        self._model.merge_from(engine.constraints)
        self._solver: Any = cp_sat.SolveWrapper()

    def add(self, text: str) -> None:
        if not self._model.merge_text_format(text):
            raise OutOfRange

    def minimise(self, most: int | None = None, least: int | None = None) -> None:
        """The constant stays out of CP-SAT, which would hold it as a float."""
        cost, (low, high) = self._translation.cost, self._translation.cost_bounds
        if cost is not None and cost.coefs:
            low, high = low if least is None else least, high if most is None else most
            domain = [min(low, high) - cost.constant, high - cost.constant]
            self.add(f"objective{{vars:{list(cost.coefs)}coeffs:{list(cost.coefs.values())}domain:{domain}}}")

    def hint(self, variables: list[int], values: list[int]) -> None:
        self.add(f"solution_hint{{vars:{variables}values:{values}}}")

    def solve(
        self,
        parameters: str,
        on_point: Callable[[Array], None] | None = None,
        on_bound: Callable[[int], None] | None = None,
    ) -> Status:
        """The parameters are those of `sat_parameters.proto`. The callbacks come on CP-SAT's threads."""
        settings = cp_sat.SatParameters()
        if not settings.parse_text_format(f"{_ALWAYS} {parameters}"):
            raise Unsuitable("run, because this version of OR-Tools lacks a parameter that esol sets")
        if self._translation.largest > _LARGEST_TO_PRESOLVE:
            settings.cp_model_presolve = False
        self._solver.set_parameters(settings)
        listener = _Listener(self._translation, on_point)
        if on_point is not None:
            self._solver.add_solution_callback(listener)
        if on_bound is not None and self._model.has_objective():
            self._solver.add_best_bound_callback(lambda bound: on_bound(self._as_integer(bound)))
        self._response = self._solver.solve(self._model)
        if self._response.status.name == "MODEL_INVALID":
            fault = cp_sat.CpSatHelper.validate_model(self._model) or self._response.solution_info
            if "overflow" in fault.lower() or "kint64" in fault or "int64" in fault:
                raise OutOfRange
            raise Unsuitable(f"take this model ({fault[:80].splitlines()[0]})")
        return Status[self._response.status.name]

    def stop(self) -> None:
        self._solver.stop_search()

    def _as_integer(self, bound: float) -> int:
        """Errs on the low side, where a float cannot tell neighbouring costs apart."""
        translation = self._translation
        assert translation.cost is not None
        if not math.isfinite(bound):
            return translation.cost_bounds[0]
        return math.ceil(bound - 1e-3) - int(translation.cost_magnitude * _FLOAT_ERROR) + translation.cost.constant

    @cached_property
    def solution(self) -> list[int]:
        """The value of each of CP-SAT's variables."""
        return list(self._response.solution)

    @property
    def point(self) -> Array:
        leaves = self._translation.leaves
        return leaves.point(np.array(self.solution, np.int64)[leaves.variables])

    @property
    def cost(self) -> int:
        cost = self._translation.cost
        return 0 if cost is None else cost.constant + sum(self.solution[at] * coef for at, coef in cost.coefs.items())

    @property
    def failed_assumptions(self) -> list[int]:
        return list(self._response.sufficient_assumptions_for_infeasibility)


class _Listener(cp_sat.SolutionCallback):
    def __init__(self, translation: Translation, on_point: Callable[[Array], None] | None) -> None:
        super().__init__()
        self._leaves, self._on_point = translation.leaves, on_point

    def OnSolutionCallback(self) -> None:
        assert self._on_point is not None
        values = list(map(self.SolutionIntegerValue, self._leaves.variables.tolist()))
        self._on_point(self._leaves.point(np.array(values, np.int64)))
