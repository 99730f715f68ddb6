"""Decimals, dates and times are read back from every spelling and every source."""

import json
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.data.loading import as_csv, as_workbook, fault, givens, problem_of, read_cleanly, warnings_of

SEEDED = settings(max_examples=8, derandomize=True, deadline=None, database=None)
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


def continental(text):
    return text.translate(str.maketrans(",.", ".,"))


def twelve_hours(minutes, pattern):
    hour, minute = divmod(minutes, 60)
    return pattern.format(hour % 12 or 12, minute, "ap"[hour >= 12], "AP"[hour >= 12])


AMOUNTS = [
    "{:.2f}".format,
    "{:,.2f}".format,
    "{:.6f}".format,
    "€{:.2f}".format,
    "{:.2f} €".format,
    "${:,.2f}".format,
    "CHF {:.2f}".format,
    "{:.8E}".format,
    lambda number: f"-£{-number:,.2f}" if number < 0 else f"£ {number:,.2f}",
    lambda number: f"({-number:.2f})" if number < 0 else f"{number:.2f}",
    lambda number: f"{100 * number:.0f}%",
    lambda number: continental(f"{number:.2f}"),
    lambda number: continental(f"{number:,.2f}\xa0€"),
    lambda number: continental(f"{100 * number:.1f} %"),
    lambda number: f"{number:,.2f} kr".replace(",", "\u202f").replace(".", ","),
    lambda number: f"{number:,.2f}".replace(",", "'"),
]
DATES = [
    (None, str),
    (None, "{:%Y/%m/%d}".format),
    (None, "{} 00:00:00".format),
    (None, "{}T00:00:00Z".format),
    (None, "{0.day}.{0.month}.{0.year}".format),
    (None, "{:%d.%m.%y}".format),
    (None, lambda day: f"{day.day} {MONTHS[day.month - 1][:3]} {day.year}"),
    (None, lambda day: f"{day.day:02}-{MONTHS[day.month - 1][:3].upper()}-{day:%y}"),
    (None, lambda day: f"{day:%A}, {MONTHS[day.month - 1]} {day.day}, {day.year}"),
    ("dmy", "{0.day}/{0.month}/{0.year}".format),
    ("dmy", "{:%d-%m-%Y}".format),
    ("mdy", "{0.month}/{0.day}/{0.year}".format),
    ("mdy", "{:%m/%d/%y} 12:00 AM".format),
]
TIMES = [
    lambda minutes: f"{minutes // 60:02}:{minutes % 60:02}",
    lambda minutes: f"{minutes // 60}:{minutes % 60:02}:00",
    lambda minutes: f"{minutes // 60}h{minutes % 60:02}",
    lambda minutes: twelve_hours(minutes, "{0}:{1:02} {2}m"),
    lambda minutes: twelve_hours(minutes, "{0}:{1:02}:00\u202f{3}M"),
    lambda minutes: twelve_hours(minutes, "{0}.{1:02}{2}.m."),
]
amounts = st.lists(st.decimals(-99999, 99999, places=2), min_size=1, max_size=3)
days = st.lists(st.dates(date(1970, 1, 1), date(2068, 12, 31)), min_size=1, max_size=3)
minutes = st.lists(st.integers(0, 1439), min_size=1, max_size=3)


def check_every_source(word, values, columns, separator, **options):
    """Each column of texts is read as `values` from a table, a workbook, JSON and Python; its first text from -D."""
    names = [f"c{number}" for number in range(len(columns))]
    model = "\n".join(f"given {name}[1..{len(values)}]: {word}" for name in names)
    rows, data = [names, *zip(*columns)], dict(zip(names, columns))
    expected = dict.fromkeys(names, values)
    assert givens(model, {"t.csv": as_csv(rows, delimiter=separator)}, **options) == expected
    assert givens(model, {"t.xlsx": as_workbook(A=rows)}, **options) == expected
    assert givens(model, {"t.json": json.dumps(data)}, **options) == expected
    assert givens(model, data=data, **options) == expected
    defines = [f"{name}={texts[0]}" for name, texts in data.items() if not texts[0].startswith("(")]
    assert all(cells[0] == values[0] for cells in givens(model, data=data, defines=defines, **options).values())


@SEEDED
@given(amounts, st.sampled_from(",;\t"))
def test_amounts(values, separator):
    check_every_source("decimal", values, [list(map(spell, values)) for spell in AMOUNTS], separator)


@SEEDED
@given(days, st.sampled_from(",;\t"), st.sampled_from([None, "dmy", "mdy"]))
def test_dates(values, separator, order):
    columns = [list(map(spell, values)) for needed, spell in DATES if needed == order]
    check_every_source("date", values, columns, separator, dates=order)


