"""The benchmarks still run, and their checks can fail. Nothing here looks at a time."""

import subprocess
import sys
from pathlib import Path

import pytest

import esol
from tests.benchmarks import further
from tests.benchmarks.running import Run, as_json, model_text
from tests.benchmarks.suite import SUITE
from tests.docs.pages import blocks_of

ROOT = Path(__file__).parents[2]
SELF_CONTAINED = ["golfers/8-4-7", "steiner/33", "party_scalar/1-13/9", "queens/1000", "magic/20", "all_interval/15"]


def benchmark(*arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_command_on_the_page():
    page = (ROOT / "docs" / "performance.md").read_text("utf-8")
    command = next(block.text for block in blocks_of(page) if "test_benchmarks" in block.marks.get("run by", ""))
    assert "| party/1-13/9 |" in benchmark(*command.split()[1:])


def test_instances_without_data_are_named(tmp_path):
    printed = benchmark("-m", "tests.benchmarks", tmp_path, "--parts", "c", "--only", "coloring/school1")
    assert "Skipped for want of data: coloring/school1" in printed


@pytest.mark.parametrize("name", [*(name for name in SUITE if name.startswith("party/")), *SELF_CONTAINED])
def test_suite_instances_pass_their_checks(name):
    problem, data = SUITE[name].problem, SUITE[name].load()
    result = esol.loads(model_text(problem), data).solve(steps=2_000_000, threads=1)
    assert Run.checked(problem, data, None, 1.0, as_json(result.solution)).seconds == 1.0


@pytest.mark.parametrize("name", further.NAMES)
def test_the_further_models_mean_what_their_checks_do(name):
    data = getattr(further, name)()
    model = esol.loads(model_text(name), data)
    result = model.solve(steps=5_000_000, threads=1, on_solution=lambda _: True)
    assert Run.checked(name, data, None, 1.0, as_json(result.solution)).objective == result.objective
    random = model.state(seed=1)
    assert random.penalty
    with pytest.raises(AssertionError):
        Run.checked(name, data, None, 1.0, as_json(random.solution))
