"""Priorities, pins, repairs and several solutions, against brute force in plain Python."""

from itertools import combinations, pairwise, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import esol
from esol.search.stages import plan_stages

pytestmark = pytest.mark.filterwarnings("ignore:.*is never used")

VARIABLES = "find S subset 1..4 find x, y in 0..2\n"
SUBSETS = [set(members) for size in range(5) for members in combinations(range(1, 5), size)]
POINTS = [{"S": S, "x": x, "y": y} for S, x, y in product(SUBSETS, range(3), range(3))]
ENOUGH = {"steps": 300_000, "threads": 1}
EXAMPLES = settings(max_examples=40, deadline=None, derandomize=True, database=None)

# Each in esol and in Python, with a small constant k.
NUMBERS = [
    ("|S| * x - k * y", "len(S) * x - k * y"),
    ("abs(sum(S) - 2 * k)", "abs(sum(S) - 2 * k)"),
    ("max(x, y) + count(i > k for i in S)", "max(x, y) + sum(i > k for i in S)"),
    ("(x - y) ^ 2 - |S|", "(x - y) ** 2 - len(S)"),
    ("(sum(S) + x) % (k + 1)", "(sum(S) + x) % (k + 1)"),
    ("min(x, y, k)", "min(x, y, k)"),
]
# Each with its penalty, which is 0 where it holds.
FORMULAS = [
    ("sum(S) >= 2 * k", "max(0, 2 * k - sum(S))"),
    ("|S| = k", "abs(len(S) - k)"),
    ("x != y", "x == y"),
    ("k in S", "k not in S"),
    ("x + y <= k", "max(0, x + y - k)"),
    ("x * y + |S| = k + 1", "abs(x * y + len(S) - k - 1)"),
    ("k notin S or x = 2", "min(k in S, abs(x - 2))"),
]
CONDITIONS = [
    *FORMULAS,
    ("x + 1 in S", "x + 1 not in S"),
    ("|S intersect {1, k}| != y", "len(S & {1, k}) == y"),
    ("all_different([x, y, |S|])", "len({x, y, len(S)}) < 3"),
    ("count(v = 1 for v in [x, y]) = 1", "[x, y].count(1) != 1"),
    ("max(x, y) >= 2 -> 1 in S and 4 in S", "max(x, y) >= 2 and not {1, 4} <= S"),
]


def pieces(choices):
    def filled(choice, k):
        code = compile(choice[1], "piece", "eval")
        return choice[0].replace("k", str(k)), lambda point: int(eval(code, {**point, "k": k}))

    return st.builds(filled, st.sampled_from(choices), st.integers(1, 3))


@st.composite
def models(draw, least_levels=2, most_levels=3):
    """The text, the solutions, and a function that gives a point's objectives and the costs that rank it."""
    required = draw(st.lists(pieces(CONDITIONS), max_size=3))
    lines, levels = [f"require {text}" for text, _ in required], []
    for priority in draw(st.lists(st.integers(0, 9), min_size=least_levels, max_size=most_levels, unique=True)):
        factor, sign = draw(st.sampled_from([1, 1, 7, 10**9, 10**16])), draw(st.sampled_from([1, -1, 0]))
        (goal, value), (wish, penalty) = draw(pieces(NUMBERS)), draw(pieces(FORMULAS))
        weight = draw(st.integers(0 if sign else 1, 3))
        if sign:
            lines.append(f"{'minimize' if sign > 0 else 'maximize'} priority {priority}: {factor} * ({goal})")
        if weight:
            lines.append(f"prefer priority {priority} weight {weight}: {wish}")
        levels.append((priority, sign, factor, value, weight, penalty))
    levels.sort(reverse=True)

    def costs(point):
        return [sign * factor * value(point) + weight * miss(point) for _, sign, factor, value, weight, miss in levels]

    solutions = [point for point in POINTS if not any(penalty(point) for _, penalty in required)]
    return VARIABLES + "\n".join(lines), solutions, costs, [level[1] or 1 for level in levels]


def parts_of(point):
    return st.sets(st.sampled_from(sorted(point))).map(lambda names: {name: point[name] for name in sorted(names)})


