"""Tables as forms export them and people keep them: `from`, blanks, numbered columns, repeats and doubtful headers."""

import pytest

from tests.data.loading import as_workbook, fault, givens, problem_of, read_cleanly, warnings_of

PROJECTS = "enum Project = {A, B, C}\n"
STUDENTS = PROJECTS + "given Student: set\n"
STAFF = "given Staff: set\n"
WEEK = "enum Day = {Mon, Tue, Wed}\n" + STAFF


def test_from_names_a_header_as_it_is_written():
    model = PROJECTS + 'given Student: set from "What is your name?"\ngiven first[Student]: Project from "Which one?"'
    files = {"form.csv": 'Timestamp,"What is your\nname? *",First,Which one?\n9:00,Ann,A,B\n9:05,Bob,A,C'}
    assert read_cleanly(model, files) == {"Project": ["A", "B", "C"], "Student": ["Ann", "Bob"], "first": ["B", "C"]}
    assert read_cleanly(model, data={"Student": ["Cy"], "first": ["A"]})["first"] == ["A"]


@pytest.mark.parametrize("table", ["Contracts", "contracts"])
def test_from_names_a_sheet_or_a_file(table):
    model = STAFF + f'given pay[Staff]: decimal from "{table}", "Rate (£/h)"'
    now, old = [["Staff", "Rate (€/h)", "Rate (£/h)"], ["Ann", 1, 2]], [["Staff", "Rate (£/h)"], ["Ann", 3]]
    assert givens(model, {"ward.xlsx": as_workbook(Old=old, Contracts=now)})["pay"] == [2]
    files = {"contracts.csv": "Staff,Rate (£/h)\nAnn,2", "old.csv": "Staff,Rate (£/h)\nAnn,3"}
    assert givens(model, files)["pay"] == [2]


def test_from_reads_a_file_beside_the_model(tmp_path):
    (tmp_path / "m.esol").write_text(
        'given Staff: set from "hr.csv", "Who"\ngiven pay[Staff]: int from "hr.csv", "Rate"'
    )
    (tmp_path / "hr.csv").write_text("Who,Rate\nAnn,2")
    assert read_cleanly(tmp_path / "m.esol") == {"Staff": ["Ann"], "pay": [2]}


def test_from_names_a_whole_table_or_the_row_of_a_setting():
    model = WEEK + 'given Off: set of (Staff, Day) from "Holidays"\ngiven most: int from "Longest week (days)"'
    book = as_workbook(Holidays=[["Who", "When"], ["Ann", "Tue"]], Rules=[["Longest week (days)", 5]])
    found = read_cleanly(model, {"ward.xlsx": book})
    assert (found["Off"], found["most"]) == ([("Ann", "Tue")], 5)


def test_one_column_may_serve_a_set_and_an_array():
    model = STAFF + 'given Team: set from "Your team"\ngiven team[Staff]: Team from "Your team"'
    found = read_cleanly(model, {"t.csv": "staff,Your team\nAnn,red\nBo,blue\nCy,red"})
    assert (found["Team"], found["team"]) == (["red", "blue"], ["red", "blue", "red"])


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ('"Hourly rates"', 'no column is headed "Hourly rates"; did you mean "Hourly rate"?'),
        ('"Contracts", "Hourly rate"', 'no sheet or file is called "Contracts"; there is "t"'),
        ('"Wage"', 'the columns not used are "Hourly rate" in t.csv; none is "Wage"'),
    ],
)
def test_from_that_finds_nothing_is_never_silent(source, hint):
    files = {"t.csv": "Staff,Hourly rate\nAnn,2"}
    assert fault(STAFF + f"given pay[Staff]: int from {source}", files).endswith(f"`pay` has no value; {hint}")
    assert f"`pay` takes its default: {hint}" in warnings_of(STAFF + f"given pay[Staff]: int from {source} = 1", files)


