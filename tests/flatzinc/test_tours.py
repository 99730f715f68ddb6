"""A circuit is searched as an order, with the same tours and the same amounts carried along them."""

import operator
from itertools import permutations, product

import pytest

from esol.dag.operators import Op
from esol.presolve.pipeline import prepare
from tests.flatzinc.enumeration import load, spelt, translated_solutions

STEPS = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 0, 0]]
AMOUNTS = range(3)
# For `next value ? value + step`: the predicate, the sign of its factors, and its meaning.
RELATIONS = {"=": ("eq", 1, operator.eq), ">=": ("le", -1, operator.ge), "<=": ("le", 1, operator.le)}


def model(successors, values, linked, relation, goal="satisfy"):
    """Names are variables. Nodes count from 1."""
    lines = [f"var 1..4: {x} :: output_var;" for x in successors if isinstance(x, str)]
    lines += [f"var 0..2: {v} :: output_var;" for v in values if isinstance(v, str)]
    lines.append(f"constraint esol_circuit({spelt(successors)}, 1);")
    name, sign, _ = RELATIONS[relation]
    for node in linked:
        x, here = successors[node - 1], values[node - 1]
        lines += [
            f"var 0..2: there{node}; var 0..1: step{node};",
            f"constraint array_var_int_element({x}, {spelt(values)}, there{node});",
            f"constraint array_int_element({x}, {STEPS[node - 1]}, step{node});",
            f"constraint int_lin_{name}({[sign, -sign, -sign]}, [there{node}, {here}, step{node}], 0);",
        ]
    return "\n".join([*lines, f"solve {goal};"])


def expected(successors, values, linked, relation):
    holds, written = RELATIONS[relation][2], successors + values
    for order, amounts in product(permutations([2, 3, 4]), product(AMOUNTS, repeat=4)):
        after = dict(zip([1, *order], [*order, 1]))
        full = [after[node] for node in (1, 2, 3, 4)] + list(amounts)
        if all(isinstance(w, str) or w == value for w, value in zip(written, full)) and all(
            holds(amounts[after[node] - 1], amounts[node - 1] + STEPS[node - 1][after[node] - 1]) for node in linked
        ):
            yield tuple(value for w, value in zip(written, full) if isinstance(w, str))


def defined(text):
    translation = load(text).translation
    return "".join(
        output.name for output in translation.flat.outputs if output.value in translation.network.definitions
    )


@pytest.mark.parametrize(
    ("successors", "values", "linked", "relation", "names"),
    [
        (["a", "b", "c", 1], [0, "x", "y", "z"], [1, 2, 3], "=", "abcxyz"),
        (["a", "b", "c", 1], [0, "x", "y", "z"], [1, 2, 3], ">=", "abcxyz"),
        (["a", "b", "c", 1], [1, "x", "y", "z"], [1, 2, 3], "<=", "abcxyz"),
        (["a", "b", "c", 1], [0, "x", "y", 2], [2, 3], "=", "abcxy"),
        (["a", "b", "c", 1], [0, "x", 0, "z"], [1, 2, 3], "=", "abcxz"),
        (["a", "b", "c", 1], [0, "x", "y", 2], [2, 3], ">=", "abc"),
        (["a", "b", "c", "d"], ["w", "x", "y", 1], [2, 3, 4], "=", "abcdxy"),
    ],
)
def test_solutions_are_kept(successors, values, linked, relation, names):
    text = model(successors, values, linked, relation)
    solutions = set(expected(successors, values, linked, relation))
    assert solutions
    # Where nothing else minds, an inequality is met as tightly as can be. Here something minds each value.
    minded = "".join(f"constraint int_lin_ne([1, 9], [{v}, a], 0);" for v in values if isinstance(v, str))
    assert translated_solutions(text.replace("solve", minded + "solve"), try_outputs=False) == solutions
    assert defined(text) == names


@pytest.mark.parametrize(("goal", "best", "tight"), [("minimize", min, True), ("maximize", max, False)])
def test_inequalities_are_tight_only_if_the_objective_gains(goal, best, tight):
    shape = ["a", "b", "c", 1], [0, "x", "y", "z"], [1, 2, 3], ">="
    found, solutions = translated_solutions(model(*shape, f"{goal} z"), try_outputs=False), set(expected(*shape))
    assert found < solutions if tight else found == solutions
    for tour in {solution[:3] for solution in solutions}:
        assert best(s[-1] for s in found if s[:3] == tour) == best(s[-1] for s in solutions if s[:3] == tour)


def test_warm_start_of_successors_gives_the_order():
    goal = ":: warm_start([a, b, c, d], [3, 1, 4, 2]) satisfy"
    translation = load(model(["a", "b", "c", "d"], [0] * 4, [], "=", goal)).translation
    (order,) = (rule.args[0] for rule in translation.network.rules if rule.name == "all_different")
    assert [translation.start()["x"][translation.cells["x"][variable]] for variable in order] == [3, 4, 2]


@pytest.mark.parametrize("successors", [["a", "b", "c", "d"], ["a", 4, "c", "d"]])
def test_length_of_a_tour_is_searched_without_its_successors(successors):
    distances = [7, 3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9]
    lines = [model(successors, [0] * 4, [], "=").removesuffix("solve satisfy;"), "var 0..99: length :: output_var;"]
    for node, x in enumerate(successors):
        lines += [
            f"var {4 * node + 1}..{4 * node + 4}: i{node}; var 1..9: d{node};",
            f"constraint int_lin_eq([1, -1], [i{node}, {x}], {4 * node}) :: defines_var(i{node});",
            f"constraint array_int_element(i{node}, {distances}, d{node});",
        ]
    text = "\n".join([*lines, "constraint int_lin_eq([1, 1, 2, 1, -1], [d0, d1, d2, d3, length], 0);"])
    text += "solve minimize length;"
    solutions = set()
    for tour in expected(successors, [0] * 4, [], "="):
        chosen = iter(tour)
        after = [next(chosen) if isinstance(x, str) else x for x in successors]
        solutions.add((*tour, sum((1 + (node == 2)) * distances[4 * node + x - 1] for node, x in enumerate(after))))
    assert translated_solutions(text, try_outputs=False) == solutions
    assert Op.ELEMENT not in prepare(load(text)._ground).program.terms.op
