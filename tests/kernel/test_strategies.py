"""What is particular to each strategy."""

from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

import esol
from esol.kernel.strategies.exhaustive import Exhaustive
from esol.kernel.strategies.feasibility_jump import FeasibilityJump
from esol.kernel.strategies.novelty_jump import NoveltyJump
from esol.presolve.draft import Draft
from esol.presolve.pipeline import _plan
from esol.search.options import SEARCHES
from tests.benchmarks.checks import check
from tests.benchmarks.running import as_json, model_text
from tests.benchmarks.suite import party, scenes
from tests.kernel.workers import ENDLESS, plan_of, worker_for

MODELS = Path(__file__).parents[2] / "models"


def queen_graph():
    squares = list(product(range(8), repeat=2))
    attacks = [
        [1 + 8 * a + b, 1 + 8 * c + d]
        for (a, b), (c, d) in combinations(squares, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return {"Vertex": list(range(1, 65)), "Edge": attacks, "colours": 9}


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("problem", "data", "target"),
    [("party", party("1-13", 6), None), ("coloring", queen_graph(), None), ("scenes", scenes(), 334144)],
    ids=["party", "queen8_8", "scenes"],
)
def test_each_strategy_alone(search, problem, data, target):
    result = esol.loads(model_text(problem), data).solve(steps=2_000_000, threads=1, search=search, target=target)
    assert result.status == "solved"
    assert check(problem, data, as_json(result.solution)) == target


def flow_from_nothing(strategy, seed):
    """The model as written, since the passes would leave nothing to search."""
    ground = esol.load(MODELS / "flow.esol")._ground
    worker = worker_for(_plan(ground, Draft(ground)), seed, np.zeros(5, np.int64))
    worker.goal = 0
    search = strategy(worker, odds_factor=0)
    search.resume()
    assert worker.engine.penalty == 2
    search.run(ENDLESS, 1000)
    assert worker.engine.penalty == 0
    return worker, search


@pytest.mark.parametrize("seed", range(10))
def test_novelty_jump_sends_the_flow_in_one_compound_move(seed):
    worker, search = flow_from_nothing(NoveltyJump, seed)
    assert (worker.steps, search.compounds, worker.weights.raises) == (1, 1, 0)


def test_feasibility_jump_must_raise_weights_to_send_the_flow():
    assert flow_from_nothing(FeasibilityJump, 0)[0].weights.raises


def test_a_jump_in_a_huge_domain_takes_logarithmic_time():
    model = esol.loads("find x in 0..10^15 require x >= 123456789012345 require 2 * x <= 2 * 123456789012345")
    result = model.solve(steps=3, threads=1, search="feasibility-jump")
    assert result.solution == {"x": 123456789012345}
    assert result.stats["probes"] < 500


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("find x in {1, 4, 9} find S subset 1..3 minimize x * sum(S)", 3 * 8),
        ("find S subset 1..6 require |S| = 2 minimize sum(S)", 15),
        ("find p[1..4] in 1..4 require all_different(p) minimize p[1] * p[2] - p[3]", 24),
    ],
)
def test_the_exhaustive_search_takes_a_step_for_each_point(text, points):
    worker = worker_for(plan_of(text))
    search, seen = Exhaustive(worker), set()
    while not worker.is_exhausted:
        search.run(ENDLESS, 1)
        seen.add(worker.state.point().tobytes())
    assert worker.steps == len(seen) == points
