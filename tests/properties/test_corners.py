"""Constant folding, the kernel and the reference, on the corners where solvers tend to go wrong."""

import itertools
import operator

import pytest

import esol
from esol.errors import EsolError
from esol.verify.writer import Draft
from tests.properties.productions import failure
from tests.verify import stand_in

SIDES = {"kernel": lambda text: esol.loads(text), "reference": stand_in.Model}
both_sides = pytest.mark.parametrize("side", SIDES)
pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


def value(side, text, values, expression):
    return SIDES[side](text).state(values, seed=0).watch(expression).value


# The value over nothing, and over the one item 5. None is undefined.
FOLDS = {
    "sum(i for i in S)": (0, 5),
    "count(i > 1 for i in S)": (0, 1),
    "min(i for i in S)": (None, 5),
    "max(i for i in S)": (None, 5),
    "card({i + 1 for i in S})": (0, 1),
    "length([i for i in S])": (0, 1),
    "penalty(forall i in S: i > 9)": (0, 1),
    "penalty(exists i in S: i > 1)": (1, 0),
    "penalty(not (forall i in S: i > 9))": (1, 0),
    "penalty(not (exists i in S: i > 1))": (0, 1),
}


@both_sides
@pytest.mark.parametrize("members", [[], [5]])
@pytest.mark.parametrize("fold", FOLDS)
def test_folds_over_nothing_and_over_one_item(side, members, fold):
    expected = FOLDS[fold][len(members)]
    tight = f"5..{4 + len(members)}"
    for universe in (tight, "5..5", "4..6"):
        assert value(side, f"find S subset {universe}", {"S": members}, fold) == expected
    if expected is None:
        with pytest.raises(EsolError, match=r":2:"):
            SIDES[side](f"let S = {tight}\nrequire {fold} > 0")
    else:
        assert value(side, f"let S = {tight}", {}, fold) == expected


@pytest.mark.parametrize("size", [0, 1])
@pytest.mark.parametrize(
    "formula",
    [
        "forall v in xs: v > 1",
        "exists v in xs: v > 1",
        "sum(xs) = 1",
        "count(v = 1 for v in xs) = 0",
        "|{v for v in xs}| = 1",
        "xs[y] = 1",
        "orbit(xs, 1) = 1",
        "S = T",
        "S ⊂ T",
        "y in S",
        "|S| = y",
        "|S| >= 1",
        "min(S) <= y",
        "forall i in S: exists j in T: i = j",
    ],
)
def test_empty_and_single_arrays_and_universes(size, formula):
    declarations = f"find xs[1..{size}] in 0..2\nfind y in 0..2\nfind S, T subset 1..{size}\n"
    for wording in (formula, f"not ({formula})"):
        assert not (report := failure(Draft(f"{declarations}require {wording}\n"))), report


@both_sides
@pytest.mark.parametrize(("symbol", "function"), [("//", operator.floordiv), ("%", operator.mod)])
def test_division_rounds_as_in_python(side, symbol, function):
    operands = range(-7, 8)
    model = SIDES[side](
        f"find x, y in -7..7 let folded[a in -7..7, b in (-7..7) diff {{0}}] = a {symbol} b "
        f"let by[b in (-7..7) diff {{0}}] = x {symbol} b let of[a in -7..7] = a {symbol} y"
    )
    state = model.state({}, seed=0)
    terms = [state.watch(text) for text in (f"x {symbol} y", "folded[x, y]", "by[y]", "of[x]")]
    for a, b in itertools.product(operands, operands):
        state.apply({model.variable("x"): a, model.variable("y"): b})
        assert [term.value for term in terms] == [function(a, b) if b else None] * len(terms)


