"""What differs between a solution and the plan that it was to stay near."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from esol.data.faults import counted
from esol.model.problem import Assignment, Find, Problem
from esol.model.types import SetType
from esol.render.cells import cell_name, cell_writer
from esol.search.listing import Listing
from esol.values import Value
from esol.words import Paint, printable

_MOST_LINES = 200


class Change(NamedTuple):
    find: Find
    cell: int
    before: Value
    after: Value


def changed_cells(problem: Problem, near: Listing, assignment: Assignment) -> Iterator[Change]:
    for find in problem.finds:
        for cell, (before, after) in enumerate(zip(near.cells.get(find.name, ()), assignment[find.name])):
            if before is not None and before != after:
                yield Change(find, cell, before, after)


def change_text(problem: Problem, change: Change) -> str:
    """Such as `Ann out; Bob in`, or `early -> late`."""
    find, _, before, after = change
    write = cell_writer(problem, find.type)
    if isinstance(find.type, SetType) and not find.is_sequence:
        sides = (("out", before - after), ("in", after - before))
        return "; ".join(f"{write(members)} {side}" for side, members in sides if members)
    return f"{write(before) or '-'} -> {write(after) or '-'}"


def changes_heading(near: Listing, count: int, are_fewest: bool) -> str:
    plan = printable(near.name) or "the plan"
    if not count:
        return f"No changes from {plan}."
    return f"{counted(count, 'change')} from {plan}, the fewest {'possible' if are_fewest else 'found'}:"


def changes_text(problem: Problem, heading: str, changes: Sequence[Change], paint: Paint) -> str:
    lines = [f"  {cell_name(one.find, one.cell)}: {change_text(problem, one)}" for one in changes[:_MOST_LINES]]
    rest = [f"  and {counted(len(changes) - len(lines), 'more cell')}"] * (len(changes) > len(lines))
    return "\n".join([paint("strong", heading), *lines, *rest])
