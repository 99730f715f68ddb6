"""The operators of the DAG, and the value of each.

A term has a parameter and inputs. An input is a view `coef * child + offset` of another term, so a negation or a
shifted variable needs no term of its own. `kernel/native.pxd` numbers the operators in the same order.
"""

from collections.abc import Callable
from enum import IntEnum

import numpy as np

from esol.dag.ragged import Array


class Op(IntEnum):
    BIT = 0  # a membership, or a variable that is 0 or 1
    SCALAR = 1  # the parameter is the table of its values, or 0 for a range
    # These apply a shape to the parameter plus the sum of the inputs.
    SUM = 2
    HINGE = 3  # max(0, sum)
    ABS = 4
    ZERO = 5  # 1 if the sum is 0
    NONZERO = 6
    POSITIVE = 7
    SQUARE = 8
    CLAMP = 9  # the sum, held within the term's bounds
    COUNT_EQ = 10  # how many inputs of its one child, a HISTOGRAM, equal the parameter
    AND = 11  # the product of two bits, each perhaps negated
    POPCOUNT = 12  # a popcount over two sets, given by their first bits; the parameter is 16 * size + truth table
    HISTOGRAM = 13  # has no value: it lists what its counters count
    MIN = 14  # a maximum is the negated minimum of negated inputs
    PRODUCT = 15
    QUOTIENT = 16  # 0 for a zero divisor, as is REMAINDER
    REMAINDER = 17
    POWER = 18
    LOOKUP = 19  # the entry of the parameter's table at the input, counted from 0 and clamped
    ELEMENT = 20  # the first input picks among the others, counted from 0 and clamped
    DISTINCT = 21  # how many different values the inputs have
    ORBIT = 22  # how many positions a walk visits, from the parameter, along the inputs; all count from 0
    RELAXED = 23  # the first input; the owner of the second is deemed able to bring it to 0, as Definition 7 asks


SHAPES: dict[Op, Callable[[Array], Array]] = {
    Op.SUM: lambda total: total,
    Op.HINGE: lambda total: np.maximum(total, 0),
    Op.ABS: np.abs,
    Op.ZERO: lambda total: (total == 0).astype(np.int64),
    Op.NONZERO: lambda total: (total != 0).astype(np.int64),
    Op.POSITIVE: lambda total: (total > 0).astype(np.int64),
    Op.SQUARE: lambda total: total * total,
}


def adds_inputs(ops: Array) -> Array:
    result: Array = (ops >= Op.SUM) & (ops <= Op.CLAMP)
    return result


def shape_range(op: Op, low: Array, high: Array) -> tuple[Array, Array]:
    """The exact range of a shape over an interval: its extremes lie at the ends or at 0."""
    shape = SHAPES[op]
    first, last, middle = shape(low), shape(high), shape(np.minimum(np.maximum(low, 0), high))
    return np.minimum(np.minimum(first, last), middle), np.maximum(np.maximum(first, last), middle)


def divide(op: Op, dividend: Array, divisor: Array) -> Array:
    operation = np.floor_divide if op == Op.QUOTIENT else np.remainder
    result: Array = operation(dividend, divisor, out=np.zeros_like(dividend), where=divisor != 0)
    return result


def orbit_length(successors: list[int], position: int) -> int:
    seen = set()
    while 0 <= position < len(successors) and position not in seen:
        seen.add(position)
        position = successors[position]
    return len(seen)
