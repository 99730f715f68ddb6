"""Each predicate has exactly the solutions of its meaning."""

import pytest

from esol.flatzinc.lowering import PREDICATES
from tests.flatzinc.enumeration import BOOL, expected_solutions, flatzinc, subsets, translated_solutions
from tests.flatzinc.meanings import FUNCTIONS, GLOBALS, MEANINGS, RELATIONS


def of(*members):
    return frozenset(members)


DOMAINS = {
    **dict.fromkeys("pqrt", BOOL),
    **dict.fromkeys("ab", range(-2, 3)),
    "c": (-4, -2, -1, 0, 1, 3),
    "n": (-7, -3, 0, 5, 8),
    **dict.fromkeys("ijk", range(3)),
    **dict.fromkeys("uvwz", range(1, 4)),
    **dict.fromkeys("efgh", range(4)),
    "far": (0, 1, 2, 150),
    **dict.fromkeys("AB", subsets(1, 2, 3)),
    "C": subsets(-1, 2, 3),
    **dict.fromkeys("DE", subsets(1, 2)),
}

NUMBERS = [("a", "c"), ("a", 1), (0, "a"), ("a", "a"), (1, 2), ("a", 9)]
BOOLS = [("p", "q"), ("p", True), (False, "p"), ("p", "p")]
SETS = [("A", "B"), ("A", "C"), ("A", of(1, 3)), (of(2), "A"), ("A", of()), ("D", "D"), (of(1), of(1, 2))]
SUMS = [([2, -3], ["a", "c"], 1), ([1, 2, -1], ["a", 1, "a"], 2), ([-2], ["a"], 3), ([], [], 0)]
BIT_SUMS = [([2, -1, 1], ["p", "q", "r"], 1), ([1, 1], ["p", True], 1)]
BITS = [(["p", "q", "r"],), (["p", False],), (["p", "p", True],), ([],)]
ARITHMETIC = [
    ("a", "b", "c"),
    ("n", "a", "c"),
    ("n", -2, "c"),
    (3, "a", "c"),
    ("a", 0, "c"),
    ("a", "a", "a"),
    ("n", "a", 1),
]
EXTREMES = [("c", ["a", "b", 0]), ("a", ["a", "b"]), ("a", [])]
SET_OPERATIONS = [("D", "E", "A"), ("D", "C", "E"), ("D", of(2, 3), "A"), ("A", "D", of(2)), ("D", "E", "D")]
SET_LISTS = [["D", "E", "C"], ["A", of(1, 2), "D"], ["A", "A"], ["D"], []]
LEXICAL = [(["i", "j"], ["k", "u"]), (["i"], ["j", "k"]), (["i", "j"], ["k"]), ([], ["i"]), ([], [])]
TOURS = [(["e", "f", "g", "h"], 0), (["u", "e", "w"], 1), ([2, "f", "g", "h"], 0), (["i"], 1), ([], 1)]

