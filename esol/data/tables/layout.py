"""Working out what a table holds, from its name and its headers."""

import re
from collections.abc import Mapping, Sequence

from esol.data.faults import show, unknown_names
from esol.data.offer import Offer
from esol.data.options import current_options
from esol.data.tables.columns import Columns
from esol.data.tables.grids import grid_offers
from esol.data.tables.header import ROWS_SEARCHED, body_rows, first_full_row, named_header
from esol.data.tables.plans import plan_offers, solution_columns
from esol.data.tables.table import Table
from esol.data.tables.table_offer import TableOffer
from esol.data.text.dates import is_date, is_time
from esol.data.text.headings import Headings, header_key, letters
from esol.data.text.notation import spells
from esol.data.text.numbers import is_number
from esol.data.text.spelling import TRUTHS, tidy
from esol.errors import EsolError, EsolWarning
from esol.model.data_interface import Kind, Signature

NAME_HEADERS = {"name", "setting", "parameter", "key", "given", "option"}
USUAL_HEADERS = {"name", "id", "from", "to", "source", "target", "first", "second", "member", "value", "who", "when"}


def table_offers(
    tables: Sequence[Table], signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    """All that the tables of one file hold. A hidden sheet gives only what no other does."""
    offers: dict[str, Offer] = {}
    unused = []
    for table in sorted(tables, key=lambda table: table.is_hidden):
        headings = Headings(signatures, table.all_titles)
        subject = _subject(table, headings)
        try:
            found = _offers(table, subject, headings, warnings) or _set_in_the_plural(table, headings, warnings)
        except EsolError:
            if not table.is_hidden or (subject and subject.name not in offers):
                raise
            found = {}
        if table.is_hidden:
            found = {name: offer for name, offer in found.items() if name not in offers}
        table.claimed.update(column for offer in found.values() for column in offer.columns())
        if found:
            warnings += table.cautions()
        elif not table.is_hidden:
            unused.append(table)
        for name, offer in found.items():
            offer.is_from_a_table, offer.is_the_subject = True, offer.signature is subject
            if name not in offers or _replaces(offer, offers[name], table):
                offers[name] = offer
    for table in unused:
        table.header = first_full_row(table)
    if not offers and not any(
        table.goes_by(given.table) for table in tables for given in signatures.values() if given.table
    ):
        table = max(tables, key=lambda table: len(table.rows))
        row = first_full_row(table)
        wanted = ", ".join(show(given.header) if given.header else name for name, given in signatures.items())
        hint = f"name the columns, or the file, after the model's data: {wanted or 'it has none'}"
        raise table.error("no header here names a `given` of the model", row, table.filled(row)[0], hint)
    for table in unused:
        what = "frame" if table.kind == "python" else "sheet"
        warnings.append(table.warning(f"nothing in this {what} names a `given`, so it is not used", 0, 0))
    return offers


def with_decimal_commas(table: Table, signatures: Mapping[str, Signature]) -> Table:
    """A file of one column has no separator, so the commas of its decimals look like one."""
    if not table.splits_at_commas or table.width != 2:
        return table
    headings = Headings(signatures, table.all_titles)
    has_header = not is_number(table.rows[0][0])
    if has_header:
        givens = headings.named_by(table.rows[0][0]) if table.lengths[0] == 1 else []
    else:
        givens = [given for given in [_subject(table, headings)] if given and not any(given.indices)]
    # With no header, the first column may be the indices of the second.
    firsts = {row[0] for row in table.rows}
    is_keyed = not has_header and len(firsts) > 1 and firsts == {str(row + 1) for row in range(len(table.rows))}
    if is_keyed or not any(given.word == "decimal" and len(given.indices) < 2 for given in givens):
        return table
    return table.unsplit() if all(is_number(",".join(filter(None, row))) for row in table.rows[has_header:]) else table


def _replaces(offer: Offer, earlier: Offer, table: Table) -> bool:
    """Two sheets may both list a set, as its keys. The one that is named after it counts, or else the first."""
    if offer.is_guess or earlier.is_guess:
        return not offer.is_guess
    if not offer.signature.is_lone_set:
        what = "frame" if table.kind == "python" else "sheet"
        hint = f'say which one to read with `from "{what}", "header"`'
        column = next(iter(offer.columns()), 0)
        raise table.error(f"an earlier {what} gives `{offer.signature.name}` too", table.header or 0, column, hint)
    return offer.is_the_subject


def _subject(table: Table, headings: Headings) -> Signature | None:
    """The `given` that the table is named after, also as `cast (2)` or `cast-2024`, or whose `from` names it alone."""
    has_title = len(table.filled(0)) == 1 < table.width
    top = [text for row in table.rows[has_title:ROWS_SEARCHED] for text in row]
    for given in headings.givens:
        is_named = given.header and not given.table and table.goes_by(given.header)
        if is_named and not any(headings.fit(text, given) for text in top):
            return given
    plain = {given.name: given for given in headings.givens if given.header is None}
    for title in map(tidy, table.titles):
        if title in plain:
            return plain[title]
        for key in (letters(title), header_key(title), header_key(title).rstrip("0123456789")):
            for name, given in plain.items():
                if letters(name) == key:
                    return given
    return None


def _offers(
    table: Table, subject: Signature | None, headings: Headings, warnings: list[EsolWarning]
) -> dict[str, Offer]:
    plan = solution_columns(table, rows=1)
    if plan and plan.is_all(table) and not headings.knows("variable") and not headings.knows("value"):
        return plan_offers(table, plan, subject, headings.signatures)
    if subject and (grid := grid_offers(table, subject, headings, warnings)):
        return grid
    top = range(min(ROWS_SEARCHED, len(table.rows)))
    settings = [row for row in top if _is_setting(table, row, headings)]
    arrays = [given for given in headings.givens if len(given.indices) > 0]

    def is_known(text: str) -> bool:
        return headings.knows(text) or any(headings.label_in(text, array) for array in arrays)

    header = named_header(table, is_known, settings)
    if table.stated_header is not None and (header is not None or subject):
        header = table.stated_header
    for row in top[: None if header is None else header + 1] if subject is None and not headings.knows("value") else ():
        keys = {at: header_key(table.rows[row][at]) for at in table.filled(row)}
        names, values = ([at for at, key in keys.items() if key in heads] for heads in (NAME_HEADERS, ["value"]))
        is_plain = [*names[:1], *values[:1]] == list(keys)[:2]  # other columns may hold arrays over the names
        if names and values and (is_plain or not any(map(is_known, table.rows[row]))):
            return _settings(table, range(row + 1, len(table.rows)), headings, warnings, (names[0], values[0]))
    if header is None and subject is None:
        return _settings(table, range(settings[0], len(table.rows)), headings, warnings) if settings else {}

    first = first_full_row(table) if header is None else header
    if header is not None or _is_header(table, first, warnings):
        table.header, first = first, first + 1
        table.check_widths(table.header)
    offers = _settings(table, [row for row in settings if row < first], headings, warnings)
    return offers | Columns(table, body_rows(table, first, warnings), headings, subject).offers(warnings)


def _set_in_the_plural(table: Table, headings: Headings, warnings: list[EsolWarning]) -> dict[str, Offer]:
    """A table of one column called Days lists the set `Day`, unless another source does."""
    titles = set(map(header_key, table.titles))
    for given in headings.givens if table.width == 1 else ():
        if given.is_lone_set and not given.is_relation and given.header is None and letters(given.name) + "s" in titles:
            offers = _offers(table, given, headings, warnings)
            for offer in offers.values():
                offer.is_guess = True
            return offers
    return {}


def _is_header(table: Table, row: int, warnings: list[EsolWarning]) -> bool:
    """Whether a first row that names nothing of the model's is a header all the same."""
    texts = [text for text in table.rows[row] if text]
    below = {text for cells in table.rows[row + 1 :] for text in cells if text}
    if any(text in below or re.fullmatch(r"[-+]?[\d.,]+", text) or is_date(text) or is_time(text) for text in texts):
        return False
    has_values = any(text[:1].isdecimal() and (text.isdecimal() or is_date(text) or is_time(text)) for text in below)
    if not USUAL_HEADERS.intersection(map(header_key, texts)) and not has_values:
        message = f"{show(texts[0])} is read as a header; if it is data, add a header above it"
        warnings.append(table.warning(message, row, table.filled(row)[0]))
    return True


def _lone_given(text: str, headings: Headings) -> Signature | None:
    lone = [given for given in headings.givens if not given.indices and headings.fit(text, given)]
    return max(lone, key=lambda given: (given.name == text, headings.fit(text, given)), default=None)


def _is_setting(table: Table, row: int, headings: Headings) -> bool:
    """Whether the row is the name of a lone number, date, time or bool, and then such a value."""
    texts = [text for text in table.rows[row] if text]
    given = _lone_given(texts[0], headings) if len(texts) > 1 else None
    if given is None or given.kind is Kind.SET:
        return False
    is_numeric = spells(given.word or "int", texts[1]) or (texts[1][-1].isdecimal() and not headings.knows(texts[1]))
    return is_numeric or texts[1].casefold() in TRUTHS


def _settings(
    table: Table,
    rows: Sequence[int],
    headings: Headings,
    warnings: list[EsolWarning],
    columns: tuple[int, int] | None = None,
) -> dict[str, Offer]:
    """Rows that each hold a name and its value: in the `columns` that a header says, or else side by side."""
    offers: dict[str, Offer] = {}
    unknown, choice = [], current_options().duplicates
    for row in rows:
        first = table.filled(row)[0]
        at, value_at = columns if columns and table.rows[row][columns[0]] else (first, first + 1)
        given = _lone_given(table.rows[row][at], headings)
        if given is None:
            unknown.append((row, at))
        elif given.name in offers and choice is None:
            raise table.error(f"`{given.name}` is given twice", row, at)
        elif value_at == table.width:
            raise table.error(f"`{given.name}` has no value", row, at)
        elif given.name not in offers or choice == "last":
            _check_unquoted_comma(table, given, row, value_at, warnings)
            value, lists = table.column(value_at, [row]), given.kind is Kind.SET
            offers[given.name] = TableOffer(table, given, (row, at), [value], members_in_cell=lists, is_setting=True)
    lone = [given.name for given in headings.givens if not given.indices]
    messages = unknown_names([table.column(at, [row]).texts[0] for row, at in unknown], lone, "lone `given`")
    warnings += [table.warning(message, *spot) for spot, message in zip(unknown, messages)]
    return offers


def _check_unquoted_comma(table: Table, given: Signature, row: int, at: int, warnings: list[EsolWarning]) -> None:
    """In `rate,12,50` the value has spilt into a column that has no header."""
    value, rest = [*table.rows[row][at : at + 2], ""][:2]
    is_headed = any(cells[at + 1 : at + 2] != [""] and "value" in map(header_key, cells) for cells in table.rows[:row])
    if table.splits_at_commas and value[-1:].isdecimal() and rest[:1].isdecimal() and is_number(rest) and not is_headed:
        message = f"`{given.name}` is followed by {value} and then {rest}"
        remedy = "put quotes round a value that holds a comma"
        if given.word == "decimal":
            raise table.error(message, row, at, remedy)
        warnings.append(table.warning(f"{message}, and only the first is read; {remedy}", row, at))
