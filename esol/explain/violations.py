"""Which constraints an assignment breaks, and for which bindings."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from esol.dag.ragged import Array, owners
from esol.explain.reading import Reading, Shown
from esol.grounding.parts import Part
from esol.model.problem import Constraint

MOST_LISTED = 1000  # violations of one constraint, in JSON and in Python


class Violation(NamedTuple):
    part: Part
    row: int
    where: dict[str, Any]
    penalty: int  # weighted, as are all the penalties here


@dataclass(eq=False)
class Broken:
    """A constraint that does not hold, with each row that fails in each of its parts."""

    constraint: Constraint
    parts: list[Part]
    rows: list[Array]
    penalties: Array  # of all those rows, end to end

    @property
    def penalty(self) -> int:
        return int(self.penalties.sum())

    def worst(self, reading: Reading, most: int) -> list[Violation]:
        chosen = np.argsort(-self.penalties, kind="stable")[:most]
        which = owners(np.array([len(rows) for rows in self.rows]))[chosen]
        rows, found = np.concatenate(self.rows)[chosen], {}
        for number in set(which.tolist()):
            part, ranks = self.parts[number], np.flatnonzero(which == number)
            for rank, where in zip(ranks.tolist(), reading.bindings(part.frame.take(rows[ranks]))):
                found[rank] = Violation(part, int(rows[rank]), where, int(self.penalties[chosen[rank]]))
        return [found[rank] for rank in range(len(chosen))]


def broken_constraints(reading: Reading, *, hard: bool) -> list[Broken]:
    """The broken `require`s, or the broken `prefer`s, in the order of the model."""
    found = []
    for constraint, parts in reading.ground.parts.items():
        if constraint.hard == hard:
            penalties = {part: values for part in parts if (values := reading.numbers(part.penalty)).any()}
            if penalties:
                rows = [np.flatnonzero(values) for values in penalties.values()]
                failing = np.concatenate([values[values != 0] for values in penalties.values()])
                found.append(Broken(constraint, list(penalties), rows, constraint.weight * failing))
    return found


def objective_is_undefined(reading: Reading) -> bool:
    return reading.ground.cost is not None and reading.checked.cost is None


def violation_records(reading: Reading, *, hard: bool) -> list[dict[str, Any]]:
    """Violations as plain dicts, the worst of each constraint first."""
    records = []
    for broken in broken_constraints(reading, hard=hard):
        name, line = broken.constraint.name, broken.constraint.span.place.line
        records += [_record(name, line, one.where, one.penalty) for one in broken.worst(reading, MOST_LISTED)]
    objective = reading.ground.problem.objective
    if hard and objective and objective_is_undefined(reading):
        records.append(_record("objective", objective.span.place.line, {}, 1))
    return records


def _record(name: str | None, line: int, where: dict[str, Any], penalty: int) -> dict[str, Any]:
    bound = {local: str(value) if isinstance(value, Shown) else value for local, value in where.items()}
    return {"constraint": name, "line": line, "where": bound, "penalty": penalty}
