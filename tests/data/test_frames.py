"""pandas and Polars frames and series."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from tests.data.loading import fault, givens, problem_of, read_cleanly, warnings_of

pd, pl = pytest.importorskip("pandas"), pytest.importorskip("polars")
libraries = pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])
SIZES = "given Id: set\ngiven size[Id]: int"
COLUMNS = {"id": ["c", "a", "b"], "size": [99, 1, 2]}
EXPECTED = {"Id": ["c", "a", "b"], "size": [99, 1, 2]}
GRID = "enum Shift = {early, late}\ngiven Day: set\ngiven need[Day, Shift]: int"


@libraries
def test_frame_or_its_columns(library):
    frame = library.DataFrame(COLUMNS)
    assert read_cleanly(SIZES, data={"staff": frame}) == EXPECTED
    assert read_cleanly(SIZES, data={"Id": frame["id"], "size": frame["size"]}) == EXPECTED
    assert read_cleanly(SIZES, data={"Id": frame["id"], "size": frame["size"].to_numpy()}) == EXPECTED
    assert read_cleanly(SIZES, data={"Id": COLUMNS["id"], "size": frame["size"]}) == EXPECTED


@libraries
def test_two_columns_go_together_row_by_row(library):
    frame = library.DataFrame({"id": [30, 10, 20], "size": [3, 1, 2]})
    assert read_cleanly(SIZES, data={"Id": frame["id"], "size": frame["size"]})["size"] == [1, 2, 3]


def test_list_beside_a_python_set_gets_a_warning():
    assert "is a Python set, which has no order" in warnings_of(SIZES, data={"Id": {"c", "a"}, "size": [1, 2]})


@libraries
def test_types_and_missing_values(library):
    model = 'given Staff, Skill: set\ngiven rate[Staff]: decimal = 9\ngiven since[Staff]: date = "2000-01-01"\n'
    model += "given starts[Staff], works[Staff]: time\ngiven most[Staff]: int = 5\ngiven senior[Staff]: bool\n"
    frame = library.DataFrame(
        {
            "Staff": ["Ann", "Bo"],
            "Rate (£/h)": [1.234, None],
            "since": [datetime(2027, 3, 1), None],
            "starts": [time(7, 30), time(0)],
            "works": [timedelta(hours=37.5), timedelta(0)],
            "most": [None, 1200],
            "senior": [True, False],
            "skills": [["cook, fry", "drive"], []],
        }
    )
    found = read_cleanly(model + "given skills[Staff]: set of Skill", data={"people": frame})
    assert (found["rate"], found["since"]) == ([Decimal("1.234"), 9], [date(2027, 3, 1), date(2000, 1, 1)])
    assert (found["starts"], found["works"], found["most"]) == ([450, 0], [2250, 0], [5, 1200])
    assert (found["senior"], found["skills"]) == ([True, False], [["cook, fry", "drive"], []])


def test_index_of_a_pandas_frame():
    frame = pd.DataFrame(COLUMNS)
    assert read_cleanly(SIZES, data={"t": frame.set_index("id")}) == EXPECTED
    assert read_cleanly(SIZES, data={"size": frame.set_index("id")["size"]}) == EXPECTED
    assert read_cleanly(SIZES, data={"t": pd.DataFrame({"size": [5, 6]}, index=[2, 1])})["size"] == [6, 5]
    filtered = frame.rename(columns={"id": "who"})[frame["size"] < 50]
    assert read_cleanly(SIZES, data={"t": filtered}) == {"Id": ["a", "b"], "size": [1, 2]}


def test_grids():
    grid = pd.DataFrame({"late": [4, 2], "early": [3, 1]}, index=[2, 1])
    for value in (grid, grid.stack(), pl.DataFrame({"Day": [1, 2], "early": [1, 3], "late": [2, 4]}).lazy()):
        assert read_cleanly(GRID, data={"need": value})["need"] == [1, 2, 3, 4]
    assert read_cleanly("given d[1..2, 1..2]: int", data={"d": pd.DataFrame([[1, 2], [3, 4]])})["d"] == [1, 2, 3, 4]


@libraries
def test_relation(library):
    frame = library.DataFrame({"who": ["Ann"], "from": [date(2027, 3, 1)], "to": [date(2027, 3, 5)]})
    found = read_cleanly("given Staff: set\ngiven Leave: set of (Staff, date, date)", data={"Leave": frame})
    assert found["Leave"] == [("Ann", date(2027, 3, 1), date(2027, 3, 5))]


def test_series_of_bools_ticks_off_a_subset():
    data = {"Id": ["a", "b"], "Big": pd.Series({"a": False, "b": True})}
    assert read_cleanly("given Id: set\ngiven Big: set of Id", data=data)["Big"] == ["b"]


@libraries
def test_fault_and_origin_name_the_position_and_column(library):
    frame = library.DataFrame({"id": ["a", "b"], "size": [1.0, 2.5]})
    assert 'found the fraction 2.5 (position 1, column "size")' in fault(SIZES, data={"t": frame})
    origin = problem_of(SIZES, data={"t": library.DataFrame(COLUMNS)}).declarations["size"].origin
    assert origin.cell_text(2) == 'data["t"], position 2, column "size"'


def test_repeated_label():
    data = {"size": pd.Series([1, 2], index=["a", "a"])}
    assert '"a" is given twice' in fault(SIZES, data=data)
    assert givens(SIZES, data=data, duplicates="last")["size"] == [2]
