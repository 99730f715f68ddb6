"""Priorities, shows, pins, repairs and what-ifs on the command line, and the files that it keeps safe."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

from esol import loads
from esol.render.verdict import progress_text
from esol.search.outcome import Progress

QUICK = "--steps 100000 --threads 1"
CREWS = """enum Staff = {Ann, Bob, Dee}
let Day = date("2027-03-01")..date("2027-03-02")
given rate[Staff]: decimal = [12.50, 10.25, 11]
find Crew[Day] subset Staff
require cover: forall d in Day: |Crew[d]| = 2
prefer day_off priority 1: Bob notin Crew[max(Day)]
minimize wages: sum(rate[p] for d in Day, p in Crew[d])
show pay[p in Staff] = sum(rate[p] for d in Day where p in Crew[d])
"""
BEST = {"Crew": {"2027-03-01": ["Bob", "Dee"], "2027-03-02": ["Ann", "Dee"]}}
SICK = """--require 'Dee notin Crew[min(Day)]'"""


def test_levels_costs_and_shows_as_text(esol):
    assert esol(f"solve m.esol {QUICK}", CREWS).out.split("\n\n") == [
        "Day         Crew\n2027-03-01  Bob, Dee\n2027-03-02  Ann, Dee",
        "Staff    pay\nAnn    12.50\nBob    10.25\nDee    22.00",
        "cost        value\npriority 1      0\n  day_off       0\npriority 0  44.75\n  wages     44.75",
        "Solved, with objectives 0, 44.75, which are optimal.\n",
    ]


def test_levels_costs_and_shows_as_json(esol):
    document = esol(f"solve m.esol {QUICK} --json -o plan.json", CREWS).json
    figures = {"penalty": 0, "objective": 0, "objectives": [0, 44.75], "costs": {"day_off": 0, "wages": 44.75}}
    shown = {"pay": {"Ann": 12.5, "Bob": 10.25, "Dee": 22}}
    del document["stats"]
    assert document == {"status": "optimal", **figures, "solution": BEST, "shown": shown, "violations": []}
    assert esol("check m.esol --solution plan.json --json").json == {"valid": True, **figures, "violations": []}


def test_a_model_with_nothing_new_has_the_fields_that_it_had(esol):
    document = esol(f"solve m.esol {QUICK} --json", "find x in 1..3 minimize x prefer x > 1").json
    assert list(document) == ["status", "penalty", "objective", "solution", "violations", "stats"]
    assert type(document["objective"]) is type(document["penalty"]) is int


def test_progress_shows_levels_costs_changes_and_the_gap():
    best = loads(CREWS).solve(steps=100_000, threads=1)._answer
    assert progress_text(Progress(1.0, 0, 0), best) == "penalty 0  best objectives 0, 44.75  (day_off 0, wages 44.75)"
    figures = progress_text(Progress(1.0, 0, Decimal("12.5"), 4, 10), None)
    assert figures == "penalty 0  changes 4  best objective 12.5  bound 10  gap 20.0%"


@pytest.mark.parametrize("plan", ["plan.json", "plan.csv", "plan.xlsx"])
def test_a_sick_call_lists_its_changes(esol, plan):
    esol(f"solve m.esol {QUICK} -o {plan}", CREWS)
    ran = esol(f"solve m.esol --near {plan} {SICK}")
    assert (ran.status, ran.err) == (0, "")
    assert f"2 changes from {plan}, the fewest possible:\n  Crew[2027-03-01]: Dee out; Ann in\n" in ran.out
    assert esol(f"solve m.esol --near {plan} {SICK} --json").json["changes"] == 2


def test_several_solutions(esol):
    found = esol(f"solve m.esol {QUICK} --solutions 2 --without day_off --json", CREWS).json["solutions"]
    assert [one["objective"] for one in found] == [42.5, 44]
    ran = esol(f"solve m.esol {QUICK} --solutions 9", "find x in 1..4 require x % 2 = 0")
    assert sorted(re.findall(r"Solution . of 2:\n\nx = (.)", ran.out)) == ["2", "4"]
    assert ran.out.endswith("Found 2 solutions. There are no other solutions.\n")


def test_a_pin_is_explained_with_the_requirement_that_it_contradicts(esol, monkeypatch):
    monkeypatch.setattr("esol.cli.solving._RERUNS_AFTER_A_PROOF", float("inf"))
    pins = {"Crew": {"2027-03-01": ["Ann"]}}
    ran = esol("solve m.esol --pin pins.json --time-limit inf --threads 1", CREWS, pins_json=pins)
    assert ran.status == 1 and "No solution exists that keeps the pins." in ran.out
    assert "m.esol:5: cover is broken once" in ran.out
    assert "The pins in pins.json keep these values, which bear on cover:\n  Crew[2027-03-01] = {Ann}" in ran.out
    assert re.search("without the pins +solved", ran.out)


def test_a_bound_is_in_the_users_units(esol):
    pytest.importorskip("ortools")
    model = "find S subset 1..40 require sum(S) <= 20 maximize priority 1: |S| * 1.5 minimize sum(S) * 10^15"
    document = esol("solve m.esol --exact --time-limit inf --threads 1 --json", model).json
    assert (document["status"], document["bound"], document["core"]) == ("optimal", 7.5, None)
    assert document["objectives"] == [7.5, 15 * 10**15]


def test_a_core_names_its_pins(esol):
    pytest.importorskip("ortools")
    line, pins = "solve m.esol --pin pins.json --exact --time-limit inf --threads 1", {"Crew": BEST["Crew"]}
    document = esol(f"{line} {SICK} --json", CREWS, pins_json=pins).json
    assert (document["status"], document["bound"], document["core_is_minimal"]) == ("infeasible", None, True)
    assert {"constraint": "pin", "line": None, "where": {"variable": "Crew[2027-03-01]", "member": "Dee"}} in document[
        "core"
    ]


@pytest.mark.parametrize("option", ["-o plan.json", "-o plan.csv", "-o plan.xlsx", "--report plan.html"])
def test_a_failed_run_keeps_the_good_plan(esol, option):
    path = Path(option.split()[1])
    esol(f"solve m.esol {QUICK} {option}", CREWS)
    good, beside = path.read_bytes(), path.with_suffix(f".attempt{path.suffix}")
    ran = esol(f"solve m.esol {QUICK} {option} --require false")
    assert ran.status == 1 and path.read_bytes() == good
    assert f"{path} is left as it was." in ran.err and f"is in {beside}." in ran.err and beside.stat().st_size


def test_the_attempt_replaces_no_solution_either(esol):
    esol(f"solve m.esol {QUICK} -o plan.json --require false", CREWS, plan_json=BEST, plan_attempt_json=BEST)
    assert json.loads(Path("plan.attempt.json").read_text()) == BEST
    assert json.loads(Path("plan.attempt1.json").read_text())["status"] == "infeasible"


def test_a_failure_may_replace_a_failure(esol):
    esol(f"solve m.esol {QUICK} -o plan.json --require false", CREWS)
    assert "left as it was" not in esol(f"solve m.esol {QUICK} -o plan.json --require false --require false").err
    assert json.loads(Path("plan.json").read_text())["penalty"] == 2


def test_check_says_where_the_data_came_from(esol):
    model = "given Job: set given due[Job]: date given n: int = 1 find x in 1..99 require x = day(due[min(Job)]) + n"
    line = "check m.esol jobs.csv --dates dmy --duplicates last"
    out = esol(line, model, jobs_csv="Job,Due,Notes\na,1/2/2027,x\na,3/2/2027,y\n").out
    assert re.search(r'due +jobs.csv, column "Due"\nn +the default', out)
    assert 'Columns that nothing used:\n  jobs.csv, column "Notes"' in out
    document = esol(f"{line} -D n=2 --json").json
    assert (document["sources"]["due"]["column"], document["sources"]["n"]["kind"]) == ("Due", "-D")
    assert document["unused_columns"] == [{"file": "jobs.csv", "sheet": None, "column": "Notes"}]


def test_json_keeps_digits_that_a_float_would_lose(esol):
    ran = esol("solve m.esol --json -o plan.json", "find x in {12345678901.123456} minimize x show third = 1 / 3")
    document = json.loads(ran.out, parse_float=Decimal)
    assert document["objective"] == document["solution"]["x"] == Decimal("12345678901.123456")
    assert ran.json["shown"] == {"third": 1 / 3}
    assert esol("check m.esol --solution plan.json").status == 0
