"""The rule for each operator's value."""

from collections.abc import Callable

from esol.dag.operators import Op
from esol.exact.translation import arithmetic, choices, counting, recurrences
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import Sum, constant


def _leaf(reader: Reader, term: int) -> Sum:
    dag = reader.dag
    if dag.op[term] == Op.SCALAR and dag.param[term]:
        return Sum({reader.model.one_of(dag.table(term)): 1})
    return reader.result(term)


def _truth(reader: Reader, term: int) -> Sum:
    return reader.truth(~reader.term_at_most(term, 0))


VALUES: dict[int, Callable[[Reader, int], Sum]] = {
    Op.BIT: _leaf,
    Op.SCALAR: _leaf,
    Op.SUM: Reader.inner_sum,
    Op.HINGE: arithmetic.hinge,
    Op.ABS: arithmetic.absolute,
    Op.ZERO: _truth,
    Op.NONZERO: _truth,
    Op.POSITIVE: _truth,
    Op.SQUARE: arithmetic.square,
    Op.CLAMP: arithmetic.clamp,
    Op.COUNT_EQ: counting.count_equal,
    Op.AND: _truth,
    Op.POPCOUNT: counting.popcount,
    Op.HISTOGRAM: lambda reader, term: constant(0),
    Op.MIN: arithmetic.minimum,
    Op.PRODUCT: arithmetic.product,
    Op.QUOTIENT: arithmetic.division,
    Op.REMAINDER: arithmetic.division,
    Op.POWER: arithmetic.power,
    Op.LOOKUP: choices.lookup,
    Op.ELEMENT: choices.element,
    Op.DISTINCT: counting.distinct,
    Op.ORBIT: counting.orbit,
    Op.RELAXED: lambda reader, term: reader.view(reader.dag.inputs(term)[0]),
    Op.READ: recurrences.read,
    Op.CELL: recurrences.cell,
    Op.RECURRENCE: recurrences.recurrence,
    Op.SOLVED: recurrences.solved,
}
