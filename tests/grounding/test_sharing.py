"""Equal subterms are one term, and the DAG grows no faster than it must."""

import numpy as np
import pytest

import esol
from esol.dag.operators import Op
from esol.presolve.pipeline import prepare
from tests.properties.test_examples import PROPER_SUBSET


def size(text):
    terms = esol.loads(text)._ground.terms
    return terms.size + terms.inputs


def test_figure_2_has_one_node_for_x_notin_s():
    """In Ågren et al.'s formula it needs no term of its own: both halves read the one bit of x in S."""
    program = prepare(esol.loads(PROPER_SUBSET)._ground).program
    terms = program.terms
    assert program.leaves == program.bits == 6
    inner = np.arange(program.leaves, terms.size)
    inputs = terms.inputs_of(inner)
    for bit in range(3):  # those of S
        readers = inner[inputs.rows[inputs.child == bit]]
        assert sorted(terms.op[readers]) == [Op.SUM, Op.AND]  # the `and` under ∃, and the `or` under ∀


def test_figure_2_shares_a_compound_subformula_too():
    """The same formula, where the test on S does need a term."""
    ground = esol.loads(PROPER_SUBSET.replace("x ∉ S", "|S ∖ {x}| * |T| = 2"))._ground
    (first, _), (second, _) = ground.required()
    products = np.flatnonzero(ground.terms.op[: ground.terms.size] == Op.PRODUCT)
    assert len(products) == 3
    for half in (first, second):
        assert set(products) <= set(ground.terms.under(half.penalty.term))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("forall i in 1..3: i notin S or i in T", "forall j in 1..3: j in T or j notin S"),
        ("forall i in 1..3: i notin S or i in T", "not (exists i in S: i notin T)"),
        ("|S intersect T| <= x", "x >= |T intersect S|"),
        ("abs(x - y) * y > 3 or 1 in S", "1 in S or y * abs(x - y) > 3"),
    ],
)
def test_rewording_in_another_constraint_adds_no_term(first, second):
    text = f"find S, T subset 1..3 find x, y in 0..9 require S != T or x < y require {first}"
    assert size(f"{text} require {second}") == size(text)


def test_subterm_is_shared_within_a_constraint():
    terms = esol.loads("find x, y in 0..9 require forall i in 1..5: x * y != i or x * y > 2 * x")._ground.terms
    assert (terms.op[: terms.size] == Op.PRODUCT).sum() == 1


@pytest.mark.parametrize("formula", ["|S intersect T| <= 1", "forall i in U: i notin S or i in T"])
def test_quantifier_over_the_universe_is_one_popcount(formula):
    small, large = (size(f"let U = 1..{n} find S, T subset U require {formula}") - 2 * n for n in (10, 1000))
    assert small == large


@pytest.mark.parametrize("items", ["x", "[x[i] + i for i in 1..n]", "[abs(x[i] - x[i + 1]) for i in 1..n - 1]"])
def test_all_different_is_linear(items):
    small, large = (size(f"let n = {n} find x[1..n] in 1..n require all_different({items})") for n in (50, 500))
    assert large <= 11 * small


@pytest.mark.parametrize("formula", ["x != y", "all_different([x, y, x + y])", "x > 5 or x % 7 = y"])
def test_wide_domain_is_no_larger_than_a_narrow_one(formula):
    assert size(f"find x, y in 0..1000000000 require {formula}") <= size(f"find x, y in 0..9 require {formula}")
