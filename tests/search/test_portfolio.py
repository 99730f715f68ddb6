import numpy as np

from esol.kernel.engine.graph import Graph
from esol.search.member import Member
from esol.search.threads import ENDLESS, Job
from tests.kernel.workers import plan_of
from tests.search.test_run import PIGEONS, TOUR


def portfolios(text, count):
    plan = plan_of(text)
    job, graph = Job(plan, None, "auto", 0, plan.least_cost, ENDLESS), Graph(plan.program)
    return [job.portfolio(graph, np.zeros(1, np.int64), index) for index in range(count)]


def test_a_worker_goes_on_from_another_workers_solution():
    ahead, behind = portfolios(TOUR, 2)
    for _ in range(6):
        ahead.turn(ENDLESS)
    behind.learn(ahead.best)
    behind.turn(0)
    assert behind.worker.state.cost == ahead.best.cost


def test_effort_goes_to_what_comes_closest(monkeypatch):
    """Two annealings begin with equal shares, and one is always too hot to get anywhere."""
    settings = [{"hottest": 0.9, "coldest": 0.8}, {}]
    entries = [Member("annealing", "strategies.annealing.Annealing", each, 4) for each in settings]
    monkeypatch.setattr("esol.search.portfolio.portfolio_members", lambda *_: entries)
    (portfolio,) = portfolios(PIGEONS.format(30), 1)
    turns = []
    for _ in range(60):
        portfolio.turn(ENDLESS)
        turns.append(portfolio._current.entry)
    hot, cooling = map(turns.count, entries)
    assert cooling > 3 * hot > 0
