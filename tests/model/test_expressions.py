import pytest

from esol.errors import EsolError
from esol.model.analysis import bottom_up
from esol.model.types import BOOL, INT, NAME, ListType, SetType, TupleType
from tests.model.building import checked, refusal, shown


@pytest.mark.parametrize(
    ("text", "core"),
    [
        ("x - 1 + b", "Add([x, 1, Reify(b)], [1, -1, 1])"),
        ("-x * -2", "Binary(*, Add([x], [-1]), -2)"),
        ("x * y // 2 * n * 4", "Binary(*, Binary(*, Binary(//, Binary(*, x, y), 2), n), 4)"),
        ("x ^ 2 ^ 3", "Binary(^, x, Binary(^, 2, 3))"),
        ("1 < x <= y", "Connective(and, [Compare(<, 1, x), Compare(<=, x, y)])"),
        ("b -> c -> b", "Implies(b, Implies(c, b))"),
        ("b <-> c", "Connective(and, [Implies(b, c), Implies(c, b)])"),
        ("b = c", "Compare(=, Reify(b), Reify(c))"),
        ("S ⊂ T superset S", "Connective(and, [Compare(<, S, T), Compare(>=, T, S)])"),
        ("x not in S", "Member(x, S, True)"),
        ("x in a", "Member(x, Fold(set, [Binder(_, a)], _), False)"),
        ("S = [x]", "Compare(=, S, Fold(set, [Binder(_, Display([x]))], _))"),
        ("if b then c else true", "Connective(and, [Implies(b, c), Implies(Not(b), True)])"),
        ("if n > 1 then b else c", "If(Compare(>, n, 1), b, c)"),
        ("if b then c else 2", "If(b, Reify(c), 2)"),
        ("count(i in S for i in T)", "Fold(sum, [Binder(i, T)], Reify(Member(i, S, False)))"),
        ("max(S)", "Fold(max, [Binder(_, S)], _)"),
        ("min(x, b)", "Fold(min, [Binder(_, Display([x, Reify(b)]))], _)"),
        ("a[b]", "Index(a, [Reify(b)])"),
        ("flow[1, 2]", "Index(flow, [Display([1, 2])])"),
        ("[[x], [y]][2, 1]", "Index(Index(Display([Display([x]), Display([y])]), [2]), [1])"),
        ("list(m)[3]", "Index(Unary(list, m), [3])"),
        ("forall (u, _) in E, _ in S: b", "Fold(forall, [Binder([u, _], E), Binder(_, S)], b)"),
    ],
)
def test_the_core_form(text, core):
    assert shown(checked(text)) == core


@pytest.mark.parametrize(
    ("text", "of", "variable"),
    [
        ("(red, b)", TupleType((NAME, INT)), True),
        ("[b, c]", ListType(BOOL), True),
        ("{} union E", SetType(TupleType((INT, INT))), False),
        ("domain(P)", SetType(INT), False),
        ("domain([b])", SetType(INT), False),
        ("penalty(x < 1)", INT, True),
        ("max(Colour)", NAME, False),
        ("forall (u, v) in {}: u + 1 = v[2]", BOOL, False),
        ("length(a)", INT, False),
        ("length([x for i in 1..n where i > 1])", INT, False),
        ("length([x for i in 1..n where x > 1])", INT, True),
        ("length([1 for i in S])", INT, True),
        ("length(if b then [1] else [1, 2])", INT, True),
        ("length([[x], [i for i in S]])", INT, False),
        ("length([[x], [i for i in S]][1])", INT, True),
        ("length([[x], [x, y]][x])", INT, True),
    ],
)
def test_the_type_and_whether_it_varies(text, of, variable):
    expression = checked(text)
    assert (expression.type, expression.variable, expression.free) == (of, variable, frozenset())


def test_a_member_of_a_variable_set_is_constant_and_an_item_of_a_variable_list_is_not():
    assert not checked("[i for i in S]").body.variable
    assert checked("[i for i in a]").body.variable
    assert not checked("[length(row) for row in [[x], [y]]]").body.variable
    assert checked("[length(row) for row in [[i for i in S]]]").body.variable


