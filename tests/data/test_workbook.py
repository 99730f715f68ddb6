import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from esol.limits import Budget, within
from tests.data.loading import as_workbook, fault, givens, read_cleanly, warnings_of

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


def merging(**ranges):
    return lambda book: [book[title].merge_cells(cells) for title, each in ranges.items() for cells in each.split()]


def formatting(title, **formats):
    def change(book):
        for cell, number_format in formats.items():
            book[title][cell].number_format = number_format

    return change


def test_merged_cell_stands_in_all_that_it_covers():
    staff = [["staff", "pay", "senior"], ["Ann", 1, "yes"], ["Bo", 2], ["Cy", 3]]
    leave = [["staff", "Mon", "Tue", "Wed"], ["Ann", "x"], ["Bo", None, "x"]]
    found = givens(MODEL, {"a.xlsx": as_workbook(merging(staff="C2:C3", leave="B2:D2"), staff=staff, leave=leave)})
    assert found["senior"] == [True, True, False]
    assert found["Leave"] == [("Ann", "Mon"), ("Ann", "Tue"), ("Ann", "Wed"), ("Bo", "Tue")]


def test_merged_key_spans_the_rows_of_its_members():
    model = "given Staff, Skill: set\ngiven pay[Staff]: int\ngiven skills[Staff]: set of Skill"
    rows = [["staff", "pay", "skills"], ["Ann", 5, "cook"], [None, None, "drive"], ["Bo", 6, "cook"]]
    found = read_cleanly(model, {"a.xlsx": as_workbook(merging(A="A2:A3 B2:B3"), A=rows)})
    assert (found["pay"], found["skills"]) == ([5, 6], [["cook", "drive"], ["cook"]])


def test_merging_for_looks_changes_nothing():
    rows = [["Pay"], ["staff", None, "pay"], ["Ann", None, 5], [], ["Bo", None, 6]]
    book = as_workbook(merging(A="A1:C1 A2:B2 A3:B4 C3:C4 A5:B5"), A=rows)
    assert read_cleanly("given Staff: set\ngiven pay[Staff]: int", {"a.xlsx": book}) == {
        "Staff": ["Ann", "Bo"],
        "pay": [5, 6],
    }


def test_heading_merged_above_a_grid():
    rows = [[None, "Week 1"], ["staff", "Mon", "Tue"], ["Ann", 1, 2]]
    model = "given Staff, Day: set\ngiven need[Staff, Day]: int"
    assert read_cleanly(model, {"a.xlsx": as_workbook(merging(need="B1:C1"), need=rows)})["Day"] == ["Mon", "Tue"]


def test_escaped_line_break():
    book = as_workbook(A=[["staff", "likes"], ["Ann", "early_x000D_\nlate"], ["Bo_x000D_", "early"]])
    found = givens("given Staff, Shift: set\ngiven likes[Staff]: set of Shift", {"a.xlsx": book})
    assert (found["Staff"], found["Shift"]) == (["Ann", "Bo"], ["early", "late"])


def test_names_keep_the_zeros_that_the_sheet_shows():
    rows = [["room", "seats"], [1.01, 20], [1.1, 30], [7, 8], [1.115, 9]]
    book = as_workbook(formatting("A", A2="0.00", A3="0.00", A4="000", A5="0.00", B2="0.00", B4="000"), A=rows)
    found = givens("given Room: set\ngiven seats[Room]: int", {"a.xlsx": book})
    assert found == {"Room": ["1.01", "1.10", "007", "1.115"], "seats": [20, 30, 8, 9]}


def test_dates_times_and_money_as_a_workbook_stores_them():
    model = "given Day: set of date\ngiven starts[Day]: time\ngiven rate[Day]: decimal"
    rows = [
        ["day", "starts", "rate"],
        [date(2027, 3, 1), time(7, 30), 0.1 + 0.2],
        [datetime(2027, 3, 2), timedelta(hours=37, minutes=30), 1.234],
        ["3 Mar 2027", 1.25, 0.15],
    ]
    found = read_cleanly(model, {"a.xlsx": as_workbook(formatting("A", B4="h:mm", C4="0%"), A=rows)})
    assert found["Day"] == [date(2027, 3, day) for day in (1, 2, 3)]
    assert (found["starts"], found["rate"]) == ([450, 2250, 1800], list(map(Decimal, ["0.3", "1.234", "0.15"])))


def hiding(book):
    book["Old"].sheet_state = "hidden"
    book["Now"].row_dimensions[3].hidden = True


def test_hidden_rows_are_read_and_a_hidden_sheet_gives_way():
    model, old = "given Staff: set\ngiven pay[Staff]: int", [["staff", "pay"], ["Cy", 1]]
    files = {"a.xlsx": as_workbook(hiding, Old=old, Now=[["staff", "pay"], ["Ann", 5], ["Bo", 6]])}
    assert givens(model, files) == {"Staff": ["Ann", "Bo"], "pay": [5, 6]}
    assert '1 hidden row, and hidden rows are read like any other (sheet "Now", cell A3)' in warnings_of(model, files)
    assert "Old" not in warnings_of(model, files)


def test_hidden_sheet_is_read_with_a_warning_if_nothing_else_has_its_data():
    files = {"a.xlsx": as_workbook(hiding, Old=[["limit", 4]], Now=[["staff"], ["Ann"]])}
    assert givens("given Staff: set\ngiven limit: int", files)["limit"] == 4
    assert "this sheet is hidden" in warnings_of("given Staff: set\ngiven limit: int", files)


def test_heading_of_a_section_is_no_member():
    rows = [["staff", "pay"], ["Nurses"], ["Ann", 5], ["Aides"], ["Bo"]]
    model, files = (
        "given Staff: set\ngiven pay[Staff]: int = 1",
        {"a.xlsx": as_workbook(merging(A="A2:B2 A4:B4"), A=rows)},
    )
    assert givens(model, files) == {"Staff": ["Ann", "Bo"], "pay": [5, 1]}
    assert 'this sheet has 2 (sheet "A", cell A2)' in warnings_of(model, files)
