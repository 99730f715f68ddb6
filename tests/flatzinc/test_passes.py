"""The passes recover structure, and keep the solutions as they are."""

import random
from collections import Counter
from itertools import permutations

import pytest

from esol.dag.operators import Op
from esol.presolve.pipeline import prepare
from tests.flatzinc.enumeration import BOOL, expected_solutions, flatzinc, load, subsets, translated_solutions
from tests.flatzinc.meanings import MEANINGS


def check(domains, calls, try_outputs=True):
    """Gives the network, once its solutions are found to be right."""
    text = flatzinc(domains, calls)
    assert translated_solutions(text, try_outputs) == expected_solutions(domains, calls, MEANINGS), text
    return load(text).translation.network


def rules(network):
    return Counter(rule.name for rule in network.rules)


def _random_call(chance):
    (a, b, c), (p, q, r) = chance.choices("xyz", k=3), chance.choices("pqr", k=3)
    factors, total = chance.choices([-2, -1, 1, 1], k=3), chance.randint(-1, 2)
    relation = chance.choice(["eq", "ne", "le"])
    return chance.choice(
        [
            ("int_lin_eq", (factors, [a, b, c], total), *chance.choice([[], [c]])),
            (f"int_lin_{relation}", (factors[:2], [a, b], total)),
            (f"int_lin_{relation}_reif", (factors[:2], [a, b], total, p), p),
            (f"int_{relation}_{chance.choice(['reif', 'imp'])}", (a, total, p)),
            (chance.choice(["int_times", "int_max", "int_div"]), (a, b, c), c),
            ("array_var_int_element", (a, [b, 1], c)),
            ("bool_clause", ([p, q], chance.choice([[], [r]]))),
            (chance.choice(["array_bool_and", "array_bool_or"]) + "_reif", ([p, q], r)),
            (chance.choice(["bool_not", "bool_eq"]), (p, q)),
            ("bool2int", (p, a)),
            ("fzn_all_different_int", (chance.sample("xyz", 2),)),
        ]
    )


@pytest.mark.parametrize("seed", range(40))
def test_random_network(seed):
    chance = random.Random(seed)
    domains = {name: chance.choice([range(3), range(-1, 2), (0, 2, 3)]) for name in "xyz"} | dict.fromkeys("pqr", BOOL)
    check(domains, [_random_call(chance) for _ in range(chance.randint(2, 5))])


def test_equation_defines_the_variable_that_can_make_up_for_the_others():
    network = check({"x": range(3), "y": range(3), "total": range(1, 5)}, [("int_plus", ("x", "y", "total"))])
    assert [variable.domain for variable in network.definitions] == [range(1, 5)]


def test_cycle_of_definitions_loses_one():
    calls = [("int_abs", ("x", "y"), "y"), ("int_max", ("y", 1, "z"), "z"), ("int_min", ("z", 2, "x"), "x")]
    assert len(check(dict.fromkeys("xyz", range(4)), calls).definitions) == 2


def test_size_of_an_intersection_is_one_popcount():
    text = """var set of 1..200: A :: output_var; var set of 1..200: B :: output_var; var set of 1..200: C; var 0..9: n;
        constraint set_intersect(A, B, C) :: defines_var(C); constraint set_card(C, n); solve satisfy;"""
    model = load(text)
    assert len(model.translation.cells["S"]) == 2
    assert (model._ground.terms.op == Op.POPCOUNT).sum() == 1


@pytest.mark.parametrize("operation", ["set_intersect", "set_union", "set_diff", "set_symdiff"])
@pytest.mark.parametrize("universe", [(1,), (1, 2, 3)])
def test_fused_size_keeps_the_universe_of_the_set_between(operation, universe):
    domains = {"A": subsets(1, 2), "B": subsets(1, 2), "C": subsets(*universe), "n": range(1, 3)}
    calls = [(operation, ("A", "B", "C")), ("set_card", ("C", "n"))]
    expected = {(a, b, n) for a, b, _, n in expected_solutions(domains, calls, MEANINGS)}
    assert translated_solutions(flatzinc(domains, calls).replace("C :: output_var", "C")) == expected


