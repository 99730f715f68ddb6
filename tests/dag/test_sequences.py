"""The leaves of sequences, and the recheck's refusal of points that are no assignment."""

import pytest

import esol
from esol.dag.sequences import block_values
from esol.grounding.recheck import recheck

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")

MODEL = "find R sequence of 1..4 find P permutation of {2, 5} require position(3, R) + R[1] + last(R, 0) >= 0"


@pytest.mark.parametrize(
    ("block", "values"),
    [
        ("bits", [1, 0, 1, 0]),
        ("next", [3, 0, 2, 1, 4]),
        ("previous", [1, 3, 2, 0, 4]),
        ("position", [2, 0, 1, 0]),
        ("item", [3, 1, 0, 0]),
    ],
)
def test_blocks_of_an_order(block, values):
    assert block_values(block, 4, [3, 1]).tolist() == values


def test_blocks_exist_only_if_they_are_read():
    sequences = esol.loads(MODEL)._ground.layout.sequences
    made = {block: (getattr(sequences, block) >= 0).tolist() for block in ("bits", "next", "previous", "item")}
    assert made == {"bits": [True, False], "next": [True, True], "previous": [True, False], "item": [True, False]}


def test_the_recheck_refuses_any_one_leaf_out_of_step():
    ground = esol.loads(MODEL)._ground
    assignment = {"R": [(3, 1)], "P": [(5, 2)]}
    point = ground.layout.point(assignment)[0]
    assert ground.layout.assignment(point) == assignment
    assert recheck(ground, point).feasible
    for leaf in range(len(point)):
        broken = point.copy()
        broken[leaf] = not point[leaf]
        assert not recheck(ground, broken).feasible


def test_the_recheck_refuses_a_permutation_with_a_member_missing():
    ground = esol.loads(MODEL)._ground
    assert not recheck(ground, ground.layout.point({"R": [(3,)], "P": [(5,)]})[0]).feasible


@pytest.mark.parametrize(("value", "feasible"), [(1, True), (9, True), (0, False), (5, False), (10, False)])
def test_the_recheck_looks_at_domains(value, feasible):
    ground = esol.loads("find x in {1, 4, 9} require x >= 0")._ground
    assert recheck(ground, ground.layout.point({"x": [value]})[0]).feasible == feasible