ARGUMENTS = {
    **dict.fromkeys(("int_eq", "int_ne", "int_le", "int_lt"), NUMBERS),
    **dict.fromkeys(("int_lin_eq", "int_lin_ne", "int_lin_le"), SUMS),
    **{f"bool_{name}": BOOLS for name in ("eq", "ne", "le", "lt", "not", "xor", "and", "or")},
    **{f"set_{name}": SETS for name in ("eq", "ne", "le", "lt", "subset", "superset")},
    **{f"array_bool_{name}": BITS for name in ("and", "or", "xor")},
    **{f"int_{name}": ARITHMETIC for name in ("times", "div", "mod", "min", "max")},
    **{f"set_{name}": SET_OPERATIONS for name in ("union", "intersect", "diff", "symdiff")},
    "int_plus": [("a", "i", "c"), ("a", "a", 2)],
    "int_abs": [("a", "c"), (-3, "c"), ("a", 2)],
    "int_pow": [("a", "b", "c"), ("a", 3, "n"), (-1, "n", "a"), ("a", "far", "c")],
    "int_pow_fixed": [("a", 2, "e"), ("a", 0, "c"), ("a", -1, "c"), ("a", 71, "c")],
    "bool2int": [("p", "a"), ("p", "u"), (True, "a"), ("p", 2)],
    "bool_clause": [(["p", "q"], ["r"]), ([], ["p", "q"]), (["p"], ["p"]), ([False], [True, "p"]), ([], [])],
    "bool_lin_eq": [*BIT_SUMS, ([2, -1], ["p", "q"], "a")],
    "bool_lin_le": BIT_SUMS,
    "set_in": [("a", "C"), (2, "A"), (7, "A"), ("c", of(-2, 0, 3)), ("a", of(0, 1)), ("a", of())],
    "set_card": [("A", "a"), ("C", 2), (of(1, 5), "a"), ("D", 3)],
    "array_int_minimum": EXTREMES,
    "array_int_maximum": EXTREMES,
    "array_int_element": [("e", [3, -1], "c"), (2, [3, -1], "c"), (0, [3], "c"), ("e", [], "c"), ("e", [1, 0, 1], 1)],
    "array_bool_element": [("e", [True, False], "p"), ("e", [True, False, True], True)],
    "array_set_element": [("e", [of(1), of(), of(2, 7)], "A"), ("e", [of(1), of(2)], of(2))],
    "array_var_int_element": [("e", ["a", 1], "c"), ("u", ["u", "a", "b"], 1), ("u", ["i", "j", "k"], "i")],
    "array_var_bool_element": [("e", ["p", False, "q"], "r"), ("e", ["p", "q"], False)],
    "array_var_set_element": [("e", ["D", of(2)], "C"), ("i", ["D", "E"], "A")],
    "fzn_all_different_int": [(["u", "v", "w"],), (["i", 1, "u", "far"],), (["i", "i"],), ([1, 1, "i"],), ([],)],
    "fzn_all_disjoint": [(sets,) for sets in SET_LISTS],
    "fzn_at_most1": [(sets,) for sets in SET_LISTS],
    "fzn_partition_set": [(sets, whole) for sets in SET_LISTS for whole in (of(1, 2, 3), of())],
    "fzn_count_eq": [(["i", "j", 1], 1, "e"), (["i", "j"], "u", "k"), ([], 1, "i")],
    "fzn_global_cardinality": [
        (["i", "j", "u"], [1, 2], [2, 1]),
        (["i", "j"], [0, 2], ["k", "e"]),
        (["i", "j"], [1, 1], ["k", "e"]),
        (["i", "j"], [1, 1], [2, 2]),
        ([], [1], ["i"]),
    ],
    "fzn_nvalue": [("e", ["i", "j", "u"]), (2, ["i", "far", 1]), ("i", [])],
    "fzn_cumulative": [
        (["i", "j", "e"], [2, 1, 2], [1, 2, 1], 2),
        (["i", 1], ["j", 2], [1, "k"], "a"),
        (["far", "i"], [2, "j"], [2, 2], 3),
        ([], [], [], -1),
    ],
    "fzn_lex_less_int": LEXICAL,
    "fzn_lex_lesseq_int": LEXICAL,
    "esol_bin_packing_load": [(["e", "f"], ["i", "j"], [1, 2], 0), ([2, "e"], ["e", "i", 2], [2, 0, 1], 1)],
    "esol_circuit": TOURS,
    "esol_subcircuit": TOURS,
    "esol_inverse": [
        (["i", "j", 0], 1, ["u", "v", "w"], 0),
        (["u", "v", "w"], 1, ["u", "v", "w"], 1),
        (["i", "e"], 0, ["j", "a"], 1),
        (["i"], 1, ["j", "k"], 1),
        ([], 1, [], 1),
    ],
    "esol_disjunctive": [(["i", "e", 1], [2, "a", "j"], strict) for strict in BOOL] + [([], [], False)],
    "esol_regular": [
        (["e", "u", "v"], 2, [1, 2, 3, 0, 3, 1], 1, of(1, 3)),
        ([], 1, [1], 1, of()),
        ([], 1, [1], 1, of(1)),
    ],
    "esol_table": [
        (["i", "u"], [0, 1, 1, 3, 2, 1]),
        (["e", "f"], [0, 0, 0, 1, 1, 0, 1, 1, 1, 2, 2, 1, 2, 2, 3, 3]),
        (["i", "j", "k"], [0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1]),
        (["far", "i", "a"], [150, 0, -2, 0, 2, 2, 0, 2, -900]),
        (["i", 1, "i"], [0, 1, 0, 1, 1, 2, 2, 0, 2]),
        (["a"], [1, -2]),
        (["i"], []),
    ],
    "esol_if_then_else": [(["p", True], ["i", "u"], "e"), (["p", "q", True], [1, "i", 3], "e"), ([True], ["i"], "e")],
}


def check(predicate, args, meaning=None):
    names = [name for arg in args for name in (arg if isinstance(arg, list) else [arg]) if isinstance(name, str)]
    domains = {name: DOMAINS[name] for name in names}
    expected = expected_solutions(domains, [(meaning or predicate, args)], MEANINGS)
    text = flatzinc(domains, [(predicate, args)])
    assert translated_solutions(text, try_outputs=predicate != "esol_circuit") == expected, text


def test_no_predicate_goes_untested():
    assert set(PREDICATES) == set(ARGUMENTS) == {*RELATIONS, *FUNCTIONS, *GLOBALS}


@pytest.mark.parametrize("predicate", ARGUMENTS)
def test_predicate(predicate):
    for args in ARGUMENTS[predicate]:
        check(predicate, args)


@pytest.mark.parametrize("suffix", ["_reif", "_imp"])
@pytest.mark.parametrize("predicate", RELATIONS)
def test_reified(predicate, suffix):
    for args in ARGUMENTS[predicate]:
        check(predicate + suffix, (*args, "t"))
    for truth in BOOL:
        check(predicate + suffix, (*ARGUMENTS[predicate][0], truth))


@pytest.mark.parametrize("predicate", ["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"])
def test_reified_by_a_last_argument_alone(predicate):
    for truth in ("t", "p", *BOOL):
        check(predicate, (*ARGUMENTS[predicate][0], truth), f"{predicate}_reif")
