"""Between the integers that a checked model holds and the decimals, dates and times that its user reads."""

import math
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Context, Decimal
from fractions import Fraction

from esol.model.types import (
    CLOCK,
    DATE,
    DecimalType,
    ListType,
    SetType,
    TupleType,
    Type,
    has_units,
    number_type,
    scale_of,
)
from esol.values import LARGEST, PLACES, Value, clock_text, parse_clock, parse_iso_date
from esol.words import element_text

_EXACT = Context(prec=90)  # holds every quotient of two values that ends at all
_ROUNDED = Context(prec=28)  # for one that never ends; Python's own default


def amount(held: int, scale: int) -> int | Decimal:
    """The number that an integer stands for, with no trailing zeros."""
    if scale == 1:
        return int(held)
    exact = Fraction(int(held), scale)
    ends = pow(10, exact.denominator.bit_length(), exact.denominator) == 0
    return (_EXACT if ends else _ROUNDED).divide(exact.numerator, exact.denominator)


def least_scale(number: Fraction) -> int:
    """A power of ten where one serves, so that the least step of a decimal is one in its last place."""
    denominator = number.denominator
    powers = (10**places for places in range(denominator.bit_length()))
    return next((power for power in powers if power % denominator == 0), denominator)


def square_root(held: int, scale: int) -> int:
    """The root of `held / scale` in millionths, to the nearest."""
    return (math.isqrt(4 * int(held) * 10 ** (2 * PLACES) // scale) + 1) // 2


def to_user(value: Value, of: Type) -> Value:
    """A value with each decimal, date and clock time in it as a `Decimal`, a `date` and a text."""
    if value is None or not has_units(of):
        return value
    if isinstance(of, TupleType):
        return tuple(map(to_user, value, of.parts))
    if isinstance(of, SetType | ListType):
        return _like(value)(to_user(item, of.item) for item in value)
    if isinstance(of, DecimalType):
        return amount(value, of.scale)
    if of is CLOCK:
        return clock_text(value)
    return date.fromordinal(value) if 1 <= value <= date.max.toordinal() else f"day {value} of the calendar"


def from_user(value: Value, of: Type) -> Value:
    """The inverse of `to_user`. It raises `ValueError` for a value that the type cannot hold exactly."""
    if not has_units(of):
        return value
    if isinstance(of, TupleType):
        if not isinstance(value, tuple | list) or len(value) != len(of.parts):
            raise ValueError(f"{value!r} is not a tuple of {len(of.parts)} parts")
        return tuple(map(from_user, value, of.parts))
    if isinstance(of, SetType | ListType):
        return _like(value)(from_user(item, of.item) for item in value)
    if isinstance(of, DecimalType):
        return _scaled(value, of.scale)
    held = _ordinal(value) if of is DATE else parse_clock(value) if isinstance(value, str) else value
    if not isinstance(held, int):
        raise ValueError(f"{value!r} is not {'a date' if of is DATE else 'a time'}")
    return held


def lowered(cells: Sequence[Value], of: Type) -> tuple[Sequence[Value], Type]:
    """Cells of the user's values as integers, and their type with the least scale for each decimal part."""
    if not has_units(of):
        return cells, of
    fitted = _fitted(cells, of)
    return [_lowered(cell, of, fitted) for cell in cells], fitted


def rescaled(element: Value, of: Type, finer: Type) -> Value:
    """The same element, held in a type whose scales are multiples of its own."""
    if isinstance(of, TupleType) and isinstance(finer, TupleType):
        return tuple(map(rescaled, element, of.parts, finer.parts))
    return element * (finer.scale // scale_of(of)) if isinstance(finer, DecimalType) else element


def value_text(value: Value, of: Type) -> str:
    """An element as it stands in a message."""
    return element_text(to_user(value, of))


def _like(collection: Value) -> Value:
    return type(collection) if isinstance(collection, frozenset | list) else tuple


def _fraction(number: Value) -> Fraction:
    """A float is the shortest decimal that prints it."""
    try:
        return Fraction(Decimal(str(number)) if isinstance(number, float) else number)
    except (TypeError, ArithmeticError):
        raise ValueError(f"{number!r} is not a number") from None


def _ratio(number: Value) -> tuple[int, int]:
    """As `_fraction`, and much quicker for the decimals that data holds by the million."""
    is_plain = type(number) is Decimal and number.is_finite()
    ratio: tuple[int, int] = (number if is_plain else _fraction(number)).as_integer_ratio()
    return ratio


def _scaled(number: Value, scale: int) -> int:
    above, below = _ratio(number)
    if scale % below == 0 and abs(held := above * (scale // below)) <= LARGEST:
        return held
    exact = _fraction(number)
    held = round(exact * scale)
    # A third cannot be written exactly, so what was printed for it is taken back.
    if exact * scale != held and not (10**18 % scale and abs(exact - Fraction(held, scale)) <= Fraction(1, 10**PLACES)):
        raise ValueError(f"{number} is not a multiple of {element_text(amount(1, scale))}")
    if abs(held) > LARGEST:
        raise ValueError(f"{element_text(amount(held, scale))} passes {element_text(amount(LARGEST, scale))}")
    return held


def _ordinal(day: Value) -> int | None:
    day = parse_iso_date(day) if isinstance(day, str) else day
    if isinstance(day, datetime) and day.time() != datetime.min.time():
        return None
    return day.toordinal() if isinstance(day, date) else None


def _items(collections: Sequence[Value]) -> Iterator[Value]:
    return (item for collection in collections for item in collection)


def _fitted(values: Sequence[Value], of: Type) -> Type:
    if not has_units(of):
        return of
    if isinstance(of, TupleType):
        return TupleType(tuple(_fitted([value[at] for value in values], part) for at, part in enumerate(of.parts)))
    if isinstance(of, SetType | ListType):
        return type(of)(_fitted(list(_items(values)), of.item))
    if isinstance(of, DecimalType):
        return number_type(least_scale(Fraction(1, math.lcm(*{_ratio(one)[1] for one in set(values)}))))
    return of


def _lowered(value: Value, of: Type, fitted: Type) -> Value:
    """As `from_user`, but a decimal part that proved to be whole must become an `int` too."""
    if isinstance(of, TupleType) and isinstance(fitted, TupleType):
        return tuple(map(_lowered, value, of.parts, fitted.parts))
    if isinstance(of, SetType | ListType) and isinstance(fitted, SetType | ListType):
        return _like(value)(_lowered(item, of.item, fitted.item) for item in value)
    if isinstance(of, DecimalType):
        return _scaled(value, fitted.scale if isinstance(fitted, DecimalType) else 1)
    return from_user(value, fitted)
