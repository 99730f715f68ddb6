"""Builds a plan's specialist by hand, and judges what it predicts."""

import numpy as np

from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.search.schedule_members import members
from tests.kernel.workers import worker_for


def specialist_for(plan, seed=0, point=None):
    worker = worker_for(plan, seed, point)
    search = members(plan)[0].build(worker)
    search.resume()
    return worker, search


def judge_of(plan):
    """Gives a point's penalty and cost in the whole program."""
    engine, cost = Engine(Graph(plan.program)), np.array([plan.program.cost], np.int32)

    def judge(point):
        engine.load(point)
        return engine.penalty, engine.values(cost)[0]

    return judge
