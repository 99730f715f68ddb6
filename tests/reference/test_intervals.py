import pytest

from esol.reference import Fragment
from tests.reference.asking import ask


@pytest.mark.parametrize(
    ("text", "variable", "bounds"),
    [
        ("y", "x", (7, 7)),
        ("x - x", "x", (-18, 18)),
        ("y - 2 * x", "x", (-11, 25)),
        ("abs(x + 3)", "x", (0, 12)),
        ("(x + 1) ^ 2", "x", (0, 100)),
        ("x ^ 3", "x", (-729, 729)),
        ("x * x", "x", (-81, 81)),
        ("min(x, y)", "x", (-9, 7)),
        ("max(x, y)", "x", (7, 9)),
        ("x = y", "x", (0, 1)),
        ("x = 10", "x", (0, 0)),
        ("x < 10", "x", (1, 1)),
        ("|S|", "S", (0, 4)),
        ("penalty(|S| >= 9)", "S", (0, 9)),
        ("orbit([x, 1, 1], 1)", "x", (0, 3)),
        ("z[y]", "x", None),
    ],
)
def test_bounds(text, variable, bounds):
    assert ask("bounds", text, (variable, 0)) == bounds


@pytest.mark.parametrize(
    ("text", "fragment"),
    [
        ("forall i in S diff T: i in A[1] or |T| > i", Fragment.SET_LOGIC),
        ("S = T", Fragment.SET_LOGIC),
        ("abs(x - y) * (b or 1 in S) <= max(z)", Fragment.ARITHMETIC),
        ("x in S", Fragment.GENERAL),
        ("forall i in A[x]: i in S", Fragment.GENERAL),
        ("x // 2", Fragment.GENERAL),
        ("sum(S)", Fragment.GENERAL),
    ],
)
def test_fragment(text, fragment):
    assert ask("fragment", text) == fragment
