"""The tables that are read off a model ask neither more nor less than it does, however it is worded."""

import pytest

from esol.kernel.routing.routes import Routes
from tests.kernel.workers import assert_sound, plan_of
from tests.presolve.routing.searching import optimum, plan_for, searched
from tests.presolve.routing.wordings import DRIVEN, PARTIAL, ROUTES, SERVED, VISIT, WHOLE

# The most clients whose every solution can be visited in a moment.
FEW = {"left_out": 4, "at_least_once": 4, "truck_of_each_stop": 4, "depots": 7} | {
    name: 8 for name in WHOLE if "tour" in name or name.startswith(("pl", "pa"))
}
FEW |= {
    "giant_tour": 6,
    "places_from_first": 9,
    "circuit": 8,
    "circuit_timed": 8,
    "circuit_with_depots": 5,
    "circuit_with_windows": 5,
}


@pytest.mark.parametrize("name", WHOLE)
def test_the_engine_agrees_with_the_tables(name):
    plan = plan_for(WHOLE[name], 24, 5)
    worker, strategy = searched(plan, 600)
    assert plan.routing.is_cost_whole
    assert not strategy.is_judged and not worker.state.best_penalty
    assert not strategy.recreate.mispriced
    fresh = Routes(plan.routing.network)
    fresh.load(strategy.routes.lists())
    assert (fresh.cost, fresh.broken) == (strategy.routes.cost, 0)
    assert_sound(plan, worker)


@pytest.mark.parametrize("name", [name for name in WHOLE | PARTIAL if not name.startswith("timetable")])
def test_the_specialist_alone_finds_the_optimum(name):
    plan = plan_for((WHOLE | PARTIAL)[name], FEW.get(name, 6), seed=1)
    worker, _ = searched(plan, 6000)
    assert (worker.state.best_penalty, worker.state.best_cost) == (0, optimum(plan))


@pytest.mark.parametrize("name", ["timetable", "timetable_by_predecessor"])
def test_times_that_are_variables_give_the_optimum_of_a_recurrence(name):
    worker, _ = searched(plan_for(WHOLE[name], 6, seed=1), 6000)
    assert (worker.state.best_penalty, worker.state.best_cost) == (0, optimum(plan_for(WHOLE["windows"], 6, seed=1)))


@pytest.mark.parametrize("name", PARTIAL)
def test_what_the_tables_lack_is_still_honoured(name):
    plan = plan_for(PARTIAL[name], 20, 5)
    worker, strategy = searched(plan, 6000)
    assert strategy.is_judged and not worker.state.best_penalty
    assert_sound(plan, worker)


def test_a_solution_reads_back_as_its_routes():
    for name in ("domains", "giant_tour", "tour", "places", "orienteering"):
        plan = plan_for(WHOLE[name], 14, 4)
        worker, strategy = searched(plan, 200)
        read = Routes(plan.routing.network)
        read.load(plan.routing.encoding.read(worker.state.best_point()))
        assert (read.missing, read.cost) == (0, strategy.best.cost)


def test_a_knight_tours_the_board():
    text = """
        let Square = 1..144
        def leap(a, b) = abs((a - 1) % 12 - (b - 1) % 12) * abs((a - 1) // 12 - (b - 1) // 12) = 2
        find next[a in Square] in {b for b in Square where leap(a, b)}
        require circuit(next)
    """
    assert not searched(plan_of(text), 20_000)[0].state.best_penalty


@pytest.mark.parametrize(
    "text",
    [
        VISIT + "minimize sum(demand[a] * bulk[b] * distance[visit[a], visit[b]] for a, b in Client)",
        VISIT + "minimize sum(i * distance[visit[i - 1], visit[i]] for i in 2..clients)",
        VISIT + "minimize sum(distance[i, visit[i]] for i in Client)",
        ROUTES + f"require forall c in Client: count(c in R for R in Route) = 2\nminimize {DRIVEN}",
        SERVED + "minimize max(sum(demand[c] for c in R) for R in Route)",
    ],
    ids=["quadratic assignment", "weighted places", "assignment", "two visits each", "no legs"],
)
def test_other_problems_are_not_taken_for_routing(text):
    assert plan_for(text, 12).routing is None
