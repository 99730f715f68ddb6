"""The annealing on the network, alone and as a member of the portfolio."""

import numpy as np
import pytest

import esol
from esol.kernel.network.cooling import Cooling
from esol.kernel.network.temperatures import Temperatures
from esol.search.budget import Budget
from tests.kernel.network.examples import EXAMPLES
from tests.kernel.workers import ENDLESS, assert_sound, plan_of, worker_for

# The best that long runs with `--exact` have found.
BEST = {"roster of sets": 109, "roster of scalars": 109, "lectures": 10, "exams": 175, "sites": 495, "agents": 413}


@pytest.mark.parametrize("name", BEST)
def test_alone_it_reaches_the_best_known_cost(name):
    plan, costs = plan_of(EXAMPLES[name]), []
    for seed in range(3):
        worker = worker_for(plan, seed)
        worker.budget, worker.goal = Budget(steps=200_000), BEST[name]
        cooling = Cooling(worker)
        cooling.resume()
        cooling.run(ENDLESS, 200_000)
        assert_sound(plan, worker)
        costs.append((worker.state.best_penalty, worker.state.best_cost))
        if min(costs) <= (0, BEST[name]):
            break
    assert min(costs) <= (0, BEST[name])


def test_a_seed_and_steps_repeat_a_run_in_which_it_takes_part(monkeypatch):
    monkeypatch.setattr("esol.search.members._LEAST_WAIT", 0)
    ticks, tick = [], Cooling._tick
    monkeypatch.setattr(Cooling, "_tick", lambda self, steps: ticks.append(tick(self, steps)))
    model = esol.loads(EXAMPLES["roster of sets"])
    first, second = (model.solve(steps=30_000, threads=1, seed=4) for _ in range(2))
    assert (first.solution, first.stats["probes"]) == (second.solution, second.stats["probes"])
    assert len(ticks) > 20


def test_temperatures_follow_the_units_and_skip_the_gap_between_priorities():
    rises = np.tile([1.0, 2, 3, 1e9, 2e9, 3e9], 100)
    plain, scaled = Temperatures(rises, rises, 500), Temperatures(100 * rises, 100 * rises, 500)
    assert (scaled.hot, scaled.cold) == pytest.approx((100 * plain.hot, 100 * plain.cold), rel=0.01)
    schedule = np.array([plain.at(progress) for progress in np.linspace(0, 1, 200)])
    assert ((schedule > 10) & (schedule < 1e7)).mean() < 0.2 < (schedule < 3).mean()
