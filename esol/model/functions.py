"""The built-in functions."""

from collections.abc import Callable, Iterable, Sequence

from esol.errors import EsolError, Span
from esol.model import core, dates, decimals, nodes, optional_items, sequences, views
from esol.model.analysis import has_variable_length, penalty_unit
from esol.model.core import Expr
from esol.model.types import (
    BOOL,
    INT,
    NAME,
    UNKNOWN,
    ListType,
    SequenceType,
    SetType,
    innermost,
    is_integer,
    is_number,
    number_type,
    scale_of,
)
from esol.model.unify import mismatch


def cardinality(span: Span, operand: Expr) -> Expr:
    if isinstance(operand.type, ListType):
        raise mismatch(operand, "a set", "`length(xs)` counts items, and `|{x for x in xs}|` different ones")
    if is_number(operand.type):
        raise mismatch(operand, "a set", "the absolute value of a number is `abs(x)`")
    return nodes.unary(span, "card", INT, nodes.as_set(operand))


def as_list(span: Span, operand: Expr) -> Expr:
    item = nodes.item_type(operand)
    if isinstance(operand.type, SequenceType):
        hint = "a sequence's members are `R[i]`, and its pairs of neighbours `legs(R)`"
        raise mismatch(operand, "a list or a constant set", hint)
    if isinstance(operand.type, SetType) and operand.variable:
        raise mismatch(operand, "a list or a constant set", "a variable set has no fixed positions")
    return nodes.unary(span, "list", ListType(item), operand)


def length(span: Span, operand: Expr) -> Expr:
    if isinstance(operand.type, SetType):
        return cardinality(span, operand)
    nodes.item_type(operand)
    return core.Unary(span, INT, has_variable_length(operand), operand.free, "length", operand)


def domain(span: Span, operand: Expr) -> Expr:
    item = innermost(operand.type)
    return core.Unary(span, SetType(INT if item is BOOL else item), False, operand.free, "domain", operand)


def _abs(span: Span, operand: Expr) -> Expr:
    return nodes.unary(span, "abs", number_type(scale_of(operand.type)), nodes.as_number(operand))


def _penalty(span: Span, operand: Expr) -> Expr:
    return nodes.unary(span, "penalty", nodes.scaled_type(penalty_unit(nodes.as_formula(operand)), span), operand)


_OF_ONE: dict[str, Callable[[Span, Expr], Expr]] = {
    "abs": _abs,
    "card": cardinality,
    "length": length,
    "list": as_list,
    "domain": domain,
    "penalty": _penalty,
    "sqrt": lambda span, operand: decimals.square_root(span, nodes.as_number(operand)),
    "clock": dates.clock,
}
_AGGREGATES = ("sum", "count", "min", "max")
_READERS = ("date", "time")
FUNCTIONS = (
    *_AGGREGATES, "orbit", *_OF_ONE, *decimals.ROUNDINGS, *sequences.FORMS, *_READERS, *dates.PARTS, "task", "point",
    *optional_items.NAMES,
)  # fmt: skip


def call_function(span: Span, name: str, arguments: Sequence[Expr], names: Iterable[str]) -> Expr:
    """`names` are all those that the model holds so far."""
    if name in _AGGREGATES:
        if not arguments:
            raise EsolError(f"`{name}` needs an argument", span, f"write `{name}(e for x in A)`")
        return _aggregate(span, name, arguments[0] if len(arguments) == 1 else nodes.display(span, "[", arguments))
    if name in optional_items.NAMES:
        return optional_items.call(span, name, [as_list(span, argument) for argument in arguments])
    if name in sequences.FORMS:
        return sequences.call(span, name, arguments)
    if of_several := {"orbit": _orbit, "task": views.task, "point": views.point}.get(name):
        return of_several(span, arguments)
    if len(arguments) != 1:
        hints = {"round": "`round(100 * x) / 100` keeps two places", "date": 'write `date("2027-03-01")`'}
        raise EsolError(f"`{name}` takes 1 argument, not {len(arguments)}", span, hints.get(name, ""))
    if name in decimals.ROUNDINGS:
        return decimals.rounded(span, name, nodes.as_number(arguments[0]))
    if name in _READERS:
        return dates.read(span, name, arguments[0], names)
    if name in dates.PARTS:
        return dates.part(span, name, arguments[0])
    return _OF_ONE[name](span, arguments[0])


def _orbit(span: Span, arguments: Sequence[Expr]) -> Expr:
    if len(arguments) != 2:
        raise EsolError(f"`orbit` takes 2 arguments, not {len(arguments)}", span)
    successors, start = as_list(arguments[0].span, arguments[0]), nodes.as_integer(arguments[1])
    if nodes.item_type(successors) not in (INT, UNKNOWN) or has_variable_length(successors):
        raise mismatch(arguments[0], "a list of numbers, of fixed length")
    if start.variable:
        raise EsolError("the start of an `orbit` must not depend on variables", start.span)
    return core.Binary(span, INT, successors.variable, successors.free | start.free, "orbit", successors, start)


def _aggregate(span: Span, name: str, collection: Expr) -> Expr:
    if not isinstance(collection.type, SetType | ListType) and collection.type is not UNKNOWN:
        raise mismatch(collection, "a set or a list", f"write `{name}(e for x in A)`")
    clauses, item = nodes.each(collection)
    allowed = {"count": False, "sum": is_number(item.type)}.get(name, is_integer(item.type) or item.type is NAME)
    if allowed or item.type in (BOOL, UNKNOWN):
        return nodes.fold(span, "sum" if name == "count" else name, clauses, nodes.reified(item))
    if name == "count":
        raise mismatch(collection, "a list of formulas", "`sum` adds numbers up, and `|S|` is the size of a set")
    raise mismatch(collection, "a set or a list of numbers")
