"""A table of text cells that knows where each cell stands in its file."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from esol.data.spelling import thousands_marks_shown
from esol.errors import EsolError, EsolWarning, Place
from esol.limits import check_limit


class Table(ABC):
    """`rows` holds the rows that are not empty, tidied and padded to one width. Rows and columns count from 0."""

    usual_thousands_mark = ","

    def __init__(self, file: str, titles: list[str], rows: list[list[str]], lines: list[int]) -> None:
        self.file = file
        self.titles = titles  # the names that it goes by: its sheet's, its file's
        self.rows = rows
        self.lines = lines  # where each row stands, from 1
        self.lengths = list(map(len, rows))  # before padding
        self.width = max(self.lengths, default=0)
        check_limit("constant-size", self.width * len(rows), Place(file))
        for row, length in zip(rows, self.lengths):
            if length < self.width:
                row += [""] * (self.width - length)
        self._thousands_mark: str | None = None

    @abstractmethod
    def locate(self, row: int, column: int) -> tuple[Place, str]:
        """A cell's place, and how a spreadsheet's user would find it."""

    @abstractmethod
    def check_widths(self, header: int) -> None:
        """Refuse a row whose cells may have slipped out from under their headers."""

    def error(self, message: str, row: int, column: int, hint: str = "") -> EsolError:
        place, words = self.locate(row, column)
        return EsolError(f"{message} ({words})", place, hint)

    def warning(self, message: str, row: int, column: int) -> EsolWarning:
        place, words = self.locate(row, column)
        return EsolWarning(f"{message} ({words})", place)

    def thousands_mark(self) -> str:
        """The mark that the table's own numbers show, or else the usual one if no number doubts it, or else ""."""
        if self._thousands_mark is None:
            shown = thousands_marks_shown(chain.from_iterable(self.rows))
            if not shown and not any(map(self._doubts_usual_mark, chain.from_iterable(self.rows))):
                shown = {self.usual_thousands_mark}
            self._thousands_mark = shown.pop() if len(shown) == 1 else ""
        return self._thousands_mark

    def _doubts_usual_mark(self, text: str) -> bool:
        """Whether the cell has the other mark before three zeros: 12.000 is a whole number either way."""
        other = "." if self.usual_thousands_mark == "," else ","
        return text.endswith(f"{other}000") and text[:-4].lstrip("-+").isdecimal()

    def filled(self, row: int) -> list[int]:
        return [column for column, text in enumerate(self.rows[row]) if text]

    def cells(self, spots: Iterable[tuple[int, int]]) -> "Cells":
        spots = list(spots)
        return Cells([self.rows[row][column] for row, column in spots], spots)

    def column(self, column: int, rows: Iterable[int]) -> "Cells":
        return self.cells(zip(rows, repeat(column)))


class Cells(NamedTuple):
    """Some cells of a table: their texts, and their rows and columns."""

    texts: Sequence[str]
    spots: Sequence[tuple[int, int]]

    def only(self, positions: Sequence[int]) -> "Cells":
        return Cells([self.texts[position] for position in positions], [self.spots[position] for position in positions])


def column_letters(column: int) -> str:
    """A column as spreadsheets name it: A, B, ..., AA."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)
