"""Each limit refuses in a process whose memory and time are capped far below what the model would take."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from esol import load
from esol.limits import LIMITS

pytest.importorskip("resource")

ROOT = Path(__file__).parents[2]
CAPPED = """
import contextlib, io, json, resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
from esol.cli import main
for name in sys.argv[1:]:
    with contextlib.redirect_stderr(io.StringIO()) as err, contextlib.redirect_stdout(io.StringIO()):
        status = main(["check", name + ".esol"])
    print(json.dumps([status, err.getvalue()]), flush=True)
"""
X = "find x in 1..9\n"
PAIRS = "find x[1..{0}] in 1..9\nrequire forall i, j in 1..{0}: x[i] != x[j] + i"
DOUBLING = "def f0(a) = a + a " + " ".join(f"def f{i + 1}(a) = f{i}(a) + f{i}(a + 1)" for i in range(40))

# Each model, the file and line that its refusal names, and the limit.
PAST = {
    "csv": (X + 'data "huge.csv"', "csv.esol:2", "file-size"),
    "workbook": (X + 'data "packed.xlsx"', "packed.xlsx:1", "file-size"),
    "endless": (X + 'import "/dev/zero"', "endless.esol:2", "model-size"),
    "doubling": (X + f"{DOUBLING} require f40(x) > 0", "doubling.esol:2", "model-size"),
    "brackets": (X + f"require {'(' * 5000}x{')' * 5000} > 1", "brackets.esol:2", "nesting"),
    "negations": (X + f"require {'not ' * 5000}x > 1", "negations.esol:2", "nesting"),
    "imports": ('import "level0.esol"', "level31.esol:1", "imports"),
    "members": (X + "require x in {2 * i for i in 1..10^9}", "members.esol:2", "constant-size"),
    "cells": (X + "find y[1..10^5, 1..10^5] in 1..9", "cells.esol:2", "constant-size"),
    "graph": ('data "huge.col" given Vertex: set', "huge.col:1", "constant-size"),
    "memberships": (X + "find S[1..10^5] subset 1..10^5", "memberships.esol:2", "terms"),
    "terms": (PAIRS.format(100_000), "terms.esol:2", "terms"),
    "memory": (PAIRS.format(6000), "memory.esol:2", "memory"),
}
OTHERS = {"cycle": 'import "cycle.esol"', "starved": PAIRS.format(4000)}


def write_large_files(folder):
    with (folder / "huge.csv").open("wb") as sparse:
        sparse.truncate(2 * 10**9)
    with zipfile.ZipFile(folder / "packed.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.getinfo("xl/workbook.xml").file_size = 2 * 10**9
    (folder / "huge.col").write_text(f"p edge {10**10} 0\n")
    for level in range(40):
        (folder / f"level{level}.esol").write_text(f'import "level{level + 1}.esol"')


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")
    folder, models = tmp_path_factory.mktemp("limits"), {name: case[0] for name, case in PAST.items()} | OTHERS
    write_large_files(folder)
    for name, text in models.items():
        (folder / f"{name}.esol").write_text(text)
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", CAPPED, *models], cwd=folder, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    return dict(zip(models, map(json.loads, done.stdout.splitlines())))


def test_each_refusal_names_the_line_the_limit_and_the_flag(refusals):
    assert {limit for _, _, limit in PAST.values()} == set(LIMITS)
    for name, (_, place, limit) in PAST.items():
        status, message = refusals[name]
        assert status == 2 and message.startswith(f"{place}:"), message
        assert f"{LIMITS[limit].default:,}" in message and f"--max-{limit} raises" in message, message
    assert refusals["cycle"][1].startswith("cycle.esol:1:1: error: these files import each other")
    assert refusals["starved"][1].startswith("error: there is not enough memory")


@pytest.mark.parametrize("limit", LIMITS)
def test_each_flag_moves_its_limit(esol, limit):
    files = {"a_esol": 'import "b.esol"', "b_esol": "given n: int", "n_json": {"n": 10_000}}
    model = 'import "a.esol" data "n.json" find x[1..n] in 1..9 require forall i in 1..n: (x[i] + 1) * 2 > 5'
    refused = esol(f"check m.esol --max-{limit} 1", model, **files)
    assert refused.status == 2 and f"--max-{limit} raises" in refused.err
    assert esol(f"check m.esol --max-{limit} 1,000,000").status == 0


def test_a_raised_limit_lets_more_in(esol, monkeypatch):
    assert esol("check m.esol", X + f"require {'(' * 150}x{')' * 150} > 1").status == 2
    assert esol("check m.esol --max-nesting 200").status == 0
    monkeypatch.setenv("ESOL_MAX_NESTING", "200")
    assert load("m.esol").state({"x": 1}).penalty == 1
    assert esol("check m.esol --max-nesting 120").status == 2
    monkeypatch.setenv("ESOL_MAX_NESTING", "deep")
    assert "ESOL_MAX_NESTING must be a whole number" in esol("check m.esol").err


@pytest.mark.parametrize(("operator", "item", "end"), [("+", "x[{}]", " = 0"), ("or", "x[{}] > 0", "")])
def test_a_long_flat_chain_works(esol, operator, item, end):
    chain = f" {operator} ".join(item.format(i) for i in range(1, 2001))
    values = {"x": [1] + [0] * 1998 + [-1]}
    ran = esol("check m.esol --solution s.json", f"find x[1..2000] in -1..1 require {chain}{end}", s_json=values)
    assert ran.status == 0


def test_the_manual_has_each_limit_and_its_default():
    rows = re.findall(r"^\| `--max-(\S+)` \| ([\d,]+) \|", (ROOT / "docs/limits.md").read_text("utf-8"), re.M)
    assert dict(rows) == {name: f"{limit.default:,}" for name, limit in LIMITS.items()}
