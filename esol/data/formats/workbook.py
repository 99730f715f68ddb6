"""Excel workbooks. This module is imported only when one is read, because openpyxl is slow to load."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import product, repeat
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from esol.data.faults import counted, show
from esol.data.formats.files import read_bytes
from esol.data.tables.header import first_full_row
from esol.data.tables.table import Cells, Table
from esol.data.text.dates import moment_text
from esol.data.text.numbers import EXACT_IN_A_SPREADSHEET, Exact
from esol.data.text.spelling import tidy
from esol.errors import EsolError, EsolWarning, Place, Span
from esol.limits import OutOfTime, check_limit, check_time
from esol.model.origins import column_letters

LAST_ROW = 1 << 20
_MERGED = rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"'
_HIDDEN_ROW = rb'<(?:\w+:)?row\s(?=[^>]*?\bhidden="(?:1|true)")[^>]*?\br="(\d{1,7})"'


class Unsaved(str):
    """A formula whose value the file does not hold. Programs that write workbooks do not calculate them."""


class Failed(str):
    """What a formula gave in place of a value, such as #REF!."""


class Sheet(Table):
    hidden_lines: frozenset[int] = frozenset()

    def checked(self, cells: Cells) -> Cells:
        """A formula with no value is a fault only where it is needed."""
        if not {Unsaved, Failed}.isdisjoint(map(type, cells.texts)):
            entry, text = next(each for each in enumerate(cells.texts) if isinstance(each[1], Unsaved | Failed))
            if isinstance(text, Failed):
                raise self.error(f"this cell holds the error {show(text)}", *cells.spot(entry), "mend its formula")
            hint = "open the workbook in a spreadsheet program, let it recalculate, and save it again"
            raise self.error(f"the formula {show(text)} has no saved value", *cells.spot(entry), hint)
        return cells

    def locate(self, row: int, column: int) -> tuple[Place, str]:
        line = self.lines[row]
        return Place(self.file, line, column + 1), f"sheet {show(self.sheet)}, cell {column_letters(column)}{line}"

    def cautions(self) -> list[EsolWarning]:
        if self.is_hidden:
            return [self.warning("this sheet is hidden, and is read all the same", 0, 0)]
        hidden = [row for row, line in enumerate(self.lines) if line in self.hidden_lines]
        message = f"this sheet has {counted(len(hidden), 'hidden row')}, and hidden rows are read like any other"
        return [self.warning(message, row, self.filled(row)[0]) for row in hidden[:1]]

    def fill_merged(self, ranges: Iterable[Sequence[int]]) -> None:
        """A merged cell stands in each row and column that it covers, as the sheet shows it.

        A title does not, nor a heading above the header, nor a cell that only takes room in an empty row or column.
        """
        header, copies, banners = first_full_row(self), set(), set()
        in_use = {column for row in self.rows[header:] for column, text in enumerate(row) if text}
        counts = [sum(map(bool, row)) for row in self.rows]
        for left, top, right, bottom in ranges:
            first, end = bisect_left(self.lines, top), bisect_right(self.lines, bottom)
            if first == end or self.lines[first] != top or left > self.width:
                continue
            check_time()
            columns = [column for column in range(left - 1, min(right, self.width)) if column in in_use]
            if len(columns) > 1 and (first < header or (counts[first] == 1 and left - 1 == min(in_use))):
                banners.add(first)
                continue
            for row, column in product(range(first, end), columns):
                if not self.rows[row][column] and (row, column) not in copies:
                    self.rows[row][column] = self.rows[first][left - 1]
                    copies.add((row, column))
        self.copies, self.banners = copies, banners