def distance(point, plan):
    return sum(len(point[name] ^ plan[name]) if name == "S" else point[name] != plan[name] for name in plan)


@EXAMPLES
@given(models())
def test_priorities_equal_brute_force(drawn):
    text, solutions, costs, signs = drawn
    result = esol.loads(text).solve(**ENOUGH)
    if not solutions:
        assert result.status == "infeasible"
        return
    best = min(map(costs, solutions))
    assert (result.status, costs(result.solution)) == ("optimal", best)
    assert result.solution in solutions
    assert result.objectives == [sign * cost for sign, cost in zip(signs, best)]
    assert result.objective == result.objectives[0]


@settings(EXAMPLES, max_examples=80)
@given(models(0, 2), st.sampled_from(POINTS), st.sampled_from(POINTS).flatmap(parts_of), st.data())
def test_repairs_and_pins_equal_brute_force(drawn, whole, pins, data):
    text, solutions, costs, _ = drawn
    plan = data.draw(st.just(whole) | parts_of(whole))
    pins = data.draw(st.sampled_from([{}, pins]))
    result = esol.loads(text).solve(near=plan, pin=pins, **ENOUGH)
    assert distance(result.solution, pins) == 0
    allowed = [point for point in solutions if not distance(point, pins)]
    if not allowed:
        assert result.status == "infeasible"
        return
    best = min((distance(point, plan), costs(point)) for point in allowed)
    assert (result.status, result.changes, costs(result.solution)) == ("optimal", *best)
    assert result.solution in allowed and distance(result.solution, plan) == result.changes


@settings(EXAMPLES, max_examples=15)
@given(models(0, 2), st.integers(1, 5))
def test_several_solutions_are_the_best_ones(drawn, wanted):
    text, solutions, costs, _ = drawn
    found = [one.solution for one in esol.loads(text).solve(solutions=wanted, steps=3_000_000, threads=1).solutions]
    assert list(map(costs, found)) == sorted(map(costs, solutions))[:wanted]
    assert all(point in solutions and found.count(point) == 1 for point in found)


@pytest.mark.parametrize(("factor", "stages"), [(1, [[81, 9, 1]]), (10**7, [[80_000_001, 1], [1]]), (2**58, [[1]] * 3)])
def test_levels_are_folded_only_while_they_fit(factor, stages):
    levels = " ".join(
        f"minimize priority {at}: x[{at}] * {factor if at < 3 or factor > 10**7 else 1}" for at in (1, 2, 3)
    )
    ground = esol.loads(f"find x[1..3] in 0..8 {levels}")._ground
    assert [stage.weights for stage in plan_stages(ground.grounder, ground.levels)] == stages


def test_a_target_refers_to_the_highest_priority():
    model = esol.loads(
        "find S subset 1..60 maximize priority 1: sum(S) % 97 minimize abs(sum(i * i for i in S) * 2 - 1)"
    )
    assert model.solve(float("inf"), target=90, threads=1).objective >= 90  # it would never end by a proof


ROUTES = """find R[1..2] sequence of 1..4
require partition(R, 1..4) require forall r in R: |r| >= 1 require position(3, R[1]) = 1"""


@pytest.mark.parametrize("old", [([1, 2, 3], [4]), ([3, 1], [4, 2]), ([4], [2, 3, 1]), ([], [1, 2, 3, 4])])
def test_a_sequence_changes_by_its_members_and_legs(old):
    def changes(new):
        return sum(len({*a} ^ {*b}) + len({*pairwise(a)} ^ {*pairwise(b)}) for a, b in zip(old, new))

    plans = [(order[:cut], order[cut:]) for order in permutations(range(1, 5)) for cut in (1, 2, 3) if order[0] == 3]
    result = esol.loads(ROUTES).solve(near={"R": dict(zip((1, 2), old))}, steps=40_000, threads=1)
    assert result.changes == changes(result.solution["R"].values()) == min(map(changes, plans))


def test_a_sequence_is_pinned_in_its_order():
    found = esol.loads(ROUTES).solve(pin={"R": {2: [4, 1]}}, solutions=3, **ENOUGH).solutions
    assert [one.solution for one in found] == [{"R": {1: [3, 2], 2: [4, 1]}}]