@pytest.mark.parametrize(
    ("second", "clauses"), [(("int_le_reif", ("x", 0, "q")), 0), (("int_ne_reif", ("x", 1, "q")), 2)]
)
def test_definition_by_cases(second, clauses):
    domains = {"x": range(3), "y": range(3)} | dict.fromkeys("pqrs", BOOL)
    calls = [("int_ne_reif", ("x", 0, "p")), second, ("int_eq_reif", ("y", 2, "r"))]
    calls += [("int_lin_eq_reif", ([1, -2], ["y", "x"], -2, "s"))]
    calls += [("bool_clause", (["p", "r"], [])), ("bool_clause", (["q", "s"], []))]
    network = check(domains, calls, try_outputs=False)
    assert "first_chosen" in {rule.name for rule in network.definitions.values()}
    assert len(network.rules) == clauses


def test_disjunction_keeps_its_distance():
    domains = {"x": range(10), "y": range(10), "p": BOOL, "q": BOOL}
    calls = [("int_lin_le_reif", ([1, -1], [a, b], -4, truth)) for a, b, truth in ("xyp", "yxq")]
    calls.append(("bool_clause", (["p", "q"], [])))
    check(domains, calls, try_outputs=False)
    model = load(flatzinc(domains, calls))
    x, y, p, q = (model.translation.cells["x"][output.value] for output in model.translation.flat.outputs)
    assert _least_penalty(model, {x: 5, y: 5, p: 0, q: 0}) == 4 > _least_penalty(model, {x: 5, y: 8, p: 0, q: 0}) == 1


def _least_penalty(model, given):
    """With the two graded literals at what they stand for."""
    x, y = list(given.values())[:2]
    rest = [cell for cell in model.translation.cells["x"].values() if cell not in given]
    return min(
        model.state({"x": given | dict(zip(rest, gaps))}).penalty for gaps in permutations([x + 4 - y, y + 4 - x])
    )


def test_permutation_with_holes_is_still_searched_by_swaps():
    domains = {"x": (2, 3), "y": (1, 2, 3), "z": (1, 3)}
    calls = [("fzn_all_different_int", (["x", "y", "z"],))]
    check(domains, calls)
    assert len(prepare(load(flatzinc(domains, calls))._ground).structure.permutation_members) == 3


def test_bounds_are_inferred():
    head = "var int: x :: output_var; var int: y :: output_var; constraint int_le(0, x);"
    shared = f"{head} constraint int_lin_le([1, 1], [x, y], 3); constraint int_le(2, y); solve satisfy;"
    squared = f"{head} constraint int_le(x, 2); constraint int_times(x, x, y); solve satisfy;"
    assert translated_solutions(shared) == {(0, 2), (0, 3), (1, 2)}
    assert translated_solutions(squared) == {(0, 0), (1, 1), (2, 4)}
    guessed = f"{head} constraint int_le(x, y); solve satisfy;"
    assert [load(text).translation.network.narrowed for text in (shared, squared, guessed)] == [False, False, True]


_CHAINED_SETS = dict.fromkeys("xyz", subsets(1, 2))
_CHAINED_NUMBERS = dict.fromkeys("xyz", range(4))


@pytest.mark.parametrize(
    ("domains", "order", "others", "is_dropped"),
    [
        (_CHAINED_SETS, "set_le", [("fzn_all_disjoint", (["z", "x", "y"],))], True),
        (_CHAINED_SETS, "set_lt", [], True),
        (_CHAINED_SETS, "set_le", [("set_ne", ("x", "y")), ("set_ne", ("y", "z"))], False),
        (_CHAINED_NUMBERS, "int_lt", [("int_lin_le", ([2, 2, 2], ["y", "x", "z"], 10))], True),
        (_CHAINED_NUMBERS, "int_le", [("int_lin_eq", ([2, 2, 3], ["x", "y", "z"], 9))], False),
        (_CHAINED_NUMBERS, "int_le", [("int_lin_ne", ([1, -2], list(pair), 1)) for pair in ("xy", "yz", "zx")], False),
        (_CHAINED_NUMBERS | {"w": range(9)}, "int_le", [("array_int_maximum", ("w", ["x", "y", "z"]))], True),
        (_CHAINED_NUMBERS | {"w": range(9)}, "int_le", [("int_abs", ("x", "w"))], False),
    ],
)
def test_chain_is_dropped_only_between_interchangeable_variables(domains, order, others, is_dropped):
    network = check(domains, [(order, ("y", "z")), (order, ("x", "y")), *others], try_outputs=False)
    assert bool(network.sorted_later) == is_dropped


