"""An outcome with all that is worked out from it to show it, each part once and only when it is asked for."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from esol.grounding.model import GroundModel
from esol.grounding.recheck import recheck
from esol.model.problem import Assignment
from esol.render import figures
from esol.render.figures import Number
from esol.search.listing import Listing
from esol.search.outcome import Outcome
from esol.values import Value

if TYPE_CHECKING:
    from esol.explain.explanation import Explanation
    from esol.render.changes import Change
    from esol.render.shown import Showing


class Answer:
    def __init__(self, ground: GroundModel, outcome: Outcome, showing: "Showing | None" = None) -> None:
        self.ground, self.outcome, self._showing = ground, outcome, showing
        self.problem, self.checked = ground.problem, outcome.checked
        self.penalty = figures.penalty_of(ground, outcome.checked)
        self.objective = figures.objective_of(ground, outcome.checked)
        self.bound = figures.as_objective(ground.problem, outcome.bound)

    @cached_property
    def assignment(self) -> Assignment:
        return self.ground.layout.assignment(self.checked.point)

    @cached_property
    def objectives(self) -> list[Number | None]:
        return figures.objectives_of(self.ground, self.checked)

    @cached_property
    def costs(self) -> dict[str, Number | None]:
        return figures.costs_of(self.ground, self.checked)

    @cached_property
    def shown(self) -> dict[str, list[Value]]:
        """The cells of each `show`, as an assignment holds cells. An undefined one is None."""
        showing = self._showing or showing_of(self.ground)
        return {} if showing is None else showing.cells(self.assignment)

    @cached_property
    def changed(self) -> "list[Change]":
        """The cells that differ from the plan that it was to stay near."""
        from esol.render.changes import changed_cells

        return list(changed_cells(self.problem, self.outcome.near, self.assignment)) if self.outcome.near else []

    @cached_property
    def solutions(self) -> "list[Answer]":
        """The different solutions, best first."""
        if self.outcome.solutions is None:
            return [self] if self.checked.feasible else []
        plain = replace(self.outcome, solutions=None, status="solved", changes_are_fewest=False)
        others = [replace(plain, checked=checked, changes=changes) for checked, changes in self.outcome.solutions[1:]]
        return [self] * self.checked.feasible + [Answer(self.ground, other, self._showing) for other in others]

    @cached_property
    def explanation(self) -> "Explanation":
        from esol.explain.explanation import Explanation
        from esol.explain.reading import Reading

        return Explanation(Reading(self.ground, self.checked))

    def __reduce__(self) -> tuple[Any, ...]:
        """The model is grounded again when it is unpickled, so nothing that refers to its terms is kept."""
        outcome, parts = self.outcome, [part for parts in self.ground.parts.values() for part in parts]
        fields = {
            **vars(outcome),
            "checked": self.assignment,
            "pins": outcome.pins and (outcome.pins.cells, outcome.pins.name),
            "near": outcome.near and (outcome.near.cells, outcome.near.name),
        }
        if outcome.solutions is not None:
            fields["solutions"] = [(one.assignment, one.outcome.changes) for one in self.solutions]
        if outcome.core is not None:
            cases: Any = [(parts.index(part), row) for part, row in outcome.core.cases]
            fields["core"] = outcome.core._replace(cases=cases)
        return _unpickled, (self.ground, fields)


def showing_of(ground: GroundModel) -> "Showing | None":
    if not ground.problem.shown:
        return None
    from esol.render.shown import Showing

    return Showing(ground.problem)


def _unpickled(ground: GroundModel, fields: dict[str, Any]) -> Answer:
    layout, parts = ground.layout, [part for parts in ground.parts.values() for part in parts]
    fields = {**fields, "checked": recheck(ground, layout.point(fields["checked"])[0])}
    fields |= {name: Listing(layout, *fields[name]) for name in ("pins", "near") if fields[name]}
    if fields["solutions"] is not None:
        fields["solutions"] = [(recheck(ground, layout.point(one)[0]), count) for one, count in fields["solutions"]]
    if (core := fields["core"]) is not None:
        fields["core"] = core._replace(cases=[(parts[number], row) for number, row in core.cases])
    return Answer(ground, Outcome(**fields))
