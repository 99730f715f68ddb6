"""The values of the arithmetic operators."""

import operator
from collections.abc import Sequence

from esol.dag.operators import Op
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import Sum, constant

_FEW_VALUES = 64  # a function of one variable with no more is a sum of its literals, which propagates exactly


def _greatest(reader: Reader, operands: Sequence[Sum], low: int, high: int) -> Sum:
    if (tabulated := reader.encodings.apply(lambda *values: max(values), operands, 2)) is not None:
        return tabulated
    result = reader.number(low, high)
    reader.model.function("lin_max", result, operands)
    return result


def clamped(reader: Reader, operand: Sum, low: int, high: int) -> Sum:
    least, most = reader.model.bounds(operand)
    if low == high or most <= low or high <= least:
        return constant(low if most <= low else high)
    if least < low:
        operand = _greatest(reader, [operand, constant(low)], low, most)
    if high < most:
        operand = -_greatest(reader, [-operand, constant(-high)], -high, -max(low, least))
    return operand


def hinge(reader: Reader, term: int) -> Sum:
    return _greatest(reader, [reader.inner_sum(term), constant(0)], reader.dag.low[term], reader.dag.high[term])


def absolute(reader: Reader, term: int) -> Sum:
    inner = reader.inner_sum(term)
    return _greatest(reader, [inner, -inner], reader.dag.low[term], reader.dag.high[term])


def clamp(reader: Reader, term: int) -> Sum:
    return clamped(reader, reader.inner_sum(term), reader.dag.low[term], reader.dag.high[term])


def minimum(reader: Reader, term: int) -> Sum:
    negated = [-operand for operand in reader.operands(term)]
    return -_greatest(reader, negated, -reader.dag.high[term], -reader.dag.low[term])


def _times(reader: Reader, left: Sum, right: Sum) -> Sum:
    if not left.coefs or not right.coefs:
        return right.affine(left.constant) if not left.coefs else left.affine(right.constant)
    if (tabulated := reader.encodings.apply(operator.mul, [left, right], 2)) is not None:
        return tabulated
    left, right = reader.named(left), reader.named(right)
    corners = [a * b for a in reader.model.bounds(left) for b in reader.model.bounds(right)]
    result = reader.number(0 if left.key == right.key else min(corners), max(corners))
    reader.model.function("int_prod", result, [left, right])
    return result


def product(reader: Reader, term: int) -> Sum:
    return _times(reader, *reader.operands(term))


def _raised(reader: Reader, base: Sum, exponent: int) -> Sum:
    if (tabulated := reader.encodings.apply(lambda value: value**exponent, [base], _FEW_VALUES)) is not None:
        return tabulated
    if exponent < 2:
        return base if exponent else constant(1)
    half = _raised(reader, base, exponent // 2)
    squared = _times(reader, half, half)
    return _times(reader, squared, base) if exponent % 2 else squared


def square(reader: Reader, term: int) -> Sum:
    return _raised(reader, reader.inner_sum(term), 2)


def power(reader: Reader, term: int) -> Sum:
    return _raised(reader, reader.operands(term)[0], reader.dag.param[term])


def division(reader: Reader, term: int) -> Sum:
    """CP-SAT's own division rounds towards 0 and forbids a divisor of 0, so this states what a quotient is."""
    dividend, divisor = reader.operands(term)
    which = int(reader.dag.op[term] == Op.REMAINDER)
    tabulated = reader.encodings.apply(lambda a, b: divmod(a, b)[which] if b else 0, [dividend, divisor], _FEW_VALUES)
    if tabulated is not None:
        return tabulated
    model = reader.model
    reach, (low, high) = max(map(abs, model.bounds(dividend))), model.bounds(divisor)
    if low > 0 or high < 0:
        reach = reach // min(abs(low), abs(high)) + 1
    quotient, remainder = reader.number(-reach, reach), reader.number(min(low + 1, 0), max(high - 1, 0))
    is_negative, is_positive = reader.literal(reader.at_most(divisor, -1)), ~reader.literal(reader.at_most(divisor, 0))
    whole = _times(reader, quotient, divisor) + remainder
    for literal, sign in ((is_positive, 1), (is_negative, -1)):
        reader.require(reader.at_most(remainder.affine(-sign), 0), [literal])
        reader.require(reader.at_most((remainder - divisor).affine(sign), -1), [literal])
        model.equate(whole, dividend, [literal])
    for part in (quotient, remainder):
        model.linear(part, [0, 0], [~is_positive, ~is_negative])
    return (quotient, remainder)[which]
