from datetime import datetime

from esol.limits import Budget, within
from tests.data.loading import as_workbook, fault, givens, warnings_of

MODEL = "given Staff, Day: set\ngiven pay[Staff]: int\ngiven senior[Staff]: bool\ngiven Leave: set of (Staff, Day)"
STAFF = [
    ["Staff list"],
    [],
    [None, "staff", "pay", "senior"],
    [None, "Zoë", 0.1 * 3 * 10, True],
    [None, "Bo", "1,200", "no"],
]
LEAVE = [["who", "when"], ["Bo", datetime(2025, 3, 1)]]


def test_each_sheet_is_a_table():
    files = {"plan.xlsx": as_workbook(Notes=[["Ask Bo"]], Leave=LEAVE, People=STAFF, Empty=[])}
    assert givens(MODEL, files) == {
        "Staff": ["Zoë", "Bo"],
        "Day": ["2025-03-01"],
        "pay": [3, 1200],
        "senior": [True, False],
        "Leave": [("Bo", "2025-03-01")],
    }
    assert 'not used (sheet "Notes"' in warnings_of(MODEL, files)


def test_fault_names_the_sheet_and_cell():
    book = as_workbook(People=[*STAFF, [None, "Cy", 1.234, False]], Leave=LEAVE)
    expected = 'plan.xlsx:6:3: expected an integer, but found the fraction 1.234 (sheet "People", cell C6)'
    assert fault(MODEL, {"plan.xlsx": book}).startswith(expected)


def test_two_sheets_may_not_give_one_array():
    assert "an earlier sheet gives `pay` too" in fault(MODEL, {"plan.xlsx": as_workbook(A=STAFF, B=STAFF)})


def test_damaged_workbook():
    assert "not a readable .xlsx workbook" in fault(MODEL, {"plan.xlsx": as_workbook(A=STAFF)[:900]})


def test_unpacked_size_is_limited():
    book = as_workbook(A=STAFF)
    with within(Budget({"file-size": len(book)})):
        assert "--max-file-size" in fault(MODEL, {"plan.xlsx": book})
