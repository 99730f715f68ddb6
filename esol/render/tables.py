"""Lays a solution out as tables, for the terminal and for HTML alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product

from esol.model.problem import Assignment, Declaration, Find, Problem
from esol.model.types import DecimalType, is_number
from esol.render.cells import bracketed, cell_writer
from esol.values import Value
from esol.words import element_text


@dataclass
class Column:
    head: str
    cells: list[str]
    numeric: bool
    variables: range | None = None  # the number of the variable in each row, if the column holds variables


@dataclass
class Table:
    title: str
    keys: list[Column]
    columns: list[Column]


def solution_tables(problem: Problem, assignment: Assignment) -> Iterator[Table]:
    return _tables(problem, problem.finds, assignment)


def shown_tables(problem: Problem, shown: Assignment) -> Iterator[Table]:
    """What is shown only to be drawn, and is all data, is left out."""
    return _tables(problem, [let for let in problem.shown if let.body.variable or not let.view], shown)


def _tables(problem: Problem, declarations: Sequence[Declaration], values: Assignment) -> Iterator[Table]:
    """Neighbours share a table if they have no index, or the same single one."""
    first = 0
    for _, group in groupby(declarations, lambda one: one.user_indices if len(one.indices) < 2 else one):
        alike, columns = list(group), []
        for one in alike:
            variables = range(first, first + one.size) if isinstance(one, Find) else None
            columns.append(
                Column(one.name, _cell_texts(problem, one, values[one.name]), is_number(one.type), variables)
            )
            first += one.size
        if not alike[0].indices:
            yield _lone_values(columns)
        elif len(alike[0].indices) == 1:
            yield Table("", _keys(alike[0], 1), columns)
        else:
            yield _grid(alike[0], columns[0])


def _cell_texts(problem: Problem, declaration: Declaration, cells: Sequence[Value]) -> list[str]:
    kind, write = declaration.type, cell_writer(problem, declaration.type)
    if not declaration.indices:
        return ["undefined" if cells[0] is None else bracketed(write(cells[0]), kind)]
    texts = ["undefined" if cell is None else write(cell) or "-" for cell in cells]
    return _to_like_places(texts, kind) if isinstance(kind, DecimalType) else texts


def _to_like_places(numbers: list[str], kind: DecimalType) -> list[str]:
    """So that their points line up, and 12.50 is not shown as 12.5 under 12.25."""
    parts = [number.partition(".") for number in numbers]
    places = max((len(fraction) for _, _, fraction in parts), default=0)
    places += places == 1 and kind.scale % 100 == 0  # values in hundredths are most often money
    return [f"{whole}.{rest:0<{places}}" if places and whole != "undefined" else whole for whole, _, rest in parts]


def _lone_values(columns: Sequence[Column]) -> Table:
    first = columns[0].variables
    variables = None if first is None else range(first.start, first.start + len(columns))
    values = Column("", [column.cells[0] for column in columns], False, variables)
    return Table("", [Column("", [f"{column.head} =" for column in columns], True)], [values])


def _grid(declaration: Declaration, whole: Column) -> Table:
    across, variables = len(declaration.indices[-1]), whole.variables
    columns = [
        Column(element_text(member), whole.cells[at::across], whole.numeric, variables and variables[at::across])
        for at, member in enumerate(declaration.user_indices[-1])
    ]
    names = index_names(declaration)
    title = f"{declaration.name}[{', '.join(names)}]" if all(names) else declaration.name
    return Table(title, _keys(declaration, len(declaration.indices) - 1), columns)


def _keys(declaration: Declaration, count: int) -> list[Column]:
    indices = declaration.user_indices[:count]
    rows = product(*(map(element_text, members) for members in indices))
    labels = zip(*rows) if math.prod(map(len, indices)) else [()] * count
    return [
        Column(name, list(cells), bool(cells) and is_number(kind))
        for name, cells, kind in zip(index_names(declaration), labels, declaration.index_types)
    ]


def index_names(declaration: Declaration) -> list[str]:
    """What the declaration calls each index set, or "" where it writes the set out."""
    return [name or "" for name in declaration.index_names]
