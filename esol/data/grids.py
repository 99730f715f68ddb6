"""Tables whose rows and columns are both labelled by members: two-dimensional arrays, and relations as ticks."""

from collections.abc import Sequence

from esol.data.faults import show
from esol.data.header import body_rows, first_full_row
from esol.data.spelling import TRUTHS, as_int, header_key
from esol.data.table import Cells, Table
from esol.data.table_offer import TableOffer
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Signature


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
    names = [header_key(name) if name else None for name in axes]
    top = first_full_row(table)
    used = [column for column in range(table.width) if any(row[column] for row in table.rows[top:])]
    heads = {column: header_key(table.rows[top][column]) for column in used}
    named = [column for column in used if heads[column] in names]
    left = named[0] if named else used[0]
    columns = [column for column in used if column != left]
    if not columns or len(named) > 1 or any(heads[column] == header_key(signature.name) for column in columns):
        return None
    lists = signature.kind is Kind.SET and not is_relation
    if not is_relation and as_int(table.rows[top][left]) is not None:
        values = table.cells((row, column) for row in range(top, len(table.rows)) for column in used)
        return TableOffer(table, signature, (top, left), [values], row_length=len(used), members_in_cell=lists)

    below = range(top + 1, len(table.rows))
    notes = [column for column in columns if _holds_notes(table.column(column, below).texts, signature, is_relation)]
    columns = [column for column in columns if column not in notes]
    if not columns or (is_relation and not _are_tick_columns(table, top, left, columns)):
        return None
    table.check_widths(top)
    for column in notes:
        message = f"the column {show(table.rows[top][column])} holds no values of `{signature.name}`, so it is not used"
        warnings.append(table.warning(message, top, column))

    values = table.cells((row, column) for row in body_rows(table, top + 1, warnings) for column in columns)
    keys = [table.cells((row, left) for row, _ in values.spots), table.cells((top, at) for _, at in values.spots)]
    if heads[left] == names[1] != names[0]:
        keys.reverse()
    if is_relation:
        ticks = ticked(values)
        return TableOffer(
            table, signature, (top, left), [key.only(ticks) for key in keys], labels=list(zip(axes, keys))
        )
    return TableOffer(table, signature, (top, left), [values], [[key] for key in keys], members_in_cell=lists)


def _holds_notes(texts: Sequence[str], signature: Signature, is_relation: bool) -> bool:
    if signature.kind is Kind.INT:
        return bool(texts) and not any(text.lstrip("-−")[:1].isdecimal() for text in texts)
    if signature.kind is Kind.BOOL or is_relation:
        return any(texts) and not any(text.casefold() in TRUTHS for text in texts)
    return False


def _are_tick_columns(table: Table, top: int, left: int, columns: Sequence[int]) -> bool:
    """A list of pairs may hold nothing but 0 and 1 too, but it has a header for each column, and no gaps."""
    if len(columns) == 1 and table.rows[top][left]:
        return False
    labels = [row[left] for row in table.rows[top + 1 :]]
    ticks = [row[column] for row in table.rows[top + 1 :] for column in columns]
    return bool(ticks) and are_ticks(ticks) and (len(set(labels)) == len(labels) or not all(ticks))
