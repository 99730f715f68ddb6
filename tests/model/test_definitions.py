import pytest

from esol.errors import EsolError
from esol.library import library_definition, library_index, library_summary
from esol.model.analysis import bottom_up
from esol.model.types import INT, SetType
from tests.model.building import checked, refusal, shown


def test_a_definition_takes_any_type():
    pick = "def pick(p, q) = if n > 1 then p else q"
    assert checked("pick(x, 1)", pick).type is INT
    assert checked("pick(S, {})", pick).type == SetType(INT)


def test_an_argument_is_one_node_wherever_it_is_used():
    left, right = checked("twice(x * y)", "def twice(e) = e + e").operands
    assert left is right


def test_an_argument_is_not_captured():
    outer = checked("forall i in S: above(i)", "def above(k) = exists i in T: i > k")
    comparison = outer.body.body
    assert comparison.right.local is outer.clauses[0].pattern
    assert comparison.left.local is outer.body.clauses[0].pattern


def test_a_definition_does_not_see_its_callers_locals():
    assert not checked("[size for n in S]", "def size = n").body.free


def test_a_parameter_makes_a_list_of_an_array_with_several_indices():
    second = "def second(X) = X[2]"
    assert shown(checked("second(m)", second)) == "Index(Unary(list, m), [2])"
    assert shown(checked("second(a)", second)) == "Index(a, [2])"


def test_data_may_be_named_after_functions():
    names = "let length = 2 let max = 3 let partition = 4"
    assert shown(checked("length(a) + length", names)) == "Add([Unary(length, a), length], [1, 1])"
    assert checked("partition(P, 1..max(max, partition))", names).variable


def test_a_users_definition_hides_a_function_only_from_what_follows_it():
    definitions = "def before(e) = abs(e) def abs(e) = abs(e) + 1 def count(e) = 0"
    assert shown(checked("before(x)", definitions)) == "Unary(abs, x)"
    assert shown(checked("abs(x)", definitions)) == "Add([Unary(abs, x), 1], [1, 1])"
    assert shown(checked("at_most(1, [b])", definitions)) == shown(checked("at_most(1, [b])"))


def test_library_nodes_carry_the_span_of_the_call():
    assert {node.span.text for node, _ in bottom_up(checked("all_disjoint(P)"))} == {"all_disjoint(P)", "P"}


def test_every_library_definition_parses_and_has_a_summary():
    for name in library_index():
        assert library_definition(name).name.text == name
        assert library_summary(name)


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("def f(e) = §g", "not declared"),
        ("def f(e) = (forall i in e: b) and §i", "not declared"),
        ("def f(e) = §e(1)", "not a function"),
        ("def f(e) = §f(e)", "recursive"),
        ("def f(e) = §g(e) def g(e) = e", "not declared yet"),
        ("def f(e, §e) = e", "two parameters"),
        ("def §x(e) = e", "declared twice"),
        ("def f(e) = e require §f(b, c)", "`f(e)` takes 1 argument, not 2"),
        ("def f(e) = e + §S require f(1) > 0", "in the call of `f` at m.esol:7"),
        ("require at_most(1, §a)", "needs a list of formulas for `formulas`"),
        ("require §partition(a, 1..3)", "`X` is a list of numbers"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)


@pytest.mark.parametrize(
    ("first", "step", "count", "flag"),
    [
        ("e", "f{0}(e) + f{0}(e + 1)", 40, "model-size"),
        ("e + e", "f{0}(f{0}(e))", 5, "model-size"),
        ("e", "f{0}(e) + 1", 300, "nesting"),
        ("-e", "f{0}(f{0}(e))", 8, "nesting"),
    ],
)
def test_expansion_is_held_to_the_limits(first, step, count, flag):
    definitions = "".join(f"def f{level + 1}(e) = {step.format(level)}\n" for level in range(count))
    with pytest.raises(EsolError, match=f"--max-{flag}"):
        checked(f"f{count}(x)", f"def f0(e) = {first}\n{definitions}")
