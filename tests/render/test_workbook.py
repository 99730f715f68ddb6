"""`-o plan.xlsx`: how it is laid out, and that it reads back after edits."""

import io
from datetime import date, datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esol.data.solutions import SolutionError, read_solution
from esol.render.workbook import solution_workbook
from tests.data.loading import problem_of

PROBLEM = problem_of("""
let Day = date("2027-03-01")..date("2027-03-02")
enum Shift = {early, late}
let Staff = {"Ann", "Lee, Bo", "=1+1"}
find On[Day, Shift] subset Staff
find on[Staff] in bool
find rate[Staff] in {12.5, 13}
find Tour sequence of Staff
find Leads subset Staff
find total in 0..99
show hours[p in Staff] = 7.5 * count(p in On[d, s] for d in Day, s in Shift)
""")
PLAN = {
    "On": [frozenset({"Ann", "Lee, Bo"}), frozenset(), frozenset({"=1+1"}), frozenset({"Ann"})],
    "on": [True, False, True],
    "rate": [125, 130, 125],
    "Tour": [("=1+1", "Ann")],
    "Leads": [frozenset({"Ann", "Lee, Bo"})],
    "total": [7],
}
CONTENT = solution_workbook(PROBLEM, PLAN, {"hours": [150, 75, None]})


@pytest.fixture
def book():
    return openpyxl.load_workbook(io.BytesIO(CONTENT))


@pytest.fixture
def read(tmp_path):
    def read(book, **options):
        book.save(tmp_path / "plan.xlsx")
        return read_solution(PROBLEM, tmp_path / "plan.xlsx", **options)

    return read


def test_layout(book):
    assert {sheet.title: list(sheet.values) for sheet in book} == {
        "On": [
            ("Day", "early", "late"),
            (datetime(2027, 3, 1), 'Ann, "Lee, Bo"', "-"),
            (datetime(2027, 3, 2), "=1+1", "Ann"),
        ],
        "on (2)": [("Staff", "on"), ("Ann", True), ("Lee, Bo", False), ("=1+1", True)],
        "rate": [("Staff", "rate"), ("Ann", 12.5), ("Lee, Bo", 13), ("=1+1", 12.5)],
        "Tour": [("position", "Tour"), (1, "=1+1"), (2, "Ann")],
        "Leads": [("Leads",), ("Ann",), ("Lee, Bo",)],
        "total": [("total",), (7,)],
        "hours": [("Staff", "hours"), ("Ann", 15), ("Lee, Bo", 7.5), ("=1+1", None)],
    }
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_reads_back_after_edits(book, read):
    for sheet in book:
        rows = [[(cell.value, cell.data_type) for cell in row] for row in sheet][:0:-1]
        for cells, row in zip(sheet.iter_rows(min_row=2), rows):
            for cell, content in zip(cells, row):
                cell.value, cell.data_type = content
        sheet.insert_cols(1)
        sheet["A1"], sheet["A2"] = "Why", "asked for it"
        sheet.cell(1, sheet.max_column + 1, "Notes")
        sheet.cell(2, sheet.max_column, "Ann")
        sheet.insert_rows(1)
        sheet["A1"] = sheet.title
    book["On"]["D3"], book["On"]["C4"] = "lee, bo; ANN", "Lee, Bo"
    book["On"]["B7"] = "Printed on Friday"
    book.create_sheet("To do")["A1"] = "ring Ann"
    warnings = []
    changed = [frozenset({"Lee, Bo"}), *PLAN["On"][1:3], frozenset({"Ann", "Lee, Bo"})]
    assert read(book, whole=True, warnings=warnings) == {**PLAN, "On": changed}
    assert warnings == []


def test_blank_is_free_unless_the_solution_must_be_whole(book, read):
    book["On"]["C3"] = None
    assert read(book)["On"][1:] == [frozenset(), frozenset({"=1+1"}), None]
    assert read(book, whole=True)["On"][3] == frozenset()


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "expected"),
    [
        ("On", "C3", "Ann, Anne", '"Anne" is not in the domain'),
        ("On", "A3", date(2027, 3, 9), '"2027-03-09" is not in `Day`'),
        ("On", "A3", None, "must say which member of `Day`"),
        ("On", "C1", "lat", '"lat" is not in `Shift`'),
        ("on (2)", "B2", "maybe", "expected yes or no"),
        ("rate", "B2", 12.75, "is not in the domain {12.5, 13}"),
        ("rate", "B2", None, "this cell is empty, but `rate[Ann]` needs a value"),
        ("Tour", "B2", "Ann", None),
        ("total", "A3", 8, "`total` is given twice"),
        ("total", "A1", "sum", "needs a row with the header total"),
    ],
)
def test_bad_edit_names_its_cell(book, read, sheet, cell, value, expected):
    book[sheet][cell] = value
    with pytest.raises(SolutionError) as caught:
        read(book, whole=True)
    assert (expected or '"Ann" is in `Tour` twice') in caught.value.message
    assert caught.value.message.endswith(f'(sheet "{sheet}", cell {cell if expected else "B3"})')


def test_last_months_workbook_is_read_leniently(book, read):
    book["On"]["A2"], book["On"]["B3"], book["total"].title = date(2027, 2, 1), "Ann, Zed", "sum"
    warnings = []
    cells = read(book, lenient=True, warnings=warnings)
    assert (cells["On"], cells["total"]) == ([None, None, frozenset({"Ann"}), frozenset({"Ann"})], [None])
    assert [warning.message[:9] for warning in warnings] == ["3 entries"]


def round_trip(folder, problem, plan):
    (folder / "round.xlsx").write_bytes(solution_workbook(problem, plan))
    return read_solution(problem, folder / "round.xlsx", whole=True)


PIECES = [*"aA1é'\",;| \t\r\n=(){}-\\\xa0\x01", "_x000D_", "#N/A", "Total", "N", "1.0"]


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=3).map("".join), min_size=1, max_size=6, unique=True))
def test_any_names_read_back(tmp_path_factory, names):
    model = (
        "given N: set\nfind x[N] in N\nfind S subset N\nfind G[N, N] subset N\nfind P[1..1] subset {(1, n) for n in N}"
    )
    sets = [frozenset(names[cell % (len(names) + 1) :]) for cell in range(len(names) ** 2)]
    plan = {"x": names[::-1], "S": sets[:1], "G": sets, "P": [frozenset((1, name) for name in names)]}
    assert round_trip(tmp_path_factory.getbasetemp(), problem_of(model, data={"N": names}), plan) == plan


def test_values_that_a_sheet_cannot_hold_as_they_are(tmp_path):
    long = "a_name_that_is_longer_than_a_title_"
    model = f"find S[1..1] subset 1..7000\nfind {long}1, {long}2 in 0..10^18\nfind value[{{1.5}}] in {{1 / 3, 1}}"
    plan = {"S": [frozenset(range(1, 7001))], f"{long}1": [10**18 - 1], f"{long}2": [2], "value": [1]}
    assert round_trip(tmp_path, problem_of(model), plan) == plan
