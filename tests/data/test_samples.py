"""The example models load with nothing but the data beside them."""

import pytest

from tests.data.loading import MODELS, problem_of


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.esol")), ids=lambda path: path.stem)
def test_loads_cleanly_and_is_listed(path):
    problem = problem_of(path)
    assert problem.finds
    assert problem.warnings == []
    assert f"({path.name})" in (MODELS / "README.md").read_text(encoding="utf-8")
