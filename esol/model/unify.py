"""Which types agree, and how to name them to the user."""

from esol.errors import EsolError
from esol.model.core import Expr
from esol.model.types import BOOL, INT, NAME, UNKNOWN, Basic, ListType, SetType, TupleType, Type
from esol.values import Element, Members

_PLURALS = {INT: "numbers", BOOL: "formulas", NAME: "names"}


class Mismatch(EsolError):
    """An expression of the wrong type. A library call rewords it, since the user has not seen the definition."""

    expression: Expr
    wanted: str


def mismatch(expression: Expr, wanted: str, hint: str = "") -> Mismatch:
    error = Mismatch(f"expected {wanted}, but this is {describe(expression.type)}", expression.span, hint)
    error.expression, error.wanted = expression, wanted
    return error


def unify(left: Type, right: Type) -> Type | None:
    """The type of both, or None if there is none."""
    if left is right or right is UNKNOWN:
        return left
    if left is UNKNOWN:
        return right
    if isinstance(left, TupleType) and isinstance(right, TupleType) and len(left.parts) == len(right.parts):
        parts = tuple(part for part in map(unify, left.parts, right.parts) if part)
        return TupleType(parts) if len(parts) == len(left.parts) else None
    if isinstance(left, SetType | ListType) and isinstance(right, SetType | ListType) and type(left) is type(right):
        item = unify(left.item, right.item)
        return type(left)(item) if item else None
    return None


def element_type(element: Element) -> Type:
    if isinstance(element, tuple):
        return TupleType(tuple(map(element_type, element)))
    return NAME if isinstance(element, str) else INT


def member_type(members: Members) -> Type:
    return element_type(members[0]) if members else UNKNOWN


def describe(of: Type) -> str:
    if isinstance(of, Basic):
        return of.value
    if isinstance(of, TupleType):
        return f"a tuple {_shape(of)}"
    kind = "set" if isinstance(of, SetType) else "list"
    return f"an empty {kind}" if of.item is UNKNOWN else f"a {kind} of {_plural(of.item)}"


def _plural(of: Type) -> str:
    if isinstance(of, Basic):
        return _PLURALS[of]
    if isinstance(of, TupleType):
        return f"tuples {_shape(of)}"
    kind = "sets" if isinstance(of, SetType) else "lists"
    return kind if of.item is UNKNOWN else f"{kind} of {_plural(of.item)}"


def _shape(of: Type) -> str:
    return f"({', '.join(map(_shape, of.parts))})" if isinstance(of, TupleType) else describe(of).removeprefix("a ")
