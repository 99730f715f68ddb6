"""Cliques, bounds, switches and equations. Every small plan here is also held against brute force."""

import itertools
import random

import numpy as np
import pytest

from esol.dag.operators import Op
from esol.presolve.lattices import solve_in_integers
from esol.presolve.passes import bounds, cardinalities, equations
from esol.presolve.pipeline import prepare
from esol.search.points import Decoder, first_point
from tests.presolve.brute_force import check_plan, load


def planned(text):
    model = load(text)
    plan = prepare(model._ground)
    check_plan(model, plan)
    return plan


def plan_of(text):
    return prepare(load(text)._ground)


PAIRS = "require forall i, j in 1..5 where i < j: "


def test_pairs_that_differ_are_a_permutation():
    plan = planned(f"find x[1..5] in 1..5 {PAIRS} x[i] != x[j] minimize sum(i * x[i] for i in 1..5)")
    assert len(plan.structure.permutation_members) == 5
    assert not len(plan.program.roots)


def test_diagonals_become_cliques_of_their_own():
    plan = planned(f"find x[1..5] in 1..5 {PAIRS} x[i] != x[j] and x[i] + i != x[j] + j and x[j] - j != x[i] - i")
    assert (plan.program.terms.op == Op.HISTOGRAM).sum() == 2


def test_a_clique_with_a_missing_pair_is_none():
    plan = planned(f"find x[1..5] in 1..5 {PAIRS} (i, j) = (2, 4) or x[i] != x[j]")
    assert not len(plan.structure.permutation_members)


def test_overlapping_cliques_are_all_found():
    rule = "a // 9 = b // 9 or a % 9 = b % 9 or (a // 27, a % 9 // 3) = (b // 27, b % 9 // 3)"
    pairs = plan_of(f"find x[0..80] in 1..9 require forall a, b in 0..80 where a < b and ({rule}): x[a] != x[b]")
    assert len(pairs.structure.permutation_members) == 81
    assert len(pairs.program.roots) == 18 * 9


def test_a_graph_with_one_clique_keeps_its_edges():
    edges = "i <= 5 and j <= 5 or (i * j) % 7 = 1"
    plan = plan_of(f"find x[1..30] in 1..5 require forall i, j in 1..30 where i < j and ({edges}): x[i] != x[j]")
    assert not len(plan.structure.permutation_members)


def test_wide_domains_are_narrowed_by_linear_roots(monkeypatch):
    monkeypatch.setattr(bounds, "_WIDE", 8)
    plan = planned("find x, y in -20..40 require 3 * x + 2 * y <= 7 and x >= -2 and y >= 1 minimize x * y")
    terms = plan.program.terms
    assert (terms.low[:2].tolist(), terms.high[:2].tolist()) == ([-2, 1], [1, 6])


SWITCHED = "find make[1..2] in 0..6 find on[1..2] in bool require sum(make) >= 7"


@pytest.mark.parametrize(
    ("rules", "bits"),
    [
        ("forall t in 1..2: make[t] <= 1000 * on[t] minimize 5 * count(on) + make[1]", 0),
        ("forall t in 1..2: make[t] <= 4 * on[t] minimize 5 * count(on) + make[1]", 0),
        ("forall t in 1..2: on[t] -> make[t] <= 2 maximize 5 * count(on) - make[1]", 0),
        ("forall t in 1..2: make[t] <= 1000 * on[t] require count(on) <= 1 minimize on[1] + make[1]", 0),
        ("forall t in 1..2: make[t] <= 1000 * on[t] minimize on[1] - on[2] * make[1]", 1),
        ("make[1] + 2 <= make[2] + 99 * on[1] and make[2] + 3 <= make[1] + 99 * (1 - on[1]) minimize sum(make)", 1),
    ],
)
def test_a_switch_follows_its_quantity_unless_something_else_minds(rules, bits):
    assert planned(f"{SWITCHED} require {rules}").program.bits == bits


@pytest.mark.parametrize("seed", range(30))
def test_a_lattice_has_just_the_integer_solutions(seed):
    draw = random.Random(seed)
    matrix = np.array([[draw.randint(-4, 4) for _ in range(4)] for _ in range(draw.randint(1, 3))])
    totals, box = (
        np.array([draw.randint(-5, 5) for _ in matrix]),
        np.array([*itertools.product(range(-4, 5), repeat=4)]),
    )
    solutions = box[(box @ matrix.T == totals).all(axis=1)]
    lattice = solve_in_integers(matrix, totals, np.zeros(4, np.int64))
    if lattice is None:
        assert not len(solutions)
        return
    origin, basis = lattice.origin.astype(np.int64), lattice.basis.astype(np.int64)
    assert (matrix @ origin == totals).all()
    assert not (matrix @ basis.T).any()
    steps = np.rint(np.linalg.pinv(basis.T.astype(float)) @ (solutions - origin).T)
    assert (origin + steps.T @ basis == solutions).all()


EQUATIONS = "find a, b, c, d in 0..7 require 3 * a + 5 * b = 2 * c + 7 * d and 2 * a + 3 * c = 4 * b + 2 * d + 1"


def test_equations_are_searched_along_their_solutions(monkeypatch):
    monkeypatch.setattr(equations, "_NARROWEST", 4)
    plan = planned(EQUATIONS)
    assert plan.program.leaves == 2
    ground, start = load(EQUATIONS)._ground, np.array([1, 2, 3, 1])
    assert Decoder(ground, plan)(first_point(plan, (start, np.ones(4, bool)), 0)).tolist() == start.tolist()


def test_counts_with_equal_hashes_are_not_taken_for_one(monkeypatch):
    monkeypatch.setattr(cardinalities, "_scrambled", np.zeros_like)
    planned("find b[1..6] in bool require count(b[i] for i in 1..3) >= 1 and count(b[i] for i in 4..6) <= 1")
