"""A solution as a workbook for people, with a sheet for each variable and `show`. `data.solution_sheets` reads it."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, product
from types import MappingProxyType
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from esol.data.solution_sheets import NO_MEMBERS, POSITION, element_cell, key_heads, sheet_titles
from esol.data.solution_table import is_exact_in_a_spreadsheet, solution_rows
from esol.data.tables.plans import GUARD
from esol.data.variables import user_cells
from esol.errors import EsolError
from esol.model.problem import Assignment, Declaration, Problem
from esol.model.types import ListType, SequenceType, SetType
from esol.values import PLACES, Value, element_key
from esol.words import width_of

# What a spreadsheet can hold.
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1 << 20, 1 << 14, 32_767
_NARROWEST, _WIDEST = 8, 48  # of a column, in letters; a longer text wraps
_ROWS_MEASURED = 500  # to choose the widths of columns
_PORTRAIT_WIDTH = 90  # the letters that fit across an upright page
_DATE_FORMAT, _DATE_WIDTH = "ddd d mmm yyyy", 16
_LINE = Side(style="thin", color="D0D5DD")
_HEADER_FILL = PatternFill("solid", fgColor="E8EDF4")
_USE_JSON = "write the solution as .json"
_SHOWN_TAB = "98A2B3"  # grey, since edits to a `show` are not read back


class _Sheet(NamedTuple):
    rows: list[Sequence[Value]]  # the header first; texts, numbers, dates, bools and None
    keys: int  # how many columns label the rows


def solution_workbook(
    problem: Problem, assignment: Assignment, shown: Mapping[str, Sequence[Value]] = MappingProxyType({})
) -> bytes:
    """`shown` holds the cells of each `show`, by its name."""
    book, titles = Workbook(write_only=True), sheet_titles(problem)
    values = {**assignment, **shown}
    declarations = [*problem.finds, *(let for let in problem.shown if let.name in shown)]
    for declaration, layout in [(each, _layout(problem, each, values)) for each in declarations]:
        sheet = book.create_sheet(titles[declaration.name])
        if declaration.name in shown:
            sheet.sheet_properties.tabColor = _SHOWN_TAB
        _write(sheet, layout)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _layout(problem: Problem, declaration: Declaration, values: Assignment) -> _Sheet:
    """As in the terminal, or else, if that is more than a sheet can hold, as in a CSV file."""
    cells = user_cells(problem.names, declaration.type, values[declaration.name])
    layout = _array(declaration, cells) if declaration.indices else _lone(declaration, cells[0])
    longest = max((len(text) for text in chain.from_iterable(layout.rows) if isinstance(text, str)), default=0)
    if len(layout.rows[0]) > _MOST_COLUMNS or longest > _LONGEST_CELL:
        if isinstance(declaration.type, ListType):
            raise EsolError(f"a list of `{declaration.name}` is too long for a cell", declaration.span, _USE_JSON)
        layout = _Sheet(list(solution_rows(problem, [declaration], values, _guarded)), 0)
    if len(layout.rows) > _MOST_ROWS:
        message = f"`{declaration.name}` needs {len(layout.rows):,} rows, and a sheet holds {_MOST_ROWS:,}"
        raise EsolError(message, declaration.span, _USE_JSON)
    return layout


def _lone(declaration: Declaration, value: Value) -> _Sheet:
    name = declaration.name
    if isinstance(declaration.type, SequenceType):
        return _Sheet([[POSITION, name], *([place, _cell(member)] for place, member in enumerate(value or (), 1))], 1)
    members = value or () if isinstance(declaration.type, SetType) else [value]
    return _Sheet([[name], *([_cell(member)] for member in members)], 0)


def _array(declaration: Declaration, cells: Sequence[Value]) -> _Sheet:
    heads, indices = key_heads(declaration), declaration.user_indices
    across = list(map(_cell, indices[-1])) if len(indices) > 1 else [declaration.name]
    texts = list(map(_members if isinstance(declaration.type, SetType) else _cell, cells))
    labels = product(*(map(_cell, members) for members in indices[: len(heads)]))
    body = ([*keys, *texts[row * len(across) : (row + 1) * len(across)]] for row, keys in enumerate(labels))
    return _Sheet([[*heads, *across], *body], len(heads))


def _cell(value: Value) -> Value:
    if isinstance(value, list | frozenset | range):  # a `show` may hold lists
        return _members(list(value))
    if isinstance(value, Decimal) and not is_exact_in_a_spreadsheet(value):
        value = Decimal(f"{value:.{PLACES}f}")  # a third is read back from its first places
    if value is None or (isinstance(value, int | Decimal | date) and is_exact_in_a_spreadsheet(value)):
        return value
    return element_cell(value)


def _members(members: Sequence[Value] | None) -> str | None:
    if members is None:
        return None
    return ", ".join(map(_member, members)) or NO_MEMBERS


def _member(member: Value) -> str:
    if member is None or isinstance(member, bool):
        return "?" if member is None else str(member).lower()
    return f"[{_members(list(member))}]" if isinstance(member, list | frozenset | range) else element_cell(member, True)


def _guarded(value: Value) -> Value:
    """In the long form, a text that a table's reader would trim stands between guards."""
    cell = _cell(value)
    is_awkward = isinstance(cell, str) and cell[0] in ('"', GUARD)
    return f"{GUARD}{element_key(value)}{GUARD}" if is_awkward else cell


