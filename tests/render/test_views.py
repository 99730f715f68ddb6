"""What the views of a plan say, read back from their HTML."""

import html
import re
from datetime import date, timedelta

import pytest

import esol
from esol.render.page import report_page
from tests.explain.explaining import result_of

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")  # most of these models have no rules

DAYS = [date(2027, 3, 5) + timedelta(at) for at in range(3)]
PEOPLE = 'enum Staff = {Ann, Bob, Cas} let Day = date("2027-03-05")..date("2027-03-07") enum Shift = {early, late}\n'
DUTIES = {("Ann", 0, "early"), ("Bob", 0, "early"), ("Cas", 0, "late"), ("Ann", 1, "late"), ("Cas", 2, "early")}
STAFF, SHIFTS = ["Ann", "Bob", "Cas"], ["early", "late"]


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", re.sub("<del>(.*?)</del>", r"-\1", markup).replace("<ins>", "+")))


def views(result):
    """The rows of each view's tables, by its title."""
    found = {}
    for view in re.split('<div class="view[ "]', result._repr_html_())[1:]:
        title = re.search("<h3>(.*?)</h3>", view := view.partition("</section>")[0])
        rows = [list(map(text_of, re.findall("<t[dh].*?</t[dh]>", row))) for row in re.findall("<tr>(.*?)</tr>", view)]
        found.setdefault(text_of(title[1]) if title else "", []).extend(rows)
    return found


def bars(result):
    return [html.unescape(tip) for tip in re.findall('class="bar[^>]*title="(.*?)"', result._repr_html_())]


def shifts_of(person, day):
    return {s for s in SHIFTS if (person, day, s) in DUTIES}


@pytest.mark.parametrize(
    ("find", "plan"),
    [
        (
            "Duty[Day, Shift] subset Staff",
            [[{p for p in STAFF if (p, d, s) in DUTIES} for s in SHIFTS] for d in range(3)],
        ),
        ("Duty[Staff, Day] subset Shift", [[shifts_of(p, d) for d in range(3)] for p in STAFF]),
        ("Duty[Staff, Day, Shift] in bool", [[[(p, d, s) in DUTIES for s in SHIFTS] for d in range(3)] for p in STAFF]),
        (
            'Duty[Staff, Day] in {"off"} union Shift',
            [[min(shifts_of(p, d) | {"off"}) for d in range(3)] for p in STAFF],
        ),
    ],
    ids=["crews", "shifts", "flags", "scalars"],
)
def test_a_roster_reads_both_ways_in_every_wording(find, plan):
    seen = views(result_of(f"{PEOPLE}find {find} show pay[p in Staff] = 1200.25", {"Duty": plan}))
    assert [[cell.replace("off", "") for cell in row] for row in seen["Duty, by Staff"]] == [
        ["Staff", "Mar 2027", "Pay"],
        ["Fri5", "Sat6", "Sun7"],
        ["Ann", "early", "late", "", "1,200.25"],
        ["Bob", "early", "", "", "1,200.25"],
        ["Cas", "late", "", "early", "1,200.25"],
    ]
    assert [row[:3] for row in seen["Duty, by Day"]] == [
        ["Day", "early", "late"],
        ["Fri 5 Mar", "Ann, Bob", "Cas"],
        ["Sat 6 Mar", "", "Ann"],
        ["Sun 7 Mar", "Cas", ""],
    ]


def test_labels_are_turned_round_and_quantities_are_not():
    model = "enum Guest = {a, b, c, d} let Table = 1..2 find seat[Guest] in Table find owes[Guest] in 0..50000"
    seen = views(result_of(model, {"seat": [2, 1, 2, 2], "owes": [0, 12000, 5, 7]}))
    assert seen["By Guest"][2] == ["b", "1", "12,000"]
    assert seen["Seat, by Table"] == [["Table", "Guest"], ["1", "b"], ["2", "a, c, d"]]
    assert not any("Owes" in title for title in seen)


@pytest.mark.parametrize("domain", ["1..6", "0..1000"])
def test_a_grid_of_numbers_stays_as_it_is_though_its_domain_has_a_name(domain):
    result = result_of(f"let Time = {domain} find x[1..2, 1..3] in Time", {"x": [[1, 2, 3], [6, 5, 4]]})
    assert views(result) == {"x": [["", "1", "2", "3"], ["1", "1", "2", "3"], ["2", "6", "5", "4"]]}


