"""Python and JSON values as numbers, bools and elements, and the order of elements."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import chain, compress, cycle
from operator import itemgetter
from typing import Any
from unicodedata import normalize

from esol.data.faults import Misfit, show
from esol.data.series import is_series, plain, series_members
from esol.data.text.dates import is_date, moment_text, parse_time
from esol.data.text.notation import Notation
from esol.data.text.numbers import USE_DECIMAL, as_int, within_range
from esol.data.text.spelling import folded
from esol.model.data_interface import TypeWord
from esol.model.names import add_names
from esol.values import Element, Members, Value

DEEPEST_TUPLE = 20
EXACT_FLOATS = 2**53
_DIGITS_OF_A_QUOTIENT = 40  # more than the 19 before the point and the 6 after it that can count


def to_typed(word: TypeWord, notation: Notation, value: Any) -> Value:
    """A decimal, date or time may also be given as text, in any spelling that a table takes."""
    if word == "int":
        return to_int(value)
    value = plain(value)
    if isinstance(value, str):
        return notation.read(word, value.strip())
    if word == "decimal":
        return notation.rounded(to_decimal(value), str(value))
    if word == "date" and isinstance(value, date):
        return value if type(value) is date else notation.calendar_date(moment_text(value))
    if word == "time" and isinstance(value, time | timedelta):
        return parse_time(moment_text(value))
    if word == "time" and type(value) in (int, float) and value % 1 == 0:
        return to_int(value)
    example = "2027-03-01" if word == "date" else "07:30"
    raise Misfit(f"expected a {word}, but found {show(value)}", f'write it as "{example}"')


def to_decimal(value: Any) -> Decimal:
    """A float is the shortest decimal that prints it."""
    if isinstance(value, Fraction):
        return Context(prec=_DIGITS_OF_A_QUOTIENT).divide(value.numerator, value.denominator)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise Misfit(f"expected a number, but found {show(value)}")
    return Decimal(repr(float(value)) if isinstance(value, float) else value)


def to_int(value: Any) -> int:
    if type(value) is int:
        return within_range(value)
    value = plain(value)
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        hint = "write the number without quotes" if isinstance(value, str) and as_int(value) is not None else ""
        raise Misfit(f"expected an integer, but found {show(value)}", hint)
    try:
        number, denominator = value.as_integer_ratio()
    except (ValueError, OverflowError):
        raise Misfit(f"expected an integer, but found {value}") from None
    if denominator != 1:
        raise Misfit(f"expected an integer, but found the fraction {value}", USE_DECIMAL)
    if abs(within_range(number)) > EXACT_FLOATS and isinstance(value, float):
        raise Misfit(f"{value} is too large to be exact with a point or an exponent", "write all its digits")
    return int(number)


def to_bool(value: Any) -> bool:
    value = plain(value)
    if not isinstance(value, int | float) or value not in (0, 1):
        raise Misfit(f"expected true or false, but found {show(value)}")
    return bool(value)


def to_element(value: Any, depth: int = 0) -> Element:
    value = plain(value)
    if isinstance(value, str):
        if not value.isprintable() and any("\ud800" <= letter <= "\udfff" for letter in value):
            raise Misfit(f"{show(value)} is not valid Unicode")
        return normalize("NFC", str.__str__(value))
    if isinstance(value, list | tuple) and len(value) > 1 and depth < DEEPEST_TUPLE:
        return tuple(each(lambda part: to_element(part, depth + 1), value))
    if isinstance(value, date | time | timedelta) and value == value:  # pandas' missing date is unequal to itself
        return moment_text(value)
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        raise Misfit(f"expected an integer, a name or a tuple, but found {show(value)}")
    return to_int(value)


def to_items(value: Any) -> Sequence[Any]:
    """The members of a set as they were listed. Python's sets have no order to keep, so they get a repeatable one."""
    value = series_members(value) if is_series(value) else plain(value)
    if isinstance(value, list | tuple | range):
        return value
    if isinstance(value, set | frozenset):
        try:
            return sorted(value)
        except TypeError:
            return sorted(value, key=repr)
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise Misfit(f"expected a list of members, but found {show(value)}")
    return list(value)


def each(convert: Callable[[Any], Any], values: Iterable[Any]) -> list[Any]:
    """Convert every value; a misfit learns its position."""
    converted: list[Any] = []
    try:
        for value in values:
            converted.append(convert(value))
    except Misfit as misfit:
        raise misfit.under(len(converted)) from None
    return converted


