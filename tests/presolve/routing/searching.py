"""Runs the routing specialist, or the exhaustive search, alone on a made-up problem."""

import warnings

from esol.kernel.strategies.exhaustive import Exhaustive
from esol.search.routing_members import members
from tests.kernel.workers import ENDLESS, plan_of, worker_for
from tests.presolve.routing.wordings import DATA, made_up

TURNS = 20


def plan_for(text, clients, trucks=3, seed=0):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # no wording uses all the data
        return plan_of(DATA + text, made_up(clients, trucks, seed))


def searched(plan, steps, seed=0):
    """The worker and the specialist, after one cooling."""
    worker = worker_for(plan, seed)
    (member,) = members(plan)
    strategy = member.build(worker)
    strategy.resume()
    for turn in range(TURNS):
        worker.progress = turn / TURNS
        strategy.run(ENDLESS, steps // TURNS)
    return worker, strategy


def optimum(plan):
    worker = worker_for(plan)
    Exhaustive(worker).run(ENDLESS, ENDLESS)
    assert worker.is_exhausted and not worker.state.best_penalty
    return worker.state.best_cost
