import sys
from decimal import Decimal

import pytest

from esol.errors import EsolError, Source
from esol.limits import Budget, OutOfTime, within
from esol.syntax import tree
from esol.syntax.parser import parse_expression, parse_model, whole


def expression(text):
    return parse_expression(whole(Source("e", text)))


def statements(text):
    return parse_model(whole(Source("m", text)))


def grouped(node):
    """The text with parentheses around each operator, in ASCII."""
    match node:
        case tree.Chain():
            rest = "".join(f" {sign.kind} {grouped(one)}" for sign, one in zip(node.operators, node.operands[1:]))
            return f"({grouped(node.operands[0])}{rest})"
        case tree.Prefix():
            return f"({node.operator} {grouped(node.operand)})"
        case tree.Comprehension():
            return f"({node.kind} {grouped(node.body)})"
        case tree.Conditional():
            return f"(if {grouped(node.condition)} {grouped(node.then)} {grouped(node.otherwise)})"
    return node.span.text


@pytest.mark.parametrize(
    ("text", "grouping"),
    [
        ("a <-> b -> c or d and e", "(a <-> (b -> (c or (d and e))))"),
        ("a and b or c -> d <-> e", "((((a and b) or c) -> d) <-> e)"),
        ("not a = b and c", "((not (a = b)) and c)"),
        ("a < b <= c", "(a < b <= c)"),
        ("a in A union B intersect 1..n + 1", "(a in (A union (B intersect (1 .. (n + 1)))))"),
        ("a - b * c // d + e", "(a - (b * c // d) + e)"),
        ("-a ^ 2 * b", "((- (a ^ 2)) * b)"),
        ("a ^ -b + c", "((a ^ (- b)) + c)"),
        ("a<-1", "(a < (- 1))"),
        ("a not in A", "(a notin A)"),
        ("a not # so\n in A", "(a notin A)"),
        ("not inside", "(not inside)"),
        ("|A| * |B union {|C|}|", "((| A) * (| (B union {|C|})))"),
        ("a and forall x in A: b or c", "(a and (forall (b or c)))"),
        ("∀x x ∈ S ∧ b", "((forall (x in S)) and b)"),
        ("∀x (a ∨ b) → c", "((forall (a or b)) -> c)"),
        ("∀x ∃y: a ∧ b", "(forall (exists (a and b)))"),
        ("1 + if a then b else c + d", "(1 + (if a b (c + d)))"),
        ("if a then if b then c else d else e", "(if a (if b c d) e)"),
        ("¬a ↔ b ≠ c ≤ d ≥ e == f", "((not a) <-> (b != c <= d >= e = f))"),
        ("A ⊆ B ∪ C ∖ D ∩ E ⊃ F", "(A subset (B union C diff (D intersect E)) ⊃ F)"),
    ],
)
def test_grouping(text, grouping):
    assert grouped(expression(text)) == grouping


def test_patterns_share_the_next_source():
    quantifier = expression("forall x, y in A where c, (u, v) in E, z: d")
    found = [(len(patterns), source and source.text, bool(where)) for patterns, source, where in quantifier.generators]
    assert found == [(2, "A", True), (1, "E", False), (1, None, False)]


def test_a_generator_may_be_the_last_argument():
    count, formulas = expression("at_most(2, a[x] for x, y in A)").arguments
    assert (count.value, formulas.kind, formulas.span.text) == (2, "list", "a[x] for x, y in A")


