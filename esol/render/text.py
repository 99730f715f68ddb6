"""A solution as plain text."""

from collections.abc import Iterator, Sequence

from esol.model.problem import Assignment, Problem
from esol.render.tables import Column, Table, solution_tables
from esol.words import Paint, width_of

_GAP = "  "
_WIDEST_PADDING = 120  # one very long cell must not stretch every row


def solution_text(problem: Problem, assignment: Assignment, width: int, paint: Paint) -> str:
    return "\n\n".join(table_text(table, width, paint) for table in solution_tables(problem, assignment))


def table_text(table: Table, width: int, paint: Paint) -> str:
    """A table that is wider than `width` goes on below, with its keys repeated."""
    keys = [_padded(column) for column in table.keys]
    headed = any(column.head for column in table.columns)
    gap = _GAP if headed else " "
    blocks = []
    for block in _blocks([_padded(column) for column in table.columns], width - _across(keys)):
        head, *rows = (gap.join(cells).rstrip() for cells in zip(*keys, *block))
        blocks.append("\n".join([paint("strong", head), *rows] if headed else rows))
    return (paint("strong", table.title) + "\n" if table.title else "") + "\n\n".join(blocks)


def _padded(column: Column) -> list[str]:
    texts = [column.head, *column.cells]
    pad = str.rjust if column.numeric else str.ljust
    if "".join(texts).isascii():
        widest = min(max(map(len, texts)), _WIDEST_PADDING)
        return [pad(text, widest) for text in texts]
    widths = list(map(width_of, texts))
    widest = min(max(widths), _WIDEST_PADDING)
    return [pad(text, widest + len(text) - taken) for text, taken in zip(texts, widths)]


def _across(columns: Sequence[list[str]]) -> int:
    return sum(width_of(column[0]) + len(_GAP) for column in columns)


def _blocks(columns: Sequence[list[str]], room: int) -> Iterator[list[list[str]]]:
    block: list[list[str]] = []
    taken = -len(_GAP)
    for column in columns:
        if block and taken + _across([column]) > room:
            yield block
            block, taken = [], -len(_GAP)
        block.append(column)
        taken += _across([column])
    yield block
