"""Constants that rule out what is undefined, and rows that variables choose."""

import pytest

from tests.model.building import refusal, worth

VISITS = "find visit[1..2] in 1..3  find i, j in 0..4\n"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(if k in 1..2 and visit[k] <= 2 then visit[k] else 10 for k in 0..2)", 22),
        ("sum(if k = 0 or visit[k] > 2 then 10 else visit[k] for k in 0..2)", 22),
        ("sum(if not (k = 0 or visit[k] > 2) then visit[k] else 10 for k in 0..2)", 22),
        ("sum(visit[k] for k in 0..2 where k > 0 and visit[k] <= 2)", 2),
        ("count(k > 0 and visit[k] <= 2 -> visit[k] = 1 for k in 0..2)", 2),
        ("count(if k > 0 and visit[k] <= 2 then visit[k] = 2 else false for k in 0..2)", 1),
        ("count((k > 0 and visit[k] <= 2) and visit[k] = 2 for k in 0..2)", 1),
        ("count((k = 0 or visit[k] <= 2) or visit[k] = 1 for k in 0..2)", 2),
        ("count(not (k > 0 and visit[k] <= 2) or visit[k] = 1 for k in 0..2)", 2),
        ("forall k in 0..2 where k > 0 and visit[k] <= 2: visit[k] = 2", True),
        ("exists k in 0..2 where k > 0 and visit[k] <= 2: visit[k] = 3", False),
        ("penalty(exists k in 0..2 where k > 0 and visit[k] <= 2: visit[k] = 3)", 1),
        ("penalty(exists k in 0..2: (k > 0 and visit[k] <= 2) and visit[k] = 3)", 1),
        ("penalty(forall k in 0..2: not (k > 0 and visit[k] <= 2) or visit[k] = 3)", 1),
    ],
)
def test_a_constant_guards_beside_a_variable(text, value):
    assert worth(text, VISITS, visit=[2, 3]) == value


def test_a_long_chain_of_guarded_choices_stays_small():
    chain = "".join(f"if {k} < 3 and visit[1] = 1 then visit[2] + {k} else " for k in range(40))
    assert worth(chain + "0", VISITS, visit=[1, 3]) == 3


@pytest.mark.parametrize(
    "rows",
    [
        "let rows = [[1, 2], [], [3, 4, visit[1]]]",
        "let rows[r in 1..3] = [c for c in [[1, 2], [], [3, 4, 2]][r]]",
    ],
)
def test_a_variable_chooses_a_row_and_then_an_item(rows):
    found = {(i, j): worth("rows[i][j]", VISITS + rows, visit=[2, 3], i=i, j=j) for i in range(5) for j in range(5)}
    assert {at: item for at, item in found.items() if item} == {(1, 1): 1, (1, 2): 2, (3, 1): 3, (3, 2): 4, (3, 3): 2}


def test_rows_are_chosen_at_any_depth_and_by_a_condition():
    cube = "let cube = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]  let plane = cube[i]"
    assert worth("(cube[i, j, i], plane[j][1], (if i > j then [1, 2] else [3])[2])", VISITS + cube, i=2, j=1) == (
        6,
        5,
        2,
    )


@pytest.mark.parametrize(("visit", "holds"), [([1, 2], True), ([3, 1], True), ([2, 3], False)])
def test_the_library_takes_rows_as_lists(visit, holds):
    assert worth("table(visit, [[1, 2], [3, 1]])", VISITS, visit=visit) is holds
    assert worth("table(visit, [[1, 2], [3, i]])", VISITS, visit=visit, i=1) is holds
    assert worth("regular(visit, [[2, 0, 2], [1, 1, 0]], 1, {1})", VISITS, visit=visit) is holds


def test_rows_of_the_wrong_length_are_refused():
    assert "have 3 items, but each must have 2" in refusal("require table(visit, §[[1, 2, 3], [3, 2, 1]])", VISITS)
    assert "have 1 to 2 items" in refusal("require regular(visit, §[[1, 2], [1]], 1, {1})", VISITS)
