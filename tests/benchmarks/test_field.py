"""The field models mean what their checks do, on small made-up files in the public formats."""

import json

import pytest

import esol
from tests.benchmarks.__main__ import main
from tests.benchmarks.field.cases import ORDERS, PEOPLE
from tests.benchmarks.peers import cpsat_field, hand_written_field
from tests.benchmarks.results import Results
from tests.benchmarks.running import as_json, checker, model_text

_POINTS = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n"
_DEMANDS = "CAPACITY : 4\n" + _POINTS + "DEMAND_SECTION\n1 0\n2 2\n3 2\n4 3\n"
_NURSES = """SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,480,E
SECTION_STAFF
A,E=7|L=7,2400,1440,5,2,2,1
B,E=7|L=2,2400,1440,5,2,2,1
SECTION_DAYS_OFF
A,0
SECTION_SHIFT_ON_REQUESTS
A,0,E,3
SECTION_SHIFT_OFF_REQUESTS
B,6,L,2
SECTION_COVER
""" + "".join(f"{day},E,1,100,1\n{day},L,0,100,1\n" for day in range(7))
_COURSES = """Days: 2
Periods_per_day: 2
COURSES:
maths ann 2 2 30
art bob 2 1 10
ROOMS:
hall 25
studio 10
CURRICULA:
first 2 maths art
UNAVAILABILITY_CONSTRAINTS:
art 0 0
END.
"""
# Each problem has a file and its optimum.
SMALL = {
    "nurses": (_NURSES, 3),
    "courses": (_COURSES, 10),
    "gap": ("2 3  1 2 3  4 4 4  2 2 2  2 2 2  4 2", 7),
    "mknap": ("1  4 2 0  5 4 3 1  3 2 2 1  1 3 1 1  5 3", 8),
    "qap": ("3  0 1 2  1 0 1  2 1 0   0 1 5  1 0 2  5 2 0", 18),
    "tsp": (_POINTS, 14),
    "cvrp": (_DEMANDS, 20),
    "vrptw": (f"VEHICLES : 3\nSERVICE_TIME : 1\n{_DEMANDS}TIME_WINDOW_SECTION\n1 0 99\n2 0 3\n3 0 5\n4 0 9\n", 240),
    "jobshop": ("2 2  0 3 1 2  1 4 0 1", 6),
    "flowshop": ("3 2  0 3 1 2  0 1 1 4  0 2 1 1", 8),
    "rcpsp": ("5 1  3  0 0 3 2 3 4  2 2 1 5  3 2 1 5  4 1 1 5  0 0 0", 5),
}
FAMILIES = {family.problem: family for family in PEOPLE + ORDERS}


def small(problem):
    text, optimum = SMALL[problem]
    return FAMILIES[problem].parse(text), optimum


def spoilt(value):
    """Every set and sequence loses its first member, and every scalar of an array takes the first one's value."""
    if isinstance(value, list):
        return value[1:]
    first = next(iter(value.values()))
    return {key: spoilt(inner) if isinstance(inner, dict | list) else first for key, inner in value.items()}


@pytest.mark.parametrize(
    ("problem", "name"), [(each.problem, name) for each in FAMILIES.values() for name in each.models]
)
def test_a_model_and_its_check_agree(problem, name):
    data, optimum = small(problem)
    result = esol.loads(model_text(name), data).solve(steps=1_000_000, threads=1, target=optimum)
    solution = as_json(result.solution)
    assert checker(name)(data, solution) == result.objective == optimum
    with pytest.raises(AssertionError):
        checker(name)(data, {"Taken": [1, 2]} if problem == "mknap" else spoilt(solution))


@pytest.mark.parametrize("problem", [name for name, family in FAMILIES.items() if family.peer == "CP-SAT"])
def test_cpsat_models_have_the_same_optima(problem):
    data, optimum = small(problem)
    assert cpsat_field.solve(problem, data, 600, 1) == optimum


@pytest.mark.parametrize("problem", [name for name, family in FAMILIES.items() if family.peer != "CP-SAT"])
def test_the_other_peers_give_checked_answers(problem):
    """They run for a time, so they need not reach the optimum, or any solution."""
    data, optimum = small(problem)
    peer = hand_written_field
    if FAMILIES[problem].peer == "PyVRP":
        peer = pytest.importorskip("tests.benchmarks.peers.pyvrp_field", exc_type=ImportError)
    found = peer.solve(problem, data, 0.05, 1)
    assert found is None or found >= optimum


def test_a_table_is_made_from_the_seeds_that_are_stored(tmp_path, capsys):
    results = Results(path := tmp_path / "results.jsonl")
    for solver, objectives in {"nurses": [1656, 828, 1242], "C": [2484]}.items():
        for seed, objective in enumerate(objectives, 1):
            results.add(("nurses/2", solver, 10, seed), objective)
    results.add(("nurses/7", "nurses", 10, 1), 1056)
    results.add(("nurses/7", "C", 10, 1), None)
    results.add(("nurses/7", "C", 5, 2), 1056)
    main(["--parts", "people", "c", "--results", str(path), "--stored"])
    printed = capsys.readouterr().out
    assert "| nurses/2 | 828 | 50.0% |  | 200.0% | C | 3, 1 |" in printed
    assert "| nurses/7 | 1,056 | 0.00% |  | none | C | 1, 1 |" in printed
    assert "| **nurses, mean of the 1 that all solved** |  | **50.0%** |  | **200.0%** |" in printed
    assert "No table for c" in printed


def test_an_interrupted_benchmark_runs_only_what_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("ESOL_BENCHMARK_DATA", str(tmp_path))
    (tmp_path / "gap").mkdir()
    (tmp_path / "gap" / "c20200").write_text(SMALL["gap"][0])
    path = tmp_path / "results.jsonl"
    path.write_text(json.dumps({"key": ["gap/c20200", "gap", 0.1, 1], "value": 99}) + '\n{"key": ["gap/c2')
    main(["--parts", "people", "--seconds", "0.1", "--seeds", "2", "--peer-seeds", "0", "--results", str(path)])
    stored = Results(path).values
    assert [key[-1] for key in stored] == [1, 2]
    assert stored["gap/c20200", "gap", 0.1, 1] == 99
