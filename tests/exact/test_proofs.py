"""No bound, optimum, infeasibility or core is false. ESOL_EXACT_MODELS=500 tries more models of each kind."""

import os
import random

import pytest

import esol
from tests.exact.brute_force import check_points, check_proofs, points, problem_from
from tests.exact.random_models import KINDS, TEMPLATES, random_model

MODELS = int(os.environ.get("ESOL_EXACT_MODELS", 6))
MOST_POINTS = 260


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind):
    chance, wanted = random.Random(kind), MODELS if kind in TEMPLATES else 2 * MODELS
    checked = 0
    for _ in range(20 * wanted):
        text = random_model(chance, kind)
        try:
            problem = problem_from(text)
        except esol.EsolError:
            assert kind not in TEMPLATES, text
            continue
        if (every_point := points(problem, MOST_POINTS)) is not None:
            print(text)
            check_points(problem, chance.sample(every_point, min(3, len(every_point))))
            check_proofs(problem, every_point)
            if (checked := checked + 1) == wanted:
                return
    pytest.fail("too few of the models were small enough")


@pytest.mark.parametrize(
    "text",
    [
        # A defined value fits the cycle, but a cell on a cycle is undefined.
        "find p[1..2] in 0..2 let a[i in 0..2] = if i = 0 then 0 else a[p[i]] require a[1] = a[2] maximize sum(p)",
        # The second cell reads the cycle without being on it, and stays defined.
        "find p[1..2] in 1..2 let a[i in 1..2] = 1 * (a[p[i]] > 0) require not a[2] >= 0 minimize p[2] - 2 * p[1]",
        # Waiting longer than the order needs would pay.
        "find O permutation of 1..3 let t[j in 0..3] = if j = 0 then 0 else t[previous(j, O, 0)] + j "
        "maximize t[1] - t[3]",
        # Floats cannot tell these costs apart.
        "find x[1..5] in bool require count(x) >= 2 minimize sum((2 ^ 55 + i * i) * x[i] for i in 1..5) + 1",
        "find x in -4..4 find y in -3..3 minimize (x * 1000 + 1) // (y * 300) - 7 * ((x * 1000) % (y * 7))",
        "find x in 0..1 minimize 1 // (x - x)",
    ],
)
def test_hard_cases(text):
    problem = problem_from(text)
    check_proofs(problem, points(problem, MOST_POINTS))
