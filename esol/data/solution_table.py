"""A solution as one table: a row for each scalar cell, and for each member of a set or a sequence."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import product
from operator import add
from typing import TypeVar

from esol.data.faults import Foreign, Misfit
from esol.data.solution_cells import SolutionCells
from esol.data.tables.plans import GUARD, SolutionColumns, unguarded
from esol.data.tables.table import Table
from esol.data.text.numbers import EXACT_IN_A_SPREADSHEET
from esol.data.variables import Skipped, Variable, user_cells, variable_named
from esol.model.problem import Assignment, Declaration, Problem
from esol.model.types import SequenceType, SetType
from esol.values import Value, element_key

Cell = TypeVar("Cell")
# Words that a spreadsheet would turn into a bool or a date.
_RETYPED = r"(?i)true|false|wahr|falsch|vrai|faux|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\W*\d.*"


def solution_rows(
    problem: Problem, declarations: Sequence[Declaration], values: Assignment, spell: Callable[[Value], Cell]
) -> Iterator[tuple[Cell, ...]]:
    """The header and then the rows. `spell` makes a cell of one of the user's values, or of None for an empty one."""
    depth = max((len(declaration.indices) for declaration in declarations), default=0)
    has_places = any(isinstance(declaration.type, SequenceType) for declaration in declarations)
    heads = ["variable", *(f"index{number + 1}" for number in range(depth)), *["position"] * has_places, "value"]
    yield tuple(map(spell, heads))
    cell, blank = lru_cache(maxsize=None, typed=True)(spell), spell(None)
    for declaration in declarations:
        of, cells = declaration.type, user_cells(problem.names, declaration.type, values[declaration.name])
        columns = [[cell(declaration.name)], *(list(map(cell, index)) for index in declaration.user_indices)]
        starts = product(*columns, *[[blank]] * (depth + has_places - len(declaration.indices)))
        if not isinstance(of, SetType):
            yield from map(add, starts, zip(map(cell, cells)))
            continue
        for start, members in zip(starts, cells):
            if isinstance(of, SequenceType) and members:
                yield from ((*start[:-1], cell(place), cell(member)) for place, member in enumerate(members, 1))
            else:
                yield from ((*start, cell(member)) for member in members or [None])


def solution_to_csv(problem: Problem, assignment: Assignment) -> str:
    """Text that is not ASCII starts with a byte-order mark, without which Excel misreads it."""
    text = "\n".join(map(",".join, solution_rows(problem, problem.finds, assignment, _field))) + "\n"
    return text if text.isascii() else "\ufeff" + text


def _field(value: Value) -> str:
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    text = element_key(value)
    if isinstance(value, int | Decimal | date):
        return text if is_exact_in_a_spreadsheet(value) else GUARD + text
    if isinstance(value, str):
        loose_end = not (text[-1:].isprintable() and text[-1:] != " ")
        if not text[:1].isalpha() or loose_end or re.fullmatch(_RETYPED, text):
            text = GUARD + text + (GUARD if loose_end or text.endswith(GUARD) else "")
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def is_exact_in_a_spreadsheet(value: int | Decimal | date) -> bool:
    if isinstance(value, date):
        return value.year > 1900
    return abs(value if isinstance(value, int) else int(f"{value:f}".replace(".", ""))) < EXACT_IN_A_SPREADSHEET


def _spellings(text: str) -> list[str]:
    """Some spreadsheets drop the guard, which leaves a name's own quote at its start."""
    return [unguarded(text), text] if text.startswith(GUARD) else [text] if text else []


def read_solution_table(
    variables: Mapping[str, Variable], table: Table, columns: SolutionColumns, skipped: Skipped | None
) -> Mapping[str, list[Value | None]]:
    table.check_widths(columns.header)
    found = SolutionCells(table)
    with found.placing_faults():
        for row in range(columns.header + 1, len(table.rows)):
            try:
                variable = variable_named(unguarded(found.text(row, columns.name)), variables)
            except Foreign as foreign:
                if skipped is None:
                    raise
                skipped.add(foreign)
                continue
            if (cell := _cell(found, variable, row, columns.indices)) is None:
                continue
            is_placed = variable.find.is_sequence and table.rows[row][columns.value]
            place = found.place(row, columns.place) if is_placed else None
            spellings = _spellings(found.text(row, columns.value))
            if variable.is_set:
                found.add_member(variable, cell, spellings, place)
            else:
                found.set_scalar(variable, cell, spellings)
        return found.finished()


def _cell(found: SolutionCells, variable: Variable, row: int, columns: Sequence[int]) -> int | None:
    cell, depth, texts = 0, len(variable.indices), found.table.rows[row]
    if depth > len(columns):
        raise Misfit(f"`{variable.find.name}` needs a column headed index{depth}")
    for number, column in enumerate(columns):
        text = texts[column]
        if bool(text) != (number < depth):
            found.spot = (row, column)
            raise Misfit(f"`{variable.find.name}` has {depth} {'index' if depth == 1 else 'indices'}")
        if text:
            index = variable.indices[number]
            position = None if text[0] == GUARD else index.keys.get(text)
            if position is None:
                position = found.position(variable, index, _spellings(found.text(row, column)))
            if position is None:
                return None
            cell = cell * len(index.members) + position
    return cell
