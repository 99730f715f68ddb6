"""Explanations name the cells of the user's tables. All the data is made up."""

import pytest

import esol
from esol.explain.omissions import Omission, advice
from tests.explain.explaining import explained

STAFF = (
    "Staff,Senior,Max minutes,Rate\nAnn,yes,{minutes},12.50\nBob,yes,900,{rate}\nCas,no,2250,11\nDee,no,2250,10.75\n"
)
LEAVE = "Staff,From,To\nCas,2027-03-09,2027-03-09\nBob,2027-03-02,2027-03-03\nAnn,2027-02-20,2028-02-22\n"
GIVENS = """\
data "staff.csv"  given Staff: set  given senior[Staff]: bool  given max_minutes[Staff]: int  given rate[Staff]: decimal
find On[1..5] subset Staff  find lead[1..5] in Staff
"""
SENIOR = "require a_senior: forall d in 1..5: exists p in Staff where senior[p]: p in On[d]\n"
HOURS = "require hours: forall p in Staff: sum(450 for d in 1..5 where p in On[d]) <= max_minutes[p]\n"
AWAY = """\
data "leave.csv"  given Leave: set of (Staff, date, date)
require away: forall (p, a, b) in Leave, d in 1..5 where a <= date("2027-02-28") + d <= b: p notin On[d]
"""
PLAN = {"On": [{"Bob"}, {"Bob"}, {"Cas"}, {"Cas"}, {"Dee"}], "lead": ["Bob"] * 5}
ODD_MINUTES = "max_minutes[Ann] is 38, while the others are 900 to 2250 (staff.csv, row 2, column C)"

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


@pytest.fixture
def findings(tmp_path, monkeypatch):
    def of(rules, minutes=1800, rate=13):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "staff.csv").write_text(STAFF.format(minutes=minutes, rate=rate))
        (tmp_path / "leave.csv").write_text(LEAVE)
        (tmp_path / "m.esol").write_text(GIVENS + rules)
        return explained(esol.load("m.esol"), PLAN).requirements().findings

    return of


def test_a_rule_that_holds_is_named_where_an_odd_cell_makes_it_block_a_repair(findings):
    _, obstacle = findings(SENIOR + HOURS, minutes=38)
    assert obstacle.heading == "hours keeps Ann out of every On[...]"
    assert [(case.fact, case.data) for case in obstacle.cases] == [("p = Ann: 450 is over 38", ODD_MINUTES)]


def test_the_same_holds_for_scalars(findings):
    rules = """
    require varied: count(lead[d] != "Bob" for d in 1..5) >= 1
    require hours: forall d in 1..5: max_minutes[lead[d]] >= 450
    """
    _, obstacle = findings(rules, minutes=38)
    assert (obstacle.heading, obstacle.cases[0].data) == ("hours keeps every lead[...] from being Ann", ODD_MINUTES)


def test_an_odd_cell_that_blocks_no_repair_is_not_blamed(findings):
    assert len(findings(HOURS + 'require "Dee" in On[1]', minutes=38)) == 1
    assert len(findings(SENIOR + HOURS)) == 1


def test_an_odd_cell_is_found_among_many_and_behind_a_let(findings):
    rules = "let pay[d in 1..5] = sum(rate[p] for p in On[d])  require budget: sum(pay[d] for d in 1..5) <= 100"
    (finding,) = findings(rules, rate=1300)
    assert finding.cases[0].data == "rate[Bob] is 1300, while the others are 10.75 to 12.5 (staff.csv, row 3, column D)"
    assert findings(rules.replace("100", "10"))[0].cases[0].data == ""


def test_a_case_that_reads_one_cell_names_it(findings):
    (finding,) = findings("require seniors: forall p in On[5]: senior[p]")
    assert finding.cases[0].data == "senior[Dee] is false (staff.csv, row 5, column B)"


def test_a_wrong_year_in_a_relation_is_named(findings):
    *_, obstacle = findings(SENIOR + AWAY)
    assert obstacle.heading == "away keeps Ann out of every On[...]"
    assert obstacle.cases[0].data.endswith("2027-03-03 to 2027-03-09 in place of 2028-02-22 (leave.csv, row 4)")


def test_a_case_of_a_relation_names_its_row(findings):
    (finding,) = findings(AWAY)
    assert finding.cases[0].data == "(Bob, 2027-03-02, 2027-03-03) is in Leave (leave.csv, row 3)"


def test_a_proof_is_not_called_evidence():
    reruns = [Omission("many", 0, False)]
    assert "not proof" in advice(reruns)
    assert advice(reruns, is_infeasible=True) == "Try relaxing many."


def test_a_cell_that_a_condition_reads_is_named(findings):
    (finding,) = findings("require juniors_rest: forall p in Staff where not senior[p]: p notin On[5]")
    assert finding.cases[0].data == "senior[Dee] is false (staff.csv, row 5, column B)"


def test_an_odd_time_is_spelt_by_the_clock(findings, tmp_path):
    (tmp_path / "hours.csv").write_text("Staff,starts\nAnn,7:00\nBob,0:30\nCas,8:00\nDee,7:30\n")
    (finding,) = findings('data "hours.csv" given starts[Staff]: time require forall p in On[1]: starts[p] >= 360')
    assert finding.cases[0].data.startswith("starts[Bob] is 00:30, while the others are 07:00 to 08:00 (hours.csv")
