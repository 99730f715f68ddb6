"""Excel workbooks. This module is imported only when one is read, because openpyxl is slow to load."""

import io
import warnings
import zipfile
from collections.abc import Iterable
from datetime import datetime, time
from pathlib import Path
from typing import Any

import openpyxl

from esol.data.faults import show
from esol.data.files import read_bytes
from esol.data.spelling import Exact, tidy
from esol.data.table import Table, column_letters
from esol.errors import EsolError, Place, Span
from esol.limits import OutOfTime, check_limit, check_time

LAST_ROW = 1 << 20


class Sheet(Table):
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
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about styles and extensions, which hold no data
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
            sheets = [_read_sheet(sheet, place) for sheet in book.worksheets]
    except (EsolError, OutOfTime):
        raise
    except Exception as error:  # a damaged file can raise anything from the layers of zip, XML and openpyxl
        hint = "save it again as .xlsx, with no password"
        raise EsolError("this is not a readable .xlsx workbook", place, hint) from error
    tables: list[Table] = [sheet for sheet in sheets if sheet.rows]
    if not tables:
        raise EsolError("this workbook is empty", place)
    if all(table.titles[0].casefold() != path.stem.casefold() for table in tables):
        max(tables, key=lambda table: len(table.rows)).titles.append(path.stem)
    return tables


def _read_sheet(sheet: Any, place: Place) -> Sheet:
    sheet.reset_dimensions()  # some programs state them wrongly
    values: Iterable[tuple[Any, ...]] = sheet.iter_rows(values_only=True)
    rows, lines, cells = [], [], 0
    for line, cell_values in enumerate(values, 1):
        if line > LAST_ROW:
            raise EsolError(f"the sheet {show(sheet.title)} has more rows than a spreadsheet can", place)
        if not cell_values:
            continue
        cells += len(cell_values)
        check_limit("constant-size", cells, place)
        check_time()
        row = list(map(_text, cell_values))
        if any(row):
            rows.append(row)
            lines.append(line)
    return Sheet(place.file, [sheet.title], rows, lines)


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
