"""Neighbourhoods, cores and doubted proofs, in this process."""

import numpy as np
import pytest

from esol.exact.messages import Bound, Core, Ended, Infeasible, Solution
from esol.exact.solving import engine
from esol.exact.solving.board import Board
from esol.exact.solving.engine import Engine, Status
from esol.exact.solving.neighbourhoods import Neighbourhoods
from esol.exact.translation.translator import Translator
from tests.exact.brute_force import messages_for, problem_from

KNAPSACK = "find S subset 1..8 require sum(i for i in S) <= 9 maximize sum(i * i % 7 for i in S)"
# With its default parameters, CP-SAT 9.15 proves that the least cost is 0.
WIDE = """
let n = 3
let U = 1..n
enum Colour = {red, green, blue}
find x in (-2147483648)..2147483648
find z[0..2] in (-2147483648)..2147483648
find c in {red, blue}
find Q sequence of U
find Tour permutation of {-2, 1, 3}
let longest[i in 0..2] = if z[i] > 0 then max(longest[k] - i for k in 0..2 where z[k] <= x) else i
let hop[i in 0..2] = if z[i] = i then i else if hop[z[i]] > 0 then hop[hop[x]] else 2 - i
let leader[i in 0..2] = if z[i] = 1 then c else leader[z[i]]
require (leader[(position(|Tour|, (if (x <= 1) then Q else Tour)))] = red)
minimize (longest[(hop[((last(Q, (n + 1))))])])
"""


@pytest.mark.parametrize(
    ("text", "start", "least"),
    [
        ("find x[1..4, 1..5] in 0..3 require forall i in 1..4: sum(x[i, j] for j in 1..5) >= i minimize sum(x)", 3, 10),
        ("find S[1..3] subset 1..4 require forall n in 1..4: exists R in S: n in R minimize sum(|R| for R in S)", 1, 4),
    ],
)
def test_neighbourhoods_improve_a_solution_to_the_optimum(text, start, least):
    problem, sent = problem_from(text), []
    board = Board(problem, sent.append)
    board.offer(np.full(len(problem.leaves), start))
    search = Neighbourhoods(Engine(Translator(problem).whole()), board, 0)
    for _ in range(400):  # each failure widens a neighbourhood, until it is the whole model
        if board.best.cost > least:
            search.step()
    assert board.best.cost == least and len(sent) > 2
    assert all(not problem.judge(point)[0].any() and problem.judge(point)[1] == cost for point, cost in sent)


def test_an_axis_is_shared_by_arrays_and_by_the_members_of_sets():
    problem = problem_from("find x[1..2] in 0..1 find S[1..3] subset 1..2 require sum(x) = |S[1]|")
    assert sorted(axis.tolist() for axis in problem.axes) == [[-1, -1, 0, 0, 1, 1, 2, 2], [0, 1] * 4]


def test_a_short_conflict_is_preferred_to_a_long_one():
    problem = problem_from(
        "find x[1..20] in 0..18 find b[1..30] in bool require forall i in 1..19: x[i] < x[i + 1] "
        "require forall i in 1..30: b[i] require forall i in 1..30: b[i] -> i != 7"
    )
    core = [message for message in messages_for(problem) if isinstance(message, Core)][-1]
    assert len(core.cases) == 2 and core.is_minimal


def test_a_false_proof_from_presolve_is_caught_and_put_right(monkeypatch):
    honest = engine.Run.solve

    def solve(run, parameters, *callbacks):
        return honest(run, parameters, *callbacks) if "presolve:false" in parameters else Status.INFEASIBLE

    monkeypatch.setattr(engine.Run, "solve", solve)
    messages = messages_for(problem_from(KNAPSACK))
    assert not any(isinstance(message, Infeasible) for message in messages)
    assert max(each.cost for each in messages if isinstance(each, Bound)) == -9


def test_a_solution_that_the_translation_rejects_ends_the_work():
    problem = problem_from(KNAPSACK)
    (ended,) = [each for each in messages_for(problem, Solution(np.ones(8, np.int64), -15)) if type(each) is Ended]
    assert "disagrees" in ended.obstacle


def test_a_model_with_wide_values_on_which_cp_sats_presolve_errs():
    messages = messages_for(problem_from(WIDE))
    assert Ended() in [each for each in messages if isinstance(each, Ended)]
    assert max(each.cost for each in messages if isinstance(each, Bound)) == -2


def test_it_makes_way_only_on_a_large_model_with_a_solution_and_a_wide_gap():
    board = Board(problem_from(KNAPSACK), lambda _: None)
    assert not board.is_hopeless(0)
    board.learn(Solution(np.zeros(8, np.int64), 1000))
    assert board.is_hopeless(0) and not board.is_hopeless(float("inf"))
    board.is_large = False
    assert not board.is_hopeless(0)
    board.is_large = True
    board.raise_bound(990)
    assert not board.is_hopeless(0)
