import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esol.data.solutions import (
    SolutionError,
    nest,
    read_solution,
    read_value,
    solution_to_csv,
    solution_to_json,
    solution_to_python,
    write_atomically,
)
from esol.errors import EsolError
from tests.data.loading import as_csv, as_workbook, problem_of, rows_of

PROBLEM = problem_of("""
enum Site = {Oslo, Bern}
find x in 0..9
find on[Site] in bool
find S[1..2, Site] subset Site
find arc[{(1, 2)}] in {(1, Oslo), (2, Bern)}
""")
SETS = [frozenset({"Bern", "Oslo"}), frozenset(), frozenset({"Bern"}), frozenset()]
ASSIGNMENT = {"x": [0], "on": [True, False], "S": SETS, "arc": [(2, "Bern")]}
AS_JSON = {
    "x": 0,
    "on": {"Oslo": True, "Bern": False},
    "S": {"1": {"Oslo": ["Oslo", "Bern"], "Bern": []}, "2": {"Oslo": ["Bern"], "Bern": []}},
    "arc": {"(1, 2)": [2, "Bern"]},
}
AS_CSV = """\
variable,index1,index2,value
x,,,0
on,Oslo,,true
on,Bern,,false
S,1,Oslo,Oslo
S,1,Oslo,Bern
S,1,Bern,
S,2,Oslo,Bern
S,2,Bern,
arc,"(1, 2)",,"(2, Bern)"
"""


def read_file(folder, name, content, problem=PROBLEM, whole=True):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_solution(problem, folder / name, whole=whole)


def test_shapes():
    assert solution_to_json(PROBLEM, ASSIGNMENT) == AS_JSON
    assert solution_to_csv(PROBLEM, ASSIGNMENT) == AS_CSV
    python = solution_to_python(PROBLEM, ASSIGNMENT)
    assert (python["S"][2], python["arc"]) == ({"Oslo": {"Bern"}, "Bern": set()}, {(1, 2): (2, "Bern")})
    assert nest(PROBLEM.declarations["on"], [3, 4]) == {"Oslo": 3, "Bern": 4}


def test_empty_index():
    problem = problem_of("find x[1..2, 1..0, 1..3] in 0..1")
    assert solution_to_json(problem, {"x": []}) == {"x": {"1": {}, "2": {}}}
    assert read_solution(problem, {}, whole=True) == {"x": []}


@pytest.mark.parametrize(
    "source",
    [
        AS_JSON,
        {"status": "solved", "penalty": 0, "solution": AS_JSON},
        solution_to_python(PROBLEM, ASSIGNMENT),
        {"x": 0, "on": [1, 0], "S": [SETS[:2], SETS[2:]], "arc": [(2, "Bern")]},
    ],
)
def test_reads_python(source):
    assert read_solution(PROBLEM, source, whole=True) == ASSIGNMENT


def test_reads_files_also_after_a_spreadsheet(tmp_path):
    head, *rows = rows_of(AS_CSV.replace("true", "TRUE").replace("false", "FALSE"))
    saved_again = as_csv([head, *reversed(rows)], delimiter=";", lineterminator="\r\n").encode("utf-8-sig")
    assert read_file(tmp_path, "s.json", json.dumps({"status": "solved", "solution": AS_JSON})) == ASSIGNMENT
    assert read_file(tmp_path, "s.csv", AS_CSV) == ASSIGNMENT
    assert read_file(tmp_path, "s.csv", saved_again) == ASSIGNMENT
    assert read_file(tmp_path, "s.xlsx", as_workbook(Plan=[head, *rows])) == ASSIGNMENT


def test_variable_called_solution():
    problem = problem_of("find solution in 0..9")
    for source in ({"solution": 3}, {"status": "solved", "solution": {"solution": 3}}):
        assert read_solution(problem, source, whole=True) == {"solution": [3]}


def test_partial_solution():
    cells = read_solution(PROBLEM, {"x": None, "on": {"Bern": True}}, whole=False)
    assert cells == {"x": [None], "on": [None, True], "S": [None] * 4, "arc": [None]}


@pytest.mark.parametrize("name", ["=1+1", "+44", "-x", "@a", "007", "1-2", "TRUE", "Mar 3", "'tis", " a", ""])
def test_text_is_guarded_from_spreadsheets(name):
    problem = problem_of("given N: set\nfind x in N", data={"N": [name]})
    assert rows_of(solution_to_csv(problem, {"x": [name]}))[1][1].startswith("'" + name)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.text("aA1é'\",; \t\r\n=(\xa0", max_size=4), min_size=1, max_size=5, unique=True))
def test_any_names_read_back(tmp_path_factory, names):
    problem = problem_of("given N: set\nfind x[N] in N\nfind S subset N", data={"N": names})
    assignment = {"x": names[::-1], "S": [frozenset(names)]}
    folder = tmp_path_factory.getbasetemp()
    assert read_file(folder, "names.csv", solution_to_csv(problem, assignment), problem) == assignment
    assert read_file(folder, "names.json", json.dumps(solution_to_json(problem, assignment)), problem) == assignment


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"x": 10}, "10 is not in the domain 0..9"),
        ({"x": True}, "found true"),
        ({"arcs": 1}, 'no variable called "arcs"'),
        ({"on": {"Oslo": True, "Rome": True}}, '"Rome" is not in'),
        ({"on": {"Oslo": True}}, "no value for `on[Bern]`"),
        ({"on": {"Oslo": 2, "Bern": 0}}, "expected true or false"),
        ({"S": [[["Rome"], []], [[], []]]}, '"Rome" is not in the domain'),
    ],
)
def test_solution_that_does_not_fit(change, expected):
    with pytest.raises(SolutionError) as caught:
        read_solution(PROBLEM, AS_JSON | change, whole=True)
    assert expected in caught.value.message


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("s.json", '{"solution": {\n "x": 12}}', "s.json:2:7: error: 12 is not in"),
        ("s.csv", AS_CSV.replace("x,,,0", "x,,,12"), "s.csv:2:5: error: 12 is not in"),
        ("s.csv", AS_CSV + "x,,,1\n", "s.csv:11:5: error: `x` is given twice"),
        ("s.csv", AS_CSV + "x,1,,1\n", "s.csv:11:3: error: `x` has 0 indices"),
        ("s.csv", AS_CSV.replace("x,,,0\n", ""), "s.csv:1:1: error: the solution has no value for `x`"),
    ],
)
def test_misfit_in_a_file_is_placed(tmp_path, name, content, expected):
    with pytest.raises(SolutionError) as caught:
        read_file(tmp_path, name, content)
    assert expected in str(caught.value)


@pytest.mark.parametrize(("name", "content"), [("s.json", "{"), ("s.json", '{"solution": null}'), ("s.csv", "a,b")])
def test_unreadable_file_is_a_plain_error(tmp_path, name, content):
    with pytest.raises(EsolError) as caught:
        read_file(tmp_path, name, content)
    assert not isinstance(caught.value, SolutionError)


def test_one_value():
    find = PROBLEM.declarations["S"]
    assert read_value(find, 1, ["Oslo"]) == frozenset({"Oslo"})
    with pytest.raises(SolutionError, match=r"S\[1, Bern\]"):
        read_value(find, 1, {"Rome"})


def test_atomic_write(tmp_path):
    path = tmp_path / "plan.csv"
    write_atomically(path, "old")
    write_atomically(path, "Zoë\r\n")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == ("Zoë\r\n".encode(), [path])
    with pytest.raises(EsolError, match="cannot write"):
        write_atomically(tmp_path / "absent" / "plan.csv", "new")
