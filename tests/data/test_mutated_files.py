"""Whatever a file holds, reading it ends in a result or in a placed error."""

import json
import random

import pytest

from esol.data.solutions import read_solution
from esol.errors import EsolError
from tests.data.loading import as_workbook, problem_of, rows_of
from tests.data.test_solutions import AS_CSV, AS_JSON, PROBLEM

ROUNDS = 80
MODEL = """
given Vertex: set = 1..3
given Staff, Skill: set
given Edge: set of (Vertex, Vertex) = {}
given Lead: set of Staff = {}
given pay[Staff], cost[Edge], size[1..2], demand[Staff, Vertex], n: int = 0
given senior[Staff]: bool = false
given skills[Staff]: set of Skill = {}
given Leave: set of (Staff, Vertex) = {}
"""
BASE = {"base.json": '{"Skill": ["a", "b"], "senior": {"Ann": true, "Zoë": false}}'}
STAFF = 'staff,pay,senior,skills,lead\nAnn,"1,200",yes,a; b,x\nZoë,3.0,no,,\n'
SAMPLES = {
    "staff.csv": STAFF,
    "demand.csv": "staff,1,2,3\nAnn,4,5,6\nZoë,7,8,9\n",
    "leave.csv": ",1,2,3\nAnn,x,,x\nZoë,,x,\n",
    "edge.tsv": "from\tto\tcost\n1\t2\t5\n2\t3\t6\n",
    "size.csv": "item,size\n1,5\n2,6\n",
    "settings.csv": "name,value\nn,4\nLead,Ann\nEdge,(1; 2)\n",
    "graph.col": "c path\np edge 3 2\ne 1 2\ne 3 2\n",
    "all.json": '{"Edge": [[1, 2]], "cost": {"(1, 2)": 4}, "pay": {"Ann": 1, "Zoë": 2}, "skills": [["a"], []],\n'
    '"Leave": [["Ann", 2]], "Lead": ["Ann"], "size": [1, 2], "n": 3}',
}
PIECES = [
    *",;\t\n\r\"'[]{}():-.0x é²\0",
    "1e999",
    "9" * 30,
    "null",
    "true",
    "[]",
    "{}",
    "staff",
    "pay",
    "sep=",
    "Total",
]


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        end, other = start + rng.choice([0, 0, 1, 2, 6, 30]), rng.randrange(len(text) + 1)
        text = text[:start] + rng.choice(["", rng.choice(PIECES), text[other : other + rng.randrange(12)]]) + text[end:]
    return text


def encoded(text, rng):
    content = text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]))
    return content[: rng.randrange(len(content) + 1)] if rng.random() < 0.1 else content


def ends_well(read, *arguments, **options):
    try:
        read(*arguments, **options)
    except EsolError as error:
        return error.place is not None and str(error).startswith(str(error.place))
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_data_file(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        content = encoded(mutated(SAMPLES[name], rng), rng)
        assert ends_well(problem_of, MODEL, {**BASE, name: content}), content


def test_workbook():
    rng, book = random.Random(1), as_workbook(Staff=rows_of(STAFF))
    for _ in range(ROUNDS // 4):
        at = rng.randrange(len(book))
        assert ends_well(problem_of, MODEL, {"staff.xlsx": book[:at] + rng.randbytes(2) + book[at + 2 :]}), at


@pytest.mark.parametrize(("name", "text"), [("s.csv", AS_CSV), ("s.json", json.dumps(AS_JSON))], ids=["csv", "json"])
def test_solution_file(tmp_path, name, text):
    rng, path = random.Random(name), tmp_path / name
    for _ in range(3 * ROUNDS):
        path.write_bytes(encoded(mutated(text, rng), rng))
        assert ends_well(read_solution, PROBLEM, path, whole=True), path.read_bytes()


def python_value(rng, depth=3):
    leaves = [1, 2, "Ann", "Zoë", "a", "1", None, True, 2.5, 2**70, (1, 2), ("Ann", 1), (), b"x", float("inf")]
    shape = rng.choice([list, list, tuple, dict, set, None, None] if depth else [None])
    if shape is dict:
        return {rng.choice(leaves): python_value(rng, depth - 1) for _ in range(rng.randrange(3))}
    if shape is None:
        return rng.choice(leaves)
    return shape(rng.choice(leaves) if shape is set else python_value(rng, depth - 1) for _ in range(rng.randrange(4)))


def test_python_values():
    rng = random.Random(2)
    for _ in range(3 * ROUNDS):
        name = rng.choice(["Vertex", "Staff", "Edge", "Lead", "pay", "cost", "demand", "n", "skills", "Leave"])
        value = python_value(rng)
        assert ends_well(problem_of, MODEL, BASE, data={name: value}), (name, value)
        assert ends_well(read_solution, PROBLEM, {rng.choice(list(AS_JSON)): value}, whole=False), value
