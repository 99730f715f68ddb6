"""A solution as one table: a row for each scalar cell, and for each member of a set."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product

from esol.data.faults import Misfit
from esol.data.lookup import Lookup, cell_name
from esol.data.nested import CELLS_BETWEEN_CHECKS
from esol.data.spelling import header_key, parse_bool
from esol.data.table import Table
from esol.data.variables import SolutionError, Variable, element_order, variable_named
from esol.limits import check_time
from esol.model.problem import Assignment, Problem
from esol.model.types import BOOL, SetType
from esol.values import Element, Value, element_key

GUARD = "'"
EXACT_IN_A_SPREADSHEET = 10**15
# Words that a spreadsheet would turn into a bool or a date.
_RETYPED = r"(?i)true|false|wahr|falsch|vrai|faux|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\W*\d.*"


def solution_to_csv(problem: Problem, assignment: Assignment) -> str:
    """Text that is not ASCII starts with a byte-order mark, without which Excel misreads it."""
    depth = max((len(find.indices) for find in problem.finds), default=0)
    lines = [",".join(["variable", *(f"index{number + 1}" for number in range(depth)), "value"])]
    field = cache(_field)
    for find in problem.finds:
        columns = [[field(find.name)], *(map(field, index) for index in find.indices)]
        starts = map(",".join, product(*columns, *[[""]] * (depth - len(find.indices))))
        cells = zip(starts, assignment[find.name])
        if isinstance(find.type, SetType):
            order = element_order(find.type.item, problem.names)
            for start, members in cells:
                lines += [f"{start},{field(member)}" for member in sorted(members, key=order)] or [f"{start},"]
        elif find.type is BOOL:
            lines += [f"{start},{'true' if value else 'false'}" for start, value in cells]
        else:
            lines += [f"{start},{field(value)}" for start, value in cells]
    text = "\n".join(lines) + "\n"
    return text if text.isascii() else "\ufeff" + text


def _field(element: Element) -> str:
    if isinstance(element, int):
        return str(element) if abs(element) < EXACT_IN_A_SPREADSHEET else f"{GUARD}{element}"
    text = element_key(element)
    if isinstance(element, str):
        loose_end = not (text[-1:].isprintable() and text[-1:] != " ")
        if not text[:1].isalpha() or loose_end or re.fullmatch(_RETYPED, text):
            text = GUARD + text + (GUARD if loose_end or text.endswith(GUARD) else "")
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def _unguarded(text: str) -> str:
    return text[1:].removesuffix(GUARD) if text.startswith(GUARD) else text


def read_solution_table(variables: Mapping[str, Variable], tables: Sequence[Table]) -> dict[str, list[Value | None]]:
    for table in tables:
        for row, texts in enumerate(table.rows):
            heads = list(map(header_key, texts))
            if "variable" in heads and "value" in heads:
                table.check_widths(row)
                return _Reader(variables, table, heads).read(row + 1)
    hint = "`esol solve -o FILE.csv` writes a table to start from"
    raise tables[0].error("a solution's table needs the headers variable, index1, ... and value", 0, 0, hint)


class _Reader:
    def __init__(self, variables: Mapping[str, Variable], table: Table, heads: list[str]) -> None:
        self._variables, self._table = variables, table
        self._name_column, self._value_column = heads.index("variable"), heads.index("value")
        self._index_columns = [
            at for _, at in sorted((_number(head), at) for at, head in enumerate(heads) if _number(head))
        ]
        self._column = 0  # the one being read, for the place of a fault
        self._cells: dict[str, list[Value | None]] = {}

    def read(self, first: int) -> dict[str, list[Value | None]]:
        for row in range(first, len(self._table.rows)):
            if not row % CELLS_BETWEEN_CHECKS:
                check_time()
            try:
                self._read_row(self._table.rows[row])
            except Misfit as misfit:
                place, words = self._table.locate(row, self._column)
                raise SolutionError(f"{misfit.message} ({words})", place, misfit.hint) from None
        return {
            name: [frozenset(cell) if isinstance(cell, set) else cell for cell in cells]
            for name, cells in self._cells.items()
        }

    def _read_row(self, texts: list[str]) -> None:
        self._column = self._name_column
        variable = variable_named(_unguarded(texts[self._column]), self._variables)
        name, cell = variable.find.name, self._cell(variable, texts)
        if name not in self._cells:
            self._cells[name] = [None] * variable.find.size
        cells, self._column = self._cells[name], self._value_column
        text = texts[self._column]
        if variable.is_set:
            members = cells[cell] = cells[cell] or set()
            if text:
                domain = variable.domain(cell)
                members.add(domain.members[self._position(text, domain)])
        elif cells[cell] is not None:
            raise Misfit(f"{cell_name(name, variable.indices, cell)} is given twice")
        elif text and variable.find.type is BOOL:
            cells[cell] = parse_bool(text)
        elif text:
            domain = variable.domain(cell)
            cells[cell] = domain.members[self._position(text, domain)]

    def _cell(self, variable: Variable, texts: list[str]) -> int:
        cell, depth = 0, len(variable.indices)
        if depth > len(self._index_columns):
            raise Misfit(f"`{variable.find.name}` needs a column headed index{depth}")
        for number, column in enumerate(self._index_columns):
            self._column, text = column, texts[column]
            if bool(text) != (number < depth):
                raise Misfit(f"`{variable.find.name}` has {depth} {'index' if depth == 1 else 'indices'}")
            if text:
                index = variable.indices[number]
                position = None if text[0] == GUARD else index.keys.get(text)
                cell = cell * len(index.members) + (self._position(text, index) if position is None else position)
        return cell

    def _position(self, text: str, lookup: Lookup) -> int:
        position = lookup.position_of_key(_unguarded(text), self._table.thousands_mark)
        if position is None and text.startswith(GUARD):  # some spreadsheets drop the guard, leaving a name's own quote
            position = lookup.position_of_key(text)
        if position is None:
            raise lookup.foreign(_unguarded(text), as_text=True)
        return position


def _number(head: str) -> int:
    """The 2 of `index2`, or 0 for any other header."""
    match = re.fullmatch(r"index([0-9]{1,3})", head)
    return int(match[1]) if match else 0
