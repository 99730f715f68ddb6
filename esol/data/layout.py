"""Working out what a table holds, from its name and its headers."""

import re
from collections.abc import Mapping, Sequence

from esol.data.columns import Columns
from esol.data.faults import show, unknown_names
from esol.data.grids import grid_offer
from esol.data.header import ROWS_SEARCHED, body_rows, first_full_row, named_header
from esol.data.offer import Offer
from esol.data.spelling import TRUTHS, as_int, header_key, tidy
from esol.data.table import Table
from esol.data.table_offer import TableOffer
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Signature

NAME_HEADERS = {"name", "setting", "parameter", "key", "given", "option"}
USUAL_HEADERS = {"name", "id", "from", "to", "source", "target", "first", "second", "member", "value"}


def table_offers(
    tables: Sequence[Table], signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    """All that the tables of one file hold."""
    offers: dict[str, Offer] = {}
    unused = []
    for table in tables:
        subject = _subject(table, signatures)
        found = _offers(table, subject, signatures, warnings)
        if not found:
            unused.append(table)
        for name, offer in found.items():
            is_set = offer.signature.kind is Kind.SET and not offer.signature.indices
            if name in offers and not is_set:
                raise table.error(f"an earlier sheet gives `{name}` too", *offer.anchor)
            if name not in offers or offer.signature is subject:
                offers[name] = offer
    if not offers:
        table = max(tables, key=lambda table: len(table.rows))
        row = first_full_row(table)
        hint = f"name the columns, or the file, after the model's data: {', '.join(signatures) or 'it has none'}"
        raise table.error("no header here names a `given` of the model", row, table.filled(row)[0], hint)
    warnings += [table.warning("nothing in this sheet names a `given`, so it is not used", 0, 0) for table in unused]
    return offers


def _subject(table: Table, signatures: Mapping[str, Signature]) -> Signature | None:
    """The `given` that the table is named after, also as `cast (2)` or `cast-2024`."""
    for title in map(tidy, table.titles):
        if title in signatures:
            return signatures[title]
        for key in (header_key(title), header_key(title).rstrip("0123456789")):
            for name, signature in signatures.items():
                if header_key(name) == key:
                    return signature
    return None


def _offers(
    table: Table, subject: Signature | None, signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, TableOffer]:
    if subject and (grid := grid_offer(table, subject, warnings)):
        return {subject.name: grid}
    lone = {header_key(name): signature for name, signature in signatures.items() if not signature.indices}
    top = range(min(ROWS_SEARCHED, len(table.rows)))
    settings = [row for row in top if _is_setting(table, row, lone)]
    known = {header_key(name or "") for each in signatures.values() for name in (each.name, *each.indices)} - {""}
    header = named_header(table, known, settings)

    for row in top[: None if header is None else header + 1]:
        keys = [header_key(text) for text in table.rows[row] if text]
        if keys[0] in NAME_HEADERS and keys[1:2] == ["value"] and "value" not in known and subject is None:
            return _settings(table, range(row + 1, len(table.rows)), signatures, warnings)
    if header is None and subject is None:
        return _settings(table, range(settings[0], len(table.rows)), signatures, warnings) if settings else {}

    first = first_full_row(table) if header is None else header
    if header is not None or _is_header(table, first, warnings):
        header, first = first, first + 1
        table.check_widths(header)
    offers = _settings(table, [row for row in settings if row < first], signatures, warnings)
    return offers | Columns(table, header, body_rows(table, first, warnings), signatures, subject).offers(warnings)


def _is_header(table: Table, row: int, warnings: list[EsolWarning]) -> bool:
    """Whether a first row that names nothing of the model's is a header all the same."""
    texts = [text for text in table.rows[row] if text]
    below = {text for cells in table.rows[row + 1 :] for text in cells if text}
    if any(text in below or re.fullmatch(r"[-+]?[\d.,]+", text) for text in texts):
        return False
    if not USUAL_HEADERS.intersection(map(header_key, texts)) and not any(map(str.isdecimal, below)):
        message = f"{show(texts[0])} is read as a header; if it is data, add a header above it"
        warnings.append(table.warning(message, row, table.filled(row)[0]))
    return True


def _is_setting(table: Table, row: int, lone: Mapping[str, Signature]) -> bool:
    """Whether the row is the name of a lone integer or bool, and then such a value."""
    texts = [text for text in table.rows[row] if text]
    signature = lone.get(header_key(texts[0])) if len(texts) > 1 else None
    if signature is None or signature.kind is Kind.SET:
        return False
    return as_int(texts[1]) is not None or texts[1][-1].isdecimal() or texts[1].casefold() in TRUTHS


def _settings(
    table: Table, rows: Sequence[int], signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, TableOffer]:
    """Rows that each hold a name and then its value."""
    offers: dict[str, TableOffer] = {}
    lone = {name: signature for name, signature in signatures.items() if not signature.indices}
    by_key = {header_key(name): signature for name, signature in lone.items()}
    unknown = []
    for row in rows:
        at = table.filled(row)[0]
        text = table.rows[row][at]
        signature = lone.get(text) or by_key.get(header_key(text))
        if signature is None:
            unknown.append((row, at))
        elif signature.name in offers:
            raise table.error(f"`{signature.name}` is given twice", row, at)
        elif at + 1 == table.width:
            raise table.error(f"`{signature.name}` has no value", row, at)
        else:
            value, lists = table.cells([(row, at + 1)]), signature.kind is Kind.SET
            offers[signature.name] = TableOffer(table, signature, (row, at), [value], members_in_cell=lists)
    messages = unknown_names(table.cells(unknown).texts, lone, "lone `given`")
    warnings += [table.warning(message, *spot) for spot, message in zip(unknown, messages)]
    return offers
