"""The built-in functions."""

from collections.abc import Callable, Sequence

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import has_variable_length
from esol.model.core import Expr
from esol.model.types import BOOL, INT, NAME, UNKNOWN, ListType, SetType
from esol.model.unify import mismatch


def cardinality(span: Span, operand: Expr) -> Expr:
    if isinstance(operand.type, ListType):
        raise mismatch(operand, "a set", "`length(xs)` counts items, and `|{x for x in xs}|` different ones")
    if operand.type is INT:
        raise mismatch(operand, "a set", "the absolute value of a number is `abs(x)`")
    return nodes.unary(span, "card", INT, nodes.as_set(operand))


def as_list(span: Span, operand: Expr) -> Expr:
    item = nodes.item_type(operand)
    if isinstance(operand.type, SetType) and operand.variable:
        raise mismatch(operand, "a list or a constant set", "a variable set has no fixed positions")
    return nodes.unary(span, "list", ListType(item), operand)


def _length(span: Span, operand: Expr) -> Expr:
    if isinstance(operand.type, SetType):
        return cardinality(span, operand)
    nodes.item_type(operand)
    return core.Unary(span, INT, has_variable_length(operand), operand.free, "length", operand)


def _domain(span: Span, operand: Expr) -> Expr:
    item = operand.type
    while isinstance(item, SetType | ListType):
        item = item.item
    return core.Unary(span, SetType(INT if item is BOOL else item), False, operand.free, "domain", operand)


_OF_ONE: dict[str, Callable[[Span, Expr], Expr]] = {
    "abs": lambda span, operand: nodes.unary(span, "abs", INT, nodes.as_number(operand)),
    "card": cardinality,
    "length": _length,
    "list": as_list,
    "domain": _domain,
    "penalty": lambda span, operand: nodes.unary(span, "penalty", INT, nodes.as_formula(operand)),
}
FUNCTIONS = ("sum", "count", "min", "max", "orbit", *_OF_ONE)


def call_function(span: Span, name: str, arguments: Sequence[Expr]) -> Expr:
    if name in _OF_ONE:
        if len(arguments) != 1:
            raise EsolError(f"`{name}` takes 1 argument, not {len(arguments)}", span)
        return _OF_ONE[name](span, arguments[0])
    if name == "orbit":
        return _orbit(span, arguments)
    if not arguments:
        raise EsolError(f"`{name}` needs an argument", span, f"write `{name}(e for x in A)`")
    return _aggregate(span, name, arguments[0] if len(arguments) == 1 else nodes.display(span, "[", arguments))


def _orbit(span: Span, arguments: Sequence[Expr]) -> Expr:
    if len(arguments) != 2:
        raise EsolError(f"`orbit` takes 2 arguments, not {len(arguments)}", span)
    successors, start = as_list(arguments[0].span, arguments[0]), nodes.as_number(arguments[1])
    if nodes.item_type(successors) not in (INT, UNKNOWN) or has_variable_length(successors):
        raise mismatch(arguments[0], "a list of numbers, of fixed length")
    if start.variable:
        raise EsolError("the start of an `orbit` must not depend on variables", start.span)
    return core.Binary(span, INT, successors.variable, successors.free | start.free, "orbit", successors, start)


def _aggregate(span: Span, name: str, collection: Expr) -> Expr:
    allowed = (BOOL, UNKNOWN) if name == "count" else (BOOL, UNKNOWN, INT, *([] if name == "sum" else [NAME]))
    if not isinstance(collection.type, SetType | ListType) and collection.type is not UNKNOWN:
        raise mismatch(collection, "a set or a list", f"write `{name}(e for x in A)`")
    clauses, item = nodes.each(collection)
    if item.type in allowed:
        return nodes.fold(span, "sum" if name == "count" else name, clauses, nodes.reified(item))
    if name == "count":
        raise mismatch(collection, "a list of formulas", "`sum` adds numbers up, and `|S|` is the size of a set")
    raise mismatch(collection, "a set or a list of numbers")
