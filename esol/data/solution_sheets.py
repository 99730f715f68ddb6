"""A solution as a workbook with a sheet for each variable: what its writer and reader agree on, and the reader."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import partial

from esol.data.faults import Misfit
from esol.data.lookup import Lookup
from esol.data.solution_cells import SolutionCells
from esol.data.tables.header import ROWS_SEARCHED, TOTALS
from esol.data.tables.table import Table
from esol.data.text.dates import is_date
from esol.data.text.headings import fit_of_name, header_key
from esol.data.text.notation import attempt
from esol.data.text.numbers import is_number
from esol.data.text.spelling import are_ticks, split_list, tidy
from esol.data.variables import Variable
from esol.model.problem import Declaration, Problem
from esol.model.types import BOOL
from esol.values import Value, element_key

NO_MEMBERS = "-"
POSITION = "position"
_LONGEST_TITLE = 31  # that spreadsheets allow
_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks", *TOTALS}
_QUOTED = r'"(?:[^"\\]|\\.)*"'


def sheet_titles(problem: Problem) -> dict[str, str]:
    """The sheet of each variable and `show`. Titles are short, and must differ in more than their case."""
    titles, taken = {}, {"history"}  # Excel keeps that one for itself
    for declaration in (*problem.finds, *problem.shown):
        title, number = declaration.name[:_LONGEST_TITLE].strip("'"), 1
        while title.casefold() in taken:
            number += 1
            title = declaration.name[: _LONGEST_TITLE - len(f" ({number})")] + f" ({number})"
        taken.add(title.casefold())
        titles[declaration.name] = title
    return titles


def key_heads(declaration: Declaration) -> list[str]:
    """The headers of the columns that label the rows. The last of several indices runs across instead."""
    heads = [name or f"index{number}" for number, name in enumerate(declaration.index_names, 1)]
    return heads[: max(1, len(heads) - 1)]


def element_cell(element: Value, in_a_list: bool = False) -> str:
    """An element as text, in JSON's quotes only where it would not read back without."""
    text = element_key(element)
    is_awkward = text in ("", NO_MEMBERS) or text != tidy(text) or text[0] == '"' or not text.isprintable()
    if in_a_list and (isinstance(element, str) or any(letter in text[1:-1] for letter in '"()')):
        is_awkward = is_awkward or bool(re.search(r'[,;|"()\[\]{}]|^[-\d ]* [-\d ]*$', text))
    if not is_awkward and "_x0" not in text:  # which a workbook takes for the start of an escape
        return text
    quoted = json.dumps(text, ensure_ascii=False).replace("_x0", r"\u005fx0")
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in quoted)


def _spellings(text: str) -> list[str]:
    if re.fullmatch(_QUOTED, text):
        with suppress(ValueError):
            return [json.loads(text), text]
    return [text] if text else []


def _pieces(text: str, domain: Lookup, table: Table) -> list[str]:
    if text in (NO_MEMBERS, "{}"):
        return []
    if '"' in text:
        return [tidy(piece) for piece in re.findall(rf"\s*{_QUOTED}|\s*\([^()]*\)|[^,;\n]+", text) if tidy(piece)]
    if domain.members and isinstance(domain.members[0], int):
        return split_list(text)
    position = partial(domain.position_of_label, notation=table.notation)
    pieces = split_list(text)
    if all(attempt(position, piece) is not None for piece in pieces):
        return pieces
    return split_list(text, lambda piece: attempt(position, piece) is not None)


def read_sheet(variable: Variable, table: Table, whole: bool) -> Mapping[str, list[Value | None]]:
    """Columns are found by their headers and rows by their labels, so both may be moved, and others added."""
    found = SolutionCells(table, whole)
    found.of(variable)
    with found.placing_faults():
        find = variable.find
        heads = key_heads(find) if find.indices else [POSITION] * find.is_sequence
        header, columns = _header(found, [*heads, *[find.name] * (len(find.indices) < 2)])
        rows = range(header + 1, len(table.rows))
        if not find.indices:
            _read_lone(found, variable, rows, columns)
        elif len(find.indices) == 1:
            _read_array(found, variable, rows, columns[:1], {columns[1]: 0})
        else:
            _read_array(found, variable, rows, columns, _across(found, variable, header, columns))
        return found.finished()