def test_chain_stays_if_the_objective_is_in_it():
    text = flatzinc(_CHAINED_NUMBERS, [("int_le", ("x", "y")), ("int_le", ("y", "z"))], "maximize x")
    assert not load(text).translation.network.sorted_later


def _hiding(text, names):
    for name in names:
        text = text.replace(f" {name} :: output_var", f" {name} :: var_is_introduced")
    return text


@pytest.mark.parametrize("seed", range(40))
def test_random_helper_booleans(seed):
    chance = random.Random(seed)
    domains, helpers = dict.fromkeys("pqhijk", BOOL), "hijk"

    def literals():
        xs, cut = chance.choices("pqhijk", k=chance.randint(2, 3)), chance.randint(0, 2)
        return xs[:cut], xs[cut:]

    calls = [("bool_clause", literals()) for _ in range(chance.randint(3, 6))]
    extras = [("bool_clause_reif", (*literals(), "k")), ("bool_not", ("i", "j")), ("bool_lt_imp", ("p", "q", "h"))]
    calls += chance.sample([*extras, ("bool_lin_le", ([2, -1, 1], ["h", "i", "p"], 1))], 2)
    text = _hiding(flatzinc(domains, calls), helpers)
    assert translated_solutions(text) == {found[:2] for found in expected_solutions(domains, calls, MEANINGS)}, text


def test_half_reified_disjunction_leaves_no_boolean_to_search():
    calls = [("int_lt_imp", ("x", "y", "p")), ("int_lt_imp", ("y", "x", "q")), ("bool_clause", (["p", "q"], []))]
    text = _hiding(flatzinc({"x": range(3), "y": range(3), "p": BOOL, "q": BOOL}, calls), "pq")
    assert translated_solutions(text) == set(permutations(range(3), 2))
    assert prepare(load(text)._ground).program.leaves == 2


@pytest.mark.parametrize("test", [("int_eq_reif", ("y", 4, "p"), "p"), ("int_le_reif", ("y", 3, "p"), "p")])
def test_equivalence_defines_a_variable_with_two_values(test):
    calls = [test, ("set_in_reif", ("x", frozenset({0, 2}), "p"))]
    assert not check({"x": range(4), "y": (3, 4), "p": BOOL}, calls).rules


def test_parity_defines_a_variable():
    assert not check(dict.fromkeys("pqr", BOOL), [("array_bool_xor", (["p", "q", "r"],), "q")]).rules


@pytest.mark.parametrize("entries", [[9, 0, 4, 2], [9, 0, 3, 2]])
def test_gaps_in_the_domain_of_a_lookup(entries):
    check({"i": range(1, 5), "x": (0, 2, 4)}, [("array_int_element", ("i", entries, "x"))])


def test_two_lookups_of_one_label():
    calls = [("array_int_element", ("i", [7, 1, 4], "x")), ("array_int_element", ("j", [4, 7, 5], "x"))]
    check({"i": range(1, 4), "j": range(4), "x": (1, 4, 5, 7)}, calls)


def test_large_sparse_table_is_a_choice_of_row():
    cells = [cell for row in range(340) for cell in (row % 7 * 900, row // 7 * 900, row % 3)]
    network = check(
        {"x": (0, 900, 1), "y": (0, 1800), "z": range(3)}, [("esol_table", (["x", "y", "z"], cells))], False
    )
    assert len(network.definitions) == 3
