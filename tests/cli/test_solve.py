import csv
import json
import math
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from esol.search.options import SEARCHES
from esol.search.run import run

MODELS = Path(__file__).parents[2] / "models"
SHARED = """\
given Staff: set = {"Ann", "Bob", "Cas"}
find Crew[1..2] subset Staff
find boss in Staff
find on[Staff] in bool
find Pairs subset {(1, 2), (2, 3)}
require shared: partition(Crew, Staff) and |Crew[1]| = 2
require leads: boss in Crew[2] and on[boss] and |Pairs| = 1
"""
ROUTE = "find x[1..30] in 1..30 require all_different(x) minimize sum(abs(x[i] - x[i + 1]) for i in 1..29)"
CROWDED = """\
find Room[1..4] subset 1..9
require housed: partition(Room, 1..9)
require twin_rooms: forall r in 1..4: |Room[r]| <= 2
require apart: forall R in Room: not (1 in R and 2 in R)
"""


def test_the_object_that_solve_prints(esol):
    ran = esol("solve m.esol --json --threads 1", SHARED)
    assert (ran.status, ran.err) == (0, "")
    result = ran.json
    solution, stats = result.pop("solution"), result.pop("stats")
    assert result == {"status": "solved", "penalty": 0, "objective": None, "violations": []}
    assert solution["Crew"]["2"] == [solution["boss"]] and solution["on"][solution["boss"]] is True
    assert solution["Pairs"] in ([[1, 2]], [[2, 3]])
    assert set(stats) >= {"steps", "probes", "terms", "compile_seconds", "search_seconds"}


@pytest.mark.parametrize("search", SEARCHES)
def test_text_for_a_pipe_is_only_the_result(esol, search):
    ran = esol(f"solve m.esol --threads 1 --search {search}", "find x, y in 0..9 require x + y = 9 and x - y = 5")
    assert ran == (0, "x = 7\ny = 2\n\nSolved: every requirement holds.\n", "")


def test_proofs(esol):
    best = esol("solve m.esol --json --threads 1", "find x in 0..9 maximize x")
    assert (best.status, best.json["status"], best.json["objective"]) == (0, "optimal", 9)
    none = esol("solve m.esol --json --threads 1", "find x in 0..9 require big: x > 9")
    assert (none.status, none.json["status"]) == (1, "infeasible")
    assert none.json["violations"][0]["constraint"] == "big"


def test_a_target_ends_the_search(esol):
    assert esol("solve m.esol --json --threads 1 --time-limit inf --target 80", ROUTE).json["objective"] <= 80


def test_steps_and_a_seed_repeat_a_run(esol):
    runs = [esol(f"solve m.esol --json --threads 1 --steps 50 --seed {seed}", ROUTE).json for seed in (1, 1, 2)]
    assert runs[0]["solution"] == runs[1]["solution"] != runs[2]["solution"]
    assert runs[0]["stats"]["steps"] == 50


def test_defines_override_files_which_override_the_model(esol):
    model = 'data "a.json" given a, b, c, d: int = 0 find x in 0..9999 require x = 1000 * a + 100 * b + 10 * c + d'
    files = {"a_json": {"b": 1, "c": 1, "d": 1}, "b_json": {"c": 2, "d": 2}}
    assert esol("solve m.esol -D d=3 b.json --json --threads 1", model, **files).json["solution"] == {"x": 123}


@pytest.mark.parametrize("file", ["plan.json", "plan.csv"])
def test_what_is_written_reads_back(esol, file):
    names = ["=1+1", "007", 'Zoë, "Z"']
    first = esol(f"solve m.esol staff.json -o {file} --json --threads 1", SHARED, staff_json={"Staff": names})
    assert esol(f"check m.esol staff.json --solution {file}").status == 0
    assert esol(f"explain m.esol staff.json --solution {file} --json").json["penalty"] == 0
    for seed in range(1, 4):
        again = esol(f"solve m.esol staff.json --start {file} --seed {seed} --json --threads 1")
        assert again.json["solution"] == first.json["solution"]
    assert {path.name for path in Path().iterdir()} == {"m.esol", "staff.json", file}


