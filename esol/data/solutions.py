"""Solutions as Python values, JSON and CSV, and back again."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from esol.data.document import Locate, path_text
from esol.data.faults import Misfit
from esol.data.files import read_text, write_atomically
from esol.data.json_file import JsonFile
from esol.data.lookup import cell_name
from esol.data.nested import read_array
from esol.data.solution_table import read_solution_table, solution_to_csv
from esol.data.sources import TABLES, read_tables
from esol.data.variables import SolutionError, Variable, element_order, variable_named
from esol.errors import EsolError, Place
from esol.model.problem import Assignment, Find, Problem
from esol.model.types import SetType
from esol.values import Element, Value, element_key

__all__ = [
    "SolutionError",
    "nest",
    "read_solution",
    "read_value",
    "solution_to_csv",
    "solution_to_json",
    "solution_to_python",
    "write_atomically",
]


def nest(find: Find, cells: Sequence[Any], key: Callable[[Element], Any] = element_key) -> Any:
    """One figure for each cell, as nested objects keyed by element; a lone variable's figure as it is."""
    level = list(cells)
    counts = [1]
    for index in find.indices[:-1]:
        counts.append(counts[-1] * len(index))
    for index, count in zip(reversed(find.indices), reversed(counts)):
        keys, size = list(map(key, index)), len(index)
        level = [dict(zip(keys, level[start * size : (start + 1) * size])) for start in range(count)]
    return level[0]


def solution_to_python(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    """Nested dicts keyed by element, with sets as sets."""
    solution = {}
    for find in problem.finds:
        cells = assignment[find.name]
        cells = list(map(set, cells)) if isinstance(find.type, SetType) else cells
        solution[find.name] = nest(find, cells, lambda element: element)
    return solution


def solution_to_json(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    """Nested objects keyed by the text of elements, with sets as ordered lists and tuples as lists."""
    solution = {}
    for find in problem.finds:
        cells = assignment[find.name]
        if isinstance(find.type, SetType):
            order = element_order(find.type.item, problem.names)
            cells = [_as_lists(sorted(cell, key=order)) for cell in cells]
        else:
            cells = _as_lists(cells)
        solution[find.name] = nest(find, cells)
    return solution


def _as_lists(elements: Sequence[Any]) -> list[Any]:
    return [_as_lists(element) if type(element) is tuple else element for element in elements]


def read_value(find: Find, cell: int, value: Any) -> Value:
    """A Python value as the cell of an assignment. Raises `SolutionError` if it is outside the cell's domain."""
    variable = Variable(find)
    try:
        return variable.read(value, cell)
    except Misfit as misfit:
        message = f"{misfit.message} (in {cell_name(find.name, variable.indices, cell)})"
        raise SolutionError(message, find.span, misfit.hint) from None


def read_solution(problem: Problem, source: Path | Mapping[str, Any], *, whole: bool) -> dict[str, list[Value | None]]:
    """The cells of every variable, None where the source has no value; with `whole`, that is a fault.

    A solution that does not fit the model raises `SolutionError`, and a file that cannot be read a plain `EsolError`.
    """
    variables = {find.name: Variable(find) for find in problem.finds}
    place = None if isinstance(source, Mapping) else Place(str(source))
    if isinstance(source, Mapping):
        given = _read_document(variables, source, None)
    elif source.suffix.lower() in TABLES:
        given = read_solution_table(variables, read_tables(source, None, problem.warnings))
    else:
        file = JsonFile(read_text(source, None, problem.warnings))
        given = _read_document(variables, file.values, file.locate)
    cells = {name: given.get(name) or [None] * variable.find.size for name, variable in variables.items()}
    for name, variable in variables.items():
        if whole and (missing := cells[name].count(None)):
            first = cell_name(name, variable.indices, cells[name].index(None)) if name in given else f"`{name}`"
            more = f", nor for {missing - 1:,} more of its cells" if missing > 1 and name in given else ""
            raise SolutionError(f"the solution has no value for {first}{more}", place or variable.find.span)
    return cells


def _read_document(
    variables: Mapping[str, Variable], document: Mapping[str, Any], locate: Locate | None
) -> dict[str, list[Value | None]]:
    outer = []
    if "solution" in document and ("solution" not in variables or ("status" in document and "status" not in variables)):
        outer = ["solution"]
        document = document["solution"]
        if not isinstance(document, Mapping):
            raise EsolError("this result holds no solution", locate(outer, False) if locate else None)
    cells = {}
    for name, value in document.items():
        try:
            variable = variable_named(name, variables)
            cells[name] = read_array(value, variable.indices, variable.read_if_given)
        except Misfit as misfit:
            path = misfit.under(name).path
            where = f" (in {path_text(path)})" if name in variables else ""
            span = variables[name].find.span if name in variables else None
            place = locate([*outer, *path], misfit.at_key) if locate else span
            raise SolutionError(misfit.message + where, place, misfit.hint) from None
    return cells
