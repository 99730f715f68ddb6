"""Columns that nothing used, and warnings where one of them may have been meant."""

from collections.abc import Iterable, Sequence
from functools import partial

from esol.data.faults import closest, show
from esol.data.headings import header_key
from esol.data.lookup import Lookup
from esol.data.notation import attempt, spells
from esol.data.spelling import are_ticks, split_list
from esol.data.table import Table
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Part, Signature
from esol.model.origins import UnusedColumn, column_letters
from esol.words import some_of

ENDS = {"to", "until", "till", "end", "enddate", "todate", "endtime", "last", "lastday", "finish", "bis"}
_CELLS_JUDGED = 200  # of a column, to tell what it holds
_HEADERS_LISTED = 8


def could_hold(table: Table, column: int, part: Part | None, lookup: Lookup | None) -> bool:
    """Whether most of a column's cells are of a type. `part` is None for a bool."""
    texts = [text for text in table.body(column) if text][:_CELLS_JUDGED]
    if part is None:
        return bool(texts) and are_ticks(texts)
    if part.word:
        return 2 * sum(spells(part.word, text) for text in texts) > len(texts)
    if lookup is None:
        return False
    position = partial(lookup.position_of_label, notation=table.notation)
    firsts = [next(iter(split_list(text)), "") for text in texts]
    fitting = sum(any(attempt(position, each) is not None for each in pair) for pair in zip(texts, firsts))
    return 2 * fitting > len(texts)


def rival_warnings(
    table: Table, signature: Signature, lookups: Sequence[Lookup | None], rivals: Iterable[int]
) -> list[EsolWarning]:
    """Where a column was taken for want of a header that names it, another may have been meant, or meant too."""
    parts: Sequence[Part | None] = [None] if signature.kind is Kind.BOOL else signature.parts
    for column in rivals if table.header is not None else ():
        head = table.head(column)
        ends_a_range = signature.is_relation and header_key(head) in ENDS
        if ends_a_range or any(could_hold(table, column, *each) for each in zip(parts, lookups or [None])):
            message = f"the column {show(head)} is not used, though it could be read for `{signature.name}` too"
            remedy = "give the relation a part for each column" if signature.is_relation else "choose one with `from`"
            return [table.warning(f"{message}; {remedy}", table.header or 0, column)]
    return []


def hidden_by_default(
    signature: Signature, lookups: Sequence[Lookup | None], tables: Sequence[Table]
) -> EsolWarning | None:
    """A `given` took its default, while a table that is about the same things has an unused column that fits it."""
    if signature.is_relation or not (signature.parts or signature.kind is Kind.BOOL):
        return None
    sets = {signature.parts[0].set_name} if signature.is_lone_set else set(signature.indices)
    is_ticked = signature.kind is Kind.BOOL or signature.is_lone_set
    part, lookup = (None, None) if is_ticked else (signature.parts[0], lookups[0])
    for table in tables:
        for column in (column for column in table.unused_columns() if column not in table.questioned):
            is_lone = sum(map(bool, table.body(column))) == 1
            is_about_it = (sets - {None} or {None}) <= table.sets if sets else is_lone
            if is_about_it and (head := table.head(column)) and could_hold(table, column, part, lookup):
                message = f"`{signature.name}` takes its default, and the column {show(head)} is not used"
                return table.warning(f"{message}; to read it, add `from {show(head)}`", table.header or 0, column)
    return None


def unused_columns(tables: Iterable[Table]) -> list[UnusedColumn]:
    return [
        UnusedColumn(table.file, table.sheet, table.head(column) or column_letters(column))
        for table in tables
        for column in table.unused_columns()
    ]


def headers_hint(signature: Signature, tables: Sequence[Table]) -> str:
    """For a `given` with no value: the headers that no other has taken."""
    free = [
        (table, head)
        for table in tables
        for column in table.unused_columns()
        if column not in table.claimed and (head := table.head(column))
    ]
    titles = [title for table in tables for title in table.titles]
    if signature.table is not None and not any(table.goes_by(signature.table) for table in tables):
        known = f"; there is {some_of(map(show, titles), len(titles), _HEADERS_LISTED)}" if titles else ""
        return f"no sheet or file is called {show(signature.table)}{known}"
    if not free:
        return "" if signature.header is None else f"no table has a column {show(signature.header)}"
    if signature.header is not None and (match := closest(signature.header, [head for _, head in free], 0.6)):
        return f"no column is headed {show(signature.header)}; did you mean {show(match)}?"
    listed = some_of((f"{show(head)} in {table.short_name}" for table, head in free), len(free), _HEADERS_LISTED)
    remedy = (
        'rename one, or add `from "its header"`' if signature.header is None else f"none is {show(signature.header)}"
    )
    return f"the columns not used are {listed}; {remedy}"
