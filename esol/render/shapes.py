"""The cells of a variable or a `show` in the shape of a solution, for Python and for JSON."""

from collections.abc import Callable, Sequence
from typing import Any

from esol.data.variables import element_order
from esol.model.problem import Assignment, Declaration, Problem
from esol.model.types import ListType, SequenceType, SetType, TupleType, Type, has_units
from esol.model.units import to_user
from esol.values import Value, element_key, json_value


def solution_to_python(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    return {find.name: cells_to_python(find, assignment[find.name]) for find in problem.finds}


def solution_to_json(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    return {find.name: cells_to_json(problem, find, assignment[find.name]) for find in problem.finds}


def cells_to_python(declaration: Declaration, cells: Sequence[Value]) -> Any:
    """Nested dicts keyed by element. A set is a `set`, and a sequence a `list`."""
    kind = declaration.type
    if has_units(kind) or isinstance(kind, SetType | ListType):
        cells = [_python(cell, kind) for cell in cells]
    return nest(declaration, cells, lambda element: element)


def cells_to_json(problem: Problem, declaration: Declaration, cells: Sequence[Value]) -> Any:
    """Nested objects keyed by the text of elements. Sets, sequences and tuples are lists."""
    kind = declaration.type
    if has_units(kind) or isinstance(kind, SetType | ListType | TupleType):
        cells = [_json(problem, cell, kind) for cell in cells]
    return nest(declaration, cells)


def nest(declaration: Declaration, cells: Sequence[Any], key: Callable[[Value], Any] = element_key) -> Any:
    """One figure for each cell, as nested objects keyed by element; a lone cell's figure as it is."""
    level, counts = list(cells), [1]
    for index in declaration.indices[:-1]:
        counts.append(counts[-1] * len(index))
    for members, count in zip(reversed(declaration.user_indices), reversed(counts)):
        keys, size = list(map(key, members)), len(members)
        level = [dict(zip(keys, level[start * size : (start + 1) * size])) for start in range(count)]
    return level[0]


def _python(cell: Value, kind: Type) -> Any:
    if cell is None or not isinstance(kind, SetType | ListType):
        return to_user(cell, kind)
    if isinstance(kind, SequenceType | ListType):
        return [_python(item, kind.item) for item in cell]
    return set(to_user(cell, kind))


def _json(problem: Problem, cell: Value, kind: Type) -> Any:
    if cell is None or not isinstance(kind, SetType | ListType):
        return json_value(to_user(cell, kind), exact=True)
    is_ordered = isinstance(kind, SequenceType | ListType)
    items = cell if is_ordered else sorted(cell, key=element_order(kind.item, problem.names))
    return [_json(problem, item, kind.item) for item in items]
