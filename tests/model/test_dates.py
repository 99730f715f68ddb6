import random
from datetime import date, timedelta

import pytest

import esol
from esol.model.build import check_expression
from esol.model.names import add_names
from tests.model.building import build, refusal, worth

DAYS = """
let opening = date("2027-03-01")  let Day = opening..opening + 13  find d in Day  find Open subset Day
let need[e in Day] = day(e)  let Named = {"2027-03-07", "2027-03-01"}  let starts = ["7:30 pm", "06:00"]
"""
VALUES = {"d": date(2027, 3, 6), "Open": {date(2027, 3, 2), date(2027, 3, 9)}}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("d + 30", date(2027, 4, 5)),
        ("1 + d - 7", date(2027, 2, 28)),
        ("d - opening", 5),
        ("(weekday(d), week(d), day(d), month(d), year(d))", (6, 9, 6, 3, 2027)),
        ("max(Open) - min(Open)", 7),
        ("{e + 1 for e in Open}", {date(2027, 3, 3), date(2027, 3, 10)}),
        ("d + 8 in Day and d + 9 notin Day", True),
        ("need[d + 1]", 7),
        ('need["2027-03-04"]', 4),
        ('"2027-03-05" < d and d in {"2027-03-06"} and "2027-03-09" in Open', True),
        ("sum(weekday(date(name)) for name in Named)", 8),
        ('(time("07:30"), time("37:30"), time("12:05 AM"), time("7pm"))', (450, 2250, 5, 1140)),
        ("time(starts[1]) - time(starts[2])", 810),
        ("(clock(2250), clock(day(d)), clock(-30))", ("37:30", "00:06", "-00:30")),
        ('clock(450) = "7:30"', True),
    ],
)
def test_values(text, value):
    assert worth(text, DAYS, **VALUES) == value


@pytest.mark.parametrize("first", [date(1, 1, 1), date(1899, 12, 1), date(1999, 12, 1), date(2096, 1, 1)])
def test_the_calendar_is_pythons(first):
    model = esol.loads(f'let first = date("{first}")')
    parts = "[(weekday(d), week(d), day(d), month(d), year(d)) for d in first..first + 3999]"
    found = model._ground.grounder.constant(check_expression(model._problem, parts))
    days = [first + timedelta(offset) for offset in range(4000)]
    assert found == [(day.isoweekday(), day.isocalendar().week, day.day, day.month, day.year) for day in days]


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ('let e = date(§"2027-02-30")', '"2027-02-30" is not a date: write year-month-day'),
        ('let e = time(§"7.30")', "is not a time"),
        ("let e = §d + d", "cannot be added"),
        ("let e = §1 - d", "cannot be negated"),
        ("let e = d + §0.5", "an integer"),
        ("let e = §d * 2", "two dates differ by a number"),
        ("require d > §2027-03-05", 'date("2027-03-05")'),
        ("given e: date = §2027-03-05", 'date("2027-03-05")'),
        ("let e = weekday(§3)", "expected a date"),
        ('let e = §"2027-03-01".."2027-03-09"', 'write `date("2027-03-01")`'),
        ('require need[d] > §"07:30"', 'write `time("07:30")`'),
        ("let e = §clock(3) + 1", "only spells a time"),
        ("minimize §d", "count the days"),
        ("let week[k in 1..2] = k let e = week(§1)", "your array `week` is indexed as `week[i]`"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked, DAYS)


def test_names_that_spell_dates_or_times_go_by_calendar_and_clock():
    days = 'given Day: set = {"2027-01-08", "2027-01-04", "2027-01-07", "2027-01-05"}'
    assert worth('{d for d in Day where d < "2027-01-06"}', days) == {"2027-01-04", "2027-01-05"}
    assert worth("list(Day)[2]", days) == "2027-01-05"
    times = build('given Slot: set = {"late", "1:00 pm", "10:00", "early", "9:30"}').declarations["Slot"]
    assert list(times.cells[0]) == ["late", "9:30", "10:00", "early", "1:00 pm"]


def test_ranks_hold_for_constants_that_were_worked_out_before_an_earlier_date_was_read():
    model = esol.loads(
        """
        given A: set = {"2027-01-08", "x"}  find u in {a for a in A where a != "x"}
        given B: set = {"2027-01-01"}  find v in A union B  require u in A and v < u
        """
    )
    assert model.solve(steps=100, threads=1).solution == {"u": "2027-01-08", "v": "2027-01-01"}


def test_new_names_never_reorder_old_ones():
    chance = random.Random(1)
    days, times = [f"2027-01-{day:02}" for day in range(1, 20)], [f"{hour}:00" for hour in range(20)]
    for _ in range(30):
        names, pool = {}, chance.sample([*days, *times, *"abcdefghij", "1st", "2027"], 40)
        for start in range(0, 40, 5):
            old = list(names)
            add_names(names, pool[start : start + 7])
            assert [name for name in names if name in old] == old
        assert list(names.values()) == list(range(40))
        for kind in (days, times):
            assert [name for name in names if name in kind] == [name for name in kind if name in names]
        assert [name for name in names if name.isalpha()] == [name for name in pool if name.isalpha()]


def test_a_date_without_quotes_gets_a_warning():
    (warning,) = build("def g = 2027-03-01 let b = g + g").warnings
    assert 'a date is written `date("2027-03-01")`' in warning.message
