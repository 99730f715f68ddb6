"""Every operator in the table has its rules. One that is added without them fails here."""

import numpy as np
import pytest

from esol.dag.evaluation import Values
from esol.dag.operators import VALUE, Op
from esol.dag.program import assemble
from esol.dag.ragged import zeros
from esol.dag.terms import Inputs, Terms
from esol.kernel.engine.gradients import Gradients
from esol.kernel.engine.graph import Graph
from esol.kernel.engine.manual_search import ManualSearch

BITS, SCALARS = [1, 2, 3, 4], [5, 6]  # the leaves; each scalar is in -2..3
WIDE = 1000


def add(terms, op, inputs, param=0, low=-WIDE, high=WIDE):
    """Each input is a term, or a term with its coefficient and offset."""
    child, coef, offset = np.array([one if isinstance(one, tuple) else (one, 1, 0) for one in inputs]).T.copy()
    made = Inputs(np.array([len(inputs)]), child, coef, offset)
    return int(terms.add(op, np.array([param]), made, np.array([low]), np.array([high]))[0])


def recurrence(terms):
    """Three cells: one is a scalar, and each of the others is 1 more than the cell that the leaves point it to."""
    reads = [add(terms, Op.READ, [(bit, 2, shift)], bit, -2, 9) for bit, shift in ((1, 0), (2, -1))]
    results = [[SCALARS[0]], *([(read, 1, 1), read] for read in reads)]
    cells = [add(terms, Op.CELL, inputs, number, -2, 9) for number, inputs in enumerate(results)]
    whole = add(terms, Op.RECURRENCE, cells, 0, 0, 1)
    return add(terms, Op.SOLVED, [cells[1], whole], 0, -2, 9)


def count_equal(terms):
    return add(terms, Op.COUNT_EQ, [add(terms, Op.HISTOGRAM, SCALARS, 0, 0, 0)], 1, 0, 2)


def shape(op, low=-WIDE, high=WIDE):
    return lambda terms: add(terms, op, [(1, 2, 0), (5, -1, 0)], 1, low, high)


EXAMPLES = {
    **{op: shape(op) for op in (Op.SUM, Op.HINGE, Op.ABS, Op.ZERO, Op.NONZERO, Op.POSITIVE, Op.SQUARE)},
    Op.CLAMP: shape(Op.CLAMP, 0, 2),
    **dict.fromkeys((Op.COUNT_EQ, Op.HISTOGRAM), count_equal),
    Op.AND: lambda terms: add(terms, Op.AND, [1, (2, -1, 1)], 0, 0, 1),
    Op.POPCOUNT: lambda terms: add(terms, Op.POPCOUNT, [1, 3], 16 * 2 + 0b0110),
    **{
        op: lambda terms, op=op: add(terms, op, SCALARS)
        for op in (Op.MIN, Op.PRODUCT, Op.QUOTIENT, Op.REMAINDER, Op.DISTINCT, Op.ORBIT, Op.RELAXED)
    },
    Op.POWER: lambda terms: add(terms, Op.POWER, [5], 3),
    Op.LOOKUP: lambda terms: add(terms, Op.LOOKUP, [5], terms.add_table(np.array([7, -3, 4]))),
    Op.ELEMENT: lambda terms: add(terms, Op.ELEMENT, [5, 1, 6, 2]),
    **dict.fromkeys((Op.SOLVED, Op.READ, Op.CELL, Op.RECURRENCE), recurrence),
}
INNER = [op for op in Op if op > Op.SCALAR]


@pytest.mark.parametrize("op", INNER, ids=[op.name for op in INNER])
def test_the_kernel_agrees_with_the_table_and_its_gradients_are_sound(op):
    assert op in VALUE, "give it a value in dag/operators.py"
    assert op in EXAMPLES, "add an example to this test"
    terms = Terms()
    leaves = np.append(
        terms.add_leaves(Op.BIT, zeros(4), zeros(4) + 1), terms.add_leaves(Op.SCALAR, zeros(2) - 2, zeros(2) + 3)
    )
    top = add(terms, Op.SUM, [(EXAMPLES[op](terms), 2, 0)], 0, -2 * WIDE, 2 * WIDE)
    assert op in terms.op[: terms.size]
    program = assemble(terms, leaves, np.arange(6), zeros(0), zeros(0), np.array([top]))
    search, watched = ManualSearch(Graph(program), 0), program.number[[top]]
    point, random, seen = terms.low[leaves], np.random.default_rng(0), set()
    for _ in range(60):
        now = search.engine.values(watched)[0]
        leaf = random.integers(6)
        low, high = Gradients(search.engine).of(watched[0]).get(leaf, (now, now))
        point[leaf] = random.integers(terms.low[leaves[leaf]], terms.high[leaves[leaf]] + 1)
        search.apply(np.array([leaf], np.int32), point[[leaf]])
        expected = Values(terms, leaves, point)._values[top]
        assert low <= search.engine.values(watched)[0] == expected <= high
        seen.add(expected)
    assert len(seen) > 1
