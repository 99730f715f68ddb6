"""A solution's table, as `-o plan.csv` writes it: how to know one, and how it serves as data for another run."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from esol.data.offer import Offer
from esol.data.tables.table import Cells, Table
from esol.data.tables.table_offer import TableOffer
from esol.data.text.headings import fit_of_name, header_key
from esol.model.data_interface import Kind, Signature

GUARD = "'"  # before a text that a spreadsheet would otherwise run or retype


def unguarded(text: str) -> str:
    return text[1:].removesuffix(GUARD) if text.startswith(GUARD) else text


class SolutionColumns(NamedTuple):
    """Where a table has the header of a solution."""

    header: int
    name: int
    indices: list[int]
    place: int | None
    value: int

    def is_all(self, table: Table) -> bool:
        return table.width == 2 + len(self.indices) + (self.place is not None)


def solution_columns(table: Table, rows: int) -> SolutionColumns | None:
    """The header, if it is among the first `rows`."""
    for row, texts in enumerate(table.rows[:rows]):
        heads = list(map(header_key, texts))
        if "variable" in heads and "value" in heads:
            numbered = sorted(
                (int(head[5:]), at) for at, head in enumerate(heads) if re.fullmatch(r"index\d{1,3}", head)
            )
            place = heads.index("position") if "position" in heads else None
            return SolutionColumns(
                row, heads.index("variable"), [at for _, at in numbered], place, heads.index("value")
            )
    return None


def plan_offers(
    table: Table, columns: SolutionColumns, subject: Signature | None, signatures: Mapping[str, Signature]
) -> dict[str, Offer]:
    """Each variable fills the `given` of its name. A lone one fills the `given` that the table is named after."""
    rows_of: dict[str, list[int]] = {}
    for row in range(columns.header + 1, len(table.rows)):
        rows_of.setdefault(unguarded(table.rows[row][columns.name]), []).append(row)
    givens = {name: given for name in rows_of for given in signatures.values() if fit_of_name(name, given.name)}
    if not givens and subject and len(rows_of) == 1:
        givens = dict.fromkeys(rows_of, subject)
    if not givens:
        hint = "name a `given` after one of its variables, or pass the file with --start, --near or --pin"
        message = f"this is a solution file, and no `given` is named after its variables: {', '.join(rows_of)}"
        raise table.error(message, columns.header, columns.name, hint)
    table.header = columns.header
    return {given.name: _offer(table, columns, given, rows_of[name]) for name, given in givens.items()}


def _offer(table: Table, columns: SolutionColumns, given: Signature, rows: list[int]) -> TableOffer:
    def cells(column: int) -> Cells:
        found = table.column(column, rows)
        return found._replace(texts=list(map(unguarded, found.texts)))

    table.used.add(columns.name)
    anchor = (rows[0], columns.name)
    indices = [column for column in columns.indices if table.rows[rows[0]][column]]
    wanted = len(given.indices) if given.indices or not given.is_relation else len(given.parts) - 1
    if len(indices) != wanted and (indices or not given.is_lone_set):
        message = (
            f"this is a solution file, and its variable has {len(indices)} indices where `{given.name}` needs {wanted}"
        )
        raise table.error(message, *anchor)
    if given.kind is Kind.SET:
        rows = [row for row in rows if table.rows[row][columns.value]]  # an empty set has a row with no value
    if given.indices:
        return TableOffer(table, given, anchor, [cells(columns.value)], [[cells(column)] for column in indices])
    return TableOffer(table, given, anchor, [cells(column) for column in [*indices, columns.value]])
