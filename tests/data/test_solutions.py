import json
import re
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esol.data.solutions import (
    SolutionError,
    read_solution,
    read_value,
    solution_to_csv,
    write_atomically,
)
from esol.errors import EsolError
from esol.render.shapes import nest, solution_to_json, solution_to_python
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


TYPED = problem_of("""
let Day = date("2027-03-01")..date("2027-03-02")
find Route[1..2] sequence of {"a", "b", "c"}
find Order permutation of Day
find rate[Day] in {12.5, 13, 40 / 3}
""")
MONDAY = date(2027, 3, 1).toordinal()
RATES = TYPED.declarations["rate"].domain(0)
ORDERED = {"Route": [("c", "a"), ()], "Order": [(MONDAY + 1, MONDAY)], "rate": [RATES[0], RATES[2]]}
ORDERED_CSV = """\
variable,index1,position,value
Route,1,1,c
Route,1,2,a
Route,2,,
Order,,1,2027-03-02
Order,,2,2027-03-01
rate,2027-03-01,,12.5
rate,2027-03-02,,'13.33333333333333333333333333
"""


def test_sequences_decimals_and_dates_read_back(tmp_path):
    head, *rows = rows_of(ORDERED_CSV.replace("2027-03-0", "March 0").replace("March 01", "1.3.2027"))
    retyped = as_csv([head, *sorted(rows, key=lambda row: row[-1])], delimiter=";").replace("March 02", "2.3.2027")
    assert solution_to_csv(TYPED, ORDERED) == ORDERED_CSV
    assert read_file(tmp_path, "s.csv", ORDERED_CSV, TYPED) == ORDERED
    assert read_file(tmp_path, "s.csv", retyped.replace("12.5", "12,5"), TYPED) == ORDERED
    assert read_file(tmp_path, "s.json", json.dumps(solution_to_json(TYPED, ORDERED)), TYPED) == ORDERED
    assert read_solution(TYPED, solution_to_python(TYPED, ORDERED), whole=True) == ORDERED


def test_fraction_as_a_position_goes_between(tmp_path):
    assert read_file(tmp_path, "s.csv", ORDERED_CSV + "Route,1,1.5,b", TYPED)["Route"][0] == ("c", "b", "a")


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("s.json", '{"Route": {"1": ["a", "b",\n "a"]}}', 's.json:2:2: error: "a" is in `Route[1]` twice, at 1 and 3'),
        ("s.json", '{"Order": ["2027-03-01"]}', "s.json:1:11: error: `Order` is a permutation, but lacks 2027-03-02"),
        ("s.csv", ORDERED_CSV + "Route,1,3,c", 's.csv:9:11: error: "c" is in `Route[1]` twice'),
        ("s.csv", ORDERED_CSV + "Route,1,2,b", "s.csv:9:11: error: `Route[1]` has two members at position 2"),
        ("s.csv", ORDERED_CSV + "Route,1,,b", "s.csv:9:9: error: this member of a sequence has no position"),
        ("s.csv", ORDERED_CSV.replace("12.5", "12.6"), 's.csv:7:18: error: "12.6" is not in the domain {12.5, 13,'),
    ],
)
def test_misfit_of_a_sequence_is_placed(tmp_path, name, content, expected):
    with pytest.raises(SolutionError) as caught:
        read_file(tmp_path, name, content, TYPED, whole=False)
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "s.json",
            '{"Gone": 1, "Route": {"1": ["z", "b"], "3": []}, "Order": ["2027-03-02"], "rate": {"2027-03-01": 9}}',
        ),
        (
            "s.csv",
            "variable,index1,value\nGone,,1\nRoute,1,z\nRoute,1,b\nRoute,3,\nOrder,,2027-03-02\nrate,2027-03-01,9",
        ),
    ],
)
def test_lenient_reading_skips_what_is_gone_with_one_warning(tmp_path, name, content):
    with pytest.raises(SolutionError, match='no variable called "Gone"'):
        read_file(tmp_path, name, content, TYPED, whole=False)
    warnings = []
    cells = read_solution(TYPED, tmp_path / name, lenient=True, warnings=warnings)
    assert cells == {"Route": [("b",), None], "Order": [(MONDAY + 1,)], "rate": [None, None]}
    assert [warning.message[:41] for warning in warnings] == ["4 entries of this solution are skipped: t"]


@pytest.mark.parametrize("route", [["a", "a"], {"a", "b"}, "a"])
def test_lenient_reading_still_refuses_what_is_malformed(route):
    with pytest.raises(SolutionError):
        read_solution(TYPED, {"Route": {1: route}}, lenient=True, warnings=[])


@pytest.mark.parametrize("spelling", [r"3/\1/2027", r"0\1/03/2027"])
def test_dates_that_a_spreadsheet_respelt_are_settled_by_their_set(tmp_path, spelling):
    assert read_file(tmp_path, "s.csv", re.sub(r"2027-03-0(\d)", spelling, ORDERED_CSV), TYPED) == ORDERED
