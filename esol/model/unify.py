"""Which types agree, and how to name them to the user."""

import math

from esol.errors import EsolError
from esol.model.core import Expr
from esol.model.types import (
    BOOL,
    CLOCK,
    DATE,
    INT,
    NAME,
    UNKNOWN,
    Basic,
    DecimalType,
    ListType,
    SequenceType,
    SetType,
    TupleType,
    Type,
    is_number,
    scale_of,
)
from esol.values import parse_iso_date

_KINDS: dict[type, str] = {SetType: "set", SequenceType: "sequence", ListType: "list"}
_PLURALS = {INT: "numbers", BOOL: "formulas", NAME: "names", DATE: "dates", CLOCK: "clock times"}


class Mismatch(EsolError):
    """An expression of the wrong type. A library call rewords it, since the user has not seen the definition."""

    expression: Expr
    wanted: str


def mismatch(expression: Expr, wanted: str, hint: str = "") -> Mismatch:
    if expression.type is INT and parse_iso_date(expression.span.text):
        hint = f'this is a subtraction; a date is written `date("{expression.span.text}")`'
    error = Mismatch(f"expected {wanted}, but this is {describe(expression.type)}", expression.span, hint)
    error.expression, error.wanted = expression, wanted
    return error


def unify(left: Type, right: Type) -> Type | None:
    """The type of both, or None if there is none. Numbers share the finer scale; `nodes.converted` gets them there."""
    if left == right or right is UNKNOWN:
        return left
    if left is UNKNOWN:
        return right
    if isinstance(left, TupleType) and isinstance(right, TupleType) and len(left.parts) == len(right.parts):
        parts = tuple(part for part in map(unify, left.parts, right.parts) if part)
        return TupleType(parts) if len(parts) == len(left.parts) else None
    if is_number(left) and is_number(right):
        return DecimalType(math.lcm(scale_of(left), scale_of(right)))
    if isinstance(left, ListType) and isinstance(right, ListType):
        item = unify(left.item, right.item)
        return ListType(item) if item else None
    if isinstance(left, SetType) and isinstance(right, SetType) and (item := unify(left.item, right.item)):
        is_ordered = type(left) is type(right) is SequenceType and {left.item, right.item} <= {item, UNKNOWN}
        return SequenceType(item) if is_ordered else SetType(item)
    return None


def describe(of: Type) -> str:
    if isinstance(of, Basic):
        return of.value
    if isinstance(of, DecimalType):
        return "a decimal"
    if isinstance(of, TupleType):
        return f"a tuple {_shape(of)}"
    kind = _KINDS[type(of)]
    return f"an empty {kind}" if of.item is UNKNOWN else f"a {kind} of {_plural(of.item)}"


def _plural(of: Type) -> str:
    if isinstance(of, Basic):
        return _PLURALS[of]
    if isinstance(of, DecimalType):
        return "decimals"
    if isinstance(of, TupleType):
        return f"tuples {_shape(of)}"
    kind = _KINDS[type(of)] + "s"
    return kind if of.item is UNKNOWN else f"{kind} of {_plural(of.item)}"


def _shape(of: Type) -> str:
    return f"({', '.join(map(_shape, of.parts))})" if isinstance(of, TupleType) else describe(of).removeprefix("a ")
