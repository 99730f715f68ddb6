"""Pins that stand in the way of requirements."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from esol.explain.conflicts import Conflicts
from esol.explain.explanation import Explanation, title_of
from esol.model.problem import Constraint, Problem
from esol.model.types import SetType
from esol.model.units import to_user, value_text
from esol.render.cells import bracketed, cell_name, cell_writer
from esol.search.listing import Listing
from esol.words import Paint, printable

_MOST_REQUIREMENTS, _MOST_PINS = 10, 10


class Clash(NamedTuple):
    requirement: Constraint
    variables: list[int]  # those that are pinned and could mend it, the most conflicting first


def clashes(explanation: Explanation, pins: Listing) -> list[Clash]:
    found = []
    for broken in sorted(explanation.required, key=lambda one: -one.penalty)[:_MOST_REQUIREMENTS]:
        conflicts = Conflicts.of_broken(explanation.reading, [broken]).totals()[pins.variables]
        blamed = np.argsort(-conflicts, kind="stable")[: np.count_nonzero(conflicts)]
        if len(blamed):
            found.append(Clash(broken.constraint, pins.variables[blamed].tolist()))
    return found


def clashes_text(problem: Problem, pins: Listing, found: Sequence[Clash], paint: Paint) -> str:
    paragraphs = []
    for requirement, variables in found:
        heading = f"{_the_pins(pins)} keep these values, which bear on {title_of(requirement)}:"
        lines = [_setting(problem, pins, variable) for variable in variables]
        paragraphs.append(_paragraph(heading, lines, paint))
    return "\n\n".join(paragraphs)


def core_pins_text(problem: Problem, pins: Listing, places: Sequence[int], paint: Paint) -> str:
    facts = [fact for fact, _ in _facts(problem, pins, places)]
    return _paragraph(f"{_the_pins(pins)} take part, with these values:", facts, paint, len(facts)) if facts else ""


def core_pin_records(problem: Problem, pins: Listing, places: Sequence[int]) -> list[dict[str, Any]]:
    return [{"constraint": "pin", "line": None, "where": where} for _, where in _facts(problem, pins, places)]


def _facts(problem: Problem, pins: Listing, places: Sequence[int]) -> list[tuple[str, dict[str, Any]]]:
    """A set's pins are single memberships. Any other variable is pinned as a whole."""
    layout, facts = pins.layout, {}
    for place in places:
        variable = int(layout.owner[place])
        find, cell = layout.cell(variable)
        name = cell_name(find, cell)
        if isinstance(find.type, SetType) and not find.is_sequence:
            member = find.domain(cell)[place - layout.leaves(variable).start]
            fact = f"{value_text(member, find.type.item)} is {'in' if pins.values[place] else 'not in'} {name}"
            facts[fact] = {"variable": name, "member": to_user(member, find.type.item)}
        else:
            facts[_setting(problem, pins, variable)] = {"variable": name}
    return list(facts.items())


def _the_pins(pins: Listing) -> str:
    return f"The pins in {printable(pins.name)}" if pins.name else "The pins"


def _setting(problem: Problem, pins: Listing, variable: int) -> str:
    find, cell = pins.layout.cell(variable)
    text = cell_writer(problem, find.type)(pins.cells[find.name][cell])
    return f"{cell_name(find, cell)} = {bracketed(text, find.type)}"


def _paragraph(heading: str, lines: list[str], paint: Paint, most: int = _MOST_PINS) -> str:
    rest = [f"and {len(lines) - most:,} more"] * (len(lines) > most)
    return "\n  ".join([paint("strong", heading), *lines[:most], *rest])
