from pathlib import Path

import pytest

MODEL = """\
enum Staff = {Ann, Bob}
find Crew[1..2] subset Staff
find boss in Staff
require shared: partition(Crew, Staff)
require leads: boss in Crew[1]
prefer small weight 3: |Crew[1]| <= 1
"""
GOOD = {"Crew": {"1": ["Ann", "Bob"], "2": []}, "boss": "Bob"}
BAD = {"Crew": {"1": ["Ann"], "2": ["Ann", "Bob"]}, "boss": "Bob"}


def test_sizes_and_structures(esol):
    ran = esol("check m.esol --json", MODEL)
    assert (ran.status, ran.err, ran.json["warnings"]) == (0, "", [])
    assert ran.json["variables"][0] == {"name": "Crew", "kind": "set", "count": 2, "domain": 2}
    sizes = [(one["constraint"], one["line"], one["instances"]) for one in ran.json["constraints"]]
    assert sizes == [("shared", 4, 2), ("leads", 5, 1), ("small", 6, 1)]
    text = esol("check m.esol").out
    assert ran.json["structures"] and all(note in text for note in ran.json["structures"])
    assert "The model compiles: 3 variables, 3 constraints" in text


def test_both_counts_of_terms_are_named(esol):
    written = esol("check m.esol --json", MODEL).json["terms"]
    searched = esol("solve m.esol --json --steps 10 --threads 1 --report m.html").json["stats"]["terms"]
    assert written != searched
    assert f"{written} terms as written, {searched} as rewritten for the search." in esol("check m.esol").out
    assert f"{searched} terms as rewritten for the search" in Path("m.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("statement", "warning"),
    [
        ("find y in 1..3", "3:6: warning: the variable `y` is never used"),
        ("require easy: x[1] <= 3", "3:1: warning: `easy` is always true"),
        ("require hard: forall i in 1..3: x[i] > i", "3:33: warning: `hard` is always false for i = 3"),
        ("require forall i in 3..1: x[i] = 1", "3:21: warning: `3..1` is empty, so this ranges over nothing"),
    ],
)
def test_warning(esol, statement, warning):
    ran = esol("check m.esol", f"find x[1..3] in 1..3\nrequire x[1] != x[2]\n{statement}")
    assert ran.status == 0
    assert ran.err.startswith(f"m.esol:{warning}")


def test_a_solution_passes(esol):
    ran = esol("check m.esol --solution s.json", MODEL, s_json=GOOD)
    assert ran == (0, "This is a solution: every requirement holds, and the objective is 3.\n", "")
    expected = {"valid": True, "penalty": 0, "objective": 3, "violations": []}
    assert esol("check m.esol --solution s.json --json").json == expected


def test_a_broken_requirement_fails(esol):
    ran = esol("check m.esol --solution s.json", MODEL, s_json=BAD)
    assert ran.status == 1
    assert "m.esol:5: leads is broken once" in ran.out


@pytest.mark.parametrize(
    ("solution", "words"),
    [
        ({"Crew": GOOD["Crew"]}, "no value for `boss`"),
        ({**GOOD, "Crew": {"1": ["Ann", "Bob"]}}, "Crew[2]"),
        ({**GOOD, "boss": "Eve"}, '"Eve"'),
        ({**GOOD, "Crew": {"1": ["Ann", "Bob"], "2": ["Eve"]}}, '"Eve"'),
        ({**GOOD, "bos": "Ann"}, "did you mean"),
    ],
)
def test_what_does_not_fit_the_variables_is_named(esol, solution, words):
    ran = esol("check m.esol --solution s.json --json", MODEL, s_json=solution)
    assert (ran.status, ran.json["valid"]) == (1, False)
    assert ran.err.startswith("s.json:1:") and words in ran.err


def test_a_file_that_cannot_be_read_is_a_fault_and_not_a_failed_check(esol):
    assert esol("check m.esol --solution s.json", MODEL, s_json="{").status == 2


def test_explain_as_json(esol):
    ran = esol("explain m.esol --solution s.json --json", MODEL, s_json={"status": "unsolved", "solution": BAD})
    assert ran.status == 1
    assert ran.json == {
        "penalty": 2,
        "objective": 0,
        "violations": [
            {"constraint": "shared", "line": 4, "where": {"x": "Ann"}, "penalty": 1},
            {"constraint": "leads", "line": 5, "where": {}, "penalty": 1},
        ],
        "preferences": [],
        "conflicts": {"Crew": {"1": 2, "2": 1}, "boss": 1},
    }


def test_explain_lists_the_preferences_that_a_solution_breaks(esol):
    ran = esol("explain m.esol --solution s.json --dag", MODEL, s_json=GOOD)
    assert ran.status == 0
    assert "m.esol:6: small is missed once, for a cost of 3" in ran.out
    assert "2 is over 1" in ran.out and "penalty  conflicts" in ran.out
