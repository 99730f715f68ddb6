"""Each way to install gives a command that works from outside the checkout.

Compiling the kernel takes minutes, so these installs use a copy of the build cache that installing the checkout left.
A file that an install fails to ship changes the cache's keys, so the cache cannot hide its absence.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.benchmarks.checks import check
from tests.benchmarks.suite import party
from tests.docs.pages import blocks_of

ROOT = Path(__file__).parents[2]
CACHE = Path(os.environ.get("ESOL_BUILD_CACHE", ROOT / "build" / "cache"))
PIP = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index", "--target"]


def run(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment | variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    if CACHE.exists():  # two modules are left out, so that every install compiles something
        shutil.copytree(CACHE, tmp_path / "cache", ignore=shutil.ignore_patterns("*._shared-*", "*.engine.engine-*"))
    monkeypatch.setenv("ESOL_BUILD_CACHE", str(tmp_path / "cache"))
    copy = tmp_path / "checkout"
    for folder in ("esol", "models"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("*.so", "*.pyd", "__pycache__"))
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, copy)
    return copy


def assert_solves_party(site, elsewhere):
    def esol(*arguments):
        return run(site / "bin" / "esol", *arguments, cwd=elsewhere, PYTHONPATH=str(site))

    elsewhere.mkdir()
    where = run(
        sys.executable,
        "-c",
        "import esol.kernel.engine.engine as e; print(e.__file__)",
        cwd=elsewhere,
        PYTHONPATH=str(site),
    )
    assert where.startswith(str(site))
    assert list((site / "esol" / "flatzinc" / "mznlib").glob("*.mzn"))
    esol("new", "party", "mine")
    result = json.loads(esol("solve", "mine/party.esol", "-D", "periods=9", "--steps", "9999999", "--json"))
    assert result["status"] == "solved"
    check("party", party("1-13", 9), result["solution"])


def test_a_wheel_that_is_built_from_the_sdist(checkout, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", cwd=checkout)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    run(*PIP, tmp_path / "site", wheel, cwd=tmp_path)
    assert_solves_party(tmp_path / "site", tmp_path / "elsewhere")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url(checkout, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "All"]):
        run(*git, *step, cwd=checkout)
    run(*PIP, tmp_path / "site", f"git+{checkout.as_uri()}", cwd=tmp_path)
    assert_solves_party(tmp_path / "site", tmp_path / "elsewhere")


def test_the_first_command_of_the_readme(checkout):
    command = next(block.text for block in blocks_of((ROOT / "README.md").read_text("utf-8")) if block.language == "sh")
    assert "Solved" in run("sh", "-ec", command, cwd=checkout)