def _header(found: SolutionCells, heads: Sequence[str]) -> tuple[int, list[int]]:
    """The row that has these headers, and their columns. A title above it may repeat one of them."""
    table, best = found.table, None
    for row, texts in enumerate(table.rows[:ROWS_SEARCHED]):
        columns: list[int] = []
        for head in heads:
            fits = [(text == head, fit_of_name(text, head), -at) for at, text in enumerate(texts) if at not in columns]
            columns += [-at for _, fit, at in [max(fits)] if fit] if fits else []
        is_under_a_title = best is not None and len(table.filled(best[0])) == 1 < len(table.filled(row))
        if len(columns) == len(heads) and (best is None or is_under_a_title):
            best = row, columns
    if best is None:
        found.spot = (0, table.filled(0)[0])
        raise Misfit(f"this sheet needs a row with the header{'s' * (len(heads) > 1)} {', '.join(heads)}")
    return best


def _read_lone(found: SolutionCells, variable: Variable, rows: Iterable[int], columns: Sequence[int]) -> None:
    """A lone set has a row for each member."""
    if variable.is_set:
        found.add_member(variable, 0, [])
    for row in rows:
        if found.table.rows[row][columns[-1]] in ("", NO_MEMBERS):
            continue
        place = found.place(row, columns[0]) if variable.find.is_sequence else None
        spellings = _spellings(found.text(row, columns[-1]))
        if variable.is_set:
            found.add_member(variable, 0, spellings, place)
        else:
            found.set_scalar(variable, 0, spellings)


def _across(found: SolutionCells, variable: Variable, header: int, keys: Sequence[int]) -> dict[int, int]:
    """The position in the last index that each column stands for. Columns of notes have none."""
    table, index, positions = found.table, variable.indices[-1], {}
    notation = table.notation_of(table.rows[header])
    for column in (column for column in table.filled(header) if column not in keys):
        spellings = _spellings(found.text(header, column))
        position = index.position_of_label(spellings[0], notation)
        if position is None and not _holds_notes(variable, table, header, column):
            position = found.position(variable, index, spellings)
        if position is not None:
            positions[column] = position
    return positions


def _holds_notes(variable: Variable, table: Table, header: int, column: int) -> bool:
    """Whether a column whose header is not in the index is the user's own, and not that of a member that is gone."""
    head, members = table.rows[header][column], variable.indices[-1].members
    if members and not isinstance(members[0], str | tuple):
        return not (is_date(head) if isinstance(members[0], date) else is_number(head))
    texts = [text for text in table.texts(column, range(header + 1, len(table.rows))) if text]
    if header_key(head) in _NOTES or not texts or not variable.find.size:
        return True
    if variable.find.type is BOOL:
        return not are_ticks(texts)
    domain = variable.domain(0)
    lists = [_pieces(text, domain, table) if variable.is_set else [text] for text in texts]
    position = partial(domain.position_of_label, notation=table.notation)
    fitting = sum(not pieces or any(attempt(position, piece) is not None for piece in pieces) for pieces in lists)
    return 2 * fitting < len(texts)


def _read_array(
    found: SolutionCells, variable: Variable, rows: Iterable[int], keys: Sequence[int], across: Mapping[int, int]
) -> None:
    width = len(variable.indices[-1]) if len(variable.indices) > 1 else 1
    for row in rows:
        texts = found.table.rows[row]
        label = _spellings(texts[keys[0]])[:1]
        is_blank = not any(texts[column] for column in across)
        if is_blank or header_key(texts[keys[0]]) in TOTALS:
            position = partial(variable.indices[0].position_of_label, notation=found.table.notation)
            if not label or attempt(position, label[0]) is None:
                continue  # a note, or the user's own sums
        if (start := _row(found, variable, row, keys)) is not None:
            for column, place in across.items():
                _read_cell(found, variable, start * width + place, found.text(row, column))


def _read_cell(found: SolutionCells, variable: Variable, cell: int, text: str) -> None:
    """A blank leaves the cell free. In a solution that must be whole, it can only mean a set with no members."""
    if not text and not found.is_whole:
        return
    if not variable.is_set:
        if not text:
            raise Misfit(f"this cell is empty, but {variable.cell_name(cell)} needs a value")
        found.set_scalar(variable, cell, _spellings(text))
        return
    if found.has_members(variable, cell):
        raise Misfit(f"{variable.cell_name(cell)} is given twice")
    found.add_member(variable, cell, [])
    for piece in _pieces(text, variable.domain(cell), found.table):
        found.add_member(variable, cell, _spellings(piece))


def _row(found: SolutionCells, variable: Variable, row: int, keys: Sequence[int]) -> int | None:
    start = 0
    for column, index in zip(keys, variable.indices):
        if not (spellings := _spellings(found.text(row, column))):
            raise Misfit(f"this cell is empty, but must say which member of {index} the row is for")
        if (position := found.position(variable, index, spellings)) is None:
            return None
        start = start * len(index) + position
    return start
