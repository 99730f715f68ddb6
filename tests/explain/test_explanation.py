import re

import pytest

from esol.explain.violations import MOST_LISTED, violation_records
from esol.render.dag import dag_text
from esol.words import plain
from tests.explain.explaining import explained

BOATS = """\
enum Guest = {Ann, Bob, Cas}
given crew[Guest]: int = [6, 8, 1]
find Aboard[1..2] subset Guest
def load(S) = sum(crew[g] for g in S)
require seated: partition(Aboard, Guest)
require room weight 2: forall h in 1..2:
    load(Aboard[h]) <= 10
prefer quiet weight 5: Ann notin Aboard[1]
"""
VARIABLES = "find x, y in 0..9  find b in bool  find S, T subset 1..3  find xs[1..3] in 1..3  let a = [5, 7]\n"
VALUES = {"x": 4, "y": 0, "b": False, "S": {1, 2}, "T": {2}, "xs": [2, 2, 3]}

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


def test_an_explanation_has_the_name_the_line_the_bindings_the_numbers_and_the_variables():
    assert explained(BOATS, {"Aboard": [{"Ann", "Bob"}, set()]}).text(plain).split("\n") == [
        "<model>:6: room is broken once, for a penalty of 8",
        "  6 | require room weight 2: forall h in 1..2:",
        "  7 |     load(Aboard[h]) <= 10",
        "  - h = 1: 14 is over 10",
        "      Aboard[1] = {Ann, Bob}",
        "",
        "<model>:5: seated is broken once, for a penalty of 1",
        "  5 | require seated: partition(Aboard, Guest)",
        "    = partition(X, A): Each member of A is in exactly one of the sets X, and they hold nothing else.",
        "  - x = Cas: 0 is under 1, counting the sets that hold Cas",
        "      Aboard[1] = {Ann, Bob}, Aboard[2] = {}",
        "",
        "Most conflicting variables, and how far each alone might lower the penalty:",
        "  9  Aboard[1] = {Ann, Bob}",
        "  1  Aboard[2] = {}",
        "",
        "<model>:8: quiet is missed once, for a cost of 5",
        "  8 | prefer quiet weight 5: Ann notin Aboard[1]",
        "  - Ann is in Aboard[1]",
    ]


def test_a_solution_that_meets_every_preference_needs_no_explanation():
    assert explained(BOATS, {"Aboard": [{"Bob"}, {"Ann", "Cas"}]}).text(plain) == ""


@pytest.mark.parametrize(
    ("formula", "fact"),
    [
        ("x <= 3", "4 is over 3"),
        ("6 <= x", "4 is under 6"),
        ("x != 4", "both sides are 4"),
        ("b", "b is false"),
        ("not (1 in S)", "1 is in S"),
        ("S subset T", "S holds 1, unlike T"),
        ("3 in S union T", "3 is not in `S union T`, which is {1, 2}"),
        ("1 in S -> 1 in T", "1 is in S, but 1 is not in T"),
        ("x < 2 or y > 1", "4 is over 2 in `x < 2`; 0 is under 1 in `y > 1`"),
        ("exists i in 1..3: xs[i] = 1", "no i fits, out of 1, 2, 3"),
        ("x // y = 1", "a value in `x // y` is undefined"),
        ("a[x] > 0", "a value in `a[x]` is undefined"),
        ("all_different(xs)", "value = 2: 2 is over 1, counting the items equal to 2"),
    ],
)
def test_the_reason_is_in_the_users_terms(formula, fact):
    (finding,) = explained(f"{VARIABLES}require {formula}", VALUES).requirements().findings
    assert [case.fact for case in finding.cases] == [fact]
    assert finding.heading.startswith("the requirement on line 2 is broken once")


def test_the_worst_cases_are_shown_and_the_rest_counted():
    explanation = explained("find x[1..1500] in 0..0\nrequire high: forall i in 1..1500: x[i] >= i")
    assert re.findall("- (.*)", explanation.text(plain)) == [
        "i = 1500: 0 is under 1500",
        "i = 1499: 0 is under 1499",
        "i = 1498: 0 is under 1498",
        "and 1,497 more",
    ]
    records = violation_records(explanation.reading, hard=True)
    assert len(records) == MOST_LISTED
    assert records[0] == {"constraint": "high", "line": 2, "where": {"i": 1500}, "penalty": 1500}


def test_an_undefined_objective_is_a_violation():
    explanation = explained(f"{VARIABLES}minimize x // y", VALUES)
    assert explanation.text(plain).startswith("<model>:2: the objective is undefined")
    assert [record["constraint"] for record in violation_records(explanation.reading, hard=True)] == ["objective"]


def test_the_dag_has_the_figures_of_the_paper():
    model = "enum U = {a, b, c} universe U require proper: ∃S ∃T ((∀x (x ∉ S ∨ x ∈ T)) ∧ (∃x (x ∈ T ∧ x ∉ S)))"
    drawing = dag_text(explained(model, {"S": {"a", "b"}, "T": set()}).reading, plain)
    rows = [" ".join(line.lstrip("|`- ").split()) for line in drawing.split("\n")]
    assert rows[1:6] == [
        "proper: and 3 T 3, S 2",
        "forall x 2 S 2, T 2",
        "x = a: or 1 S 1, T 1",
        "x ∉ S 1 S 1",
        "x ∈ T 1 T 1",
    ]
    assert "exists x 1 T 1" in rows
