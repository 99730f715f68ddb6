import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from esol.model.types import DATE, DECIMAL, INT, NAME, DecimalType, SetType, TupleType
from esol.model.units import amount, from_user, lowered, to_user
from tests.model.building import refusal, worth

VARIABLES = """
find x in -9..9  find y in {-2.5, 0.25, 1.5, 2}  find S subset 1..3  find Q subset {0.5, 1, 2.25}
let rate = [1.5, 2, 0.75]  let size[k in {0.5, 1.5}] = 10 * k  let Pair = {(1, 0.5), (2, 2)}
"""
VALUES = {"x": 3, "y": Decimal("1.5"), "S": {1, 3}, "Q": {Decimal("0.5"), 1}}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1 + 0.2 = 0.3", True),
        ("1 / 3 + 2 / 3 = 1", True),
        ("x / 2 = y", True),
        ("x * y - 0.05", "4.45"),
        ("x / 0.25", 12),
        ("x / -4", "-0.75"),
        ("7.5 // y", 5),
        ("x % 0.8", "0.6"),
        ("sum(y ^ k for k in 0..2)", "4.75"),
        ("abs(1 - y)", "0.5"),
        ("max(x, y, 3.25)", "3.25"),
        ("if x > 2.5 then 1 else y", 1),
        ("sum(rate[i] for i in S)", "2.25"),
        ("sum(x / rate[i] for i in S)", 6),
        ("sum(x / (i - 1) for i in 1..3 where i > 1)", "4.5"),
        ("sum(if i < 3 then 1.5 / rate[i + 1] else 0 for i in 1..3)", "2.75"),
        ("sum(ceil(x / k) for k in 1..200)", 203),
        ("sum(floor(x / k * 0.5 / 0.25) for k in 1..200)", 14),
        ("sum(x / length(row) for row in [[x], [x, y]])", "4.5"),
        ("sqrt(2)", "1.414214"),
        ("sqrt(6.25) + sqrt(9 * 10 ^ 12)", "3000002.5"),
        ("y in 1..10 ^ 15", False),
        ("2 * y in S", True),
        ("y notin S", True),
        ("1 in Q and x notin Q", True),
        ("Q subset S union {0.5}", True),
        ("(2, y + 0.5) in Pair", True),
        ("count(pair in {(2, 2), (3, 1)} for pair in Pair)", 1),
        ("size[y]", 15),
        ("sum(size[x / k] for k in {2, 6})", 20),
        ("size[y + 0.01]", None),
        ("penalty(y <= 1.25)", "0.25"),
        ("penalty(y >= 2 and 2 in S)", "1.5"),
        ("penalty(y != 1.5)", 1),
    ],
)
def test_values(text, value):
    assert worth(text, VARIABLES, **VALUES) == (Decimal(value) if isinstance(value, str) else value)


def away_from_zero(number):
    return math.floor(abs(number) + Fraction(1, 2)) * (1 if number > 0 else -1)


def drawn(chance, depth):
    """An expression, and what it is worth."""
    constant = chance.choice(["2", "3", "0.5", "1.25", "-4", "-0.1"])
    if not depth:
        return chance.choice([("x", Fraction(3)), ("y", Fraction(3, 2)), (f"({constant})", Fraction(constant))])
    (left, ours), (right, theirs), divisor = drawn(chance, depth - 1), drawn(chance, depth - 1), Fraction(constant)
    name, rounded = chance.choice([("floor", math.floor), ("ceil", math.ceil), ("round", away_from_zero)])
    return chance.choice(
        [
            (f"({left} + {right})", ours + theirs),
            (f"({left} - {right})", ours - theirs),
            (f"({left} * {right})", ours * theirs),
            (f"min({left}, {right})", min(ours, theirs)),
            (f"({left} / {constant})", ours / divisor),
            (f"({left} // {constant})", Fraction(ours // divisor)),
            (f"({left} % {constant})", ours % divisor),
            (f"{name}({left})", Fraction(rounded(ours))),
            (f"{name}({left} / {constant})", Fraction(rounded(ours / divisor))),
        ]
    )


def test_arithmetic_is_that_of_fractions():
    chance = random.Random(1)
    for _ in range(40):
        cases = [drawn(chance, depth) for depth in (1, 2, 3)]
        tests = [f"{text} * {exact.denominator} = {exact.numerator}" for text, exact in cases]
        assert worth(" and ".join(tests), VARIABLES, **VALUES), tests


@pytest.mark.parametrize(("halves", "nearest"), [(5, 3), (-5, -3), (1, 1), (-1, -1), (-4, -2), (0, 0)])
def test_halves_round_away_from_zero(halves, nearest):
    assert worth("(round(x * 0.5), round(x / 2), round(-x / -2))", VARIABLES, x=halves) == (nearest,) * 3


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("let h = 1 / §x", "divides by a constant"),
        ("let h = round(1 / §x)", "divides by a constant"),
        ("let h = sqrt(§x)", "takes a constant"),
        ("let h = 2 ^ §0.5", "`sqrt(c)`"),
        ("let h = [1, 2][§n / 2]", "`floor`, `ceil` and `round` give integers"),
        ("let h[i in 1..2] = i  find z in 0..h[§n / 2]", "has no index"),
        ("find z in 0..§2.5", "{k / 4 for k in"),
        ("let h = sum(§x / k for k in 1..100)", "round each quotient"),
        ("let h = §0.0000001 * 0.0000001 * 0.0000001", "too many decimal places"),
        ("let h = 0.001 + §4000000000000000000", "no value may pass 4611686018427387.904"),
        ("prefer weight §-0.5: b", "this is -0.5"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)


def test_data_takes_the_least_power_of_ten_for_each_part():
    rows = [("a", Decimal("12.50"), Fraction(3)), ("b", Decimal("0.25"), 4.0)]
    (cell,), of = lowered([rows], SetType(TupleType((NAME, DECIMAL, DECIMAL))))
    assert (cell, of) == ([("a", 1250, 3), ("b", 25, 4)], SetType(TupleType((NAME, DecimalType(100), INT))))
    assert to_user(cell, of) == rows


def test_amounts_are_shortest_and_read_back():
    assert [str(amount(held, 100)) for held in (250, 10_000, -5, 0)] == ["2.5", "100", "-0.05", "0"]
    assert from_user(float(amount(1, 3)), DecimalType(3)) == 1
    for value, of in [(0.125, DecimalType(100)), (0.4, DecimalType(3)), ("soon", DATE), (None, DecimalType(10))]:
        with pytest.raises(ValueError, match="is not"):
            from_user(value, of)


STOCK = """
find made[1..4] in 0..50
let stock[p in 1..9, t in 0..4] = if t = 0 then p + 0.5 else 0.9 * stock[p, t - 1] + made[t]
"""


def test_a_recurrence_may_add_places_at_each_step():
    assert worth("stock[3, 4]", STOCK, made=[1, 0, 7, 2]) == Decimal("11.32535")
    assert worth("a[7] * 64", "let a[i in 1..7] = if i = 1 then 3 else a[i - 1] / 2") == 3
    assert (
        worth("a[1]", "find at in 2..3 let a[i in 1..3] = if i = 3 then 1 else 1.5 * a[max(at, i + 1)]", at=2) == 2.25
    )


def test_a_long_chain_that_adds_places_must_be_rounded():
    assert "round each cell" in refusal("let §owed[i in 0..40] = if i = 0 then x else 1.05 * owed[i - 1]")
