"""Where the values of a `given` came from, for `esol check` and for explanations."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from esol.values import Element
from esol.words import printable

OriginKind = Literal["file", "python", "-D", "default", "seen"]
_WITHOUT_A_FILE: dict[OriginKind, str] = {
    "python": "the data from Python",
    "-D": "-D",
    "default": "the default",
    "seen": "the members seen in other data",
}


def column_letters(column: int) -> str:
    """A column, counted from 0, as spreadsheets name it: A, B, ..., AA."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def _table_text(file: str, sheet: str | None) -> str:
    return printable(f'{file}, sheet "{sheet}"' if sheet else file)


@dataclass(frozen=True, eq=False)
class Origin:
    """Where the value of one `given` came from."""

    kind: OriginKind
    file: str | None = None  # for a frame, its key in the data
    sheet: str | None = None
    columns: tuple[str, ...] = ()  # the headers, as they are written
    defaults: int = 0  # how many blank cells took the default
    # For a table: the row (from 1, and 0 for none) and the column (from 0) of each cell, or of each of `members`.
    rows: Sequence[int] = field(default=(), repr=False)
    positions: Sequence[int] = field(default=(), repr=False)
    members: Sequence[Element] = field(default=(), repr=False)  # of a lone set, in the order read

    def __str__(self) -> str:
        if self.file is None:
            return _WITHOUT_A_FILE[self.kind]
        text = "the members seen in " * (self.kind == "seen") + _table_text(self.file, self.sheet)
        if self.columns:
            shown = self.columns if len(self.columns) <= 4 else (*self.columns[:2], None, self.columns[-1])
            headers = ", ".join("..." if header is None else f'"{printable(header)}"' for header in shown)
            text += f", column{'s' * (len(shown) > 1)} {headers}"
        return text + f"; the default for {self.defaults:,} blank cell{'s' * (self.defaults > 1)}" * bool(self.defaults)

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "file": self.file,
            "sheet": self.sheet,
            "column": self.columns[0] if self.columns else None,
            "columns": list(self.columns),
            "defaults": self.defaults,
        }

    def cell_text(self, cell: int) -> str | None:
        """Where a user finds this cell of the `given`, or None if it is in no file."""
        return self._entry_text(None if self.members else cell)

    def member_text(self, member: Element) -> str | None:
        """Where a user finds this member of a lone set or relation, or None if it is in no file."""
        return self._entry_text(self.members.index(member) if member in self.members else None)

    def _entry_text(self, entry: int | None) -> str | None:
        if self.file is None:
            return None
        table = _table_text(self.file, self.sheet)
        if entry is None or entry >= len(self.rows) or not self.rows[entry]:
            return table
        if self.kind == "python":  # a frame's header stands for row 1
            column = f', column "{printable(self.columns[0])}"' if len(self.columns) == 1 else ""
            return f"{table}, position {self.rows[entry] - 2}" + column
        return f"{table}, row {self.rows[entry]}, column {column_letters(self.positions[entry])}"


class UnusedColumn(NamedTuple):
    """A column of a table from which nothing was read."""

    file: str
    sheet: str | None
    column: str  # its header, or its letters if it has none

    def __str__(self) -> str:
        return f'{_table_text(self.file, self.sheet)}, column "{printable(self.column)}"'

    def as_json(self) -> dict[str, Any]:
        return self._asdict()