def _write(sheet: Any, layout: _Sheet) -> None:
    columns = list(zip(*layout.rows[:_ROWS_MEASURED]))
    widths = [min(_WIDEST, max(_NARROWEST, *(_width(value) + 3 for value in column))) for column in columns]
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = f"{get_column_letter(layout.keys + 1)}2"
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.left.text = "&A"  # the sheet's name
    sheet.page_setup.orientation = "landscape" if sum(widths) > _PORTRAIT_WIDTH else "portrait"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight, sheet.page_setup.fitToWidth = 0, math.ceil(sum(widths) / (3 * _PORTRAIT_WIDTH))
    styles = _Styles(sheet, layout)
    for number, row in enumerate(layout.rows):
        sheet.append(list(styles.cells(row, is_header=number == 0)))


def _width(value: Value) -> int:
    return _DATE_WIDTH if isinstance(value, date) else 0 if value is None else width_of(str(value))


class _Styles:
    """Makes the cells of one sheet. Each look is worked out once, since openpyxl is slow to do so."""

    def __init__(self, sheet: Any, layout: _Sheet) -> None:
        self._sheet, self._keys = sheet, layout.keys
        self._is_numeric = [type(value) in (int, Decimal) for value in layout.rows[min(1, len(layout.rows) - 1)]]
        decimals = {value for row in layout.rows[1:] for value in row[layout.keys :] if isinstance(value, Decimal)}
        places = max((len(f"{value:f}".partition(".")[2]) for value in decimals), default=0)
        self._decimal_format = f"#,##0.{'0' * max(2, places)}" if places else "General"
        self._looks: dict[tuple[Any, ...], Any] = {}

    def cells(self, row: Sequence[Value], is_header: bool) -> Iterator[Any]:
        for column, value in enumerate(row):
            cell: Any = WriteOnlyCell(self._sheet, value)
            if isinstance(value, str):
                cell.data_type = "s"  # or one that starts with = would be a formula, and #N/A an error
            look = (type(value), is_header, column < self._keys, self._is_numeric[column])
            if look not in self._looks:
                self._looks[look] = self._styled(cell, *look)._style
            cell._style = self._looks[look]
            yield cell

    def _styled(self, cell: Any, kind: type, is_header: bool, is_key: bool, is_numeric: bool) -> Any:
        is_label = is_header or is_key
        # A cell that is formatted as text stays text when it is edited, whatever is typed into it.
        formats = {str: "@", date: _DATE_FORMAT, Decimal: "General" if is_label else self._decimal_format}
        cell.number_format = formats.get(kind, "General")
        cell.font = Font(name="Calibri", size=11, bold=is_label)
        cell.alignment = Alignment(
            horizontal="right" if is_numeric and not is_key else "left", vertical="top", wrap_text=kind is str
        )
        cell.border = Border(bottom=_LINE)
        if is_header:
            cell.fill = _HEADER_FILL
        return cell
