"""Every search against brute force, on small random models."""

from hypothesis import assume, given
from hypothesis import strategies as st

from esol.search.options import SEARCHES
from tests.compiler.brute_force import check_search, load_if_small
from tests.compiler.small_models import models, quickly


@quickly(80)
@given(models(), st.integers(0, 9))
def test_every_search_finds_the_optimum_and_claims_only_what_is_true(text, seed):
    assume(model := load_if_small(text))
    for search in SEARCHES:
        check_search(model, search, seed)
