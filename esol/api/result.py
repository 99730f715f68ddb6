"""What a search found."""

from functools import cached_property
from typing import Any

from esol.compiler.grounding.model import GroundModel
from esol.data.solutions import solution_to_python
from esol.model.problem import Assignment
from esol.search.outcome import Outcome


class Result:
    """The best assignment found, rechecked from scratch against the model."""

    def __init__(self, ground: GroundModel, outcome: Outcome) -> None:
        self._ground, self._outcome = ground, outcome
        cost = outcome.checked.cost
        self.status: str = outcome.status  # "solved" or "unsolved"; with a proof, "optimal" or "infeasible"
        self.penalty: int = outcome.checked.penalty
        self.objective: int | None = None if cost is None else ground.sign * cost
        self.stats: dict[str, Any] = outcome.stats  # steps, probes, terms, compile_seconds and search_seconds

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, penalty={self.penalty}, objective={self.objective})"

    @cached_property
    def _assignment(self) -> Assignment:
        return self._ground.layout.assignment(self._outcome.checked.point)

    @cached_property
    def solution(self) -> dict[str, Any]:
        """Each variable's value by name. An array is a dict keyed by element. When unsolved, the best attempt."""
        return solution_to_python(self._ground.problem, self._assignment)
