"""Names, numbers and dates as people write them. The words are English whatever the locale, as all esol's are."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from esol.values import PLACES, Value, parse_iso_date
from esol.words import element_text

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LEAST_GROUPED = 10_000  # a smaller integer may be a year
_LONGEST_ABBREVIATION = 3


def words_of(identifier: str) -> str:
    """`minutes_late` is "Minutes late", and `OnDuty` is "On duty". A short name such as `x` stays as it is."""
    if len(identifier) < 3:
        return identifier
    spaced = re.sub(r"(?<=[a-z])[A-Z](?=[a-z])", lambda found: f" {found[0].lower()}", identifier).replace("_", " ")
    return spaced[0].upper() + spaced[1:]


def as_date(value: Value) -> date | None:
    """A name that spells a date counts as one."""
    return value if isinstance(value, date) else parse_iso_date(value) if isinstance(value, str) else None


def date_text(day: date, *, with_year: bool = True) -> str:
    return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}" + f" {day.year}" * with_year


def is_weekend(value: Value) -> bool:
    if day := as_date(value):
        return day.isoweekday() >= 6
    return isinstance(value, str) and value.lower() in ("sat", "saturday", "sun", "sunday")


def label_text(value: Value, *, with_year: bool = True) -> str:
    """A value that stands for something, so a number has no commas."""
    if value is None:
        return "undefined"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if day := as_date(value):
        return date_text(day, with_year=with_year)
    if isinstance(value, tuple):
        return f"({', '.join(map(label_text, value))})"
    if isinstance(value, list | frozenset):
        return f"[{', '.join(map(label_text, value if isinstance(value, list) else sorted(value)))}]"
    return element_text(value)


def places_for(numbers: Iterable[Value], scale: int = 1) -> int:
    """The decimal places that a column needs. A type that has hundredths shows both or neither, as money does."""
    decimals = {number.normalize() for number in numbers if isinstance(number, Decimal) and number}
    needed = max((-int(number.as_tuple().exponent) for number in decimals), default=0)
    if needed > PLACES and 10**needed % scale:  # a quotient that never ends keeps two figures of the smallest
        return max(2, 1 - min(number.adjusted() for number in decimals))
    return 2 if needed == 1 and scale % 100 == 0 else max(needed, 0)


def quantity_text(number: int | Decimal | None, places: int | None = None) -> str:
    if number is None:
        return "undefined"
    return f"{Decimal(number):,.{places_for([number]) if places is None else places}f}"


def quantity_texts(numbers: Sequence[Value], scale: int = 1) -> list[str]:
    """Numbers of one column, written alike."""
    if scale == 1 and all(number is None or abs(number) < _LEAST_GROUPED for number in numbers):
        return ["undefined" if number is None else str(number) for number in numbers]
    places = places_for(numbers, scale)
    return [quantity_text(number, places) for number in numbers]


def abbreviations(texts: Sequence[str]) -> list[str] | None:
    """The shortest beginnings that tell the texts apart, if they are short."""
    for length in range(1, _LONGEST_ABBREVIATION + 1):
        short = [text[:length].capitalize() for text in texts]
        if len(set(short)) == len(texts):
            return short
    return None