@SEEDED
@given(minutes, st.sampled_from(",;\t"))
def test_times(values, separator):
    check_every_source("time", values, [list(map(spell, values)) for spell in TIMES], separator)


def column(word, *texts, separator=","):
    rows = [["i", "x"], *enumerate(texts, 1)]
    return f"given x[1..{len(texts)}]: {word}", {"t.csv": as_csv(rows, delimiter=separator)}


@pytest.mark.parametrize(
    ("word", "texts", "separator", "expected"),
    [
        ("decimal", ["1,250", "0,5"], ",", ["1.25", "0.5"]),
        ("decimal", ["1,250", "€0.50"], ";", ["1250", "0.5"]),
        ("decimal", ["1.250", "2"], ",", ["1.25", "2"]),
        ("decimal", ["1,250", "2"], ";", ["1.25", "2"]),
        ("decimal", [".5", "12,-", "−2"], ",", ["0.5", "12", "-2"]),
        ("decimal", ["$1,200", "12"], ",", ["1200", "12"]),
        ("int", ["£1,200", "12.00 €"], ",", ["1200", "12"]),
        ("date", ["3/1/2027", "25/1/2027"], ",", ["2027-01-03", "2027-01-25"]),
        ("date", ["3/1/2027", "3/25/2027"], ",", ["2027-03-01", "2027-03-25"]),
        (
            "date",
            ["3/3/2027", "1. März 2027", "1st of March, 2027", "20270301"],
            ",",
            ["2027-03-03", *["2027-03-01"] * 3],
        ),
        (
            "time",
            ["37:30", "24:00", "12 am", "12:00 pm", "7pm", "90 min"],
            ",",
            ["2250", "1440", "0", "720", "1140", "90"],
        ),
    ],
)
def test_other_cells_settle_the_reading(word, texts, separator, expected):
    assert list(map(str, read_cleanly(*column(word, *texts, separator=separator))["x"])) == expected


@pytest.mark.parametrize(
    ("word", "texts", "separator", "expected"),
    [
        ("decimal", ["2", "1,250"], ",", '3:3: "1,250" is ambiguous'),
        ("decimal", ["2", "1.250"], ";", '3:3: "1.250" is ambiguous'),
        ("decimal", ["1,5", "1.5", "1.250"], ";", '4:3: "1.250" is ambiguous'),
        ("decimal", ["12 or 13"], ",", "2:3: expected a number"),
        ("decimal", ["1e999"], ",", "2:3: 1e+999 is too large"),
        ("int", ["12.50"], ",", "2:3: expected an integer, but found the fraction 12.50 (row 2, column B); declare"),
        ("date", ["3/3/2027", "3/1/2027"], ",", '3:3: "3/1/2027" is ambiguous'),
        ("date", ["25/3/2027", "3/25/2027"], ",", '3:3: "3/25/2027" is no date with the day first'),
        ("date", ["2027-02-29"], ",", '2:3: "2027-02-29" is not in the calendar'),
        ("date", ["Tue 1 Mar 2027"], ",", '2:3: "Tue 1 Mar 2027" is read as 2027-03-01, which is a Monday'),
        ("date", ["1 Mar"], ",", "2:3: expected a date"),
        ("date", ["Mar 2027"], ",", "2:3: expected a date"),
        ("date", ["46447"], ",", '2:3: expected a date, but found "46447" (row 2, column B); format the cell'),
        ("time", ["7.30"], ",", "2:3: expected a time"),
        ("time", ["7:30", "9"], ",", "3:3: expected a time"),
        ("time", ["0730"], ",", "2:3: expected a time"),
        ("time", ["7:75"], ",", "2:3: expected a time"),
        ("time", ["13:00 pm"], ",", "2:3: expected a time"),
        ("time", ["7:30:15"], ",", '2:3: "7:30:15" has seconds'),
    ],
)
def test_doubtful_cell_is_refused_at_its_place(word, texts, separator, expected):
    assert fault(*column(word, *texts, separator=separator)).startswith(f"t.csv:{expected}")


def test_order_of_day_and_month_is_asked_for_and_obeyed():
    assert "--dates dmy or --dates mdy" in fault(*column("date", "3/1/2027"))
    assert givens(*column("date", "3/1/2027"), dates="dmy")["x"] == [date(2027, 1, 3)]
    assert "no date with the month first" in fault(*column("date", "25/1/2027"), dates="mdy")


@pytest.mark.parametrize(
    ("word", "texts", "expected", "warning"),
    [
        ("decimal", ["0.1234565", "-0.0000005"], [Decimal("0.123457"), Decimal("-0.000001")], "are rounded"),
        ("date", ["2027-03-01 14:05", "2027-03-02 9:00"], [date(2027, 3, 1), date(2027, 3, 2)], "no time of day"),
        ("time", ["450", "90"], [450, 90], "is read as 07:30"),
    ],
)
def test_what_is_lost_or_guessed_gets_one_warning(word, texts, expected, warning):
    assert givens(*column(word, *texts))["x"] == expected
    assert warnings_of(*column(word, *texts)).count(warning) == 1
    assert warnings_of(column(word, *texts)[0], data={"x": texts}).count(warning) == 1


