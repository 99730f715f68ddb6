"""Which column of a table holds what: by its header where that names something, and otherwise by its place and look."""

from collections.abc import Sequence
from itertools import islice

from esol.data.tables.doubts import ENDS
from esol.data.tables.table import Table
from esol.data.text.headings import Fit, Headings, header_key, letters
from esol.data.text.notation import spells
from esol.model.data_interface import Kind, Part, Signature, TypeWord

SECOND_PARTS = {"to", "second", "target", "destination"}
TIMESTAMPS = {"timestamp", "zeitstempel", "horodateur", "marcatemporal", "starttime", "completiontime"}  # of forms
CELLS_JUDGED = 20  # of a column, to tell which type it holds


class Claims:
    """`subject` is the `given` that the table is named after, and `rows` are those of its body."""

    def __init__(self, table: Table, rows: Sequence[int], headings: Headings, subject: Signature | None) -> None:
        self._table, self._rows, self._headings, self._subject = table, rows, headings, subject
        self.top = min(rows, default=0) if table.header is None else table.header
        self.heads = [table.head(at) for at in range(table.width)]
        self.column_of: dict[Signature, int] = {}
        self.passed_over: list[tuple[Signature, int]] = []  # columns that name an array less well than another does
        filled = [at for at in range(table.width) if self.heads[at] or any(table.rows[row][at] for row in rows)]
        self.named_by = {at: named for at in filled if (named := headings.named_by(self.heads[at]))}
        self.spreads = self._spread_columns(filled)
        self._claim_by_header()
        taken = {at for columns in self.spreads.values() for at in columns} | self.named_by.keys()
        # The columns that name nothing, in the order in which they stand in for one that is not named.
        self.spare = [at for at in filled if at not in taken and not headings.names_an_index(self.heads[at])]
        if any(word in self.heads[at].casefold() for at in self.spare for word in ("name", "mail")):
            self.spare.sort(key=lambda at: header_key(self.heads[at]) in TIMESTAMPS)

    def fit(self, given: Signature, at: int) -> Fit:
        return self._headings.fit(self.heads[at], given)

    def arrays_in(self, at: int) -> list[Signature]:
        return [given for given, column in self.column_of.items() if column == at and given.indices]

    def _spread_columns(self, filled: Sequence[int]) -> dict[Signature, dict[int, str]]:
        """The arrays whose last index runs across columns, as in Choice 1, Choice 2; and each column's label."""
        spreads = {}
        exact = {at for at, named in self.named_by.items() if self.fit(named[0], at) >= Fit.LETTERS}
        loose = [at for at in filled if at not in exact]
        for array in self._headings.givens:
            if not array.indices or any(array in self.named_by[at] for at in exact):
                continue
            labels = {at: label for at in loose if (label := self._headings.label_in(self.heads[at], array))}
            is_one_row = len(self._rows) == 1 and self.named(array.indices[0]) is None
            has_room = len(array.indices) > 1 or array.kind is Kind.SET or is_one_row
            if has_room and (len(labels) > 1 or (labels and labels.keys().isdisjoint(self.named_by))):
                spreads[array] = labels
        for at in {at for labels in spreads.values() for at in labels}:
            self.named_by.pop(at, None)
        return spreads

    def _claim_by_header(self) -> None:
        """Of two headers that name one `given`, the one that spells it better counts."""
        claims: dict[Signature, int] = {}
        found = [(given, at) for at in self.named_by for given in self.owners(at)]
        for given, at in sorted(found, key=lambda claim: -self.fit(*claim)):
            if given not in claims:
                claims[given] = at
            elif self.fit(given, at) == self.fit(given, claims[given]) and not self._may_head_two(given):
                hint = 'rename one of them, or name the one to read with `from "its header"`'
                raise self._table.error(f"a second column gives `{given.name}`", self.top, at, hint)
            elif given.indices:
                self.passed_over.append((given, at))
        self.column_of = dict(sorted(claims.items(), key=lambda claim: claim[1]))

    def _may_head_two(self, given: Signature) -> bool:
        """As a set does in `node, node, distance`."""
        tuples = ([*each.indices, *(part.set_name for part in each.parts)] for each in self._headings.givens)
        return any(names.count(given.name) > 1 for names in tuples)

    def owners(self, at: int) -> list[Signature]:
        """`team` may name both `Team` and `team[Staff]`; the other headers decide. With `from`, it serves both."""
        named = self.named_by[at]
        if len(named) < 2 or named[0].header is not None:
            return named
        others = self.heads[:at] + self.heads[at + 1 :]
        keys = {
            name
            for givens in self.named_by.values()
            for given in givens
            if given not in named
            for name in given.indices
        }

        def has_key(name: str | None) -> bool:
            return any(self._headings.fit_of_key(head, name) for head in others)

        def likelihood(given: Signature) -> tuple[bool, bool, bool, bool]:
            is_exact = given.name == self.heads[at]
            has_twin = letters(given.name) in map(header_key, others)
            is_keyed = bool(given.indices) and all(map(has_key, given.indices))
            # Without a default, an array that loses here is still offered, as a guess.
            is_keyed |= given.has_default and self._subject is not None and given.indices == (self._subject.name,)
            return is_exact and has_twin, is_keyed, given.name in keys, is_exact

        return [max(named, key=likelihood)]

    def named(self, name: str | None, besides: Sequence[int | None] = ()) -> int | None:
        """The column of keys that is headed by a set's name."""
        arrays = {at for given, at in self.column_of.items() if given.indices}
        free = [at for at in range(len(self.heads)) if at not in besides and at not in arrays]
        best = max(free, key=lambda at: self._headings.fit_of_key(self.heads[at], name), default=None)
        return best if best is not None and self._headings.fit_of_key(self.heads[best], name) else None

    def columns_for(self, parts: Sequence[Part]) -> list[int] | None:
        """A column for each part: the one that bears its set's name, or else the next spare one that could hold it."""
        found: list[int | None] = []
        for part in parts:
            found.append(self.named(part.set_name, found))
        spare = [at for at in self.spare if at not in found]
        if len(spare) < found.count(None):
            return None
        words = list(map(self._word_of, parts))
        for number, word in enumerate(words):
            if found[number] is None and (typed := self.of_type(spare, word)):
                spare.remove(typed[0])
                found[number] = typed[0]
        if len(parts) == 1 and found[0] is None:
            return [self.likeliest_key()]
        columns = [spare.pop(0) if at is None else at for at in found]
        if len({part.set_name for part in parts}) == 1 and not any(words):
            # `friend, person` are both people, and keep their order
            columns.sort(key=lambda at: (header_key(self.heads[at]) in SECOND_PARTS, at))
        for kind in ("date", "time"):  # a range starts before it ends, whichever column comes first
            numbers = [number for number, word in enumerate(words) if word == kind]
            in_order = sorted((columns[each] for each in numbers), key=lambda at: header_key(self.heads[at]) in ENDS)
            for number, at in zip(numbers, in_order):
                columns[number] = at
        return columns

    def likeliest_key(self) -> int:
        """The first spare column, or else one headed Name if the first has gaps, repeats or dates and that has none."""

        def could_be_key(at: int) -> bool:
            texts = self._table.texts(at, self._rows)
            return all(texts) and len(set(texts)) == len(texts) and not self.of_type([at], "date")

        names = [at for at in self.spare[1:] if header_key(self.heads[at]) in ("name", "fullname")]
        return names[0] if names and not could_be_key(self.spare[0]) and could_be_key(names[0]) else self.spare[0]

    def _word_of(self, part: Part) -> TypeWord | None:
        """The type of a part, if a column's look tells it. Integers look like too much else."""
        whole = self._headings.signatures.get(part.set_name or "")
        word = part.word or (whole.word if whole else None)
        return None if word == "int" else word

    def of_type(self, columns: Sequence[int], word: TypeWord | None) -> list[int]:
        """Those that mostly hold such values. A form's timestamp is the last choice for a date."""

        def holds(at: int, word: TypeWord) -> bool:
            texts = list(islice(filter(None, (self._table.rows[row][at] for row in self._rows)), CELLS_JUDGED))
            fitting = [text for text in texts if spells(word, text) and not (word == "time" and text.isdecimal())]
            return 2 * len(fitting) > len(texts)

        found = [at for at in columns if holds(at, word)] if word else []
        return sorted(found, key=lambda at: word == "date" and header_key(self.heads[at]) in TIMESTAMPS)

    def claim_for(self, subject: Signature) -> bool:
        """Find a column for the `given` that the table is named after, and say whether it had to be guessed."""
        whole = subject.parts[0].set_name if len(subject.parts) == 1 else None
        at = None if whole in subject.indices else self.named(whole)
        is_guessed = at is None and bool(self.spare)
        if is_guessed:
            typed = self.of_type(self.spare, subject.word)
            at = (typed or self.spare)[-1] if subject.indices else typed[0] if typed else self.likeliest_key()
            self.spare.remove(at)
        if at is not None:
            self.column_of = {given: other for given, other in self.column_of.items() if other != at} | {subject: at}
            if not subject.indices:
                self.heads[at] = subject.name
        return is_guessed
