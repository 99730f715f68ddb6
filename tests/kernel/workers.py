"""Builds a worker and its strategies by hand, below the portfolio."""

import numpy as np

import esol
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.kernel.strategies.worker import Worker
from esol.presolve.pipeline import prepare
from esol.search.points import first_point

ENDLESS = 2**60


def plan_of(text, data=None):
    return prepare(esol.loads(text, data)._ground)


def worker_for(plan, seed=0, point=None):
    """It stops at no solution, however good."""
    point = first_point(plan, None, seed) if point is None else point
    return Worker(Graph(plan.program), plan, point, seed, -ENDLESS, np.zeros(1, np.int64))


def assert_sound(plan, worker):
    """The groups and permutations hold, and the kept figures are those worked out afresh."""
    near, state = plan.structure, worker.state
    for point, penalty, cost in [
        (state.point(), worker.engine.penalty, state.cost),
        (state.best_point(), state.best_penalty, state.best_cost),
    ]:
        fresh = Engine(Graph(plan.program), point)
        assert (fresh.penalty, fresh.values(np.array([plan.program.cost], np.int32))[0]) == (penalty, cost)
        terms, leaves = plan.program.terms, plan.program.leaves
        assert ((terms.low[:leaves] <= point) & (point <= terms.high[:leaves])).all()
        for group, cardinality in enumerate(near.cardinality):
            assert point[near.group_bits[near.group_start[group] : near.group_start[group + 1]]].sum() == cardinality
        for permutation in range(len(near.permutation_start) - 1):
            slots = near.slots[near.slot_start[permutation] : near.slot_start[permutation + 1]].tolist()
            for value in point[
                near.permutation_members[near.permutation_start[permutation] : near.permutation_start[permutation + 1]]
            ]:
                assert value in slots
                slots.remove(value)
