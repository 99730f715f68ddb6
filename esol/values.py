"""Plain values, as data files, the model layer and solutions hold them."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

Element: TypeAlias = "int | str | tuple[Element, ...]"

# A constant set: its members in order, each once. Integers go by value, names by where they were first declared
# or read, tuples part by part. A run of integers may be a `range` (step 1), so that 10^9 of them cost nothing.
Members: TypeAlias = Sequence[Element]

# An element, a bool, or a set: `Members` in data, a `frozenset` in an assignment.
Value: TypeAlias = Any

LARGEST = 2**62  # no value of a model may pass this in size
PLACES = 6  # the decimal places of data and of square roots
_MOST_DIGITS = len(str(LARGEST))

_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_CLOCK = re.compile(r"([0-9]{1,9})(?::([0-5][0-9])(?::00)?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)


def element_key(element: "Element | Decimal | date") -> str:
    """An element as the key of a JSON object: `3`, `Ann`, `(3, Ann)`."""
    if isinstance(element, tuple):
        return f"({', '.join(map(element_key, element))})"
    return f"{element:f}" if isinstance(element, Decimal) else str(element)


def json_value(value: Value, exact: bool = False) -> Value:
    """A decimal as a JSON number and a date as ISO text, through tuples and lists.

    With `exact`, a decimal is left as it is if a float would change its digits. A third has no last digit to keep.
    """
    if isinstance(value, tuple | list):
        return [json_value(item, exact) for item in value]
    if isinstance(value, Decimal):
        if value == int(value):
            return int(value)
        is_kept = exact and len(value.as_tuple().digits) <= _MOST_DIGITS and Decimal(repr(float(value))) != value
        return value if is_kept else float(value)
    return value.isoformat() if isinstance(value, date) else value


def parse_iso_date(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if _ISO_DATE.fullmatch(text) else None
    except ValueError:
        return None


def parse_clock(text: str) -> int | None:
    """The minutes from midnight of `07:30`, `07:30:00`, `37:30`, `7:30 pm` or `7pm`."""
    found = _CLOCK.fullmatch(text)
    if not found or not (found[2] or found[3]):
        return None
    hours, minutes = int(found[1]), int(found[2] or 0)
    if not found[3]:
        return 60 * hours + minutes
    return 60 * (hours % 12 + 12 * (found[3].lower() == "p")) + minutes if 1 <= hours <= 12 else None


def clock_text(minutes: int) -> str:
    return f"{'-' * (minutes < 0)}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"


def index_of(indices: Sequence[Members], cell: int) -> tuple[Element, ...]:
    """The member of each index set that a cell stands at. The last index varies fastest."""
    index = []
    for members in reversed(indices):
        cell, position = divmod(cell, len(members))
        index.append(members[position])
    return tuple(reversed(index))
