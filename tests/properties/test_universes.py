"""Random set formulas and walks, with universes on both sides of the end of a machine word."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from esol.verify.grammar import LARGE_SIZES
from esol.verify.writer import Draft, write_model
from tests.properties.productions import failure


@pytest.mark.parametrize("size", [3, *LARGE_SIZES])
@settings(max_examples=12, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_penalties_conflicts_and_probes_equal_the_reference(size, data, seed):
    draft = write_model(lambda options: data.draw(st.sampled_from(options)), "logic", size)
    assert not (report := failure(draft, seed)), report


@pytest.mark.parametrize("size", LARGE_SIZES)
@pytest.mark.parametrize(
    "formula",
    [
        "S ⊂ T",
        "forall i in U: i in S or i in T",
        "exists i in U: i notin S and i notin T",
        "|S intersect T| <= 1 and |U diff S| >= 2",
        "sum(i for i in S symdiff T) = 70",
    ],
)
def test_formulas_that_work_on_whole_words(size, formula):
    draft = Draft(f"let U = 1..{size}\nfind S subset U\nfind T subset 2..{size + 1}\nrequire {formula}\n")
    assert not (report := failure(draft, size, moves=2)), report
