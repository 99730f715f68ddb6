"""Tables whose rows and columns are both labelled by members: two-dimensional arrays, and relations as ticks."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from esol.data.faults import Misfit, show
from esol.data.lookup import Lookup
from esol.data.offer import Offer, Request, Sighting
from esol.data.tables.header import TOTALS, body_rows, first_full_row, rows_that_count
from esol.data.tables.table import Cells, Table
from esol.data.tables.table_offer import TableOffer
from esol.data.text.headings import Headings, header_key
from esol.data.text.notation import spells
from esol.data.text.spelling import TRUTHS, are_ticks
from esol.errors import EsolWarning
from esol.model.data_interface import Kind, Signature
from esol.model.origins import Origin
from esol.values import Value


def ticked(cells: Cells) -> list[int]:
    return [entry for entry, text in enumerate(cells.texts) if TRUTHS.get(text.casefold())]


@dataclass
class GridOffer(Offer):
    """Which columns belong to a grid is known only once the set that labels them is."""

    table: Table
    signature: Signature
    anchor: tuple[int, int]
    rows: Sequence[int]
    keys: Sequence[Sequence[int]]  # the columns that label the rows, for each index but the one that runs across
    labels: dict[int, str]  # of each column
    optional: Collection[int] = ()  # columns that are left out, with a warning, unless their labels are members
    notes: Collection[int] = ()  # those of them that do not look like values, so their labels make no members
    beside: Collection[int] = ()  # those of the notes that other arrays read
    is_transposed: bool = False  # the first index runs across
    gathers: bool = False  # the columns are no index, and together list the members of a set
    other_labels: dict[int, str] = field(default_factory=dict)  # `Week 1` may be the member 1, or a name

    def read(self, request: Request) -> tuple[list[Value], Origin]:
        axes = request.parts if self.signature.is_relation else request.indices
        across, columns = axes[0 if self.is_transposed else -1], []
        fits, other_fits = (any(self._are_members(labels, across)) for labels in (self.labels, self.other_labels))
        if other_fits and not fits:
            self.labels = self.other_labels
        for column, is_member in zip(self.labels, self._are_members(self.labels, across)):
            if self.gathers or is_member or column not in self.optional:
                columns.append(column)
            elif column not in self.beside:
                head, name = show(self.table.head(column)), self.signature.name
                message = f"the column {head} holds no values of `{name}`, so it is not used"
                request.warnings.append(self.table.warning(message, self.anchor[0], column))
                self.table.questioned.add(column)
        if self.signature.is_relation:
            self._check_ticks(columns or list(self.labels))
        return self._offer(columns or list(self.labels)).read(request)

    def sightings(self, set_name: str) -> list[Sighting]:
        return self._offer([column for column in self.labels if column not in self.notes]).sightings(set_name)

    def columns(self) -> list[int]:
        return [*self.labels, *(column for key in self.keys for column in key)]

    def _are_members(self, labels: dict[int, str], across: Lookup | None) -> Iterator[bool]:
        notation = self.table.notation_of(list(labels.values()))
        for label in labels.values():
            try:
                yield across is not None and across.position_of_label(label, notation) is not None
            except Misfit:
                yield True  # it is ambiguous, which the reading will say at its cell

    def _check_ticks(self, columns: Sequence[int]) -> None:
        cells = self.table.block(self.rows, columns)
        if not are_ticks(set(cells.texts)):
            entry = next(entry for entry, text in enumerate(cells.texts) if not are_ticks([text]))
            message = f"expected a tick or a blank for `{self.signature.name}`, but found {show(cells.texts[entry])}"
            hint = (
                'write x, or read the codes with an array that has a default, as in `code[Staff, Day]: Code = "none"`'
            )
            raise self.table.error(message, *cells.spot(entry), hint)

    def _offer(self, columns: list[int]) -> TableOffer:
        table, signature, count = self.table, self.signature, len(self.rows)
        values = table.block(self.rows, columns)
        keys = [[table.column(column, values.rows) for column in key] for key in self.keys]
        if not self.gathers:
            table.block([self.anchor[0]], columns)  # a header may be a formula that failed
            labels = [self.labels[column] for column in columns] * count
            keys.append([Cells(labels, [self.anchor[0]] * len(labels), values.columns)])
        if self.is_transposed:
            keys.reverse()
        if not signature.is_relation:
            is_set = signature.kind is Kind.SET
            return TableOffer(
                table, signature, self.anchor, [values], keys, members_in_cell=is_set, gathers=self.gathers
            )
        ticks = ticked(values)
        pairs = [key[0].only(ticks) for key in keys]
        seen = [(part.set_name, key[0]) for part, key in zip(signature.parts, keys)]
        return TableOffer(table, signature, self.anchor, pairs, labels=seen, also_used=columns)


def grid_offers(table: Table, given: Signature, headings: Headings, warnings: list[EsolWarning]) -> dict[str, Offer]:
    """The table as a grid of the `given` that it is named after, and the arrays beside it; or nothing."""
    axes = [part.set_name for part in given.parts] if given.is_relation else list(given.indices)
    top = first_full_row(table) if table.stated_header is None else table.stated_header
    heads, below = table.rows[top], range(top + 1, len(table.rows))
    used = [column for column in range(table.width) if any(row[column] for row in table.rows[top:])]
    named = [column for column in used if any(headings.fit_of_key(heads[column], axis) for axis in axes)]
    if len(axes) != 2 or len(named) > 1 or len(used) < 2:
        return {}
    left = named[0] if named else used[0]
    columns = [column for column in used if column != left]
    numbered = {column: label for column in columns if (label := headings.label_in(heads[column], given))}
    is_numbered = bool(numbered and given.indices) and (len(numbered) < len(columns) or axes[1] is None)
    if is_numbered or any(headings.fit(heads[column], given) for column in columns if column not in numbered):
        return {}
    if given.indices and spells(given.word or "int", heads[left]) and table.stated_header is None:
        values, lists = table.block(range(top, len(table.rows)), used), given.kind is Kind.SET
        bare = TableOffer(table, given, (top, left), [values], row_length=len(used), members_in_cell=lists)
        return {given.name: bare}

    is_transposed = axes[0] != axes[1] and bool(headings.fit_of_key(heads[left], axes[1]))
    down = axes[is_transposed]
    beside = {
        at: array for at in columns for array in headings.named_by(heads[at]) if down and array.indices == (down,)
    }
    notes = {*beside, *(column for column in columns if _holds_notes(heads[column], table.texts(column, below), given))}
    if not (_is_grid_of_ticks(table, top, left, columns, notes) if given.is_relation else len(notes) < len(columns)):
        return {}
    table.check_widths(top)
    table.header = top
    table.sets.add(down)
    rows = rows_that_count(table, body_rows(table, top + 1, warnings), [left])
    labels = {column: heads[column] for column in columns}
    grid = GridOffer(table, given, (top, left), rows, [[left]], labels, notes, notes, beside, is_transposed)
    grid.other_labels = numbered if len(numbered) == len(columns) else {}
    offers: dict[str, Offer] = {given.name: grid}
    for column, array in beside.items():
        cells, keys, lists = table.column(column, rows), table.column(left, rows), array.kind is Kind.SET
        offers[array.name] = TableOffer(table, array, (top, column), [cells], [[keys]], members_in_cell=lists)
    return offers


def _holds_notes(head: str, texts: Sequence[str], given: Signature) -> bool:
    if header_key(head) in TOTALS:
        return True
    if given.kind is Kind.BOOL or given.is_relation:
        return any(texts) and not any(text.casefold() in TRUTHS for text in texts)
    if given.kind is Kind.ELEMENT and (word := given.word):
        is_blank = not any(texts) and given.has_default
        return bool(texts) and not is_blank and not any(text[:1].isdecimal() or spells(word, text) for text in texts)
    return False


def _is_grid_of_ticks(table: Table, top: int, left: int, columns: Sequence[int], notes: Collection[int]) -> bool:
    """A list of pairs may hold nothing but 0 and 1 too, but it has a header for each column, and no gaps."""
    below = range(top + 1, len(table.rows))
    labels = table.texts(left, below)
    is_keyed = len(set(labels)) == len(labels)
    if len(columns) > 1 and is_keyed and not any(all(table.texts(column, below)) for column in columns):
        return True  # gaps in every column, so a cell that is no tick is a fault of the grid
    columns = [column for column in columns if column not in notes]
    if len(columns) == 1 and table.rows[top][left]:
        return False
    ticks = [text for column in columns for text in table.texts(column, below)]
    if not are_ticks(ticks):
        marks = sum(text.casefold() in TRUTHS and not text.isdecimal() for text in ticks)
        return is_keyed and 2 * marks > sum(map(bool, ticks))
    return bool(ticks) and (is_keyed or not all(ticks) or not any(map(str.isdecimal, ticks)))
