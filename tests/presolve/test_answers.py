"""Every search against brute force, on small random models."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from esol.search.options import SEARCHES
from tests.presolve.brute_force import check_search, load, load_if_small
from tests.presolve.small_models import models, quickly


@quickly(40)
@given(models(), st.integers(0, 9))
def test_every_search_finds_the_optimum_and_claims_only_what_is_true(text, seed):
    assume(model := load_if_small(text))
    for search in SEARCHES:
        check_search(model, search, seed)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    "text",
    [
        "find S subset 1..3 find x in 1..3 require 3 * x = 2 * |S|",
        "find A[1..2] subset 1..3 find x in 1..3 require A[x] = {x, 3} minimize max(A[2])",
        "find A[1..2] subset 1..3 find x in 1..3 require partition(A, 1..3) "
        "prefer forall S in A: x >= sum(S) prefer weight 3: x <= 1",
        "find A[i in 1..3] subset (1..3) diff {i} require forall S in A: |S| >= 1 "
        "require |A[2] symdiff A[1]| = count(3 in S for S in A)",
    ],
    ids=["greedy moves cycle", "the optimum is far away", "soft bounds press on a variable", "only a kick helps"],
)
def test_traps(search, text):
    check_search(load(text), search, seed=0)
