"""A circuit, and what is carried along it, are still found once MiniZinc has flattened them."""

import operator
from itertools import permutations, product

import pytest

from esol.dag.operators import Op
from esol.presolve.pipeline import prepare
from tests.flatzinc.enumeration import load, spelt
from tests.presolve.brute_force import planned_solutions

STEPS = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 0, 0]]
SUCCESSORS = ["a", "b", "c", "d"]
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


def planned(text):
    """The plan, and the outputs of each of its solutions, which are the first cells."""
    flatzinc = load(text)
    plan = prepare(flatzinc._ground)
    assert plan.tours
    return plan, {point[: len(flatzinc.translation.flat.outputs)] for point in planned_solutions(plan)}


@pytest.mark.parametrize(
    ("values", "linked", "relation"),
    [
        ([0, "x", "y", "z"], [1, 2, 3], "="),
        ([0, "x", "y", "z"], [1, 2, 3], ">="),
        ([1, "x", "y", "z"], [1, 2, 3], "<="),
        ([0, "x", 0, "z"], [1, 2, 3], "="),
        (["w", "x", "y", 1], [2, 3, 4], "="),
    ],
)
def test_solutions_are_kept(values, linked, relation):
    text = model(SUCCESSORS, values, linked, relation)
    # Where nothing else minds, an inequality is met as tightly as can be. Here something minds each value.
    minded = "".join(f"constraint int_lin_ne([9, -1], [{v}, a], 7);" for v in values if isinstance(v, str))
    solutions = {s for s in expected(SUCCESSORS, values, linked, relation) if s[0] != 2 or 1 not in s[4:]}
    plan, found = planned(text.replace("solve", minded + "solve"))
    assert found == solutions != set()
    assert Op.RECURRENCE in plan.program.terms.op or values.count(0) == 2  # there, no computed value leads to another


@pytest.mark.parametrize(("goal", "best", "tight"), [("minimize", min, True), ("maximize", max, False)])
def test_inequalities_are_tight_only_if_the_objective_gains(goal, best, tight):
    shape = SUCCESSORS, [0, "x", "y", "z"], [1, 2, 3], ">="
    found, solutions = planned(model(*shape, f"{goal} z"))[1], set(expected(*shape))
    assert found < solutions
    for tour in {solution[:4] for solution in solutions}:
        lasts = {s[-1] for s in found if s[:4] == tour}
        assert best(lasts) == best(s[-1] for s in solutions if s[:4] == tour)
        assert len(lasts) == 1 or not tight
