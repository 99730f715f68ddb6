"""Python and JSON values as integers, bools and elements, and the types and order of elements."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any
from unicodedata import normalize

from esol.data.faults import Misfit, show
from esol.data.spelling import WHOLE_UNITS, as_int, within_range
from esol.model.types import INT, NAME, TupleType, Type
from esol.values import Element, Members

DEEPEST_TUPLE = 20
EXACT_FLOATS = 2**53


def plain(value: Any) -> Any:
    """NumPy's arrays and scalars as Python's own, and a pandas Series as a dict, with no need to import either."""
    if hasattr(value, "tolist"):
        return dict(value.items()) if hasattr(value, "items") else value.tolist()
    return value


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
        raise Misfit(f"expected an integer, but found the fraction {value}", WHOLE_UNITS)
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
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        raise Misfit(f"expected an integer, a name or a tuple, but found {show(value)}")
    return to_int(value)


def to_items(value: Any) -> Sequence[Any]:
    """The members of a set as they were listed. Python's sets have no order to keep, so they get a repeatable one."""
    value = plain(value)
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


def elements_of_texts(texts: Sequence[str], thousands_mark: Callable[[], str] = str) -> Sequence[Element]:
    """Integers if every text is one, and otherwise names. A leading zero or plus, as in 007, makes a name."""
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
    spellings: dict[str, str] = {}
    for position, name in enumerate(elements):
        if len(name) > 2 and (first := spellings.setdefault(name.casefold(), name)) != name:
            return position, f"{show(first)} and {show(name)} are read as two members of `{set_name}`"
    return None


def type_of(element: Element) -> Type:
    if isinstance(element, tuple):
        return TupleType(tuple(map(type_of, element)))
    return NAME if isinstance(element, str) else INT


def rank(names: dict[str, int], element: Element) -> Any:
    """The key that orders elements. A name that is new takes the next rank."""
    if isinstance(element, tuple):
        return tuple(rank(names, part) for part in element)
    return names.setdefault(element, len(names)) if isinstance(element, str) else element


def ordered(elements: Sequence[Any], names: dict[str, int]) -> Members:
    """Elements of one type as `Members`."""
    if not elements:
        return ()
    if isinstance(elements, range):
        return elements
    first = elements[0]
    if isinstance(first, str):
        ranks = {name: names.setdefault(name, len(names)) for name in elements}
        return tuple(sorted(ranks, key=ranks.__getitem__))
    numeric = all(type(part) is int for part in (first if isinstance(first, tuple) else [first]))
    members = sorted(dict.fromkeys(elements), key=None if numeric else partial(rank, names))
    if isinstance(first, int) and members[-1] - members[0] == len(members) - 1:
        return range(members[0], members[-1] + 1)
    return tuple(members)
