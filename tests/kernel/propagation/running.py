"""Runs the search by propagation alone."""

from esol.kernel.propagation.strategy import Propagation
from tests.kernel.workers import ENDLESS, worker_for


def propagated(plan, seed=0, steps=200_000):
    """The worker and the strategy, once that has come to a proof or run out of steps."""
    worker = worker_for(plan, seed)
    strategy = Propagation(worker)
    while worker.steps < steps and not worker.is_exhausted and not strategy.is_retired:
        strategy.run(ENDLESS, 200)
    return worker, strategy


def proved_cost(plan, seed=0):
    """The least cost, or None if there is no solution."""
    worker, strategy = propagated(plan, seed)
    if strategy.is_infeasible:
        return None
    assert not strategy.is_retired, "the engine has refused a point"
    assert worker.is_exhausted, "there is no proof"
    return None if worker.state.best_penalty else worker.state.best_cost