@pytest.mark.parametrize(
    ("word", "values", "expected"),
    [
        ("decimal", [0.1, Decimal("2.50"), Fraction(1, 8), 3], ["0.1", "2.5", "0.125", "3"]),
        ("decimal", np.array([1234.56, 0.1], dtype=np.float32), ["1234.56", "0.1"]),
        ("date", [date(2027, 3, 1), datetime(2027, 3, 2)], ["2027-03-01", "2027-03-02"]),
        ("date", np.array(["2027-03-01"], dtype="datetime64[ns]"), ["2027-03-01"]),
        ("time", [time(7, 30), timedelta(hours=37.5), 90], ["450", "2250", "90"]),
    ],
)
def test_python_values(word, values, expected):
    assert list(map(str, read_cleanly(f"given x[1..{len(values)}]: {word}", data={"x": values})["x"])) == expected


def test_long_decimal_in_json_is_exact():
    assert givens("given x: decimal", {"d.json": '{"x": 123456789012.123457}'})["x"] == Decimal("123456789012.123457")


def test_decimal_too_large_for_its_places_is_refused_in_the_users_units():
    assert "4611686018427.387904" in fault("given x[1..2]: decimal", data={"x": [10**15, 0.000001]})


def test_python_dates_in_a_plain_set_are_names_in_the_calendars_order():
    model = "given Day: set\ngiven need[Day]: int"
    data = {"Day": [date(2027, 1, 5), date(2027, 1, 4)], "need": {date(2027, 1, 4): 1, "5 Jan 2027": 2}}
    assert givens(model, data=data) == {"Day": ["2027-01-04", "2027-01-05"], "need": [1, 2]}


PERIOD = "given opening, closing: date\nlet Day = opening..closing\nenum Shift = {early, late}\n"
SETTINGS = {"settings.csv": "Opening,30/3/2027\nClosing,1/4/2027"}


@pytest.mark.parametrize(
    "text",
    [
        "Date,early,late\n1 Apr 2027,5,6\n30.3.2027,1,2\n2027-03-31,3,4",
        "shift,3/30/27,3/31/27,4/1/27\nearly,1,3,5\nlate,2,4,6",
        "Shift,When,Need\n"
        + "\n".join(
            f"{s},{d}/2027,{2 * i + j + 1}"
            for i, d in enumerate(["30/3", "31/3", "1/4"])
            for j, s in enumerate(["early", "late"])
        ),
    ],
)
def test_dates_as_keys(text):
    assert read_cleanly(PERIOD + "given need[Day, Shift]: int", {**SETTINGS, "need.csv": text})["need"] == [
        1,
        2,
        3,
        4,
        5,
        6,
    ]


def test_date_outside_the_period_is_placed():
    message = fault(PERIOD + "given audit: Day", {**SETTINGS, "t.csv": "audit,2 Apr 2027"})
    assert message == 't.csv:1:7: "2 Apr 2027" is not in `Day` (row 1, column B); `Day` is 2027-03-30..2027-04-01'


@pytest.mark.parametrize(
    "text",
    [
        "Staff,From,To\nAnn,25/2/2027,2/3/2027",
        "Name,Reason,Until,Since\nAnn,holiday,2 Mar 2027,25 Feb 2027",
        "Timestamp,Name,First day,Last day\n2027-01-09 10:15:00,Ann,2027-02-25,2027-03-02",
        "Ann,2027-02-25,2027-03-02",
    ],
)
def test_leave_as_ranges(text):
    found = givens("given Staff: set\ngiven Leave: set of (Staff, date, date)", {"leave.csv": text})
    assert found["Leave"] == [("Ann", date(2027, 2, 25), date(2027, 3, 2))]


def test_sets_of_each_type_and_arrays_over_them():
    model = "given Day: set of date\ngiven Slot: set of time\ngiven Size: set of decimal\n"
    model += "given need[Day, Slot]: int\ngiven price[Size]: decimal\ngiven off[Size]: set of Day"
    files = {
        "need.csv": "day,9:00 am,7:30 am\n13/3/2027,4,3\n1/3/2027,2,1",
        "t.csv": 'size;price;off\n1,5;€2;"Mar 1, 2027, Mar 13, 2027"\n0,25;1,10;',
    }
    found = read_cleanly(model, files)
    assert (found["Slot"], found["need"]) == ([450, 540], [1, 2, 3, 4])
    assert (found["Size"], found["price"]) == ([0.25, 1.5], [Decimal("1.1"), 2])
    assert found["off"] == [[], found["Day"]] == [[], [date(2027, 3, 1), date(2027, 3, 13)]]