def plain_integers(texts: Sequence[str]) -> list[int] | None:
    """The common case of a column of nothing but digits, read without a Python call for each cell."""
    is_plain = all(map(str.isdecimal, texts)) and max(map(len, texts), default=0) < 19
    return list(map(int, texts)) if is_plain else None


def elements_of_texts(texts: Sequence[str], thousands_mark: Callable[[], str] = str) -> Sequence[Element]:
    """Integers if every text is one, and otherwise names. A leading zero or plus, as in 007, makes a name."""
    if (plain_numbers := plain_integers(texts)) is not None and not any(text[0] == "0" and text[1:] for text in texts):
        return plain_numbers
    numbers = []
    for text in texts:
        number = as_int(text, thousands_mark)
        if number is None or text[0] == "+" or (text[0] == "0" and text[1:2].isdecimal()):
            return texts if all(type(text) is str for text in texts) else list(map(str, texts))
        numbers.append(number)
    return numbers


def doubtful_name(elements: Sequence[Any], set_name: str) -> tuple[int, str] | None:
    """The position of a name that may be a slip of the hand, and a warning about it."""
    if not elements or not isinstance(elements[0], str):
        return None
    words = [position for position, name in enumerate(elements) if as_int(name) is None]
    if 0 < 2 * len(words) <= len(elements):
        word = show(elements[words[0]])
        return words[0], f"{word} is not an integer, so all the members of `{set_name}` are read as names"
    if all(name[:1].isalnum() and not name[:4].isdecimal() and is_date(name) for name in elements):
        message = f"the members of `{set_name}` are read as names, so they are not ordered by the calendar"
        return 0, f"{message}; to read them as dates, declare it as `set of date`"
    spellings: dict[str, str] = {}
    for position, name in enumerate(elements):
        if len(name) > 2 and (first := spellings.setdefault(folded(name).rstrip("."), name)) != name:
            return position, f"{show(first)} and {show(name)} are read as two members of `{set_name}`"
    return None


def rank(names: Mapping[str, int], element: Any) -> Any:
    """The key that orders elements."""
    if isinstance(element, tuple):
        return tuple([rank(names, part) for part in element])
    return names.get(element, len(names)) if isinstance(element, str) else element


def _names_in(elements: Iterable[Any]) -> Iterator[str]:
    for element in elements:
        if isinstance(element, str):
            yield element
        elif isinstance(element, tuple):
            yield from _names_in(element)


def ordered(sets: Sequence[Sequence[Any]], names: dict[str, int]) -> list[Members]:
    """Sets of elements of one type as `Members`. Names that are new take their ranks."""
    first: Any = next((elements[0] for elements in sets if elements), 0)
    has_names = any(True for _ in _names_in([first]))
    is_flat = isinstance(first, tuple) and not any(isinstance(part, tuple) for part in first)
    if has_names:
        members: Iterable[Any] = chain.from_iterable(sets)
        if is_flat:
            members = compress(chain.from_iterable(members), cycle([isinstance(part, str) for part in first]))
        add_names(names, members if is_flat or isinstance(first, str) else _names_in(members))
    if has_names and is_flat and len(sets) == 1:
        return [_ordered_relation(sets[0], names)]
    key = None if not has_names else names.__getitem__ if isinstance(first, str) else partial(rank, names)
    return [_ordered(elements, key) for elements in sets]


def _ordered_relation(tuples: Sequence[Any], names: Mapping[str, int]) -> Members:
    """Sorted by columns, since ranking each tuple in Python would take most of the time that a large table needs."""
    import numpy as np

    columns = []
    for number, example in enumerate(tuples[0]):
        column = list(map(itemgetter(number), tuples))
        ranks = names if isinstance(example, str) else {value: at for at, value in enumerate(sorted(set(column)))}
        columns.append(np.fromiter(map(ranks.__getitem__, column), np.int64, len(column)))
    order = np.lexsort(columns[::-1])
    is_first = np.diff(np.array(columns)[:, order], prepend=-1).any(axis=0)
    return tuple(map(tuples.__getitem__, order[is_first].tolist()))


def _ordered(elements: Sequence[Any], key: Callable[[Any], Any] | None) -> Members:
    if not elements:
        return ()
    if isinstance(elements, range):
        return elements
    members = sorted(dict.fromkeys(elements), key=key)
    if isinstance(members[0], int) and members[-1] - members[0] == len(members) - 1:
        return range(members[0], members[-1] + 1)
    return tuple(members)
