"""The general moves, the first point and the exhaustive search keep each sequence's leaves in step."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import esol
from esol.kernel.strategies.annealing import Annealing
from esol.kernel.strategies.exhaustive import Exhaustive
from esol.search.members import portfolio_members
from tests.kernel.workers import ENDLESS, assert_sound, plan_of, worker_for

READINGS = [
    "sum(a * b % 7 for S in R, (a, b) in legs(S, 0, 0))",
    "sum(x * position(x, S) for S in R, x in U)",
    "sum(x * previous(x, R, 0) % 5 for x in U)",
    "sum(if |S| >= 2 then S[2] else 4 for S in R)",
    "sum(last(S, 0) - first(S, 3) for S in R)",
    "max(sum(S) for S in R)",
]
RULES = ["", "require partition(R, U)", "require all_disjoint(R)", "find L subset U require partition(R, U diff L)"]


@st.composite
def models(draw):
    size, count = draw(st.integers(1, 9)), draw(st.integers(1, 3))
    kind = draw(st.sampled_from(["sequence of U", "permutation of U", "sequence of {x for x in U where x != k}"]))
    rule = draw(st.sampled_from(RULES)) if kind == "sequence of U" else ""
    readings = draw(st.lists(st.sampled_from(READINGS), min_size=1, max_size=3, unique=True))
    return f"let U = 1..{size} find R[k in 1..{count}] {kind} {rule} minimize {' + '.join(readings)}"


@pytest.mark.filterwarnings("ignore::esol.EsolWarning")
@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(models(), st.integers(0, 99))
def test_every_move_is_priced_rightly_and_leaves_an_order(text, seed):
    plan = plan_of(text)
    worker = worker_for(plan, seed)
    worker.selector.audits = True
    for member in portfolio_members(plan, "auto"):
        worker.state.conflicts = None
        strategy = member.build(worker)
        strategy.resume()
        for _ in range(10):
            strategy.run(ENDLESS, 3)
            assert plan.sequences.are_consistent(worker.state.point()), member
        assert not worker.selector.wrong_deltas, member
        assert_sound(plan, worker)


def walk(text, steps):
    """The orders that a hot annealing passes through."""
    plan = plan_of(text)
    worker = worker_for(plan)
    strategy, seen = Annealing(worker, 0.9, 0.9), set()
    strategy.resume()
    for _ in range(steps):
        strategy.run(ENDLESS, 1)
        seen.add(tuple(map(tuple, plan.sequences.read(worker.state.point()))))
    return seen


def test_the_moves_reach_every_partition_and_nothing_else():
    seen = walk("find R[1..3] sequence of 1..4 require partition(R, 1..4) minimize first(R[1], 0) % 2", 20_000)
    assert all(sorted(sum(orders, ())) == [1, 2, 3, 4] for orders in seen)
    assert len(seen) == 3 * 4 * 5 * 6


def test_the_moves_reach_every_order_of_every_subset():
    assert len(walk("find S sequence of 1..4 minimize first(S, 0) % 2", 5000)) == 1 + 4 + 12 + 24 + 24


def arrangements(members):
    return [order for length in range(len(members) + 1) for order in permutations(members, length)]


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        ("", lambda held: True),
        ("require all_disjoint(R)", lambda held: len(set(held)) == len(held)),
        ("require partition(R, 1..3)", lambda held: sorted(held) == [1, 2, 3]),
        ("require (1 in R[1]) + (1 in R[2]) = 1", lambda held: held.count(1) == 1),
        ("require 2 in R[1] or 2 in R[2]", lambda held: 2 in held),
    ],
)
def test_the_exhaustive_search_visits_every_solution(rule, holds):
    plan = plan_of(f"find R[1..2] sequence of 1..3 find P permutation of 4..5 {rule} minimize position(1, R[1]) + P[1]")
    worker, solutions = worker_for(plan), set()
    strategy = Exhaustive(worker)
    while not worker.is_exhausted:
        strategy.run(ENDLESS, 1)
        if not worker.engine.penalty:
            solutions.add(tuple(map(tuple, plan.sequences.read(worker.state.point()))))
    everything = product(arrangements([1, 2, 3]), arrangements([1, 2, 3]), permutations([1, 2]))
    assert solutions == {orders for orders in everything if holds(orders[0] + orders[1])}


def test_small_models_get_proofs():
    assert esol.loads("find S sequence of 1..4 require S[1] > S[2] and S[2] > S[3] and S[1] < 3").solve().status == (
        "infeasible"
    )
    result = esol.loads("find S sequence of 1..4 maximize sum(abs(a - b) for (a, b) in legs(S))").solve()
    assert (result.status, result.objective) == ("optimal", 7)


@pytest.mark.parametrize("seed", range(5))
def test_the_first_point_is_free_of_deadlock(seed):
    """Tasks wait for others in an order that has nothing to do with their numbers."""
    order = np.random.default_rng(seed).permutation(12) + 1
    waits_for = dict(zip(order.tolist(), [0, 0, 0, *order[:-3].tolist()]))
    text = """
        given waits_for[1..12]: int
        find Machine[1..2] sequence of 1..12
        require partition(Machine, 1..12)
        let end[t in 0..12] = if t = 0 then 0 else t + max(end[waits_for[t]], end[previous(t, Machine, 0)])
        minimize max(end)
    """
    plan = plan_of(text, {"waits_for": [waits_for[task] for task in range(1, 13)]})
    assert worker_for(plan, seed).engine.penalty == 0


def test_a_start_is_kept_and_the_rest_is_dealt_out():
    model = esol.loads("find R[1..3] sequence of 1..9 require partition(R, 1..9) require position(7, R[2]) = 1")
    routes = model.solve(start={"R": {2: [7, 2, 5]}}, steps=1, threads=1).solution["R"]
    assert list(routes[2]) == [7, 2, 5]
    assert sorted(member for route in routes.values() for member in route) == list(range(1, 10))
