"""A table of text cells that knows where each cell stands in its file."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

from esol.data.faults import show
from esol.data.text.headings import fit_of_text, is_titled
from esol.data.text.notation import Notation
from esol.errors import EsolError, EsolWarning, Place
from esol.limits import check_limit
from esol.model.data_interface import Signature
from esol.model.origins import OriginKind


class Cells(NamedTuple):
    """Some cells of a table: the text, row and column of each."""

    texts: Sequence[str]
    rows: Sequence[int]
    columns: Sequence[int]

    def spot(self, entry: int) -> tuple[int, int]:
        return self.rows[entry], self.columns[entry]

    def only(self, entries: Sequence[int]) -> "Cells":
        texts, rows, columns = self
        return Cells([texts[at] for at in entries], [rows[at] for at in entries], [columns[at] for at in entries])


class Table(ABC):
    """`rows` holds the rows that are not empty, tidied and padded to one width. Rows and columns count from 0."""

    kind: OriginKind = "file"
    sheet: str | None = None
    is_hidden = False
    stated_header: int | None = None  # a frame knows which row is its header
    usual_thousands_mark = ","
    splits_at_commas = False
    copies: Collection[tuple[int, int]] = ()  # cells that repeat the first of a merged range
    banners: Collection[int] = ()  # rows that are one merged cell, such as the heading of a section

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
        self.header: int | None = None  # its row, once the layout is known
        self.claimed: set[int] = set()  # the columns that a `given` would read
        self.used: set[int] = set()  # the columns that have been read
        self.questioned: set[int] = set()  # the unused columns that a warning has named
        self.sets: set[str | None] = set()  # those whose members label its rows

    @property
    def all_titles(self) -> list[str]:
        """What `from` may call it."""
        path = PurePath(self.file)
        return [*self.titles, path.stem, path.name]

    @property
    def short_name(self) -> str:
        return f"sheet {show(self.sheet)}" if self.sheet else PurePath(self.file).name

    def goes_by(self, text: str) -> bool:
        return is_titled(self.all_titles, text)

    def has(self, given: Signature) -> bool:
        """Whether it has the column that a `from` names."""
        heads = map(self.head, range(self.width)) if given.table is None or self.goes_by(given.table) else ()
        return any(fit_of_text(head, given.header or "") for head in heads if head)

    def head(self, column: int) -> str:
        return "" if self.header is None else str(self.rows[self.header][column])

    def row_text(self, row: int) -> str:
        return f"row {self.lines[row]}"

    @abstractmethod
    def locate(self, row: int, column: int) -> tuple[Place, str]:
        """A cell's place, and how a spreadsheet's user would find it."""

    def check_widths(self, header: int) -> None:  # noqa: B027 (only a file with separators can fail this)
        """Refuse a row whose cells may have slipped out from under their headers."""

    def unsplit(self) -> "Table":
        """The table again, with its commas taken for decimal marks."""
        return self

    def cautions(self) -> list[EsolWarning]:
        """What the user should know if this table is used."""
        return []

    def checked(self, cells: Cells) -> Cells:
        """The cells, unless one of them has no value to read."""
        return cells

    def error(self, message: str, row: int, column: int, hint: str = "") -> EsolError:
        place, words = self.locate(row, column)
        return EsolError(f"{message} ({words})", place, hint)

    def warning(self, message: str, row: int, column: int) -> EsolWarning:
        place, words = self.locate(row, column)
        return EsolWarning(f"{message} ({words})", place)

    @cached_property
    def notation(self) -> Notation:
        return Notation(lambda: chain.from_iterable(self.rows), None, self.usual_thousands_mark)

    def notation_of(self, texts: Sequence[str]) -> Notation:
        return Notation(lambda: texts, self.notation)

    def filled(self, row: int) -> list[int]:
        return [column for column, text in enumerate(self.rows[row]) if text]

    def texts(self, column: int, rows: Iterable[int]) -> list[str]:
        """A look at a column that may not be needed, so its faults do not count."""
        table = self.rows
        return [table[row][column] for row in rows]

    def unchecked(self, column: int, rows: Sequence[int]) -> Cells:
        return Cells(self.texts(column, rows), rows, [column] * len(rows))

    def column(self, column: int, rows: Sequence[int]) -> Cells:
        return self.checked(self.unchecked(column, rows))

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Cells:
        """Row by row."""
        texts = [cells[column] for cells in map(self.rows.__getitem__, rows) for column in columns]
        return self.checked(Cells(texts, [row for row in rows for _ in columns], list(columns) * len(rows)))

    def unused_columns(self) -> list[int]:
        if self.header is None:
            return []
        below = self.rows[self.header :]
        return [at for at in range(self.width) if at not in self.used and any(row[at] for row in below)]

    def body(self, column: int) -> list[str]:
        """What stands under a header."""
        return self.texts(column, range(0 if self.header is None else self.header + 1, len(self.rows)))
