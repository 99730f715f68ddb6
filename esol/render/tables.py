"""Lays a solution out as tables, for the terminal and for HTML alike."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, product

from esol.data.variables import element_order
from esol.model.problem import Assignment, Find, Problem
from esol.model.types import INT, SetType
from esol.words import element_text

_LONGEST_DECLARATOR = 400


@dataclass
class Column:
    head: str
    cells: list[str]
    numeric: bool
    variables: range | None = None  # the number of the variable in each row, unless the column holds an index


@dataclass
class Table:
    title: str
    keys: list[Column]
    columns: list[Column]


def solution_tables(problem: Problem, assignment: Assignment) -> Iterator[Table]:
    """Neighbouring variables share a table if they have no index, or the same single one."""
    first = 0
    for _, group in groupby(problem.finds, lambda find: find.indices if len(find.indices) < 2 else find):
        finds, columns = list(group), []
        for find in finds:
            cells = _cell_texts(problem, find, assignment)
            columns.append(Column(find.name, cells, find.type is INT, range(first, first + find.size)))
            first += find.size
        if not finds[0].indices:
            yield _lone_values(columns)
        elif len(finds[0].indices) == 1:
            yield Table("", _keys(finds[0], 1), columns)
        else:
            yield _grid(finds[0], columns[0])


def _cell_texts(problem: Problem, find: Find, assignment: Assignment) -> list[str]:
    cells, text = assignment[find.name], cache(element_text)
    if not isinstance(find.type, SetType):
        return list(map(str if find.type is INT else text, cells))
    order = element_order(find.type.item, problem.names)
    listed = [", ".join(map(text, sorted(cell, key=order))) for cell in cells]
    return [members or "-" for members in listed] if find.indices else [f"{{{listed[0]}}}"]


def _lone_values(columns: Sequence[Column]) -> Table:
    start = (columns[0].variables or range(0)).start
    values = Column("", [column.cells[0] for column in columns], False, range(start, start + len(columns)))
    return Table("", [Column("", [f"{column.head} =" for column in columns], True)], [values])


def _grid(find: Find, whole: Column) -> Table:
    across = len(find.indices[-1])
    columns = [
        Column(element_text(member), whole.cells[at::across], whole.numeric, (whole.variables or range(0))[at::across])
        for at, member in enumerate(find.indices[-1])
    ]
    names = _index_names(find)
    title = f"{find.name}[{', '.join(names)}]" if all(names) else find.name
    return Table(title, _keys(find, len(find.indices) - 1), columns)


def _keys(find: Find, count: int) -> list[Column]:
    indices = find.indices[:count]
    rows = product(*(map(element_text, members) for members in indices))
    labels = zip(*rows) if math.prod(map(len, indices)) else [()] * count
    return [
        Column(name, list(cells), bool(cells) and isinstance(members[0], int))
        for name, cells, members in zip(_index_names(find), labels, indices)
    ]


def _index_names(find: Find) -> list[str]:
    """What the declaration calls each index set, or "" where it writes the set out."""
    after = find.span.source.text[find.span.end : find.span.end + _LONGEST_DECLARATOR]
    brackets = re.match(r"\s*\[([^\[\]]*)\]", after)
    written = re.sub(r"\([^()]*\)|\{[^{}]*\}", "()", brackets[1]).split(",") if brackets else []
    if len(written) != len(find.indices):
        return [""] * len(find.indices)
    names = (re.fullmatch(r"\s*(?:\S+\s+(?:in|∈)\s+)?(\w+)\s*", index) for index in written)
    return [name[1] if name else "" for name in names]
