from datetime import date
from decimal import Decimal

import pytest

from esol.explain.violations import violation_records
from esol.words import plain
from tests.explain.explaining import explained

VARIABLES = """\
let Day = date("2027-03-01")..date("2027-03-07")  find h in {37.5, 40}  find d in Day  find On[Day] subset {0.5, 1}
find R sequence of {"a", "b", "c"}
"""
VALUES = {"h": 40, "d": date(2027, 3, 4), "On": [{Decimal("0.5")}] * 7, "R": ["b", "a"]}
SHOP = """\
find Order[1..2] permutation of 1..2
let done[j in 0..2, m in 1..2] = if j = 0 then 0 else
    max(done[previous(j, Order[m], 0), m], if j != m then done[j, 3 - m] else 0) + 3
minimize span: max(done[1, 2], done[2, 1])
"""

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


@pytest.mark.parametrize(
    ("formula", "penalty", "fact", "settings"),
    [
        ("h <= 37.5", "2.5", "40 is over 37.5", "h = 40"),
        ("h / 3 <= 12.5", "0.833333", "13.333333 is over 12.5", "h = 40"),
        ("h in 1..39", "1", "40 is not in `1..39`, which is {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 27 more}", ""),
        ('d <= "2027-03-02"', "2", "2027-03-04 is after 2027-03-02", "d = 2027-03-04"),
        ("clock(day(d)) >= clock(7)", "3", "00:04 is before 00:07", "d = 2027-03-04"),
        (
            "forall e in Day where weekday(e) = 7: 1 in On[e]",
            "1",
            "e = 2027-03-07: 1 is not in On[2027-03-07]",
            "On[2027-03-07] = {0.5}",
        ),
        ('"c" in R', "1", "c is not in R", "R = [b, a]"),
        ('R[3] = "a"', "1", "a value in `R[3]` is undefined: R has no member at position 3", "R = [b, a]"),
        ("forall (u, v) in legs(R): u < v", "1", "u = b, v = a: b comes after a", "R = [b, a]"),
    ],
)
def test_a_case_is_in_the_users_units(formula, penalty, fact, settings):
    (finding,) = explained(f"{VARIABLES}require {formula}", VALUES).requirements().findings
    assert finding.heading.endswith(f"for a penalty of {penalty}")
    assert finding.cases[0].fact == fact
    assert settings in finding.cases[0].settings


def test_records_and_conflicts_are_in_the_users_units():
    explanation = explained(f"{VARIABLES}require weight 0.5: forall e in {{d}}: h <= 37.5", VALUES)
    (record,) = violation_records(explanation.reading, hard=True)
    assert (record["where"], record["penalty"]) == ({"e": date(2027, 3, 4)}, Decimal("0.5"))
    assert (Decimal("0.5"), "h = 40") in explanation.most_conflicting()


def test_preferences_are_listed_by_priority():
    text = explained(f"{VARIABLES}prefer low: h <= 1  prefer high priority 2: h <= 39.9", VALUES).text(plain)
    assert text.index("high is missed once, for a cost of 0.1 at priority 2") < text.index("low is missed")


def test_a_deadlock_names_the_cells_that_wait_for_each_other():
    (finding,) = explained(SHOP, {"Order": [[2, 1], [1, 2]]}).requirements().findings
    assert finding.heading == "the objective span is undefined"
    assert finding.cases[0].fact.endswith("done[1, 2] depends on itself, through done[1, 1], done[2, 1], done[2, 2]")
