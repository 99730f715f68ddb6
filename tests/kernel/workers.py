"""Builds a worker and its strategies by hand, below the portfolio."""

from collections import Counter

import numpy as np

import esol
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.kernel.strategies.worker import Worker
from esol.presolve.pipeline import prepare
from esol.search.budget import Budget
from esol.search.points import first_point

ENDLESS = 2**60


def plan_of(text, data=None):
    return prepare(esol.loads(text, data)._ground)


def worker_for(plan, seed=0, point=None):
    """It stops at no solution, however good."""
    point = first_point(plan, None, seed) if point is None else point
    worker = Worker(Graph(plan.program), plan, point, seed, -ENDLESS, np.zeros(1, np.int64))
    worker.budget = Budget()
    return worker


def assert_sound(plan, worker):
    """The groups and permutations hold, and the kept figures are those worked out afresh."""
    state = worker.state
    for point, penalty, cost in [
        (state.point(), worker.engine.penalty, state.cost),
        (state.best_point(), state.best_penalty, state.best_cost),
    ]:
        fresh = Engine(Graph(plan.program), point)
        assert (fresh.penalty, fresh.values(np.array([plan.program.cost], np.int32))[0]) == (penalty, cost)
        terms, leaves = plan.program.terms, plan.program.leaves
        assert ((terms.low[:leaves] <= point) & (point <= terms.high[:leaves])).all()
        assert keeps_structure(plan, point)


def keeps_structure(plan, point):
    structure = plan.structure
    groups = np.split(point[structure.group_bits], structure.group_start[1:-1])
    taken = np.split(point[structure.permutation_members], structure.permutation_start[1:-1])
    slots = np.split(structure.slots, structure.slot_start[1:-1])
    return (
        np.isin(point[: plan.program.bits], (0, 1)).all()
        and all(bits.sum() == cardinality for bits, cardinality in zip(groups, structure.cardinality))
        and not any(Counter(values.tolist()) - Counter(there.tolist()) for values, there in zip(taken, slots))
    )
