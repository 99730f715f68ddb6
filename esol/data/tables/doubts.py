"""Columns that nothing used, and warnings where one of them may have been meant."""

from collections.abc import Iterable, Sequence
from functools import partial

from esol.data.faults import closest, show
from esol.data.lookup import Lookup
from esol.data.offer import Request
from esol.data.tables.table import Table
from esol.data.text.headings import header_key
from esol.data.text.notation import attempt, spells
from esol.data.text.spelling import are_ticks, split_list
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


def hidden_by_default(given: Signature, request: Request, tables: Sequence[Table]) -> EsolWarning | None:
    """A `given` took its default, while a table that is about the same things has an unused column that fits it."""
    is_whole_table = given.is_relation or len(given.indices) == 2
    for table in tables:
        for column in table.unused_columns():
            head = table.head(column)
            if not head or column in table.questioned:
                continue
            if _fits_a_column(given, request, table, column):
                remedy = f"add `from {show(head)}`"
            elif is_whole_table and _fits_a_table(given, request, table, column):
                remedy = f"add `from {show(table.titles[0])}`"
            else:
                continue
            message = f"`{given.name}` takes its default, and the column {show(head)} is not used"
            return table.warning(f"{message}; to read it, {remedy}", table.header or 0, column)
    return None


def _fits_a_column(given: Signature, request: Request, table: Table, column: int) -> bool:
    if given.is_relation or not (given.parts or given.kind is Kind.BOOL):
        return False
    sets = {given.parts[0].set_name} if given.is_lone_set else set(given.indices)
    is_about_it = (sets - {None} or {None}) <= table.sets if sets else sum(map(bool, table.body(column))) == 1
    if given.kind is Kind.BOOL or given.is_lone_set:
        return is_about_it and could_hold(table, column, None, None)
    return is_about_it and could_hold(table, column, given.parts[0], request.parts[0])


def _fits_a_table(given: Signature, request: Request, table: Table, column: int) -> bool:
    """Whether the column could be one of a grid, or a part of a relation in a table that holds nothing but keys."""
    names = [part.set_name for part in given.parts] if given.is_relation else given.indices
    lookups = request.parts if given.is_relation else request.indices
    if table.sets.isdisjoint(filter(None, names)) and table.used:
        return False
    for lookup in filter(None, lookups):
        if attempt(partial(lookup.position_of_label, notation=table.notation), table.head(column)) is not None:
            return True
    is_only_keys = given.is_relation and len(table.used) < len(given.parts)
    return is_only_keys and any(could_hold(table, column, *part) for part in zip(given.parts, request.parts))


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
    remedy = 'rename one, or add `from "its header"`'
    if signature.header is not None:
        remedy = f"none is {show(signature.header)}"
    elif signature.is_relation or len(signature.indices) == 2:
        remedy = 'name its sheet or file after it, or add `from "that name"`'
    return f"the columns not used are {listed}; {remedy}"
