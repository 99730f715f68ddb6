import pickle

import pytest

import esol
from esol.presolve.scheduling.flow_shop import FlowShop
from esol.presolve.scheduling.shop import Shop
from tests.kernel.scheduling.specialists import specialist_for
from tests.kernel.workers import ENDLESS, assert_sound, plan_of
from tests.presolve.scheduling.wordings import APART, FLOW, IN_ORDER, MAKESPAN, PLANNED, PROJECT, SHOP, WORDINGS


@pytest.mark.parametrize("name", WORDINGS)
def test_each_wording_is_read_whole_and_its_specialist_alone_finds_the_optimum(name):
    kind, least_cost, text = WORDINGS[name]
    plan = plan_of(text)
    assert type(plan.scheduling) is kind
    assert (
        plan.scheduling.is_whole
        if kind is FlowShop
        else not getattr(plan.scheduling, "schedule", plan.scheduling).unread
    )
    plan.scheduling = pickle.loads(pickle.dumps(plan.scheduling))  # as a cluster's worker gets it
    worker, search = specialist_for(plan)
    worker.goal = least_cost
    for _ in range(100):
        search.run(ENDLESS, 1000)
    assert (worker.state.best_penalty, worker.state.best_cost) == (0, least_cost)
    assert_sound(plan, worker)


@pytest.mark.parametrize("name", ["job shop", "project", "project, with modes"])
@pytest.mark.parametrize("unit", [1, 3600, 10**9])
def test_the_unit_of_time_does_not_matter(name, unit):
    _, least_cost, text = WORDINGS[name]
    optimum = least_cost // 60 * unit
    assert esol.loads(text, {"unit": unit}).solve(steps=200_000, threads=1, target=optimum).objective == optimum


def test_a_side_constraint_is_left_to_the_engine_and_holds():
    text = SHOP + IN_ORDER + APART + MAKESPAN + "require start[1, 1] + start[2, 1] >= start[3, 2] + 200"
    assert plan_of(text).scheduling.schedule.unread == 1
    assert esol.loads(text).solve(steps=500_000, threads=1, target=1320).objective == 1320


def test_set_up_times_with_a_shortcut_are_not_left_to_neighbours_alone():
    text = WORDINGS["set-up times"].text.replace("5 * abs(a - b)", "900 * (abs(a - b) = 2)")
    assert not isinstance(plan_of(text).scheduling, Shop)


def test_a_check_at_one_start_is_not_taken_for_a_capacity():
    text = PROJECT + PLANNED + "require cumulative(start, takes, needs, 6)\n"
    schedule = plan_of(text + "require demand_at(start[5], start, takes, [1, 1, 1, 1, 1, 1, 1]) <= 2").scheduling
    assert (len(schedule.capacities), schedule.unread) == (1, 1)


@pytest.mark.parametrize(
    "text",
    [
        "find x[1..9] in 0..99\nrequire forall i in 2..9: x[i] + x[i - 1] >= 7\nminimize sum(x)",
        "find x[1..5], y[1..5] in 0..99\nrequire no_overlap_2d(x, y, [9, 8, 7, 6, 5], [5, 6, 7, 8, 9])",
        WORDINGS["flow shop, by sequence"].text.replace("done[5, 3]", "sum(done[i, 3] for i in 1..5)"),
        FLOW + "find job[1..5] in 1..5\nrequire all_different(job)\nminimize sum(i * work[job[i], 1] for i in 1..5)",
    ],
)
def test_other_models_are_left_alone(text):
    assert plan_of(text).scheduling is None


@pytest.mark.parametrize("name", ["job shop", "project", "flexible, by where", "earliness", "flow shop, by sequence"])
def test_a_specialist_goes_on_from_a_given_solution(name):
    _, least_cost, text = WORDINGS[name]
    plan = plan_of(text)
    worker, search = specialist_for(plan)
    for _ in range(20):
        search.run(ENDLESS, 1000)
    _, search = specialist_for(plan, point=worker.state.best_point())
    if name.startswith("flow"):
        assert search.best_makespan == least_cost
    elif isinstance(plan.scheduling, Shop):
        assert search.paths.makespan == least_cost
    else:
        assert search.cost == least_cost
