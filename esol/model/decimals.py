"""Exact arithmetic on decimals, worded as arithmetic on the integers that hold them."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial, reduce

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.core import Expr
from esol.model.types import INT, DecimalType, number_type, scale_of
from esol.model.unify import mismatch
from esol.values import LARGEST, PLACES

# Every value that a constant may take, as the names around it are bound in turn.
ValuesOf = Callable[[Expr], Iterable[int]]

ROUNDINGS = ("floor", "ceil", "round")


def total(span: Span, terms: Sequence[Expr], signs: Sequence[int]) -> Expr:
    terms, of = _in_one_scale(terms)
    return core.Add(*nodes.over(span, number_type(of), *terms), terms, tuple(signs))


def product(span: Span, left: Expr, right: Expr) -> Expr:
    of = nodes.scaled_type(scale_of(left.type) * scale_of(right.type), span)
    return nodes.binary(span, of, "*", left, right)


def whole_division(span: Span, operator: str, left: Expr, right: Expr) -> Expr:
    """`//` gives an integer, and `%` what is left over."""
    (left, right), scale = _in_one_scale([left, right])
    return nodes.binary(span, INT if operator == "//" else number_type(scale), operator, left, right)


def quotient(span: Span, dividend: Expr, divisor: Expr, values_of: ValuesOf) -> Expr:
    """Dividing by a constant widens the scale, by enough for every value that the constant takes."""
    _require_constant_divisor(divisor)
    scale, widening = scale_of(divisor.type), 1
    for value in filter(None, values_of(divisor)):
        widening = math.lcm(widening, Fraction(value, scale).numerator)
        if widening * max(scale, scale_of(dividend.type)) > LARGEST:
            hint = "round each quotient: `round(1000 * a / b) / 1000` keeps three places"
            raise EsolError("these quotients have no common denominator below 2^62, so cannot be exact", span, hint)
    factor = nodes.binary(divisor.span, INT, "//", nodes.constant(divisor.span, widening * scale), divisor)
    return nodes.binary(span, number_type(scale_of(dividend.type) * widening), "*", dividend, factor)


def power(span: Span, base: Expr, exponent: Expr, values_of: ValuesOf) -> Expr:
    if isinstance(exponent.type, DecimalType):
        raise mismatch(exponent, "an integer", "a square root is `sqrt(c)`")
    if exponent.variable:
        raise EsolError("an exponent must not depend on variables", exponent.span)
    raised = nodes.binary(span, INT, "^", base, exponent)
    if not isinstance(base.type, DecimalType):
        return raised
    highest = max([0, *values_of(exponent)])
    of = nodes.scaled_type(base.type.scale ** min(highest, LARGEST.bit_length()), span)
    shortfall = total(span, [nodes.constant(span, highest), exponent], (1, -1))
    padding = nodes.binary(span, INT, "^", nodes.constant(span, base.type.scale), shortfall)
    return nodes.binary(span, of, "*", raised, padding)


def rounded(span: Span, function: str, number: Expr) -> Expr:
    if not isinstance(number.type, DecimalType):
        return number
    return _rounded_ratio(span, function, number, nodes.constant(span, number.type.scale))


def rounded_quotient(span: Span, function: str, factors: Sequence[tuple[str, Expr]]) -> Expr:
    """`round(a / b * c)` needs no common denominator, however many values `b` takes. A factor follows its sign."""
    above, below = ([factor for sign, factor in factors if sign == wanted] for wanted in "*/")
    for divisor in below:
        _require_constant_divisor(divisor)
    products = [reduce(partial(product, span), side) for side in (above, below)]
    return _rounded_ratio(span, function, *_in_one_scale(products)[0])


def square_root(span: Span, number: Expr) -> Expr:
    if number.variable:
        hint = "compare the squares, or look the root up: `let root[k in 0..n] = sqrt(k)`, then `root[x]`"
        raise EsolError("`sqrt` takes a constant, but this depends on variables", number.span, hint)
    return nodes.unary(span, "sqrt", DecimalType(10**PLACES), number)


def _require_constant_divisor(divisor: Expr) -> None:
    if divisor.variable:
        hint = "multiply both sides by it, or write `//`, which rounds down"
        raise EsolError("`/` divides by a constant, but this depends on variables", divisor.span, hint)


def _in_one_scale(numbers: Sequence[Expr]) -> tuple[tuple[Expr, ...], int]:
    scale = math.lcm(*(scale_of(number.type) for number in numbers))
    of = nodes.scaled_type(scale, numbers[-1].span)
    return tuple(nodes.converted(number, of) for number in numbers), scale


def _rounded_ratio(span: Span, function: str, above: Expr, below: Expr) -> Expr:
    def add(signs: tuple[int, ...], *terms: Expr) -> Expr:
        return core.Add(*nodes.over(span, INT, *terms), terms, signs)

    def floor(dividend: Expr, divisor: Expr) -> Expr:
        return nodes.binary(span, INT, "//", dividend, divisor)

    if function == "floor":
        return floor(above, below)
    if function == "ceil":
        return add((-1,), floor(add((-1,), above), below))
    # Halves go away from zero: count whole halves, one fewer where a negative ratio is exactly so many.
    doubled = nodes.binary(span, INT, "*", above, nodes.constant(span, 2))
    zero, one, two = (nodes.constant(span, number) for number in range(3))
    if not isinstance(below, core.Constant) or int(below.value) < 0:
        sign = nodes.binary(span, INT, "//", below, nodes.unary(span, "abs", INT, below))
        doubled, below = (nodes.binary(span, INT, "*", part, sign) for part in (doubled, below))
    is_negative = nodes.reified(nodes.compare(span, "<", add((1,), doubled), zero))
    return floor(add((1, 1), floor(add((1, -1), doubled, is_negative), below), one), two)
