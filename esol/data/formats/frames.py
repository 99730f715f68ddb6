"""pandas and Polars frames, read as tables."""

from collections.abc import Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from esol.data.faults import show
from esol.data.series import is_missing, listed, plain, row_labels
from esol.data.tables.table import Table
from esol.data.text.dates import moment_text
from esol.data.text.headings import Headings, fit_of_name
from esol.data.text.numbers import Exact
from esol.data.text.spelling import tidy
from esol.errors import EsolError, Place
from esol.limits import check_limit, check_time
from esol.model.data_interface import Signature


class FrameTable(Table):
    """The header stands for line 1, so the row at position 0 is on line 2."""

    kind = "python"

    def __init__(self, key: str, frame: Any, signatures: Mapping[str, Signature]) -> None:
        frame = frame.collect() if type(frame).__name__ == "LazyFrame" else frame
        file = f"data[{show(key)}]"
        check_limit("constant-size", frame.shape[0] * frame.shape[1], Place(file))
        is_polars = hasattr(type(frame), "get_columns")
        series = frame.get_columns() if is_polars else [column for _, column in frame.items()]
        heads, columns = list(frame.columns), list(map(listed, series))
        if not is_polars and _is_keyed_by_index(key, frame, signatures):
            levels = [listed(frame.index.get_level_values(level)) for level in range(frame.index.nlevels)]
            heads, columns = [*frame.index.names, *heads], levels + columns
        self._heads = list(map(_text, heads))
        rows = [self._heads, *map(list, zip(*map(_texts, columns)))]
        is_headed = heads != list(range(len(heads)))  # pandas numbers the columns of a bare matrix
        lines = [line for line, row in enumerate(rows, 1) if any(row) and (is_headed or line > 1)]
        super().__init__(file, [key], [rows[line - 1] for line in lines], lines)
        self.stated_header = 0 if is_headed else None
        if not self.rows:
            raise EsolError("this frame is empty", Place(file))

    def locate(self, row: int, column: int) -> tuple[Place, str]:
        return Place(
            self.file, self.lines[row], column + 1
        ), f"{self.row_text(row)}, column {show(self._heads[column])}"

    def row_text(self, row: int) -> str:
        return f"position {self.lines[row] - 2}" if self.lines[row] > 1 else "the header"


def _is_keyed_by_index(key: str, frame: Any, signatures: Mapping[str, Signature]) -> bool:
    """Filtering or sorting leaves an index of integers that mean nothing. It counts only if no column can be a key."""
    labels = row_labels(frame)
    if labels is None:
        return False
    if any(frame.index.names) or set(map(type, labels)) != {int}:
        return True
    headings, heads = Headings(signatures, [key]), list(map(_text, frame.columns))
    if all(any(given.indices for given in headings.named_by(head)) for head in heads):
        return True
    is_grid = any(len(given.indices) == 2 and fit_of_name(key, name) for name, given in signatures.items())
    return is_grid and not any(map(headings.knows, heads)) and all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _texts(values: list[Any]) -> list[str]:
    check_time()
    return list(map(str if set(map(type, values)) == {int} else _text, values))


def _text(value: Any) -> str:
    if isinstance(value, str):
        return tidy(value)
    if is_missing(value := plain(value)):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float | Decimal):
        return Exact(str(value).removesuffix(".0"))  # a column of integers with a gap in it holds floats
    if isinstance(value, date | time | timedelta):
        return moment_text(value)
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))})"
    if isinstance(value, list | set | frozenset):
        texts = list(map(_text, value))
        return "; ".join(texts if isinstance(value, list) else sorted(texts))
    return tidy(str(value))
