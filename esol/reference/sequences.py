"""The plain meaning of the functions of sequences."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from esol.model import core
from esol.reference.terms import Undefined
from esol.values import Value


@dataclass(eq=False, repr=False)
class Leg(core.Expr):
    """The leg that leaves one possible member of a sequence, or with `origin` None the one from its start.

    A member with none to follow it has a leg to itself, which the sequence does not have.
    """

    legs: core.Legs
    origin: Value


@dataclass(eq=False, repr=False)
class HasLeg(core.Expr):
    leg: Leg


SequenceFunction = core.At | core.Position | core.End | core.Neighbour | Leg | HasLeg


def operands(expr: SequenceFunction) -> list[core.Expr]:
    """The sequence or the list of them, and then the other arguments."""
    match expr:
        case core.At():
            return [expr.sequence, expr.position]
        case core.Position():
            return [expr.sequence, expr.element]
        case core.End():
            return [expr.sequence, expr.default]
        case core.Neighbour():
            return [expr.sequences, expr.element, expr.default]
    legs = expr.legs if isinstance(expr, Leg) else expr.leg.legs
    return [part for part in (legs.sequence, legs.start, legs.end) if part is not None]


def apply(expr: SequenceFunction, value_of: Callable[[core.Expr], Value]) -> Value:
    sequence, *arguments = map(value_of, operands(expr))
    match expr:
        case core.At():
            if not 1 <= arguments[0] <= len(sequence):
                raise Undefined
            return sequence.order[arguments[0] - 1]
        case core.Position():
            return sequence.order.index(arguments[0]) + 1 if arguments[0] in sequence else 0
        case core.End():
            return sequence.order[-1 if expr.last else 0] if sequence else arguments[0]
        case core.Neighbour():
            element, default = arguments
            for holder in sequence:
                if element in holder:
                    return [default, *holder.order, default][holder.order.index(element) + (2 if expr.forward else 0)]
            return default
    leg = expr if isinstance(expr, Leg) else expr.leg
    found = legs_of(sequence.order, arguments, leg.legs.closed)
    if leg.origin is None:
        return bool(found) if expr is not leg else found[0] if found else tuple(arguments)
    leaving = [pair for pair in found[bool(arguments) :] if pair[0] == leg.origin]
    return bool(leaving) if expr is not leg else leaving[0] if leaving else (leg.origin, leg.origin)


def legs_of(order: Sequence[Value], ends: Sequence[Value], closed: bool) -> list[tuple[Value, Value]]:
    stops = list(order)
    if stops and ends:
        stops = [ends[0], *stops, ends[1]]
    elif closed and len(stops) > 1:
        stops.append(stops[0])
    return list(pairwise(stops))