def read_workbook(path: Path, span: Span | None) -> list[Table]:
    """The sheets that are not empty. The longest is also named after the file, unless another sheet is."""
    content, place = io.BytesIO(read_bytes(path, span)), Place(str(path))
    try:
        with zipfile.ZipFile(content) as archive:
            check_limit("file-size", sum(entry.file_size for entry in archive.infolist()), place)
            parts = [name for name in archive.namelist() if name.endswith(".xml")]
            has_formulas = any(re.search(rb"<(\w+:)?f[ >/]", archive.read(name)) for name in parts)
            is_stale = any(b'fullCalcOnLoad="1"' in archive.read(name) for name in parts if "workbook" in name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about styles and extensions, which hold no data
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
            written = openpyxl.load_workbook(content, read_only=True, keep_links=False) if has_formulas else None
            sheets = [
                _read_sheet(sheet, written and written[sheet.title], is_stale, place) for sheet in book.worksheets
            ]
    except (EsolError, OutOfTime, MemoryError):
        raise
    except Exception as error:  # a damaged file can raise anything from the layers of zip, XML and openpyxl
        if isinstance(error.__context__, KeyboardInterrupt | OutOfTime):  # openpyxl rewords whatever it catches
            raise error.__context__ from None
        hint = "save it again as .xlsx, with no password"
        raise EsolError("this is not a readable .xlsx workbook", place, hint) from error
    tables: list[Table] = [sheet for sheet in sheets if sheet.rows]
    if not tables:
        raise EsolError("this workbook is empty", place)
    if all(table.titles[0].casefold() != path.stem.casefold() for table in tables):
        max(tables, key=lambda table: (not table.is_hidden, len(table.rows))).titles.append(path.stem)
    return tables


def _rows(sheet: Any, written: Any, is_stale: bool) -> Iterator[list[str]]:
    """`written` is the same sheet with its formulas. A workbook that asks to be recalculated may hold 0 for each."""
    sheet.reset_dimensions()  # some programs state them wrongly
    if written:
        written.reset_dimensions()
    for cells, formulas in zip(sheet.iter_rows(), written.iter_rows() if written else repeat(())):
        row = [Failed(cell.value) if cell.data_type == "e" else _text(cell) for cell in cells]
        for column, (cell, formula) in enumerate(zip(cells, formulas)):
            # A formula that gave the empty text has no value either, but it has that type.
            lacks_value = cell.data_type != "str" if cell.value is None else is_stale and cell.value == 0
            if formula.data_type == "f" and lacks_value:
                row[column] = Unsaved(getattr(formula.value, "text", formula.value))
        yield row


def _read_sheet(sheet: Any, written: Any, is_stale: bool, place: Place) -> Sheet:
    title, rows, lines, cells = sheet.title, [], [], 0
    for line, row in enumerate(_rows(sheet, written, is_stale), 1):
        if line > LAST_ROW:
            raise EsolError(f"the sheet {show(title)} has more rows than a spreadsheet can", place)
        if not row:
            continue
        cells += len(row)
        check_limit("constant-size", cells, place)
        check_time()
        if any(row):
            rows.append(row)
            lines.append(line)
    table = Sheet(place.file, [title], rows, lines)
    table.sheet, table.is_hidden = title, sheet.sheet_state != "visible"
    with sheet._get_source() as source:  # read row by row, openpyxl tells of neither merged cells nor hidden rows
        markup = source.read()
    if b"hidden=" in markup:
        table.hidden_lines = frozenset(map(int, re.findall(_HIDDEN_ROW, markup)))
    if rows and b"mergeCell" in markup:
        table.fill_merged(
            [bound or 0 for bound in range_boundaries(ref.decode())] for ref in re.findall(_MERGED, markup)
        )
    return table


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) is int and not cell.has_style:
        return str(value)
    if value is None:
        return ""
    if isinstance(value, str):
        return tidy(_unescaped(value) if "_x0" in value else value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number_text(value, cell.number_format)
    if isinstance(value, datetime) and value.year < 1905 and not re.search("[dy]", cell.number_format, re.IGNORECASE):
        # A time past 24 hours. The usual calendar's day 1 is 1 January 1900, and the Mac's day 0 is 1 January 1904.
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31 - (value.month > 2))
    return moment_text(value) if isinstance(value, date | time | timedelta) else tidy(str(value))


def _unescaped(text: str) -> str:
    """A workbook stores a control character, such as the CR of a line break, as `_x000D_`."""
    return re.sub("_x(00[01][0-9A-Fa-f]|005[Ff])_", lambda code: chr(int(code[1], 16)), text)


def _number_text(number: float, number_format: str) -> str:
    """A room 1.10 or a code 007 is a number with a format, and as a name it must keep its zeros."""
    text = str(number) if isinstance(number, int) else Exact(f"{number:.15g}")  # without a formula's rounding error
    if number_format != "General" and (pattern := _padding(number_format)):
        padded = format(number, pattern)
        return Exact(padded) if float(padded) == float(text) and abs(number) < EXACT_IN_A_SPREADSHEET else text
    return text


@lru_cache(maxsize=256)
def _padding(number_format: str) -> str:
    """A format of nothing but zeros and a point, in Python's terms."""
    zeros = re.fullmatch(r"0{1,20}(?:\.(0{1,15}))?", number_format)
    return f"0{len(number_format)}.{len(zeros[1] or '')}f" if zeros else ""
