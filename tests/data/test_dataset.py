"""Layers, order, types and limits."""

import subprocess
import sys

import pytest

from esol.limits import Budget, OutOfTime, within
from esol.model.types import INT, NAME, SetType, TupleType
from tests.data.loading import MODELS, fault, givens, problem_of, warnings_of

BOATS = "given Boat: set\ngiven crew[Boat]: int"
TABLE = {"boats.csv": "boat,crew\n1,4\n2,5\n3,6"}


def test_highest_layer_wins():
    files = {"a.json": '{"a": 1, "b": 1, "c": 1}', "b.csv": "b,c\n2,2"}
    assert givens("given a, b, c: int = 0", files, data={"c": 3}) == {"a": 1, "b": 2, "c": 3}


@pytest.mark.parametrize("override", [{"defines": ["Boat=1..2"]}, {"data": {"Boat": [1, 2]}}])
def test_rows_outside_an_overridden_set_are_reported(override):
    assert givens(BOATS, TABLE, **override)["crew"] == [4, 5]
    assert "boats.csv:4:1: warning: `crew` leaves out 1 row" in warnings_of(BOATS, TABLE, **override)


def test_overridden_set_may_not_lack_rows():
    assert "`crew[4]` has no value" in fault(BOATS, TABLE, defines=["Boat=1..4"])


def test_foreign_row_is_a_fault_whatever_the_order_of_files():
    model = BOATS + "\ngiven Pair: set of (Boat, Boat)"
    assert "pair.csv:1:3: 7 is not in `Boat`" in fault(model, {"pair.csv": "1,7", **TABLE})


def test_second_table_of_arrays_does_not_change_the_set():
    model = BOATS + "\ngiven berths[Boat]: int"
    assert "more.csv:1:6: `berths[3]` has no value" in fault(model, {**TABLE, "more.csv": "boat,berths\n1,2\n2,2"})
    assert givens(BOATS, {**TABLE, "new.csv": "boat,crew\n7,1"}) == {"Boat": [7], "crew": [1]}


def test_many_unknown_names_are_counted():
    found = warnings_of("given n: int = 1", data={f"key{number}": 0 for number in range(1000)})
    assert found.count("is not used") == 10
    assert "990 other names" in found


def test_default_is_kept_over_members_seen():
    model = "given Day: set = 1..7\ngiven Off: set of (Day, int)"
    assert givens(model, data={"Off": [(2, 9)]})["Day"] == [1, 2, 3, 4, 5, 6, 7]


def test_names_keep_the_order_first_read():
    problem = problem_of("enum E = {m}\ngiven A, B: set", data={"A": ["z", "a"], "B": ["b", "a", "m", "z"]})
    assert list(problem.declarations["B"].cells[0]) == ["m", "z", "a", "b"]


def test_empty_relation_has_its_declared_type():
    problem = problem_of("enum E = {m}\ngiven R: set of (E, int)", data={"R": []})
    assert problem.declarations["R"].type == SetType(TupleType((NAME, INT)))


def test_unreadable_files():
    assert fault('data "absent.csv"\ngiven n: int').startswith("m.esol:1:")
    assert "cannot read data from a .xls file" in fault(BOATS, {"boats.xls": "x"})


def test_limits():
    with within(Budget({"file-size": 10})):
        assert "--max-file-size" in fault(BOATS, TABLE)
    assert "--max-constant-size" in fault("given S: set", data={"S": range(0, 10**12, 2)})
    assert "--max-constant-size" in fault("given Vertex: set", {"g.col": "p edge 99999999999 0"})


def test_time_limit_stops_a_reader():
    with within(Budget(deadline=0)), pytest.raises(OutOfTime):
        problem_of(BOATS, TABLE)


def test_csv_imports_nothing_heavy():
    script = "import sys, esol.data.tables.layout, esol.data.formats.delimited, esol.data.formats.frames"
    script += "; print({'numpy', 'openpyxl', 'pandas', 'polars'} & set(sys.modules))"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=MODELS.parent)
    assert run.stdout == "set()\n"


PERIOD = """
given opening, closing: date
let last_day = closing
let Day = opening..last_day
given need[Day]: int
given Shut: set of Day
"""
DATED = {
    "period.csv": "opening,closing\n2027-03-01,2027-03-03",
    "need.csv": "day,need\n2027-03-01,1\n2027-03-02,2\n2027-03-03,4",
    "shut.csv": "day\n2027-03-03",
}


@pytest.mark.parametrize("override", [{"defines": ["closing=2027-03-02"]}, {"data": {"closing": "2027-03-02"}}])
def test_rows_outside_a_shortened_period_are_left_out(override):
    found = givens(PERIOD, DATED, **override)
    assert (found["need"], found["Shut"]) == ([1, 2], [])
    assert "need.csv:4:1: warning: `need` leaves out 1 row" in warnings_of(PERIOD, DATED, **override)


def test_a_row_outside_the_period_of_the_same_data_is_a_fault():
    files = DATED | {"period.csv": "opening,closing\n2027-03-01,2027-03-02"}
    assert 'need.csv:4:1: "2027-03-03" is not in `Day`' in fault(PERIOD, files)


def test_a_later_table_does_not_shrink_a_bare_list():
    model, files = (
        "given Staff: set\ngiven owed[Staff]: int",
        {"staff.csv": "Staff\nAnn\nBob", "x.csv": "Staff,owed\nBob,3"},
    )
    assert givens(f"{model} = 0", files) == {"Staff": ["Ann", "Bob"], "owed": [0, 3]}
    assert "`owed[Ann]` has no value" in fault(model, files)
    assert givens(model, {"staff.csv": files["staff.csv"], "staff (2).csv": files["x.csv"]})["Staff"] == ["Bob"]


def test_a_relation_is_ordered_part_by_part_without_repeats():
    rows = [["b", 2**61], ["a", -1], ["b", -5], ["a", -1], ["c", 0]]
    assert givens("given R: set", data={"R": rows})["R"] == [("b", -5), ("b", 2**61), ("a", -1), ("c", 0)]
