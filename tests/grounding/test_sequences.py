"""The functions of sequences, against values worked out by hand, and the size of their terms."""

import numpy as np
import pytest

import esol
from esol.dag.operators import Op
from tests.properties.test_corners import both_sides, value

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")

MODEL = """
let far[a in 0..5, b in 0..5] = 10 * a + b
find R, Empty, One sequence of 1..5
find x in 0..6
"""
VALUES = {"R": [4, 1, 3], "Empty": [], "One": [1], "x": 1}
EXPECTED = {
    "R[1]": 4,
    "R[x + 2]": 3,
    "R[4]": None,
    "R[0]": None,
    "position(3, R)": 3,
    "position(2, R) + position(x + 5, R)": 0,
    "first(R, 9) * 10 + last(R, 9)": 43,
    "first(Empty, 9) * 10 + last(Empty, 8)": 98,
    "previous(4, R, 9) * 10 + next(3, R, 8)": 98,
    "next(x, [One, R], 0)": 0,
    "next(x, [Empty, R, One], 0)": 3,
    "previous(2, [R, One], 7)": 7,
    "sum(far[a, b] for (a, b) in legs(R))": 41 + 13,
    "sum(far[a, b] for (a, b) in legs(R, 0, 5))": 4 + 41 + 13 + 35,
    "sum(far[a, b] for (a, b) in cycle(R))": 41 + 13 + 34,
    "sum(far[a, b] * x for (a, b) in cycle(R) where a > b)": 41,
    "sum(far[a, b] for (a, b) in legs(One, 0, 0))": 1 + 10,
    "length(legs(Empty, 0, 0)) + length(cycle(One)) + length(legs(One))": 0,
    "sum(far[a + 2, b] for (a, b) in legs(R))": None,
    "penalty(forall (a, b) in legs(R, 0, 0): a < b)": 2,
    "penalty(R = {1, 3, 4})": 0,
}


@both_sides
@pytest.mark.parametrize("expression", EXPECTED)
def test_value(side, expression):
    assert value(side, MODEL, VALUES, expression) == EXPECTED[expression]


def test_a_sum_over_legs_is_one_lookup_for_each_member_in_one_table():
    terms = esol.loads("""
        let far[a in 0..60, b in 0..60] = (a - b) ^ 2
        find Route[1..4] sequence of 1..60
        minimize sum(t * far[a, b] for t in 1..4, (a, b) in legs(Route[t], 0, 0))
    """)._ground.terms
    ops = terms.op[: terms.size]
    assert (ops == Op.LOOKUP).sum() == 4 * 61
    assert len(np.unique(terms.param[: terms.size][ops == Op.LOOKUP])) == 1
    assert (ops > Op.SCALAR).sum() < 4 * 61 + 10


def test_an_item_of_a_sequence_of_no_tuples_is_undefined():
    text = "given P: set of (int, int) find R sequence of P require forall (a, b) in [R[1]]: a = b"
    assert esol.loads(text, {"P": []}).state({}, seed=0).penalty == 1
