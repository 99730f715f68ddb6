"""What propagation proves, against brute force."""

import itertools
import random

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from esol.presolve.pipeline import prepare
from esol.search.propagation_members import members
from tests.kernel.propagation.running import proved_cost
from tests.kernel.workers import plan_of
from tests.presolve.brute_force import load_if_small, solutions
from tests.presolve.small_models import models, quickly


@quickly(40)
@given(models(), st.integers(0, 9))
def test_it_proves_the_optimum_of_a_small_model(text, seed):
    assume(model := load_if_small(text))
    plan = prepare(model._ground)
    assume(members(plan) and plan.program.leaves)
    assert proved_cost(plan, seed) == min(solutions(model).values(), default=None)


# Each is written once for esol, and once for NumPy. These models have enough points for clauses to be learnt.
_TERMS = [
    ("{a}", "{a}"),
    ("{a}", "{a}"),
    ("{a} * {b}", "{a} * {b}"),
    ("({a} - {k}) * ({b} - 2)", "({a} - {k}) * ({b} - 2)"),
    ("abs({a} - {b})", "abs({a} - {b})"),
    ("({a} - {b}) ^ 2", "({a} - {b}) ** 2"),
    ("({a} - {k}) ^ 3", "({a} - {k}) ** 3"),
    ("min({a}, {b} + {k})", "np.minimum({a}, {b} + {k})"),
    ("max({a}, {b}, {c})", "np.maximum(np.maximum({a}, {b}), {c})"),
    ("({a} + {b} - 4) % 3", "({a} + {b} - 4) % 3"),
    ("({a} * {k} - {b}) // 2", "({a} * {k} - {b}) // 2"),
    ("({a} + 9) // ({b} + 1)", "({a} + 9) // ({b} + 1)"),
    ("{a} % ({b} + 1)", "{a} % ({b} + 1)"),
    ("x[{a}]", "x[{a}, np.arange(x.shape[1])]"),
    ("t[{a}]", "t[{a}]"),
    ("t[6 * {a} + {b}]", "t[6 * {a} + {b}]"),
    ("t[100 * {a} + 17 * {b}]", "t[100 * {a} + 17 * {b}]"),
    ("(t[6 * {a} + {b}] = {k})", "(t[6 * {a} + {b}] == {k})"),
    ("t[t[6 * {a} + {b}] + {k}]", "t[t[6 * {a} + {b}] + {k}]"),
    ("({a} = {b})", "({a} == {b})"),
    ("({a} != {k})", "({a} != {k})"),
    ("({a} < {b} or {c} > {k})", "(({a} < {b}) | ({c} > {k}))"),
    ("({a} > {k}) * {b}", "({a} > {k}) * {b}"),
    ("count(v = {k} for v in x)", "(x == {k}).sum(axis=0)"),
    ("nvalue([{a}, {b}, {c}])", "(1 + ({a} != {b}) * 1 + (({c} != {a}) & ({c} != {b})))"),
]
_POINTS = {"np": np, "x": np.array([*itertools.product(range(6), repeat=6)]).T, "t": np.arange(600) ** 2 % 11 % 7}


def _random_sum(draw, terms):
    written, value = [], 0
    for _ in range(draw.randint(2, 4)):
        holes = dict(zip("abc", (f"x[{i}]" for i in draw.sample(range(6), 3))), k=draw.randint(1, 4))
        ours, theirs = (wording.format(**holes) for wording in draw.choice(terms))
        factor = draw.choice([1, 1, -1, 2, -3, 7, -11])
        written.append(f"{factor} * ({ours})")
        value = value + factor * eval(theirs, _POINTS)
    return " + ".join(written), value


def random_model(seed):
    """The text, and the least cost or None. One in three is linear, for the relaxation."""
    draw = random.Random(seed)
    terms = _TERMS if seed % 3 else _TERMS[:1]
    lines, allowed = ["let t[i in 0..599] = i ^ 2 % 11 % 7", "find x[0..5] in 0..5"], True
    for _ in range(draw.randint(2, 5)):
        (written, value), (other, other_value) = _random_sum(draw, terms), _random_sum(draw, terms)
        limit, other_limit = int(draw.choice(value)), int(draw.choice(other_value))
        formula, holds = draw.choice(
            [
                (f"{written} = {limit}", value == limit),
                (f"{written} <= {limit}", value <= limit),
                (f"{written} != {limit}", value != limit),
                (f"{written} = {limit} or {other} > {other_limit}", (value == limit) | (other_value > other_limit)),
            ]
        )
        lines.append(f"require {formula}")
        allowed = allowed & holds
    if seed % 4 == 1:
        pairs = draw.sample([*itertools.combinations(range(6), 2)], draw.randint(3, 7))
        lines.append(f"require all_different([{', '.join(f'x[{i}] - x[{j}]' for i, j in pairs)}])")
        gaps = np.sort([_POINTS["x"][i] - _POINTS["x"][j] for i, j in pairs], axis=0)
        allowed = allowed & (np.diff(gaps, axis=0) > 0).all(axis=0)
    written, value = _random_sum(draw, terms)
    return "\n".join([*lines, f"minimize {written}"]), int(value[allowed].min()) if allowed.any() else None


@pytest.mark.filterwarnings("ignore::esol.EsolWarning")
@pytest.mark.parametrize("seed", range(45))
def test_it_proves_the_optimum_of_an_arithmetic_model(seed):
    text, least = random_model(seed)
    assert proved_cost(plan_of(text), seed) == least, text
