"""Excel workbooks. This module is imported only when one is read, because openpyxl is slow to load."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from itertools import repeat
from pathlib import Path
from typing import Any

import openpyxl

from esol.data.faults import show
from esol.data.files import read_bytes
from esol.data.spelling import Exact, tidy
from esol.data.table import Cells, Table, column_letters
from esol.errors import EsolError, Place, Span
from esol.limits import OutOfTime, check_limit, check_time

LAST_ROW = 1 << 20


class Unsaved(str):
    """A formula whose value the file does not hold. Programs that write workbooks do not calculate them."""


class Failed(str):
    """What a formula gave in place of a value, such as #REF!."""


class Sheet(Table):
    def cells(self, spots: Iterable[tuple[int, int]]) -> Cells:
        """A formula with no value is a fault only where it is needed."""
        cells = super().cells(spots)
        for text, spot in zip(*cells):
            if isinstance(text, Unsaved):
                hint = "open the workbook in a spreadsheet program, let it recalculate, and save it again"
                raise self.error(f"the formula {show(text)} has no saved value", *spot, hint)
            if isinstance(text, Failed):
                raise self.error(f"this cell holds the error {show(text)}", *spot, "mend its formula")
        return cells

    def locate(self, row: int, column: int) -> tuple[Place, str]:
        line = self.lines[row]
        return Place(self.file, line, column + 1), f"sheet {show(self.titles[0])}, cell {column_letters(column)}{line}"

    def check_widths(self, header: int) -> None:
        """A sheet has no separators, so its cells cannot slip."""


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
                _read_sheet(sheet.title, _rows(sheet, written and written[sheet.title], is_stale), place)
                for sheet in book.worksheets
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
        max(tables, key=lambda table: len(table.rows)).titles.append(path.stem)
    return tables


def _rows(sheet: Any, written: Any, is_stale: bool) -> Iterator[list[str]]:
    """`written` is the same sheet with its formulas. A workbook that asks to be recalculated may hold 0 for each."""
    sheet.reset_dimensions()  # some programs state them wrongly
    if written:
        written.reset_dimensions()
    for cells, formulas in zip(sheet.iter_rows(), written.iter_rows() if written else repeat(())):
        row = [Failed(cell.value) if cell.data_type == "e" else _text(cell.value) for cell in cells]
        for column, (cell, formula) in enumerate(zip(cells, formulas)):
            # A formula that gave the empty text has no value either, but it has that type.
            lacks_value = cell.data_type != "str" if cell.value is None else is_stale and cell.value == 0
            if formula.data_type == "f" and lacks_value:
                row[column] = Unsaved(getattr(formula.value, "text", formula.value))
        yield row


def _read_sheet(title: str, texts: Iterable[list[str]], place: Place) -> Sheet:
    rows, lines, cells = [], [], 0
    for line, row in enumerate(texts, 1):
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
    return Sheet(place.file, [title], rows, lines)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")  # the digits that a spreadsheet shows, without a formula's rounding error
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, time) and not value.second:
        return value.isoformat("minutes")
    return tidy(str(value))
