"""What a search found."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from esol.data.solutions import solution_to_python
from esol.grounding.model import GroundModel
from esol.model.problem import Assignment
from esol.render.documents import violations_of
from esol.render.verdict import objective_of
from esol.search.outcome import Outcome
from esol.words import plain

if TYPE_CHECKING:
    from esol.explain.explanation import Explanation


class Result:
    """The best assignment found, rechecked from scratch against the model."""

    def __init__(self, ground: GroundModel, outcome: Outcome) -> None:
        self._ground, self._outcome = ground, outcome
        self.status: str = outcome.status  # "solved" or "unsolved"; with a proof, "optimal" or "infeasible"
        self.penalty: int = outcome.checked.penalty
        self.objective: int | None = objective_of(ground, outcome.checked)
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

    @cached_property
    def violations(self) -> list[dict[str, Any]]:
        """What the best attempt breaks: dicts of `constraint`, `line`, `where` and `penalty`.

        At most the 1,000 worst of each requirement are listed. A solution has none.
        """
        return violations_of(self._ground, self._outcome.checked)

    @cached_property
    def explanation(self) -> str:
        """The broken requirements and preferences in words, as `esol explain` gives them. Empty if there are none."""
        return self._explanation.text(plain)

    @cached_property
    def _explanation(self) -> "Explanation":
        from esol.explain.explanation import Explanation
        from esol.explain.reading import Reading

        return Explanation(Reading(self._ground, self._outcome.checked))

    def _repr_html_(self) -> str:
        from esol.render.page import notebook_card

        return notebook_card(self._outcome, self._assignment, self._explanation)