def test_blank_takes_the_default():
    model = STUDENTS + 'given third[Student]: Project = "none"\ngiven lead[Student]: bool = true\n'
    model += "given rate[Student]: decimal = 9.5"
    expected = {"third": ["B", "none"], "lead": [False, True], "rate": [9.5, 12]}
    data = {"Student": ["Ann", "Bob"], "third": ["B", None], "lead": [False, None], "rate": [float("nan"), 12]}
    for found in (
        read_cleanly(model, {"t.csv": "Student,Third,Lead,Rate\nAnn,B,No,\nBob,,,12"}),
        read_cleanly(model, data=data),
    ):
        assert {name: found[name] for name in expected} == expected


def test_blanks_in_a_grid_and_in_settings_take_the_default():
    model = WEEK + "given need[Staff, Day]: int = 0\ngiven most: int = 7"
    found = read_cleanly(model, {"need.csv": "staff,Mon,Tue,Wed\nAnn,,2,\nBo,1,,", "t.csv": "name,value\nmost,"})
    assert (found["need"], found["most"]) == ([0, 2, 0, 1, 0, 0], 7)


def test_blank_without_a_default_suggests_one():
    assert "give `third` a default" in fault(
        STUDENTS + "given third[Student]: Project", {"t.csv": "Student,Third\nAnn,"}
    )


def test_absent_row_takes_the_default_with_a_warning():
    model, files = WEEK + "given need[Day]: int = 1", {"t.csv": "day,need\nTue,4", "staff.csv": "staff\nAnn"}
    assert givens(model, files)["need"] == [1, 4, 1]
    assert "`need[Mon]` and 1 more are not listed" in warnings_of(model, files)


def test_blank_keeps_its_meaning_among_ticks_and_in_lists_and_says_so():
    model = STUDENTS + "given lead[Student]: bool = true\ngiven likes[Student]: set of Project = Project"
    files = {"t.csv": "Student,Lead,Likes\nAnn,x,A\nBob,,"}
    assert (givens(model, files)["lead"], givens(model, files)["likes"]) == ([True, False], [["A"], []])
    assert warnings_of(model, files).count("does not take the default") == 2


@pytest.mark.parametrize(
    "text",
    [
        "Student,Choice 1,Choice 2\nAnn,C,A\nBob,B,C",
        "choice_2,student,choice_1\nA,Ann,C\nC,Bob,B",
        "Student,1st choice,Second choice (optional)\nAnn,C,A\nBob,B,C",
        "Timestamp,Name,Choice [1st],Choice [2nd]\n9:00,Ann,C,A\n9:05,Bob,B,C",
        "Timestamp,Student,Choice\n9:00,Ann,C; A\n9:05,Bob,B;C;",
        'Student,Choice\nAnn,"C, A"\nBob,"B, C"',
        "Student,Rank,Choice\nAnn,1,C\nAnn,2,A\nBob,2,C\nBob,1,B",
    ],
)
@pytest.mark.parametrize("file", ["form.csv", "choice.csv"])
def test_numbered_columns_or_one_cell(file, text):
    found = read_cleanly(STUDENTS + "given choice[Student, 1..2]: Project", {file: text})
    assert (found["Student"], found["choice"]) == (["Ann", "Bob"], ["C", "A", "B", "C"])


def test_short_list_of_choices():
    model, files = STUDENTS + "given choice[Student, 1..3]: Project", {"t.csv": "Student,Choice\nAnn,C; A\nBob,B"}
    assert givens(model + ' = "none"', files)["choice"] == ["C", "A", "none", "B", "none", "none"]
    assert fault(model, files).startswith("t.csv:2:5: this cell lists 2 values, but `choice` needs 3")


def test_numbered_column_beyond_the_index_gets_a_warning():
    model, files = STUDENTS + "given choice[Student, 1..1]: Project", {"t.csv": "Student,Choice 1,Choice 2\nAnn,C,A"}
    assert givens(model, files)["choice"] == ["C"]
    assert 'the column "Choice 2" holds no values of `choice`' in warnings_of(model, files)