def test_a_start_may_be_partial_and_the_output_too(esol):
    Path("plan.json").write_text(json.dumps({"Crew": {"2": ["Bob"]}}))
    assert esol("solve m.esol --start plan.json -o plan.json --threads 1", SHARED).status == 0
    assert esol("check m.esol --solution plan.json").status == 0


def test_names_stay_text_everywhere(esol):
    names = ["=cmd()", "\x1b]0;title\x07\u202e", "<script>[bold]"]
    line = "solve m.esol staff.json -o plan.csv --report plan.html --threads 1"
    ran = esol(line, SHARED, staff_json={"Staff": names})
    assert "\\x1b]0;title\\x07\\u202e" in ran.out and "<script>[bold]" in ran.out
    assert all(line.isprintable() for line in ran.out.split("\n"))
    cells = {cell for row in csv.reader(Path("plan.csv").read_text("utf-8-sig").splitlines()) for cell in row}
    assert "'=cmd()" in cells and "=cmd()" not in cells
    page = Path("plan.html").read_text("utf-8")
    assert "&lt;script&gt;[bold]" in page and "<script" not in page


def test_the_best_attempt_is_explained_and_written(esol):
    ran = esol("solve m.esol --steps 300 --threads 1 -o plan.json", CROWDED)
    assert ran.status == 1
    assert "The best attempt has a penalty of 1." in ran.out
    assert "m.esol:3: twin_rooms is broken once" in ran.out and "3 is over 2" in ran.out
    assert esol("explain m.esol --solution plan.json --json").json["penalty"] == 1


def test_a_roster_with_too_few_staff_says_what_to_relax(esol, monkeypatch):
    def by_steps(ground, options, *arguments, **more):
        return run(ground, replace(options, time_limit=None, steps=20_000), *arguments, **more)

    monkeypatch.setattr("esol.cli.solving.run", by_steps)
    monkeypatch.setattr("esol.cli.omissions.run", by_steps)
    monkeypatch.setattr("esol.cli.solving._RERUNS_AFTER_A_PROOF", math.inf)
    esol("new roster")
    few = "".join(Path("roster/staff.csv").read_text("utf-8").splitlines(keepends=True)[:8])
    ran = esol("solve roster.esol few.csv --time-limit inf --threads 1 --report plan.html", few_csv=few)
    assert ran.status == 1 and "within_contract is broken" in ran.out and "is missed" not in ran.out
    assert set(re.findall(r"without (\w+) +solved", ran.out)) == {"within_contract", "enough_staff"}
    assert ("This is evidence, not proof." in ran.out) != ("No solution exists." in ran.out)
    assert "What to relax" in Path("plan.html").read_text("utf-8")


def test_a_proof_that_there_is_no_solution_is_followed_by_reruns(esol, monkeypatch):
    monkeypatch.setattr("esol.cli.solving._RERUNS_AFTER_A_PROOF", math.inf)
    model = "find x, y in 0..9 require big: x > 9 require small: y < 5"
    ran = esol("solve m.esol --time-limit inf --threads 1", model)
    assert "No solution exists." in ran.out and "Try relaxing big." in ran.out
    assert re.search("without small +still no solution exists", ran.out)


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.esol")), ids=lambda path: path.stem)
def test_every_example_is_solved_with_its_own_data(esol, path):
    model, any_objective = shlex.quote(str(path)), -(10**15) if "maximize" in path.read_text("utf-8") else 10**15
    ran = esol(f"solve {model} --target={any_objective} --time-limit inf --threads 1 -o plan.csv")
    assert (ran.status, ran.err) == (0, "")
    assert esol(f"check {model} --solution plan.csv").status == 0
