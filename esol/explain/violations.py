"""Which constraints an assignment breaks, and for which bindings."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from esol.dag.ragged import Array, owners
from esol.explain.reading import Reading, Shown
from esol.grounding.frames import Frame
from esol.grounding.parts import Part
from esol.model.problem import Constraint, Objective
from esol.model.units import amount

MOST_LISTED = 1000  # violations of one constraint, in JSON and in Python


class Violation(NamedTuple):
    part: Part
    row: int
    where: dict[str, Any]
    penalty: int | Decimal  # weighted, and in the user's units

    @property
    def frame(self) -> Frame:
        return self.part.frame.take(np.array([self.row]))


@dataclass(eq=False)
class Broken:
    """A constraint that does not hold, with each row that fails in each of its parts."""

    constraint: Constraint
    parts: list[Part]
    rows: list[Array]
    penalties: Array  # of all those rows, end to end: weighted, and in the constraint's scale

    @property
    def penalty(self) -> int | Decimal:
        return amount(int(self.penalties.sum()), self.constraint.scale)

    def worst(self, reading: Reading, most: int) -> list[Violation]:
        chosen = np.argsort(-self.penalties, kind="stable")[:most]
        which = owners(np.array([len(rows) for rows in self.rows]))[chosen]
        rows, found = np.concatenate(self.rows)[chosen], {}
        for number in set(which.tolist()):
            part, ranks = self.parts[number], np.flatnonzero(which == number)
            for rank, where in zip(ranks.tolist(), reading.bindings(part.frame.take(rows[ranks]))):
                penalty = amount(int(self.penalties[chosen[rank]]), self.constraint.scale)
                found[rank] = Violation(part, int(rows[rank]), where, penalty)
        return [found[rank] for rank in range(len(chosen))]


def broken_constraints(reading: Reading, *, hard: bool, holding_in: Reading | None = None) -> list[Broken]:
    """The broken `require`s or `prefer`s, in the model's order. With `holding_in`, only cases that hold there."""

    def penalties_of(part: Part) -> Array:
        values = reading.numbers(part.penalty)
        return values * (holding_in.numbers(part.penalty) == 0) if holding_in else values

    found = []
    for constraint, parts in reading.ground.parts.items():
        if constraint.hard == hard:
            penalties = {part: values for part in parts if (values := penalties_of(part)).any()}
            if penalties:
                rows = [np.flatnonzero(values) for values in penalties.values()]
                failing = np.concatenate([values[values != 0] for values in penalties.values()])
                found.append(Broken(constraint, list(penalties), rows, constraint.weight * failing))
    return found


def undefined_objectives(reading: Reading) -> list[Objective]:
    if reading.ground.cost is None or reading.checked.cost is not None:
        return []
    with reading.grounder.outermost() as frame:
        objectives = reading.ground.problem.objectives
        return [one for one in objectives if reading.is_undefined(reading.grounder.value(one.expression, frame))]


def violation_records(reading: Reading, *, hard: bool) -> list[dict[str, Any]]:
    """Violations as plain dicts, the worst of each constraint first."""
    records = []
    for broken in broken_constraints(reading, hard=hard):
        name, line = broken.constraint.name, broken.constraint.span.place.line
        records += [_record(name, line, one.where, one.penalty) for one in broken.worst(reading, MOST_LISTED)]
    for objective in undefined_objectives(reading) if hard else ():
        records.append(_record("objective", objective.span.place.line, {}, 1))
    return records


def _record(name: str | None, line: int, where: dict[str, Any], penalty: int | Decimal) -> dict[str, Any]:
    bound = {local: str(value) if isinstance(value, Shown) else value for local, value in where.items()}
    return {"constraint": name, "line": line, "where": bound, "penalty": penalty}