def test_question_with_a_column_for_each_member():
    model = WEEK + 'given free[Staff, Day]: bool from "When can you work?"\ngiven likes[Staff]: set of Day'
    heads = ",".join(f"When can you work? [{day}]" for day in ("Tue", "Mon", "Wed"))
    found = read_cleanly(model, {"t.csv": f"Staff,{heads},Like 1,Like 2\nAnn,Yes,No,No,Wed,Mon\nBo,No,No,Yes,Tue,"})
    assert found["free"] == [False, True, False, False, False, True]
    assert found["likes"] == [["Mon", "Wed"], ["Tue"]]


TWICE = {"t.csv": "Student,Year,Likes,Lead,Choice 1,Choice 2\nAnn,1,A,x,A,B\nBob,2,B,,B,C\nAnn,3,C,,C,A"}
FORM = STUDENTS + "given year[Student]: int\ngiven likes[Student]: set of Project\ngiven Lead: set of Student\n"
FORM += "given choice[Student, 1..2]: Project"


@pytest.mark.parametrize(
    ("choice", "expected"),
    [("first", ([1, 2], [["A"], ["B"]], ["Ann"], list("ABBC"))), ("last", ([3, 2], [["C"], ["B"]], [], list("CABC")))],
)
def test_form_that_was_sent_twice(choice, expected):
    found = read_cleanly(FORM, TWICE, duplicates=choice)
    assert (found["year"], found["likes"], found["Lead"], found["choice"]) == expected


def test_repeated_key_names_the_option():
    assert "given twice, first in row 2 (row 4, column B); remove one" in fault(FORM, TWICE)
    assert "--duplicates last" in fault(FORM, TWICE)


def test_row_for_each_member_is_no_repeat():
    model = STUDENTS + "given likes[Student]: set of Project"
    assert read_cleanly(model, {"t.csv": "student,likes\nAnn,A\nAnn,B"}, duplicates="last")["likes"] == [["A", "B"]]
    assert "is listed twice" in warnings_of(model, {"t.csv": "student,likes\nAnn,A;C\nAnn,B"})


@pytest.mark.parametrize(
    ("skill", "option"),
    [
        ("", "Web (HTML, CSS, JS)"),
        (' = {"Python", "Web (HTML, CSS, JS)"}', "Web (HTML, CSS, JS)"),
        (' = {"Python", "Yes, with help"}', "Yes, with help"),
    ],
)
def test_comma_in_a_ticked_option(skill, option):
    model = STAFF + f"given Skill: set{skill}\ngiven skills[Staff]: set of Skill"
    found = read_cleanly(model, {"t.csv": f'Staff,Skills\nAnn,"Python, {option}"\nBob,"{option}"'})
    assert found["skills"] == [["Python", option], [option]]


@pytest.mark.parametrize(
    ("declaration", "head", "cells"),
    [
        ("most[Staff]: int = 5", "Maximum shifts per week", ("1", "2")),
        ("senior[Staff]: bool = false", "In charge", ("x", "")),
        ("Senior: set of Staff = {}", "In charge", ("yes", "no")),
        ("off[Staff]: set of Day = {}", "Cannot work", ("Mon; Tue", "")),
        ("budget: decimal = 9", "Money to spend", ("£500", "")),
    ],
)
def test_default_that_hides_a_column_gets_a_warning(declaration, head, cells):
    files = {"t.csv": f"Staff,Notes,{head}\nAnn,away,{cells[0]}\nBob,new,{cells[1]}"}
    assert f'takes its default, and the column "{head}" is not used' in warnings_of(
        WEEK + f"given {declaration}", files
    )
    read_cleanly(WEEK + f"given {declaration}", {"t.csv": "Staff,Notes\nAnn,away\nBob,new"})


@pytest.mark.parametrize(
    ("declaration", "file", "text", "unused"),
    [
        ("Leave: set of (Staff, Day)", "leave.csv", "Staff,From,To\nAnn,Mon,Wed", "To"),
        ("Leave: set of (Staff, Day)", "leave.csv", "Staff,Day,Also\nAnn,Mon,Wed", "Also"),
        ("Leave: set of (Staff, date)", "leave.csv", "Staff,First,Back\nAnn,2027-03-01,2027-03-05", "Back"),
        ("pay[Staff]: int", "pay.csv", "Staff,Rate,Age\nAnn,12,40", "Rate"),
    ],
)
def test_second_column_that_fits_gets_a_warning(declaration, file, text, unused):
    assert f'the column "{unused}" is not used, though' in warnings_of(WEEK + f"given {declaration}", {file: text})


