"""Builds a walker and its strategies by hand, below the portfolio."""

import numpy as np

import esol
from esol.compiler.pipeline import prepare
from esol.kernel.engine import Engine
from esol.kernel.graph import Graph
from esol.kernel.walker import Walker
from esol.search.points import first_point

ENDLESS = 2**60


def plan_of(text, data=None):
    return prepare(esol.loads(text, data)._ground)


def walker_for(plan, seed=0, point=None):
    """It stops at no solution, however good."""
    point = first_point(plan, None, seed) if point is None else point
    return Walker(Graph(plan.program), plan.neighbours, point, seed, -ENDLESS, np.zeros(1, np.int64))


def assert_sound(plan, walker):
    """The groups and pools hold, and the kept figures are those worked out afresh."""
    near, position = plan.neighbours, walker.position
    for point, penalty, cost in [
        (position.point(), walker.engine.penalty, position.cost),
        (position.best_point(), position.best_penalty, position.best_cost),
    ]:
        fresh = Engine(Graph(plan.program), point)
        assert (fresh.penalty, fresh.values(np.array([plan.program.cost], np.int32))[0]) == (penalty, cost)
        terms, leaves = plan.program.terms, plan.program.leaves
        assert ((terms.low[:leaves] <= point) & (point <= terms.high[:leaves])).all()
        for group, quota in enumerate(near.quota):
            assert point[near.group_bits[near.group_start[group] : near.group_start[group + 1]]].sum() == quota
        for pool in range(len(near.pool_start) - 1):
            seats = near.seats[near.seat_start[pool] : near.seat_start[pool + 1]].tolist()
            for value in point[near.pool_members[near.pool_start[pool] : near.pool_start[pool + 1]]]:
                assert value in seats
                seats.remove(value)
