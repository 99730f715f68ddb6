"""The variables and `show`s of an answer as arrays of the user's values, which is what every view draws from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from esol.data.variables import element_order, user_cells
from esol.model.problem import Declaration, Find, Given, Problem
from esol.model.types import BOOL, NAME, SetType, Type, is_integer, is_number
from esol.model.units import to_user
from esol.render.answer import Answer, showing_of
from esol.render.views.colours import is_idle
from esol.render.views.spelling import as_date, label_text
from esol.values import Value

_MOST_CODES = 8  # a grid of integers with no more values than this is taken to hold codes, such as those of shifts
_MOST_UNUSED = 31  # numbers or dates that can be labels although there are fewer cells to hold them
_MOST_VALUES = 100_000  # that a domain may have, to be listed as an axis


@dataclass(eq=False)
class Axis:
    name: str  # of the set, or ""
    members: Sequence[Value]

    @cached_property
    def places(self) -> dict[Value, int]:
        return {member: at for at, member in enumerate(self.members)}

    @cached_property
    def is_calendar(self) -> bool:
        return bool(self.members) and all(map(as_date, self.members))

    @cached_property
    def _spans_years(self) -> bool:
        return self.is_calendar and len({str(member)[:4] for member in self.members}) > 1

    def text(self, member: Value) -> str:
        """The head of the page gives the year of a calendar that has only one."""
        if isinstance(member, tuple):
            return " · ".join(map(label_text, member))
        return label_text(member, with_year=self._spans_years or not self.is_calendar)

    def is_same(self, other: "Axis") -> bool:
        """Two sets of integers may be equal by chance, so their names must agree too."""
        if len(self.members) != len(other.members) or list(self.members) != list(other.members):
            return False
        return self.name == other.name or not (self.members and isinstance(self.members[0], int))


@dataclass(eq=False)
class Array:
    name: str
    indices: list[Axis]
    cells: list[Value]  # last index fastest; a set or a sequence is a list, and None is undefined
    kind: Type
    values: Axis | None = None  # what the cells choose from, where those are labels and not quantities
    before: dict[int, Value] = field(default_factory=dict)  # the cells that have changed, as they were
    conflicts: Sequence[float] = ()  # of each cell, if requirements are broken
    declaration: Declaration | None = None  # None for an array that a view has made


def find_arrays(answer: Answer) -> list[Array]:
    problem, arrays = answer.problem, {}
    for find, first in answer.ground.layout.first_variable.items():
        arrays[find] = _array(problem, find, answer.assignment[find.name])
        arrays[find].values = _choices(problem, find)
        if not answer.checked.feasible:
            arrays[find].conflicts = (
                answer.explanation.conflicts[first:][: find.size] / problem.penalty_scale
            ).tolist()
    for find, cell, before, _ in answer.changed:
        arrays[find].before[cell] = user_cells(problem.names, find.type, [before])[0]
    return list(arrays.values())


def shown_arrays(answer: Answer) -> list[Array]:
    problem, arrays, earlier = answer.problem, [], _shown_before(answer)
    for let in problem.shown:
        cells = answer.shown[let.name]
        arrays.append(array := _array(problem, let, cells))
        if let.type == SetType(NAME):
            names = sorted(set().union(*filter(None, cells)), key=element_order(NAME, problem.names))
            array.values = Axis(set_that_holds(problem, names), names)
        before = user_cells(problem.names, let.type, earlier.get(let.name, ()))
        array.before = {at: cell for at, cell in enumerate(before) if cell != array.cells[at]}
    return arrays


def _shown_before(answer: Answer) -> dict[str, list[Value]]:
    """The `show`s of the plan that was changed. It has none if one of its permutations lacks a member."""
    if not answer.changed or any(one.find.permutation and len(one.before) < len(one.after) for one in answer.changed):
        return {}
    plan = {name: list(cells) for name, cells in answer.assignment.items()}
    for find, cell, before, _ in answer.changed:
        plan[find.name][cell] = before
    showing = showing_of(answer.ground)
    return showing.cells(plan) if showing else {}


def _array(problem: Problem, declaration: Declaration, cells: Sequence[Value]) -> Array:
    indices = [Axis(name or "", members) for name, members in zip(declaration.index_names, declaration.user_indices)]
    cells = user_cells(problem.names, declaration.type, cells)
    return Array(declaration.name, indices, cells, declaration.type, declaration=declaration)


def _choices(problem: Problem, find: Find) -> Axis | None:
    item = find.type.item if isinstance(find.type, SetType) else find.type
    domains = {id(domain): domain for domain in find.domains}.values()
    if item is BOOL or any(domain[_MOST_VALUES:] for domain in domains):
        return None
    is_quantity = is_number(find.type) and not find.domain_name
    if is_quantity and not (len(find.indices) > 1 and all(len(domain) <= _MOST_CODES for domain in domains)):
        return None
    if is_integer(find.type) and any(len(domain) > max(find.size, _MOST_UNUSED) for domain in domains):
        return None  # such as a horizon, most of whose times start nothing
    members = sorted(set().union(*domains), key=element_order(item, problem.names))
    name = find.domain_name or (set_that_holds(problem, members) if item is NAME else "")
    return Axis(name, to_user(members, SetType(item)))


def set_that_holds(problem: Problem, names: Sequence[Value]) -> str:
    """The name of the first set of the data that has all these names, or ""."""
    wanted = {name for name in names if not is_idle(name)}
    sets = (one for one in problem.declarations.values() if isinstance(one, Given) and not one.indices)
    return next((one.name for one in sets if one.type == SetType(NAME) and wanted <= set(one.cells[0])), "")