def test_header_that_spells_the_name_best_counts():
    model = STAFF + "given pay[Staff], hours_min[Staff], hours_max[Staff]: int"
    files = {"t.csv": "Staff #,Staff,Pay (old),Pay,Hours (max),Hours [min]\n17,Ann,1,2,40,30"}
    assert givens(model, files) == {"Staff": ["Ann"], "pay": [2], "hours_min": [30], "hours_max": [40]}
    assert '"Pay (old)" is not used, since `pay` is read from "Pay"' in warnings_of(model, files)
    assert "only starts so" in warnings_of(STAFF + "given pay[Staff]: int", {"t.csv": "Staff,Pay (£) last year\nAnn,1"})


@pytest.mark.parametrize(("name", "other"), [("कम", "काम"), ("கல்", "கால்"), ("ป่า", "ป้า")])
def test_vowel_signs_and_tone_marks_count(name, other):
    model = STAFF + f"given {name}[Staff]: int"
    assert read_cleanly(model, {"t.csv": f"Staff,{other},{name}\nA,9,2"})[name] == [2]
    assert f'has no value; the columns not used are "{other}" in t.csv' in fault(
        model, {"t.csv": f"Staff,{other}\nA,9"}
    )


def test_columns_beside_a_grid():
    model = WEEK + "given pay[Staff]: int\ngiven need[Staff, Day]: int"
    files = {"need.csv": "Staff,Pay,Mon,Tue,Wed,Total\nAnn,12,1,2,3,6"}
    assert (givens(model, files)["pay"], givens(model, files)["need"]) == ([12], [1, 2, 3])


@pytest.mark.parametrize("file", ["staff.csv", "people.csv"])
def test_name_column_and_a_category(file):
    model = "given Staff, Grade: set\ngiven grade[Staff]: Grade"
    found = read_cleanly(model, {file: "Name,Grade\nAnn,RN\nBob,HCA\nCy,RN"})
    assert (found["Staff"], found["grade"]) == (["Ann", "Bob", "Cy"], ["RN", "HCA", "RN"])


def test_key_is_the_column_that_holds_the_members():
    files = {"staff.csv": "staff\nAnn\nBo", "t.csv": "Number,Who,Pay\n17,Bo,2\n18,Ann,1"}
    assert read_cleanly(STAFF + "given pay[Staff]: int", files)["pay"] == [1, 2]


@pytest.mark.parametrize("rows", ["Ann,AL,,\nBob,,x,", "Ann,AL,,\nBob,x,x,x", "Ann,AL,,\nBob,,S,"])
def test_code_in_a_grid_of_ticks_is_refused(rows):
    message = fault(WEEK + "given Leave: set of (Staff, Day)", {"leave.csv": "Staff,Mon,Tue,Wed\n" + rows})
    assert message.startswith('leave.csv:2:5: expected a tick or a blank for `Leave`, but found "AL"')


def test_column_of_a_member_is_never_taken_for_notes():
    message = fault(WEEK + "given need[Staff, Day]: int = 0", {"need.csv": "Staff,Mon,Tue,Wed\nAnn,1,tbc,2"})
    assert message.startswith('need.csv:2:7: expected an integer, but found "tbc"')


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("Old: set of (Day, Staff)", [("Mon", "Ann"), ("Mon", "TRUE")]),
        ("Old[Day]: set of Staff", [["Ann", "TRUE"], [], []]),
    ],
)
def test_solution_file_as_data(declaration, expected):
    text = "variable,index1,value\nOn,Mon,Ann\nOn,Mon,'TRUE\nOn,Tue,\n"
    assert read_cleanly(WEEK + f"given {declaration}", {"old.csv": text})["Old"] == expected
    assert "this is a solution file" in fault(WEEK + f"given {declaration}", {"old.csv": text + "Off,Tue,Ann"})


