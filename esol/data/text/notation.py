"""How one column writes its numbers and dates. Its other cells settle what a single cell leaves open."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from esol.data.faults import Misfit, show
from esol.data.options import current_options
from esol.data.text.dates import has_time_of_day, is_date, is_time, orders_shown, parse_date, parse_time
from esol.data.text.numbers import is_number, parse_int, parse_number, rounded, thousands_marks_shown
from esol.model.data_interface import TypeWord
from esol.values import PLACES, Value, parse_iso_date

_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,12}(?:\.[0-9]{1,6})?")  # the common case, which needs no rounding


class Notation:
    """`texts` gives the cells, and is called only if one of them is ambiguous. `table` is the notation of all columns.

    `usual_thousands_mark` is the one that goes with the file's separator.
    """

    def __init__(
        self,
        texts: Callable[[], Iterable[str]] = tuple,
        table: "Notation | None" = None,
        usual_thousands_mark: str = ",",
    ) -> None:
        self._texts, self._table = texts, table
        self._usual: str = table._usual if table else usual_thousands_mark
        self.order: str | None = None  # of day and month, where something outside the cells settles it
        self.remarks: dict[str, tuple[str, str]] = {}  # for each kind of doubt, the first text and a warning about it

    def read(self, word: TypeWord, text: str) -> Value:
        return {"int": self.integer, "decimal": self.decimal, "date": self.calendar_date, "time": self.time}[word](text)

    def integer(self, text: str) -> int:
        return parse_int(text, self.thousands_mark)

    def decimal(self, text: str) -> Decimal:
        if _PLAIN_DECIMAL.fullmatch(text) and (text[-4:-3] != "." or self._thousands_mark_of_decimals == ","):
            return Decimal(text)
        return self.rounded(parse_number(text, lambda: self._thousands_mark_of_decimals), text)

    def rounded(self, number: Decimal, text: str) -> Decimal:
        short = rounded(number)
        if short != number:
            message = f"numbers with more than {PLACES} decimal places are rounded, so {text} is read as"
            self.remarks.setdefault("rounded", (text, f"{message} {short.normalize():f}"))
        return short

    def calendar_date(self, text: str) -> date:
        if iso := parse_iso_date(text):
            return iso
        found = parse_date(text, self._order)
        if has_time_of_day(text):
            self.remarks.setdefault("timed", (text, f"a date has no time of day, so {show(text)} is read as {found}"))
        return found

    def time(self, text: str) -> int:
        """A bare number is minutes, unless it stands among clock times or has a leading zero, as 0730 does."""
        if not text.isdecimal() or (text.strip("0") and (text[0] == "0" or self._has_clock_times)):
            return parse_time(text)
        if minutes := parse_int(text):
            message = f"a time with no colon is a number of minutes, so {text} is read as {minutes // 60:02}:"
            self.remarks.setdefault("minutes", (text, f"{message}{minutes % 60:02}"))
        return minutes

    def thousands_mark(self) -> str:
        """For integers: the mark that other numbers show, or else the usual one if none doubts it, or else ""."""
        if self._marks_shown:
            return _only(self._marks_shown) or ""
        return self._table.thousands_mark() if self._table else "" if self._doubts_usual_mark else self._usual

    @cached_property
    def _thousands_mark_of_decimals(self) -> str:
        """A decimal can be read both ways, so the separator settles only that its usual decimal mark is one.

        Other columns are weak evidence: 1.10 may be a room, and 1,2 a list. They cannot overrule the separator.
        """
        if self._marks_shown:
            return _only(self._marks_shown) or ""
        elsewhere = self._table._marks_firmly_shown if self._table else set()
        return _only(elsewhere if self._has_usual_mark else elsewhere | {self._usual}) or ""

    def _order(self, mark: str) -> str | None:
        chosen = current_options().dates or self.order
        if chosen and mark != ".":
            return chosen
        shown = self._orders_shown or (self._table._orders_shown if self._table else set())
        if len(self._orders_shown) > 1:
            return chosen or self._first_order
        return _only(shown) or chosen or ("dmy" if mark == "." else None)  # no country puts the month first with points

    @cached_property
    def _marks_shown(self) -> set[str]:
        return thousands_marks_shown(self._texts())

    @cached_property
    def _marks_firmly_shown(self) -> set[str]:
        return thousands_marks_shown(text for text in self._texts() if text[-2:-1] != ",")

    @cached_property
    def _has_usual_mark(self) -> bool:
        return any(self._usual in text and is_number(text) for text in self._texts())

    @cached_property
    def _doubts_usual_mark(self) -> bool:
        """Whether a cell has the other mark before three zeros: 12.000 is a whole number either way."""
        ending = ".000" if self._usual == "," else ",000"
        return any(text.endswith(ending) and text[:-4].lstrip("-+").isdecimal() for text in self._texts())

    @cached_property
    def _orders_shown(self) -> set[str]:
        return orders_shown(self._texts())

    @cached_property
    def _first_order(self) -> str | None:
        """In a column that has both orders, the first one counts, so that a cell with the other is refused."""
        return next(filter(None, (_only(orders_shown([text])) for text in self._texts())), None)

    @cached_property
    def _has_clock_times(self) -> bool:
        return any(map(is_time, self._texts()))


def _only(choices: set[str]) -> str | None:
    return next(iter(choices)) if len(choices) == 1 else None


def spells(word: TypeWord, text: str) -> bool:
    """Whether the text is a value of the type, whichever way an ambiguous one is read."""
    if word == "date":
        return is_date(text)
    return text.isdecimal() or (is_time(text) if word == "time" else is_number(text))


def attempt(read: Callable[[Any], Value], value: Any) -> Value:
    """What `read` makes of a value, or None if that does not fit."""
    try:
        return read(value)
    except Misfit:
        return None
