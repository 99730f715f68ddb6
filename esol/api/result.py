"""What a search found."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from esol.api.arguments import expect
from esol.errors import EsolError
from esol.render.answer import Answer
from esol.render.documents import core_of, violations_of
from esol.render.shapes import cells_to_python, solution_to_python
from esol.syntax.hints import did_you_mean
from esol.words import plain


class Result:
    """The best assignment found, rechecked from scratch against the model.

    A penalty or a cost is an `int`, or a `Decimal` where the model has fractions.
    """

    def __init__(self, answer: Answer) -> None:
        self._answer, outcome = answer, answer.outcome
        self.status: str = outcome.status  # "solved" or "unsolved"; with a proof, "optimal" or "infeasible"
        self.penalty: Any = answer.penalty
        self.objective: Any = answer.objective  # None if there is none
        self.changes: int | None = outcome.changes  # from the plan that `near` gave
        self.bound: int | Decimal | None = answer.bound if outcome.is_exact else None  # no objective is better
        self.core_is_minimal: bool = outcome.core is not None and outcome.core.is_minimal
        self.stats: dict[str, Any] = outcome.stats  # steps, probes, terms, compile_seconds and search_seconds

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, penalty={self.penalty}, objective={self.objective})"

    def __deepcopy__(self, memo: dict[int, Any]) -> "Result":
        """The copy has its own dicts and lists, and shares the model."""
        from copy import deepcopy

        twin, memo[id(self._answer)] = Result(self._answer), self._answer
        vars(twin).update(deepcopy(vars(self), memo))
        return twin

    @cached_property
    def solution(self) -> dict[str, Any]:
        """Each variable's value by name. An array is a dict keyed by element. When unsolved, the best attempt."""
        return solution_to_python(self._answer.problem, self._answer.assignment)

    @cached_property
    def objectives(self) -> list[int | Decimal | None]:
        """The value of each priority, highest first."""
        return list(self._answer.objectives)

    @cached_property
    def costs(self) -> dict[str, int | Decimal | None]:
        """The value of each named objective and `prefer`."""
        return dict(self._answer.costs)

    @cached_property
    def shown(self) -> dict[str, Any]:
        """The value of each `show`, in the shape of a solution. An undefined one is None."""
        problem, cells = self._answer.problem, self._answer.shown
        return {let.name: cells_to_python(let, cells[let.name]) for let in problem.shown}

    @cached_property
    def solutions(self) -> "list[_Solution]":
        """The different solutions, best first. Each has `solution`, `objective`, `objectives`, `costs` and so on."""
        results = map(Result, self._answer.solutions)
        return [_Solution({field: getattr(one, field) for field in _Solution.FIELDS}) for one in results]

    @cached_property
    def violations(self) -> list[dict[str, Any]]:
        """What the best attempt breaks: dicts of `constraint`, `line`, `where` and `penalty`.

        At most the 1,000 worst of each requirement are listed. A solution has none.
        """
        return violations_of(self._answer.ground, self._answer.checked)

    @cached_property
    def core(self) -> list[dict[str, Any]] | None:
        """Once `exact` has proved that there is no solution, cases of requirements that cannot all hold."""
        return core_of(self._answer)

    @cached_property
    def explanation(self) -> str:
        """The broken requirements and preferences in words, as `esol explain` gives them. Empty if there are none."""
        from esol.render.account import explanation_text

        return explanation_text(self._answer, plain)

    def frame(self, name: str) -> Any:
        """A variable or a `show` as a pandas frame: a column for each index, then `value`. Each member is a row."""
        from esol.render.frames import tidy_frame

        expect("name", name, str, "the name of a variable or a `show`")
        answer = self._answer
        known = [one.name for one in (*answer.problem.finds, *answer.problem.shown)]
        if name not in known:
            hint = did_you_mean(name, known) or f"it has {', '.join(known) or 'none'}"
            raise EsolError(f"the model has no variable or `show` called `{name}`", hint=hint)
        cells = answer.assignment[name] if name in answer.assignment else answer.shown[name]
        return tidy_frame(answer.problem, answer.problem.declarations[name], cells)

    def _repr_html_(self) -> str:
        from esol.render.page import notebook_card

        return notebook_card(self._answer)


class _Solution(dict[str, Any]):
    """A dict, as in JSON, whose fields are also attributes, as those of a `Result` are."""

    FIELDS = ("solution", "objective", "objectives", "costs", "shown", "changes")

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]