def test_origins_and_unused_columns():
    model = WEEK + "given pay[Staff]: int = 9\ngiven Leave: set of (Staff, Day)\ngiven a, b, c: int = 1"
    people, leave = (
        [["Pay"], [], ["Staff", "Phone", "Pay (£)"], ["Ann", "x1"], ["Bo", "x2", 4]],
        [["Staff", "Day"], ["Bo", "Tue"]],
    )
    problem = problem_of(model, {"w.xlsx": as_workbook(People=people, Leave=leave)}, defines=["a=2"], data={"b": 3})
    origins = {name: given.origin for name, given in problem.declarations.items()}
    assert [origins[name].kind for name in "abc"] == ["-D", "python", "default"]
    assert str(origins["pay"]).endswith('w.xlsx, sheet "People", column "Pay (£)"; the default for 1 blank cell')
    assert origins["pay"].cell_text(1).endswith('w.xlsx, sheet "People", row 5, column C')
    assert origins["Leave"].member_text(("Bo", "Tue")).endswith('sheet "Leave", row 2, column A')
    assert [(each.sheet, each.column) for each in problem.unused_columns] == [("People", "Phone")]


@pytest.mark.parametrize(
    ("declaration", "text"),
    [
        ("Leave: set of (Staff, date, date) = {}", "Staff,From,To\nAnn,2027-03-01,2027-03-05"),
        ("Leave: set of (Staff, Day) = {}", "Staff,Mon,Tue\nAnn,x,"),
        ("need[Staff, Day]: int = 1", "Staff,Mon,Tue\nAnn,2,3"),
    ],
)
def test_default_that_hides_a_table_gets_a_warning(declaration, text):
    assert 'to read it, add `from "ward"`' in warnings_of(WEEK + f"given {declaration}", {"ward.csv": text})


def test_header_of_a_set_may_also_head_its_keys_elsewhere():
    model = 'given Staff: set from "Name"\ngiven Off: set of (Staff, int)'
    found = read_cleanly(model, {"t.csv": "Id,Name\n1,Ann\n2,Bo", "off.csv": "Day,Name\n3,Bo"})
    assert found == {"Staff": ["Ann", "Bo"], "Off": [("Bo", 3)]}


def test_name_is_the_key_where_the_first_column_cannot_be():
    files = {"staff.csv": "Joined,Name,Pay\n2020-01-15,Ann,1\n2021-05-03,Bo,2"}
    assert read_cleanly(STAFF + "given pay[Staff]: int", files)["Staff"] == ["Ann", "Bo"]


@pytest.mark.parametrize("weeks", ['{"Week 1", "Week 2"}', "1..2"])
@pytest.mark.parametrize("file", ["week.csv", "t.csv"])
def test_numbered_header_may_be_a_name(weeks, file):
    model = STAFF + f"let Weeks = {weeks}\ngiven week[Staff, Weeks]: int"
    assert read_cleanly(model, {file: "Staff,Week 2,Week 1\nAnn,6,5"})["week"] == [5, 6]


def test_settings_in_any_order_of_columns():
    assert read_cleanly("given n: int", {"t.csv": "Value,Why,Setting\n4,agreed,n"}) == {"n": 4}


@pytest.mark.parametrize(
    ("members", "warning"),
    [("13/03/2027\n1/03/2027", "declare it as `set of date`"), ("family\nfamily.", "are read as two members")],
)
def test_doubtful_members(members, warning):
    assert warning in warnings_of("given Day: set", {"t.csv": f"day\n{members}"})


def test_cell_may_spell_a_default_that_is_no_member():
    model = STUDENTS + 'given third[Student]: Project = "none"'
    assert read_cleanly(model, {"t.csv": "Student,Third\nAnn,None\nBob,A"})["third"] == ["none", "A"]
    assert '"nope" is not in `Project`' in fault(model, {"t.csv": "Student,Third\nAnn,nope"})
