"""A slip in the data often breaks nothing itself: the search keeps the rule that reads it, and breaks another.

So for each cell that stands out, this tries the small changes that concern it, and reports a requirement that stands in
the way of a repair because of that cell.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from esol.explain.cells import DataCells, Entry, Row
from esol.explain.reading import Reading
from esol.explain.violations import Broken, Violation, broken_constraints
from esol.grounding.recheck import recheck
from esol.model.problem import Constraint, Find
from esol.model.types import BOOL, SetType
from esol.model.units import value_text
from esol.values import Element, Value, index_of
from esol.words import some_of

_MOST_ODD_CELLS = 4
_MOST_TRIES = 120  # for each of them
_MOST_TERMS_VALUED = 20_000_000  # for each of them: every try values the whole model again
_MOST_CASES = 3  # of one constraint that a try breaks
_MOST_NAMED = 4


class Change(NamedTuple):
    variable: int
    value: Value
    prevented: tuple[str, str]  # the words before and after the variable's name: ("keeps Ann out of ", "")


class Obstacle(NamedTuple):
    constraint: Constraint
    effect: str  # "keeps Ann out of On[2], On[3]"
    cell: Entry
    reading: Reading  # after one such change
    violation: Violation


def obstacles(reading: Reading, broken: Sequence[Broken], data: DataCells, finds: Sequence[Find]) -> Iterator[Obstacle]:
    """`finds` are those with a variable in conflict."""
    tries = min(_MOST_TRIES, _MOST_TERMS_VALUED // reading.ground.terms.size)
    for cell in islice(data.odd, _MOST_ODD_CELLS):
        blocked: list[tuple[Change, Obstacle]] = []
        is_mending = False
        for change in islice(_changes(reading, finds, cell), tries):
            after = _after(reading, change)
            if obstacle := _obstacle(reading, after, cell):
                blocked.append((change, obstacle))
                is_mending = is_mending or _mends(after, broken)
        if is_mending:
            yield _summary(reading, blocked)


def _parts(element: Element) -> Iterator[Element]:
    yield element
    if isinstance(element, tuple):
        for part in element:
            yield from _parts(part)


def _changes(reading: Reading, finds: Sequence[Find], cell: Entry) -> Iterator[Change]:
    """Changes of one variable, in which its index or the member that changes is part of the cell's key."""
    key = cell.member if isinstance(cell, Row) else index_of(cell.declaration.indices, cell.number)
    layout, concerned = reading.ground.layout, dict.fromkeys(_parts(key))
    for find in finds:
        for number in range(find.size * (not find.permutation)):
            variable, domain = layout.first_variable[find] + number, find.domain(number)
            members: Sequence[Element] = domain[:_MOST_TRIES]
            if concerned.keys().isdisjoint(_parts(index_of(find.indices, number))):
                members = [member for member in concerned if layout.position(domain, member) >= 0]
            for member in members:
                if change := _change(find, variable, reading.value_of(variable), member):
                    yield change


def _change(find: Find, variable: int, value: Value, member: Element) -> Change | None:
    if not isinstance(find.type, SetType):
        text = str(bool(member)).lower() if find.type is BOOL else value_text(member, find.type)
        return None if member == value else Change(variable, member, ("keeps ", f" from being {text}"))
    text = value_text(member, find.type.item)
    if member in value:
        return Change(variable, [other for other in value if other != member], (f"keeps {text} in ", ""))
    return Change(variable, [*value, member], (f"keeps {text} out of ", ""))


def _after(reading: Reading, change: Change) -> Reading:
    point = reading.checked.point.copy()
    leaves, values = reading.ground.layout.changes(change.variable, change.value)
    point[leaves] = values
    return Reading(reading.ground, recheck(reading.ground, point))


def _mends(after: Reading, broken: Sequence[Broken]) -> bool:
    failing = (part.penalty.take(rows) for one in broken for part, rows in zip(one.parts, one.rows))
    now = np.concatenate([after.numbers(penalty) for penalty in failing])
    return bool((now < np.concatenate([one.penalties // one.constraint.weight for one in broken])).any())


def _obstacle(before: Reading, after: Reading, cell: Entry) -> Obstacle | None:
    """A case that holds before and not after, and that reads the cell."""
    for broken in broken_constraints(after, hard=True, holding_in=before):
        for violation in broken.worst(after, _MOST_CASES):
            if cell in DataCells(after).read_by(broken.constraint.formula, violation.part.formula, violation.frame):
                return Obstacle(broken.constraint, "", cell, after, violation)
    return None


def _summary(reading: Reading, blocked: Sequence[tuple[Change, Obstacle]]) -> Obstacle:
    """The first obstacle, with all the variables in which its requirement prevents the same change."""
    (_, _, prevented), first = blocked[0]
    variables = [
        change.variable
        for change, obstacle in blocked
        if change.prevented == prevented and obstacle.constraint is first.constraint
    ]
    finds = [reading.ground.layout.cell(variable)[0] for variable in variables]
    if 1 < finds[0].size == finds.count(finds[0]):
        return first._replace(effect=f"every {finds[0].name}[...]".join(prevented))
    return first._replace(effect=some_of(map(reading.name, variables), len(variables), _MOST_NAMED).join(prevented))
