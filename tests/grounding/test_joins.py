"""A `where` that equates keys is a join: it gives what the plain filter gives, and never builds the product."""

import pytest

import esol
from esol.grounding import joins
from esol.limits import Budget, within
from esol.verify.writer import Draft
from tests.properties.productions import failure

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")

DATA = """
let Can = {((t * k + k * k) % n + 1, t) for t in 1..n, k in {1, 7, 11}}
let home[w in 1..n] = (w * w) % n + 1
find use[Can] in bool
"""
JOINS = [
    "count(use[w, u] for (w, u) in Can where u = t)",
    "count(use[w, u] for (w, u) in Can where w > 1 and t + 1 = u)",
    "count(use[w, u] and use[v, s] for (w, u) in Can where u = t, (v, s) in Can where v = w)",
    "sum(w for (w, u) in Can where use[w, u] and u = t)",
    "sum(w * k for (w, u) in Can, k in 1..2 where (u, w) = (t, home[t]))",
    "sum(w * use[w, t] for w in 1..n where (w, t) in Can)",
    "sum(w for w in 1..n where home[w] = t)",
    "[w for (w, u) in Can where u = t][1]",
]


@pytest.mark.parametrize("join", JOINS)
def test_a_join_agrees_with_the_reference(join, monkeypatch):
    monkeypatch.setattr(joins, "_SMALLEST_PRODUCT", 0)
    assert not (report := failure(Draft(f"let n = 5 {DATA} require forall t in 1..n: {join} = t"), moves=1)), report


@pytest.mark.parametrize("join", JOINS)
def test_a_join_needs_no_room_for_the_product(join):
    with within(Budget({"terms": 200_000, "memory": 100})):
        ground = esol.loads(f"let n = 8000 {DATA} require forall t in 1..n: {join} <= 1")._ground
    assert ground.terms.size < 200_000


def test_a_key_that_an_earlier_condition_guards_is_no_error(monkeypatch):
    monkeypatch.setattr(joins, "_SMALLEST_PRODUCT", 0)
    term = "sum(w for t in 1..n, w in 0..n where w > 0 and home[w] = t)"
    assert esol.loads(f"let n = 5 {DATA}").state({}, seed=0).watch(term).value == 15
