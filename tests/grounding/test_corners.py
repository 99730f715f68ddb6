"""Guards on the left, decimal penalties, optional tasks and the widest domains."""

import pytest

import esol
from esol.errors import EsolError
from tests.properties.test_corners import both_sides, value

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


@both_sides
@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("sum(if i in 1..2 and v[i] <= 2 then v[i] else 0 for i in 0..2)", 2),
        ("sum(if i = 0 or v[i] > 2 then 5 else v[i] for i in 0..2)", 12),
        ("sum(v[i] for i in 0..2 where i > 0 and v[i] > 2)", 3),
        ("count(i > 0 and v[i] > 2 -> v[i] = 0 for i in 0..2)", 2),
        ("penalty(forall i in 0..2 where i > 0 and v[i] > 2: v[i] = 0)", 1),
    ],
)
def test_a_constant_on_the_left_guards_the_branch_too(side, expression, expected):
    assert value(side, "find v[1..2] in 1..3", {"v": {1: 2, 2: 3}}, expression) == expected


@pytest.mark.parametrize(
    ("formula", "penalty"),
    [
        ("hours <= 37.5", "2.5"),
        ("hours < 37.5", "2.6"),
        ("hours <= 37.5 and hours <= 39 and hours != 40 and hours in {1}", "5.5"),
        ("hours <= 39.75 or hours in {1}", "0.25"),
        ("hours = 2.5 or 6 // (hours - 40) = 1", "1"),
    ],
)
def test_penalties_are_in_the_users_units(formula, penalty):
    assert str(esol.loads(f"find hours in 0..50 require {formula}").state({"hours": 40}, seed=0).penalty) == penalty


TASKS = "let takes = [5, 3, 2, 3] find Taken subset 1..4 find start[1..4] in 0..8 "
CHOSEN = "[start[j] for j in Taken], [takes[j] for j in Taken]"


@both_sides
@pytest.mark.parametrize(("taken", "holds"), [([], 1), ([2, 3, 4], 1), ([1, 4], 1), ([1, 3], 0), ([1, 2, 3, 4], 0)])
@pytest.mark.parametrize(
    "call",
    [
        f"no_overlap({CHOSEN})",
        f"cumulative({CHOSEN}, [2 for j in Taken], 3)",
        "no_overlap_2d([start[j] for j in Taken], [0 for j in Taken], [takes[j] for j in Taken], [1 for j in Taken])",
    ],
)
def test_a_task_that_is_left_out_is_in_nobodys_way(side, call, taken, holds):
    assert value(side, TASKS, {"Taken": taken, "start": {1: 0, 2: 0, 3: 3, 4: 5}}, call) == holds


@pytest.mark.parametrize("durations", ["takes", "[takes[j] for j in 1..4 where j notin Taken]"])
def test_lists_of_optional_tasks_must_be_chosen_alike(durations):
    with pytest.raises(EsolError, match=r"(?s):2:9:.*the same conditions"):
        esol.loads(f"{TASKS}\nrequire no_overlap([start[j] for j in Taken], {durations})")


@pytest.mark.parametrize(
    ("domain", "goal", "best"),
    [
        ("-2^62..2^62", "minimize", -(2**62)),
        ("{-2^62, 2^62}", "minimize", -(2**62)),
        ("{-2^62, 2^62}", "maximize", 2**62),
    ],
)
def test_the_widest_domains(domain, goal, best):
    assert esol.loads(f"find x in {domain} {goal} x").solve(threads=1, steps=2000).solution == {"x": best}
