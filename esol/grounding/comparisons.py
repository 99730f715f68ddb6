"""Penalties of comparisons between elements."""

import operator
from collections.abc import Callable

from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear, alternate, scalars
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled

OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_HOLDS: dict[str, Callable[[Array, Array], Array]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
}


def conjunction(algebra: Algebra, penalties: list[Linear], crisp: bool) -> Linear:
    """The penalty of an `and`. A crisp penalty is 0 or 1, and is made of crisp ones."""
    if len(penalties) == 1:
        return penalties[0]
    if crisp:
        return algebra.smallest([penalty.complement() for penalty in penalties]).complement()
    return algebra.add(penalties)


def conjunctions(algebra: Algebra, counts: Array, penalties: Linear, crisp: bool) -> Linear:
    return algebra.greatest(counts, penalties) if crisp else algebra.total(counts, penalties)


def compare(algebra: Algebra, relation: str, left: Column, right: Column, crisp: bool) -> Linear:
    if relation in (">", ">="):
        return compare(algebra, relation.replace(">", "<"), right, left, crisp)
    pairs = list(zip(scalars(left), scalars(right)))
    if len(pairs) == 1:
        return _compare_numbers(algebra, relation, *pairs[0], crisp)
    if relation in ("=", "!="):
        parts = alternate([_compare_numbers(algebra, relation, a, b, True) for a, b in pairs])
        return (algebra.greatest if relation == "=" else algebra.least)(filled(len(left), len(pairs)), parts)
    penalty = _compare_numbers(algebra, relation, *pairs[-1], True)
    for a, b in reversed(pairs[:-1]):
        tied = conjunction(algebra, [_compare_numbers(algebra, "=", a, b, True), penalty], True)
        penalty = algebra.smallest([_compare_numbers(algebra, "<", a, b, True), tied])
    return penalty


def _compare_numbers(algebra: Algebra, relation: str, left: Linear, right: Linear, crisp: bool) -> Linear:
    if crisp and left.constant and right.constant:
        return Linear(~_HOLDS[relation](left.offset, right.offset))
    if relation == "=":
        if crisp:  # worded through ZERO, so that `x = y` is one term whether it is negated or reified
            return algebra.subtract(left, right, Op.ZERO).complement()
        return algebra.subtract(left, right, Op.ABS)
    if relation == "!=":
        return algebra.subtract(left, right, Op.ZERO)
    return algebra.subtract(left.affine(1, int(relation == "<")), right, Op.POSITIVE if crisp else Op.HINGE)