def test_ambiguous_key_is_refused_at_its_cell_when_nothing_lists_the_set():
    model = "given Day: set of date\ngiven Shift: set\ngiven need[Day, Shift]: int"
    assert fault(model, {"need.csv": "day,early\n1/3/2027,1"}).startswith('need.csv:2:1: "1/3/2027" is ambiguous')


@pytest.mark.parametrize(
    ("declaration", "text", "expected"),
    [
        ("date", "2027-03-01 + 7", date(2027, 3, 8)),
        ("date", '"2027-03-01"', date(2027, 3, 1)),
        ("date", 'date("2027-03-01") - 1', date(2027, 2, 28)),
        ("set of date", "{2027-03-02, 1 Mar 2027}", [date(2027, 3, 1), date(2027, 3, 2)]),
        ("set of date", "2027-03-01..2027-03-02", [date(2027, 3, 1), date(2027, 3, 2)]),
        ("set of (date, time, decimal)", "{(1.3.2027, 7:30 pm, 2.5)}", [(date(2027, 3, 1), 1170, 2.5)]),
        ("time", "450", 450),
        ("time", '"07:30"', 450),
        ("set of time", "{07:30, 9am}", [450, 540]),
        ("decimal", "3", 3),
        ("decimal", "1 / 8", 0.125),
        ("decimal", "0.12345678", Decimal("0.123457")),
    ],
)
def test_define(declaration, text, expected):
    assert givens(f"given x: {declaration}", defines=[f"x={text}"])["x"] == expected


def test_defaults():
    model = 'given a: date = "2027-03-01"\ngiven b: time = "7:30 pm"\ngiven c[1..2]: decimal = [1, 0.5]'
    assert givens(model) == {"a": date(2027, 3, 1), "b": 1170, "c": [1, 0.5]}
    assert "declare the `given` as `decimal`" in fault("given n: int", defines=["n=1.5"])
    assert fault("given d: date", defines=["d=3/1/2027"]).startswith('-D:1:3: "3/1/2027" is ambiguous')


def test_set_that_is_called_as_a_type_stays_that_set():
    model = "enum time = {early, late}\ngiven Staff: set\ngiven Off: set of (time, Staff)\ngiven date[Staff]: date"
    files = {"off.csv": "who,time\nAnn,late", "t.csv": "staff,date\nAnn,2027-03-01"}
    found = read_cleanly(model, files)
    assert (found["Off"], found["date"]) == ([("late", "Ann")], [date(2027, 3, 1)])


@pytest.mark.parametrize(
    ("declaration", "file", "text"),
    [
        ("x[1..2]: decimal", "t.csv", "x\n12,50\n3,25"),
        ("x[1..2]: decimal", "x.csv", "12,50\n3,25"),
        ("x[1..2]: decimal", "x.csv", "2,3.25\n1,12.5"),
        ("x[1..1, 1..2]: decimal", "x.csv", "12,50;3,25"),
        ("x[1..2]: decimal", "t.csv", 'x\n"12,50, 3,25"'),
    ],
)
def test_decimal_commas_are_not_taken_for_separators(declaration, file, text):
    assert read_cleanly(f"given {declaration}", {file: text})["x"] == [12.5, 3.25]


def test_setting_that_spills_over_a_comma():
    assert "put quotes round" in fault("given rate: decimal", {"t.csv": "name,value\nrate,12,50"})
    assert "only the first is read" in warnings_of("given n: int", {"t.csv": "n,1,200"})
    assert read_cleanly("given rate: decimal", {"t.csv": "name,value,last year\nrate,12,11"}) == {"rate": 12}


def test_table_named_in_the_plural():
    assert read_cleanly("given Day: set of date", {"days.csv": "Date\n1 Mar 2027"}) == {"Day": [date(2027, 3, 1)]}


def test_default_that_has_no_last_place_fills_a_blank_exactly():
    problem = problem_of("given x[1..2]: decimal = 1 / 3", {"t.csv": "i,x\n1,0.5\n2,"})
    x = problem.declarations["x"]
    assert [Fraction(cell, x.type.scale) for cell in x.cells] == [Fraction(1, 2), Fraction(1, 3)]


def test_other_columns_settle_a_decimal_but_do_not_overrule_the_separator():
    model = "given x: decimal"
    assert givens(model, {"t.csv": 'x,other\n1.250,"1,2"'}) == {"x": 1.25}
    assert givens(model, {"t.csv": 'x,other\n"1,250",0.5'}) == {"x": 1250}
    assert "is ambiguous" in fault(model, {"t.csv": "x;room\n1,250;1.10"})
