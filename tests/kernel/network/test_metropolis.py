"""The changes that the network predicts, move after move, add up to what the engine finds afresh."""

import pkgutil
from importlib import import_module

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import esol.kernel.network
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.kernel.engine.random_generator import RandomGenerator
from esol.kernel.network.evaluator import Evaluator
from esol.kernel.network.metropolis import Metropolis
from esol.kernel.network.proposal import Proposal
from esol.kernel.network.repertoire import proposals
from esol.presolve.network.network import build_network
from esol.presolve.network.prices import find_prices
from esol.presolve.pipeline import prepare
from esol.search.points import first_point
from tests.kernel.network.examples import EXAMPLES
from tests.kernel.workers import keeps_structure, plan_of
from tests.presolve.brute_force import load_if_small
from tests.presolve.small_models import models, quickly


def judged(plan, point):
    """The cost of a solution, or None."""
    engine = Engine(Graph(plan.program), point)
    is_solution = keeps_structure(plan, point) and not engine.penalty
    return int(engine.values(np.array([plan.program.cost], np.int32))[0]) if is_solution else None


def walk(plan, network, seed, weight, rounds):
    """Returns the kinds of move that changed something, and how many solutions were met."""
    random, evaluator = RandomGenerator(seed), Evaluator(network)
    metropolis, fresh = Metropolis(evaluator, random, network), Metropolis(Evaluator(network), random, network)
    for each in (metropolis, fresh):
        each.reset_weights(network.wiring.weights, weight)
    metropolis.load(network.values_near(first_point(plan, None, seed)))
    metropolis.temperature, moved, solutions = 20, set(), 0
    for at, proposal in enumerate([*proposals(evaluator, random, network, find_prices(network)).values()] * rounds):
        proposal.costs_first, proposal.saving, before = bool((at + seed) % 2), 10, metropolis.values()
        metropolis.run([proposal], [1], 10**9, 3)
        fresh.load(metropolis.values())
        assert (metropolis.cost, metropolis.violations) == (fresh.cost, fresh.violations)
        cost = judged(plan, network.cells.point_of(metropolis.values(), plan))
        assert cost == (None if metropolis.violations else metropolis.cost)
        solutions += cost is not None
        moved |= {type(proposal)} if (before != metropolis.values()).any() else set()
    if solutions:
        assert judged(plan, network.cells.point_of(metropolis.best_values(), plan)) == metropolis.best_cost
    return moved, solutions


def test_every_kind_of_move_is_audited_on_the_examples():
    moved = set()
    for name, text in EXAMPLES.items():
        plan = plan_of(text)
        network = build_network(plan)
        assert network, name
        loose, strict = walk(plan, network, 0, 5, 3), walk(plan, network, 1, 1e4, 30)
        assert strict[1], name
        moved |= loose[0] | strict[0]
    for module in pkgutil.iter_modules(esol.kernel.network.__path__):
        import_module(f"esol.kernel.network.{module.name}")

    def concrete(kind):
        return [each for child in kind.__subclasses__() for each in concrete(child)] or [kind]

    assert moved == set(concrete(Proposal))


def test_random_models():
    met = []

    @quickly(150)
    @given(models(), st.integers(0, 99))
    def check(text, seed):
        model = load_if_small(text)
        plan = model and prepare(model._ground)
        network = plan and build_network(plan)
        if not network:
            return
        met.append(walk(plan, network, seed, 30, 2)[1])
        for point in (first_point(plan, None, seed + k) for k in range(8)):  # it loses no solution either
            if judged(plan, point) is not None:
                assert (network.cells.point_of(network.values_near(point), plan) == point).all()

    check()
    assert np.count_nonzero(met) > 20


@pytest.mark.parametrize("wording", ["roster of sets", "roster of scalars"])
def test_both_wordings_of_a_roster_give_one_grid(wording):
    (grid,) = build_network(plan_of(EXAMPLES[wording])).cells.grids
    assert (sorted(grid.shape), grid.labels) == ([5, 9], 4)


@pytest.mark.parametrize(
    "text",
    [
        "find x[1..3] in 0..10^6 require sum(x) >= 77 minimize x[1] * x[2] + x[3]",
        "find x[1..3] in 1..9 minimize (x[1] + x[2]) // (x[2] + x[3])",
        "find S subset 1..9 require sum(10^12 * x + x * x for x in S) >= 10^13 minimize |S|",
    ],
    ids=["wide domains", "a quotient of sums", "totals past 32 bits"],
)
def test_what_does_not_suit_has_no_network(text):
    assert build_network(plan_of(text)) is None
