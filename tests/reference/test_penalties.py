import pytest

from esol.errors import EsolError
from tests.reference.asking import ask, evaluator

# S = {1, 2}, T = {2, 3, 4}, A = [{1}, {}], x = 2, y = 7, z = [3, 0, 5] from 0, b holds, c = blue
PENALTIES = [
    ("x = y", 5),
    ("y <= x", 5),
    ("y < x", 6),
    ("not (x <= y)", 6),
    ("not (x != y)", 5),
    ("x != 2", 1),
    ("9 <= 1", 1),
    ("9 <= 1 and 8 <= 1", 2),
    ("c = red", 1),
    ("(y, x) <= (x, y)", 1),
    ("not b", 1),
    ("|T| <= 1", 2),
    ("x = y or y = 4", 3),
    ("false or x = y", 1),
    ("true -> x = y", 5),
    ("x < 5 -> x = y", 3),
    ("not (false -> x != y)", 6),
    ("exists i in 1..0: b", 1),
    ("forall i in 1..3 where i > 1: x = y", 10),
    ("forall i in S: x = y", 2),
    ("forall i in 1..1 where x < 5: x = y", 3),
    ("exists i in A[2], j in A[2] where x > 4: x = y", 10),
    ("forall v in [y for i in S]: v = x", 2),
    ("4 in S union A[1]", 1),
    ("4 in S intersect A[1]", 2),
    ("3 in S diff T", 2),
    ("2 notin S union T", 2),
    ("2 in S symdiff T", 1),
    ("1 notin S symdiff T", 1),
    ("3 in (if true then S diff T else S)", 2),
    ("3 in (if b then S diff T else S)", 1),
    ("T subset S", 2),
    ("{3, 4} subset S intersect A[1]", 4),
    ("{3, 4} subset {1}", 1),
    ("S = T", 3),
    ("S != S", 1),
    ("T ⊂ S", 2),
    ("z[y] = 100", 1),
    ("z[y] != 100", 1),
    ("not (z[y] = 100)", 0),
    ("2 in S union A[y]", 1),
    ("not (2 in S union A[y])", 0),
    ("forall i in A[y]: x = y", 1),
    ("not (exists i in A[y]: b)", 0),
    ("forall i in A[2], j in A[y]: b", 0),
    ("forall v in [[y], [y, y]][x]: v = x", 2),
    ("forall v in [[y], [y, y]][y]: v = y", 1),
    ("forall v in (if b then [y, y] else [x]): v = x", 2),
    ("[b, x = y][x]", 5),
    ("[b, b][y]", 1),
    ("not [b, b][y]", 0),
    ("false and x = y", 6),
    ("false and z[9] = y", 1),
    ("true or z[9] = y", 0),
    ("false -> z[9] = y", 0),
]


@pytest.mark.parametrize(("text", "penalty"), PENALTIES)
def test_penalty(text, penalty):
    assert ask("penalty", text) == penalty
    assert ask("holds", text) == (penalty == 0)


@pytest.mark.parametrize(
    "text",
    [
        "b or z[9] = 1",
        "z[9] = 1 and false",
        "x = (if b then 1 else 1 // 0)",
        "forall i in S: w[i] > 0",
        "[x][2] = 1",
        "b or x // 0 = 1",
        "b or min(x for i in 1..0) = 1",
    ],
)
def test_undefined_constant_is_an_error_whatever_the_assignment(text):
    with pytest.raises(EsolError):
        ask("penalty", text)


@pytest.mark.parametrize(
    ("statements", "penalty", "objective"),
    [
        ("require weight 2: x = y require not b", 11, None),
        ("prefer weight 2: x = y", 0, 10),
        ("minimize y prefer x = y", 0, 12),
        ("maximize y prefer x = y", 0, 2),
        ("minimize z[y] prefer x = y", 0, None),
    ],
)
def test_whole_model(statements, penalty, objective):
    reference = evaluator(statements)
    assert (reference.penalty(), reference.objective()) == (penalty, objective)


@pytest.mark.parametrize(
    ("formula", "conflict", "abstract"),
    [
        ("|S| >= 9", 7, 2),
        ("3 in S and 3 notin S", 1, 0),
        ("9 in S", 0, 0),
        ("1 in T or (3 in S and 4 in S)", 1, 1),
        ("1 in T or (3 in S and 1 in T)", 0, 0),
    ],
)
def test_conflict_of_a_set(formula, conflict, abstract):
    reference = evaluator(f"require {formula}")
    assert (reference.conflict(("S", 0)), reference.abstract_conflict(("S", 0))) == (conflict, abstract)
