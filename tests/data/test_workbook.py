import io
import re
import zipfile
from datetime import datetime

import pytest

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


def with_formula(column, saved):
    """A workbook with a formula in row 2, and `saved` as the attributes and value that are stored with it."""
    row = ["Bo", 1, True, None]
    row[column] = "=Z9"
    book, changed = as_workbook(A=[["staff", "pay", "senior", "notes"], row], Leave=LEAVE), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(r"><f>Z9</f><v ?(/|></v)>", saved, old.read(name).decode()))
    return {"plan.xlsx": changed.getvalue()}


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("saved", ["><f>Z9</f>", "><f>Z9</f><v/>", "><f>Z9</f><v>0</v>"])
def test_formula_with_no_saved_value_is_refused(column, saved):
    expected = f'plan.xlsx:2:{column + 1}: the formula "=Z9" has no saved value'
    assert fault(MODEL, with_formula(column, saved)).startswith(expected)


def test_formula_that_failed_is_not_a_name():
    assert 'the error "#REF!"' in fault(MODEL, with_formula(0, ' t="e"><f>Z9</f><v>#REF!</v>'))


def test_saved_values_and_unused_formulas_are_read():
    assert givens(MODEL, with_formula(1, "><f>Z9</f><v>7</v>"))["pay"] == [7]
    assert givens(MODEL, with_formula(2, ' t="str"><f>Z9</f><v></v>'))["senior"] == [False]
    assert givens(MODEL, with_formula(3, "><f>Z9</f>"))["pay"] == [1]