@both_sides
@pytest.mark.parametrize("undefined", ["1 // x", "1 % x", "a[x]", "[y, y][x]", "0 * a[x]", "a[x] - a[x]", "min(1..x)"])
@pytest.mark.parametrize(
    ("formula", "holds"),
    [
        ("{} = 0", False),
        ("{} != 0", False),
        ("{} notin {{9}}", False),
        ("not ({} = 0)", True),
        ("not ({} != 0)", True),
        ("{} >= 0 or y = 1", True),
        ("{} >= 0 or y = 0", False),
        ("not ({} >= 0 or y = 0)", True),
        ("{} >= 0 -> y = 0", True),
        ("({} >= 0) + y = 1", True),
        ("(if y = 1 then 1 else {}) = 1", True),
    ],
)
def test_undefined_value_makes_the_nearest_literal_false(side, undefined, formula, holds):
    model = SIDES[side](f"find x, y in 0..2 find a[1..2] in 0..2 require {formula.format(undefined)}")
    assert (model.state({"x": 0, "y": 1}, seed=0).penalty == 0) == holds


@both_sides
@pytest.mark.parametrize("undefined", ["1 // k", "x % k", "max(x for i in 1..k)", "a[k]", "[x, x][k]", "min(1..k)"])
def test_undefined_constant_is_an_error_unless_ruled_out(side, undefined):
    declarations = "let k = 0 find x in 0..2 find a[1..2] in 0..2\n"
    for formula in ("{} = x", "not ({} = x)", "x = 0 or {} = x", "{} = x or true"):
        with pytest.raises(EsolError, match=r":2:"):
            SIDES[side](f"{declarations}require {formula.format(undefined)}")
    for formula in (
        "k = 0 or {} = x",
        "k > 0 -> {} = x",
        "not (k > 0 and {} = x)",
        "forall i in 1..2 where k > 0: {} = x",
    ):
        assert SIDES[side](f"{declarations}require {formula.format(undefined)}").state({}, seed=0).penalty == 0


@both_sides
def test_sums_past_32_bits(side):
    model = SIDES[side](
        "find S subset 1..3 find x in 0..4000000000 "
        "require weight 3: sum(i * 3000000000 for i in S) + 1000 * x <= 0 "
        "minimize sum(4000000000 for i in 1..3) + x"
    )
    state, x = model.state({"S": [1, 2, 3], "x": 4 * 10**9}, seed=0), model.variable("x")
    assert state.penalty == 3 * (18 * 10**9 + 4 * 10**12)
    assert state.objective == 16 * 10**9
    assert state.conflict(x) == -state.delta({x: 0}) == 12 * 10**12


def test_wide_range_beside_a_domain_with_gaps_is_not_listed():
    text = "find x[i in 1..2] in (if i = 1 then {1, 5} else 3..1000000000000)\nrequire x[1] + x[2] = 77\n"
    assert not (report := failure(Draft(text, ("x[2] - x[1]",)))), report


@pytest.mark.parametrize("term", ["x * x * x", "x ^ 3", "2 ^ 63 + x", "sum(x * x for i in 1..9)", "2 ^ 62 + x"])
def test_possible_overflow_is_refused_at_its_line(term):
    with pytest.raises(EsolError, match=r":3:\d+: .*2\^62"):
        esol.loads(f"find x in 0..1000000000\nrequire x > 0\nrequire {term} != 7")


@pytest.mark.parametrize(
    "formula",
    [
        "min(if x > 1 then [x, 2] else a) <= 0",
        "forall v in (if x >= 2 then a else [x]): v >= 3",
        "sum([a, [x], [v for v in a where v > x]][x]) = 2",
        "forall v in [a, [x]][one]: v >= 3",
        "forall v in rows[one]: v >= 3",
        "exists (u, v) in [(1 // x, 1), (1, 3)]: v = 1",
        "1 * (|S| != 4) + (|S| >= -1) = x",
    ],
)
def test_chosen_lists_partial_tuples_and_decided_sizes(formula):
    declarations = "find x, a[1..2] in 0..2 find one in 1..1 find S subset 1..3 let rows[i in 1..2] = [x, i]\n"
    for seed, wording in enumerate([formula, formula, f"not ({formula})"]):
        assert not (report := failure(Draft(f"{declarations}require {wording}\n"), seed)), report


@both_sides
def test_undefined_constant_in_an_unused_item_is_an_error(side):
    with pytest.raises(EsolError, match=r":2:"):
        SIDES[side]("find x in 0..2\nrequire forall v in [x, 1 // 0]: x = 1")
