import pytest

from esol.model.types import BOOL, INT, NAME, UNKNOWN, ListType, SetType
from tests.model.building import DECLARATIONS, build, refusal, shown


def declaration(text, name="z"):
    return build(DECLARATIONS + text).declarations[name]


@pytest.mark.parametrize(
    ("text", "of", "sizes", "domains"),
    [
        ("find z in bool", BOOL, [], [[0, 1]]),
        ("find z[E, 1..n] in Colour", NAME, [2, 3], [["red", "green"]]),
        ("find z subset [3, 1, 3]", SetType(INT), [], [[1, 3]]),
        ("find z subset {}", SetType(UNKNOWN), [], [[]]),
        ("find z[1..0] in 1..0", INT, [0], [[]]),
        ("find z[i in 1..2] in 0..i", INT, [2], [[0, 1], [0, 1, 2]]),
        ("find z[Colour, i in 1..2] subset {i}", SetType(INT), [2, 2], [[1], [2], [1], [2]]),
        ("find z[i, j in 1..2] in {i - j}", INT, [2, 2], [[0], [-1], [1], [0]]),
        ("find z[(u, v) in E] in {v - u}", INT, [2], [[1]]),
    ],
)
def test_find(text, of, sizes, domains):
    found = declaration(text)
    assert (found.type, list(map(len, found.indices)), list(map(list, found.domains))) == (of, sizes, domains)


def test_equal_domains_are_one_object():
    domains = declaration("find z[i in 1..4] in {0, 2 + i % 2}").domains
    assert domains[0] is domains[2]
    assert domains[0] is not domains[1]


def test_a_wide_domain_stays_a_range():
    assert declaration(f"find z in -{2**62}..{2**62}").domains == [range(-(2**62), 2**62 + 1)]


def test_let():
    found = declaration("let z[n, j in 1..2, (u, v) in E] = [n > u]")
    assert (shown(found.patterns), found.size, found.type) == ("[n, j, [u, v]]", 8, ListType(BOOL))


def test_names_rank_by_first_mention():
    problem = build('let first = "b" enum A = {a, b} enum B = {c, a} let last = "d"')
    assert list(problem.names) == ["b", "a", "c", "d"]
    assert [problem.declarations[name].cells for name in "AB"] == [[("b", "a")], [("a", "c")]]


@pytest.mark.parametrize("opening", ["∃S ∃T ∃x (x ∈ S ∧ x ∉ T)", "exists S, T, x: x in S and x notin T"])
def test_a_requirement_may_open_with_set_variables(opening):
    problem = build(f"universe 1..3 require {opening}")
    assert [(find.name, find.domains) for find in problem.finds] == [("S", [range(1, 4)]), ("T", [range(1, 4)])]
    assert shown(problem.constraints[0].formula).startswith("Fold(exists, [Binder(x, universe)], Connective(and")


def test_opening_set_variables_reach_past_a_connective():
    assert len(build("universe 1..3 require ∃S 1 ∈ S ∧ 2 ∉ S").constraints[0].formula.operands) == 2


def test_constraints_and_the_objective():
    problem = build("find x in 0..9 require x > 1 prefer low weight 1 + 2: x < 3 maximize x = 2")
    assert [(one.name, one.weight, one.hard) for one in problem.constraints] == [(None, 1, True), ("low", 3, False)]
    assert (problem.objective.maximize, problem.objective.expression.type) == (True, INT)


def test_warnings():
    problem = build("given n, k: int = 1 find x, y in 0..n require weight 0: x > 0")
    assert problem.constraints == []
    assert [warning.message for warning in problem.warnings] == [
        "this constraint has weight 0, so it does not count",
        "the given `k` is never used",
        "the variable `y` is never used",
    ]


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("find §x in 1..2", "declared twice"),
        ("enum Z = {p, §p}", "declared twice"),
        ("enum Z = {§x}", "declared twice"),
        ("let §red = 1", "declared twice"),
        ("universe §S", "must not depend on variables"),
        ("universe 1..2 §universe 1..3", "declared twice"),
        ("find z in §int", "0..9"),
        ("find z[§3] in 1..2", "1..n"),
        ("find z in 1..§x", "must not depend on variables"),
        ("find z in §2..1", "`z` can take no value"),
        ("find z[Colour, i in 1..2] in §i..1", "`z[red, 2]` can take no value"),
        ("find z[i in 1..2, j in §1..i] in 1..2", "another index"),
        ("find z[§1 in 1..2] in 1..2", "expected a name"),
        ("find §z[1..100000, 1..100000] in 1..2", "--max-constant-size"),
        (f"find §z[-{2**62}..{2**62}, {{}}] in 1..2", "--max-constant-size"),
        ("find Z subset §1..10000000000", "--max-constant-size"),
        ("let z[§1..2] = 0", "needs a name"),
        ("require ∃§Z 1 ∈ Z", "needs a universe"),
        ("require r weight §-1: b", "negative"),
        ("require r weight §x: b", "must not depend on variables"),
        ("minimize x §maximize y", "at most one objective"),
        ("minimize §S", "expected a number"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)
