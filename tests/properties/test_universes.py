"""Random set formulas and walks, with universes on both sides of the end of a machine word."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from esol.verify.grammar import LARGE_SIZES, SMALL_SIZES
from esol.verify.report import Check, Tally
from esol.verify.trial import try_draft
from esol.verify.writer import Draft, write_model
from tests.presolve.small_models import quickly
from tests.properties.productions import failure


@pytest.mark.parametrize("size", LARGE_SIZES)
@quickly(6)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_penalties_conflicts_and_probes_equal_the_reference(size, data, seed):
    draft = write_model(lambda options: data.draw(st.sampled_from(options)), "logic", size)
    assert not (report := failure(draft, seed, moves=2)), report


@quickly(40)
@given(data=st.data(), size=st.sampled_from(SMALL_SIZES), seed=st.integers(0, 2**32))
def test_conflicts_lie_between_the_abstract_conflict_and_the_penalty_by_enumeration(data, size, seed):
    draft, tally = write_model(lambda options: data.draw(st.sampled_from(options)), "logic", size), Tally()
    assert not (found := try_draft(draft, seed, 3, tally)), found.explain()
    assert not tally.sampled and tally.checks[Check.CONFLICT] == tally.enumerated
    assert tally.checks[Check.HOLDS]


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
