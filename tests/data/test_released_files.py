"""Solution files that version 0.1.0 wrote still open whole. Never write them again with a later version."""

from pathlib import Path

import pytest

from esol.data.solutions import read_solution, solution_to_csv
from tests.data.loading import problem_of

FOLDER = Path(__file__).parent / "released"
STAFF = frozenset({"Zoë", "Lee, Ann", "=1+1", "007", "2027-03-01", "07:30"})
PLAN = {
    "total": [10**16 - 1],
    "open": [True, False],
    "Crew": [STAFF, frozenset(), frozenset({"Zoë"}), frozenset()],
    "road": [(2, "Bern")],
    "Links": [frozenset({(2, 3)})],
}


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_opens_whole(name):
    assert read_solution(problem_of(FOLDER / "plan.esol"), FOLDER / name, whole=True) == PLAN


def test_table_is_still_written_so():
    written = solution_to_csv(problem_of(FOLDER / "plan.esol"), PLAN)
    assert written.splitlines() == (FOLDER / "plan.csv").read_text(encoding="utf-8").splitlines()
