"""Expressions together with what their locals stand for."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from esol.errors import EsolError
from esol.model.core import Expr, Local, Pattern
from esol.model.problem import Find
from esol.model.types import ListType, SetType, TupleType, Type, scale_of
from esol.values import Value

Variable: TypeAlias = tuple[str, int]  # the name of a `find`, and the number of one of its cells
Amount: TypeAlias = int | Fraction  # a penalty in the user's units
Scope: TypeAlias = Mapping[Local, "Term"]


class Undefined(Exception):
    """A value is undefined under this assignment."""


class UndefinedConstant(EsolError):
    """A value is undefined whatever the assignment."""


class Term(NamedTuple):
    """Locals stand for terms and not for values, since `domain` and the penalties look at their shape."""

    expr: Expr
    scope: Scope

    def at(self, part: Expr) -> "Term":
        return Term(part, self.scope)


@dataclass(eq=False, repr=False)
class Known(Expr):
    """A value that has been worked out already."""

    value: Value


@dataclass(eq=False, repr=False)
class Cell(Expr):
    """One decision variable."""

    find: Find
    number: int

    @property
    def name(self) -> Variable:
        return self.find.name, self.number


@dataclass(eq=False, repr=False)
class Part(Expr):
    """One part of a tuple, counted from 0."""

    whole: Expr
    position: int


@dataclass(eq=False, repr=False)
class Missing(Expr):
    """A value that is never defined."""


def in_user_units(held: int, type_: Type) -> Amount:
    return held if scale_of(type_) == 1 else Fraction(held, scale_of(type_))


def known(value: Value, type_: Type, near: Expr) -> Term:
    return Term(Known(near.span, type_, False, frozenset(), value), {})


def item_type(collection: Expr) -> Type:
    return collection.type.item if isinstance(collection.type, SetType | ListType) else collection.type


def bind(scope: Scope, pattern: Pattern, term: Term) -> Scope:
    if isinstance(pattern, Local):
        return {**scope, pattern: term}
    for position, inner in enumerate(pattern):
        scope = bind(scope, inner, _part(term, position))
    return scope


def _part(term: Term, position: int) -> Term:
    whole = term.expr
    type_ = whole.type.parts[position] if isinstance(whole.type, TupleType) else whole.type
    return term.at(Part(whole.span, type_, whole.variable, whole.free, whole, position))


def undefined(depends_on_variables: bool, reason: str, expr: Expr) -> Exception:
    return Undefined() if depends_on_variables else UndefinedConstant(reason, expr.span)
