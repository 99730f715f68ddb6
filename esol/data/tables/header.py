"""Finding where a table's header and body are, among titles, notes and totals."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from esol.data.faults import show
from esol.data.options import current_options
from esol.data.tables.table import Table
from esol.data.text.headings import header_key
from esol.data.text.notation import attempt
from esol.errors import EsolWarning

ROWS_SEARCHED = 50
TOTALS = {"total", "totals", "sum", "grandtotal", "summe", "gesamt"}


def named_header(table: Table, is_known: Callable[[str], bool], skipped: Collection[int]) -> int | None:
    """The row near the top that names the most of the model's things."""
    best, best_score, fullest = None, 0, 0
    for row in range(min(ROWS_SEARCHED, len(table.rows))):
        if row in skipped:
            continue
        texts = [text for text in table.rows[row] if text]
        score = len({text.casefold() for text in texts if not text.isdecimal() and is_known(text)})
        if score > best_score and (score > 1 or _may_head(table, row, fullest, is_known)):
            best, best_score = row, score
        if best is not None and score == 0:
            break
        fullest = max(fullest, len(texts))
    return best


def _may_head(table: Table, row: int, fullest_above: int, is_known: Callable[[str], bool]) -> bool:
    """One name could as well be a title, or a value in the body. The column of labels often has no header."""
    filled = len(table.filled(row))
    below = table.filled(row + 1) if row + 1 < len(table.rows) else []
    follows_labels = len(below) == 2 and table.filled(row) == below[1:] and not any(map(is_known, table.rows[row + 1]))
    is_title = filled == 1 and len(below) > 1 and not follows_labels
    return not is_title and (filled > fullest_above or table.lines[row] > table.lines[row - 1] + 1)


def first_full_row(table: Table) -> int:
    """The first row that is as wide as the body, give or take a grid's empty corner, or is all numbers."""
    filled = [table.filled(row) for row in range(min(ROWS_SEARCHED, len(table.rows)))]
    last = max(Counter(columns[-1] for columns in filled).items(), key=lambda pair: pair[::-1])[0]
    least = min(2, max(map(len, filled)) - 1)
    for row, columns in enumerate(filled):
        is_numbers = len(columns) > 1 and all(table.rows[row][column].isdecimal() for column in columns)
        if is_numbers or (columns[-1] >= last and len(columns) >= least):
            return row
    return 0


def body_rows(table: Table, first: int, warnings: list[EsolWarning]) -> Sequence[int]:
    """The rows from `first` on, without headings of sections, and a last row that is labelled Total and adds up."""
    rows: Sequence[int] = range(first, len(table.rows))
    if banners := sorted(row for row in table.banners if row >= first):
        message = (
            f"rows that are one merged cell are headings, and are not read as data: this sheet has {len(banners):,}"
        )
        warnings.append(table.warning(message, banners[0], table.filled(banners[0])[0]))
        rows = [row for row in rows if row not in table.banners]
    if len(rows) < 2:
        return rows
    last = rows[-1]
    labels = [column for column in table.filled(last) if header_key(table.rows[last][column]) in TOTALS]
    if labels and any(_adds_up(table, column, rows) for column in table.filled(last)):
        message = f"the row {show(table.rows[last][labels[0]])} adds up the others, so it is not read as data"
        warnings.append(table.warning(message, last, labels[0]))
        return rows[:-1]
    return rows


def _adds_up(table: Table, column: int, rows: Sequence[int]) -> bool:
    texts = table.texts(column, rows)
    notation = table.notation_of(texts)
    for read in (notation.integer, notation.decimal, notation.time):
        *numbers, total = (attempt(read, text) for text in texts)
        if total == sum(filter(None, numbers)):
            return True
    return False


def rows_that_count(table: Table, rows: Sequence[int], keys: Sequence[int]) -> Sequence[int]:
    """Of the rows that agree in the columns `keys`, the one that `--duplicates` chooses; without it, all."""
    choice = current_options().duplicates
    if choice is None or not keys:
        return rows
    in_order = rows if choice == "last" else reversed(rows)
    return sorted({tuple(table.rows[row][key] or row for key in keys): row for row in in_order}.values())
