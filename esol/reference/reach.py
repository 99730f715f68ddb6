"""Interval arithmetic, on numbers and on sets."""

from collections.abc import Sequence
from typing import NamedTuple

from esol.errors import Span
from esol.model.core import Binary
from esol.reference.elements import combine, included, union_of
from esol.reference.meaning import apply_binary
from esol.reference.terms import Undefined
from esol.values import Value


class Reach(NamedTuple):
    """Wherever a term is defined its value is between `low` and `high`; for a set, by inclusion.

    `partial` says that it may also be undefined. A term that is never defined has no reach: it raises `Undefined`.
    """

    low: Value
    high: Value
    partial: bool = False

    @property
    def exact(self) -> bool:
        return bool(included(self.high, self.low) if is_set(self.low) else self.low == self.high)


def is_set(value: Value) -> bool:
    return isinstance(value, range | frozenset)


def point(value: Value) -> Reach:
    return Reach(value, value)


def zero_or_one(may_be_zero: bool, may_be_one: bool) -> Reach:
    return Reach(int(not may_be_zero), int(may_be_one))


def any_partial(reaches: Sequence[Reach]) -> bool:
    return any(reach.partial for reach in reaches)


def add(reaches: Sequence[Reach]) -> Reach:
    return Reach(sum(reach.low for reach in reaches), sum(reach.high for reach in reaches), any_partial(reaches))


def negate(reach: Reach) -> Reach:
    return Reach(-reach.high, -reach.low, reach.partial)


def absolute(reach: Reach) -> Reach:
    return Reach(max(reach.low, -reach.high, 0), max(reach.high, -reach.low), reach.partial)


def one_of(reaches: Sequence[Reach], partial: bool, at: Span) -> Reach:
    """The reach of a term that is one of several."""
    if not reaches:
        raise Undefined
    partial = partial or any_partial(reaches)
    if not is_set(reaches[0].low):
        return Reach(min(reach.low for reach in reaches), max(reach.high for reach in reaches), partial)
    low = reaches[0].low
    for reach in reaches:
        low = combine("intersect", low, reach.low, at)
    return Reach(low, union_of((reach.high for reach in reaches), at), partial)


def binary(expr: Binary, left: Reach, right: Reach) -> Reach:
    partial = left.partial or right.partial
    if left.exact and right.exact:
        return point(apply_binary(expr, left.low, right.low))._replace(partial=partial)
    if expr.operator == "..":
        return Reach(range(left.high, right.low + 1), range(left.low, right.high + 1), partial)
    if is_set(left.low):
        return _set_operation(expr.operator, left, right, expr.span)._replace(partial=partial)
    # An extreme lies at an end of each operand, or where one of them is nearest to zero.
    lefts, rights = _turning_points(left), _turning_points(right)
    if expr.operator in ("//", "%") and 0 in rights:
        partial = True
        rights.remove(0)
        if not rights:
            raise Undefined
    if expr.operator == "%":
        return Reach(min(0, right.low + 1), max(0, right.high - 1), partial)
    values = [apply_binary(expr, a, b) for a in lefts for b in rights]
    return Reach(min(values), max(values), partial)


def _turning_points(reach: Reach) -> set[int]:
    return {value for value in (reach.low, -1, 0, 1, reach.high) if reach.low <= value <= reach.high}


def _set_operation(operator: str, left: Reach, right: Reach, at: Span) -> Reach:
    if operator == "symdiff":
        only_left, only_right = _set_operation("diff", left, right, at), _set_operation("diff", right, left, at)
        return _set_operation("union", only_left, only_right, at)
    if operator == "diff":
        right = Reach(right.high, right.low)
    return Reach(combine(operator, left.low, right.low, at), combine(operator, left.high, right.high, at))