def test_free_locals():
    outer = checked("forall i in S: exists j in i..n: j > 1")
    assert outer.body.free == {outer.clauses[0].pattern}


@pytest.mark.parametrize(
    ("condition", "clauses"),
    [
        ("i > 1 and k > j and j > 1", ["i", "i > 1", "j", "j > 1", "k", "k > j"]),
        ("n > 1", ["i", "n > 1", "j", "k"]),
        ("i > 1 and n // i > 1", ["i", "i > 1", "j", "k", "n // i > 1"]),
        ("i > 1 and x > 1", ["i", "i > 1", "j", "k", "x > 1"]),
    ],
)
def test_a_constant_condition_filters_as_early_as_it_safely_can(condition, clauses):
    found = checked(f"forall i, j, k in 1..n where {condition}: b").clauses
    assert [one.pattern.name if hasattr(one, "pattern") else one.condition.span.text for one in found] == clauses


@pytest.mark.parametrize(
    ("operand", "operator"), [("x", "+"), ("b", "and"), ("b", "or"), ("x", "*"), ("S", "union"), ("x", "<=")]
)
def test_a_long_chain_is_shallow(operand, operator):
    depths = {}
    for node, below in bottom_up(checked(f" {operator} ".join([operand] * 2000))):
        depths[node] = 1 + max(map(depths.get, below), default=0)
    assert max(depths.values()) < 15


@pytest.mark.parametrize("link", ["b -> ", "b <-> ", "x // ", "S diff ", "1 ^ ", "if b then 1 else "])
def test_a_long_chain_that_cannot_be_balanced_is_refused(link):
    with pytest.raises(EsolError, match=r"(?s)^<expression>:1:.*--max-nesting"):
        checked(link * 1000 + {"b": "b", "S": "S"}.get(link[0], "1"))


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("require §x", "expected a formula, but this is a number"),
        ("let t = (1, 1) let u = §(" + "t, " * 100 + ")", "--max-nesting"),
        ("require §True", "write `true`"),
        ("require §colour = S", "did you mean `Colour`"),
        ("require §all_diferent(a)", "did you mean `all_different`"),
        ("require §len(a) > 0", "length(xs)"),
        ("require §z > 0 find z in 1..2", "not declared yet"),
        ("require b\n% §note", "starts with `#`"),
        ("require §sum > 0", "sum(...)"),
        ("require x = §red", "a name is not a number"),
        ("require S = {1, §red}", "all of one type"),
        ("require S = §3", "|S|"),
        ("require §S in T", "`subset`"),
        ("require §red in S", "expected a number"),
        ("require §(1, 2, 3) in E", "expected a tuple (number, number)"),
        ("require §a = a", "one by one"),
        ("require §S + T = S", "`union`"),
        ("require |§x| = 1", "abs(x)"),
        ("require |§a| = 1", "length(xs)"),
        ("require {§S} = T", "a number, a name or a tuple"),
        ("require 2 ^ §x = 1", "exponent"),
        ("require §m[1] = 1", "takes 2 indices, not 1"),
        ("require §a[1, 2] = 1", "takes 1 index, not 2"),
        ("require 1 in P[§1]", "expected a name"),
        ("require §S[1] = 1", "an array or a list"),
        ("require §a(1) = 1", "a[i]"),
        ("require §[i for i in S][1] = 1", "depends on variables"),
        ("let l = [i for i in 1..n where b] require §l[1] = 1", "depends on variables"),
        ("require list(§S)[1] = 1", "constant set"),
        ("require count(§a) = 1", "a list of formulas"),
        ("require sum(§Colour) = 1", "of numbers"),
        ("require max(§x) = 1", "a set or a list"),
        ("require §abs(x, y) = 1", "takes 1 argument"),
        ("require §min() = 1", "needs an argument"),
        ("require forall i in §n: b", "1..n"),
        ("require forall §i: b", "`universe`"),
        ("require forall i, §i in S: b", "bound twice"),
        ("require forall §(u, v) in S: b", "2 parts"),
        ("require (forall i in S: b) and §i > 0", "not declared"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)