def test_a_span_takes_in_parentheses():
    product = expression("\t(a + b) * (c, d)  # end")
    assert [node.span.text for node in (product, *product.operands)] == ["(a + b) * (c, d)", "(a + b)", "(c, d)"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1_000", 1000),
        ("007", 7),
        (str(2**62), 2**62),
        (r'"a\"#\\"', 'a"#\\'),
        ("false", False),
        ("12.50", Decimal("12.5")),
        ("1_000.0", 1000),
    ],
)
def test_literals(text, value):
    assert expression(text).value == value


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("require a", (None, None, "a")),
        ("require rule: a", ("rule", None, "a")),
        ("prefer rule weight 2 * n: a", ("rule", "2 * n", "a")),
        ("prefer weight 2: a", (None, "2", "a")),
        ("require weight: a", ("weight", None, "a")),
        ("require weight weight weight[1]: weight", ("weight", "weight[1]", "weight")),
        ("require weight - 1 > weight[2]", (None, None, "weight - 1 > weight[2]")),
        ("require weight(a) in A", (None, None, "weight(a) in A")),
        ("require forall x: a", (None, None, "forall x: a")),
    ],
)
def test_labels(text, parts):
    (found,) = statements(text)
    assert tuple(part and part.span.text for part in (found.label.name, found.label.weight, found.formula)) == parts


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("prefer wishes priority 1 weight 3: a", ("wishes", "1", "3")),
        ("prefer wishes weight 3 priority n + 1: a", ("wishes", "n + 1", "3")),
        ("prefer priority 2 weight 0.5: a", (None, "2", "0.5")),
        ("prefer priority -1: a", (None, "-1", None)),
        ("minimize priority 2: a", (None, "2", None)),
        ("maximize priority priority 2: a", ("priority", "2", None)),
        ("minimize weight priority 2: a", ("weight", "2", None)),
        ("minimize wages: a", ("wages", None, None)),
        ("minimize priority - 1", (None, None, None)),
        ("prefer priority: a", ("priority", None, None)),
        ("prefer priority weight 2: a", ("priority", None, "2")),
        ("prefer weight priority: a", (None, None, "priority")),
        ("prefer weight priority - 1: a", (None, None, "priority - 1")),
        ("prefer late weight priority[1]: a", ("late", None, "priority[1]")),
    ],
)
def test_priority_is_a_word_only_where_it_cannot_be_a_name(text, label):
    (found,) = statements(text)
    assert tuple(part and part.span.text for part in found.label) == label


@pytest.mark.parametrize(
    "lines",
    [
        ["minimize weight", "show total = show"],
        ["given A: set", "show from[i in A] = 1", "show show = 2"],
        ["require show weight 2: a", "require ∀show x[show] = 1", "require ∀a, show x = 1"],
        ['given show: show from "a"', "find show sequence of show", "find sequence permutation of permutation"],
    ],
)
def test_show_opens_a_statement_only_where_it_cannot_be_a_name(lines):
    assert [statement.span.text for statement in statements("\n".join(lines))] == lines


def test_from_stands_before_or_after_the_default():
    before, after = statements('given a: set from "Sheet", "What?" = {} given b[a]: int = 0 from "Rate (£/h)"')
    assert (before.source, before.default.span.text) == (("Sheet", "What?"), "{}")
    assert (after.source, after.default.span.text) == (("Rate (£/h)",), "0")


@pytest.mark.parametrize("word", ["पाली", "நேரம்", "วันที่", "نامه\u200cها", "cafe\u0301"])
def test_a_name_takes_in_its_combining_marks(word):
    assert expression(word).text == word


def test_a_type_stops_at_the_default():
    (given,) = statements("given a[I, J], b: set of 1..n = {1}")
    assert [len(declarator.indices) for declarator in given.declarators] == [2, 0]
    assert (given.is_set, given.element.span.text, given.default.span.text) == (True, "1..n", "{1}")


def test_layout_means_nothing():
    found = statements("\ufeffgiven\r\nn\t: int let\n  m = n # so\r\n\r\nminimize m")
    assert list(map(type, found)) == [tree.Given, tree.Let, tree.Objective]
    assert statements(" # nothing") == []


@pytest.mark.parametrize(
    ("opening", "closing"), ["()", "[]", "||", ("f(", ")"), ("not ", ""), ("if ", " then 1 else 1")]
)
def test_nesting_works_up_to_the_limit_and_is_refused_past_it(opening, closing):
    usual = sys.getrecursionlimit()
    assert expression(opening * 99 + "a" + closing * 99).span.start == 0
    with pytest.raises(EsolError, match="--max-nesting"):
        expression(opening * 3000 + "a" + closing * 3000)
    assert sys.getrecursionlimit() == usual


def test_a_raised_limit_never_overflows_the_stack():
    with within(Budget({"nesting": 10**6})):
        assert expression("(" * 300 + "a" + ")" * 300).text == "a"
        with pytest.raises(EsolError, match="nested too deeply"):
            expression("(" * 5000 + "a" + ")" * 5000)


def test_the_time_limit_stops_parsing():
    with within(Budget(deadline=0)), pytest.raises(OutOfTime):
        expression("a")