def test_scalars_with_one_index_make_one_grid():
    model = """enum Exam = {art, law, maths} let Slot = 1..3 enum Room = {hall, gym}
        find at[Exam] in Slot find room[Exam] in Room"""
    seen = views(result_of(model, {"at": [1, 1, 3], "room": ["gym", "hall", "gym"]}))
    assert seen["Exam, by Slot"] == [["Slot", "hall", "gym"], ["1", "law", "art"], ["2", "", ""], ["3", "", "maths"]]


def test_levels_and_named_costs():
    model = """find x in 0..9 minimize wages: 1000000.25 * x prefer rest weight 0.25: x >= 3
        prefer cover priority 1: x >= 4 show third = x / 3"""
    assert views(result_of(model, {"x": 2}))["Costs and figures"] == [
        *(["Priority 1", "2"], ["Cover", "2"]),
        *(["Priority 0", "2,000,000.75"], ["Wages", "2,000,000.50"], ["Rest", "0.25"]),
        ["Third", "0.67"],
    ]


def test_changes_are_listed_and_marked_in_every_view():
    rules = """find Duty[Day, Shift] subset Staff require forall C in Duty: |C| = 1
        show n[p in Staff] = count(p in C for C in Duty)"""
    plan = {"Duty": {day: {"early": ["Ann"], "late": ["Bob"]} for day in DAYS}}
    result = esol.loads(PEOPLE + rules).solve(
        near=plan, require=['Cas in Duty["2027-03-06", early]'], steps=2000, threads=1
    )
    seen, card = views(result), result._repr_html_()
    assert seen["Duty, by Day"][2] == ["Sat 6 Mar", "-Ann+Cas", "Bob"]
    assert seen["Duty, by Staff"][2] == ["Ann", "early", "-early", "early", "-3 +2"]
    assert "2 changes from the plan" in card and "<td>Sat 6 Mar, early</td><td>Ann</td><td>Cas</td>" in card
    assert "With the added requirement <code>Cas in Duty[&quot;2027-03-06&quot;, early]" in card


@pytest.mark.parametrize(
    ("task", "tip"),
    [
        ("task(1000000 * s[j], j)", "1: 3,000,000 to 3,000,001"),
        ("task(s[j] / 2, 0.25 * j)", "1: 1.5 to 1.75"),
        ("task(clock(500 * s[j]), 90)", "1: 25:00 to 26:30"),
        ("task(clock(-s[j]), 4)", "1: -00:03 to 00:01"),
        ('task(date("2027-02-25") + s[j], 2)', "1: Sun 28 Feb 2027 to Mon 1 Mar 2027"),
        ('task(date("2027-02-25") + s[j], 400 * j)', "1: Sun 28 Feb 2027 to Sun 2 Apr 2028"),
    ],
)
def test_a_task_is_timed_in_its_own_units(task, tip):
    assert bars(result_of(f"find s[1..2] in 0..9 show plan[j in 1..2] = {task}", {"s": [3, 5]}))[0] == tip


def test_a_job_shop_is_drawn_by_machine_and_by_job():
    model = """enum Job = {a, b} enum Machine = {saw, lathe} find s[Job, Machine] in 0..9
        show plan[j in Job, m in Machine] = task(s[j, m], if (j, m) = (b, saw) then 0 else 2, m)"""
    result = result_of(model, {"s": [[0, 2], [9, 5]]})
    assert {"Plan, by Machine", "Plan, by Job"} <= set(views(result))
    assert bars(result) == ["a: 0 to 2", "a: 2 to 4", "b: 5 to 7", "saw: 0 to 2", "lathe: 2 to 4", "lathe: 5 to 7"]


@pytest.mark.parametrize(("legs", "corners"), [("legs(R)", 3), ("cycle(R)", 4), ("legs(R, 0, 0)", 5)])
def test_a_route_has_the_legs_that_the_model_counts(legs, corners):
    model = f"""find R permutation of 1..3 minimize sum(a * b for (a, b) in {legs})
        show map[p in 0..3] = point(p, p * p) show at[p in 1..3] = clock(60 * position(p, R))"""
    result = result_of(model, {"R": [3, 1, 2]})
    assert len(re.search('class="route"[^>]*points="(.*?)"', result._repr_html_())[1].split()) == corners
    assert views(result)["R"][1:] == [["1", "3", "01:00"], ["2", "1", "02:00"], ["3", "2", "03:00"]]


