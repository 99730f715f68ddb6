"""Tables whose rows and columns are both labelled by members: two-dimensional arrays, and relations as ticks."""

from collections.abc import Sequence

from esol.data.header import body_rows, first_full_row
from esol.data.interface import Kind, Signature
from esol.data.spelling import TRUTHS, as_int, header_key
from esol.data.table import Cells, Table
from esol.data.table_offer import TableOffer
from esol.errors import EsolWarning


def are_ticks(texts: Sequence[str]) -> bool:
    return all(not text or text.casefold() in TRUTHS for text in texts)


def ticked(cells: Cells) -> list[int]:
    return [entry for entry, text in enumerate(cells.texts) if TRUTHS.get(text.casefold())]


def grid_offer(table: Table, signature: Signature, warnings: list[EsolWarning]) -> TableOffer | None:
    """The table as a grid of the `given` that it is named after, unless it is laid out as columns."""
    is_relation = not signature.indices and len(signature.parts) == 2
    if not is_relation and len(signature.indices) != 2:
        return None
    axes = [part.set_name for part in signature.parts] if is_relation else list(signature.indices)
    top = first_full_row(table)
    used = [column for column in range(table.width) if any(row[column] for row in table.rows[top:])]
    left, *columns = used
    corner, *heads = (header_key(table.rows[top][column]) for column in used)
    names = [header_key(name or "") for name in axes]
    if not columns or set(filter(None, [header_key(signature.name), *names])) & set(heads):
        return None
    if corner == header_key(signature.name) and not any(names) and len(columns) == 2 and as_int(heads[0]) is None:
        return None
    if is_relation:
        body = [row[column] for row in table.rows[top + 1 :] for column in columns]
        if not are_ticks(body) or (len(columns) == 1 and table.rows[top][left]):
            return None
    elif as_int(table.rows[top][left]) is not None:
        values = table.cells((row, column) for row in range(top, len(table.rows)) for column in used)
        lists = signature.kind is Kind.SET
        return TableOffer(table, signature, (top, left), [values], row_length=len(used), members_in_cell=lists)

    table.check_widths(top)
    rows = body_rows(table, top + 1, warnings)
    values = table.cells((row, column) for row in rows for column in columns)
    keys = [table.cells((row, left) for row, _ in values.spots), table.cells((top, at) for _, at in values.spots)]
    if corner and corner == names[1] != names[0]:
        keys.reverse()
    if is_relation:
        pairs = [key.only(ticked(values)) for key in keys]
        return TableOffer(table, signature, (top, left), pairs, labels=list(zip(axes, keys)))
    lists = signature.kind is Kind.SET
    return TableOffer(table, signature, (top, left), [values], [[key] for key in keys], members_in_cell=lists)
