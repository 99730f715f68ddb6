import pytest

from esol.errors import EsolError
from esol.model.build import check_expression
from esol.reference import evaluate_constant
from tests.reference.asking import ask, build


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x - y * 2 + -1", -13),
        ("(0 - y) // x", -4),
        ("(0 - y) % x", 1),
        ("x ^ 5", 32),
        ("z[x] + w[x]", 25),
        ("list(z)[x]", 0),
        ("list({9, 4})[x]", 9),
        ("b + (x < y)", 2),
        ("S symdiff T", {1, 3, 4}),
        ("{c, red}", {"red", "blue"}),
        ("(x, c)", (2, "blue")),
        ("c > green", True),
        ("[i * x for i in T where i != x]", [6, 8]),
        ("length([i for i in T])", 3),
        ("sum(i * j for (i, j) in [(x, y), (1, 2)])", 16),
        ("penalty(x >= y)", 5),
        ("orbit([2, 3, x], 1)", 3),
        ("orbit([2, 3, x], 2)", 2),
        ("orbit([y, 1], 2)", 2),
        ("orbit([x, 1], 3)", 0),
        ("if b then 1 else z[y]", 1),
        ("sum(z[i + y] for i in A[2])", 0),
        ("z[y] = 1", False),
        ("z[y] != 1", False),
        ("not (z[y] = 1)", True),
        ("1 notin A[y]", False),
        ("forall i in A[y]: true", False),
    ],
)
def test_value(text, value):
    assert ask("value", text) == value


@pytest.mark.parametrize(
    "text",
    ["z[y]", "x // z[1]", "x % z[1]", "min(A[2])", "0 * z[y]", "|{z[y]}|", "sum(A[y])", "if b then z[y] else 1"],
)
def test_undefined_value(text):
    assert ask("value", text) is None


def constant(text):
    problem = build("enum Colour = {red, green, blue}")
    return evaluate_constant(problem, check_expression(problem, text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("{blue, red, blue}", ("red", "blue")),
        ("{(2, red), (1, blue), (1, green)}", ((1, "green"), (1, "blue"), (2, "red"))),
        ("[green, red]", ["green", "red"]),
        ("(1..10^15) union (5..10^16)", range(1, 10**16 + 1)),
        ("(1..10^15) intersect (5..10^16)", range(5, 10**15 + 1)),
        ("(1..10^15) diff (5..10^16)", range(1, 5)),
        ("(1..10^15) diff {0}", range(1, 10**15 + 1)),
        ("{0, 7} intersect (1..10^15)", (7,)),
        ("(1..5) diff (2..4)", (1, 5)),
        ("|1..10^15|", 10**15),
        ("max(1..10^15)", 10**15),
        ("(2..10^14) subset (1..10^15)", True),
        ("false and 1 // 0 = 0", False),
    ],
)
def test_constants_are_ordered_and_ranges_stay_lazy(text, value):
    assert constant(text) == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 + 1 // 0", "divides by zero"),
        ("[1, 2][3]", "has no index 3"),
        ("min(1..0)", "min of nothing"),
        ("2 ^ (0 - 1)", "negative"),
        ("2 ^ 1000000000000", r"2\^62"),
        ("2 ^ 62 + 1", r"2\^62"),
        ("sum(i for i in 1..10^15)", "limit"),
    ],
)
def test_faulty_constant(text, message):
    with pytest.raises(EsolError, match=message):
        constant(text)