def test_names_are_escaped_in_every_view():
    names = ['<b title="x">', "</svg><i>", "a&amp;b", "<u>"]
    model = """given P: set find R[P] sequence of P find pick[P, 1..20] in P find s[P] in 0..9 find link[P] in P
        show map[p in P] = point(s[p], 1) show plan[p in P] = task(s[p], 2, link[p]) show sets[p in P, q in P] = {p}"""
    card = result_of(esol.loads(model, {"P": names}))._repr_html_()
    assert not re.search('<(b|u|i)>|<b |title="x"|a&amp;b', card) and card.count("</svg>") == 1
    assert all(html.escape(name) in card for name in names)


@pytest.mark.parametrize(
    "model",
    [
        "find x[1..0] in 1..2 find y[1..2, 1..0] in bool find S[1..0, 1..2] subset 1..2 find T[1..4] subset {}",
        "find R[1..0] sequence of 1..2 find Q sequence of {}",
        "find x in 1..2 show m[p in 1..0] = point(p, p) show t[p in 1..0] = task(p, p)",
        "find x in 0..0 show m[p in 1..2] = point(x, x) show t = task(x, 1) show u[p in 1..2] = task(1 // x, 1, p)",
        "find x in 0..0 show m[p in 1..2] = point(1 // x, 1) show q = point(x, x) show l[i in 1..2] = [[x], [i]]",
        'find x in 0..0 show t[p in 1..2] = task(date("9999-12-31") + p - 1 + x, 5) show c = clock(x) show b = x = 0',
        "find S subset {(i, j, k) for i, j, k in 1..3} find p[1..5] in {(i, j) for i, j in 1..2}",
        "find U[1..3, 1..2, 1..2] subset 1..3",
        "find x[1..2, 1..2, 1..2, 1..2, 1..2] in 0..1 find R[1..2, 1..2] sequence of {0.5, 1.5}",
        "find d[1..2, 1..3] in {0.5, 1}",
    ],
)
@pytest.mark.parametrize("rule", ["", " find z in 1..2 require z > 2"], ids=["solved", "unsolved"])
def test_odd_shapes_have_a_report(model, rule):
    assert ("The best attempt</h2>" if rule else "Solved") in result_of(model + rule)._repr_html_()


def test_a_long_roster_is_cut_into_whole_weeks_and_a_notebook_shows_part():
    model = esol.loads(
        'let Day = date("2027-03-01")..date("2027-08-29") enum S = {early, late} find x[1..60, Day] in S'
    )
    result = result_of(model)
    bands = re.findall('class="grid narrow"><thead>(.*?)</thead>', report_page(model._source, result._answer, []), re.S)
    days = [re.findall("<small>(...)", band) for band in bands]
    assert len(bands) > 1 and sum(map(len, days)) == 182 and {band[0] for band in days} == {"Mon"}
    assert "more rows are not shown" in result._repr_html_()


def test_a_proof_is_reported():
    pytest.importorskip("ortools")
    model = esol.loads(
        "find x[1..2] in 0..9 require low: x[1] + x[2] >= 7 require high: x[1] <= 8 minimize 3 * x[1] + 5 * x[2]"
    )
    card = model.solve(exact=True, threads=1, time_limit=60)._repr_html_()
    assert "<dt>Bound</dt><dd>21</dd>" in card and "<dt>Gap</dt><dd>0.0%</dd>" in card
    card = model.solve(exact=True, threads=1, time_limit=60, require=["x[1] + x[2] < 7"])._repr_html_()
    core = card.partition("What cannot all hold")[2].partition("</section>")[0]
    assert "require low" in core and "require high" not in core


def test_other_solutions_are_folded_under_the_best():
    card = esol.loads("find x in 1..3 minimize 10 * x").solve(solutions=2, threads=1, steps=1000)._repr_html_()
    assert re.findall(r"<summary>(Solution \d)|<dd>(\d+)", card) == [("", "10"), ("Solution 2", ""), ("", "20")]
