"""The types of expressions. Decimals, dates and clock times are held as integers, and their types say how."""

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from esol.values import Element, Members


class Basic(Enum):
    INT = "a number"
    BOOL = "a formula"
    NAME = "a name"
    DATE = "a date"  # held as `date.toordinal()`
    CLOCK = "a clock time"  # what `clock(n)` gives: held as minutes, and shown as "07:30"
    UNKNOWN = "nothing"  # the members of an empty set or list; it agrees with every type


INT, BOOL, NAME, DATE, CLOCK, UNKNOWN = Basic.INT, Basic.BOOL, Basic.NAME, Basic.DATE, Basic.CLOCK, Basic.UNKNOWN


@dataclass(frozen=True)
class DecimalType:
    """A number held as the integer `number * scale`. The scale need not be a power of ten: that of `x / 3` is 3."""

    scale: int


DECIMAL = DecimalType(0)  # a decimal whose scale `units.lowered` has yet to choose


@dataclass(frozen=True)
class TupleType:
    """Tuples are ordered part by part."""

    parts: tuple["Type", ...]  # element types: neither formulas, sets nor lists


@dataclass(frozen=True)
class SetType:
    """A set, whether it is constant or variable."""

    item: "Type"  # an element type


@dataclass(frozen=True)
class SequenceType(SetType):
    """A set with an order."""


@dataclass(frozen=True)
class ListType:
    """A list, or an array seen as the list of its cells."""

    item: "Type"


Type: TypeAlias = Basic | DecimalType | TupleType | SetType | ListType


def number_type(scale: int) -> Type:
    return INT if scale == 1 else DecimalType(scale)


def scale_of(of: Type) -> int:
    return of.scale if isinstance(of, DecimalType) else 1


def is_number(of: Type) -> bool:
    return of is INT or isinstance(of, DecimalType)


def is_integer(of: Type) -> bool:
    """Whether a value is held as an integer."""
    return is_number(of) or of is DATE or of is CLOCK


def has_units(of: Type) -> bool:
    """Whether a value, or any part of it, is held otherwise than the user writes it."""
    if isinstance(of, TupleType):
        return any(map(has_units, of.parts))
    if isinstance(of, SetType | ListType):
        return has_units(of.item)
    return of is not INT and is_integer(of)


def innermost(of: Type) -> Type:
    """The type of the items of nested lists and sets."""
    while isinstance(of, SetType | ListType):
        of = of.item
    return of


def element_type(element: Element) -> Type:
    if isinstance(element, tuple):
        return TupleType(tuple(map(element_type, element)))
    return NAME if isinstance(element, str) else INT


def member_type(members: Members) -> Type:
    """The type of members that have no units."""
    return element_type(members[0]) if members else UNKNOWN
