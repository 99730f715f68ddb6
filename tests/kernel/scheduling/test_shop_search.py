import numpy as np
from hypothesis import HealthCheck, assume, given, settings

from esol.presolve.scheduling.paths import longest_paths
from esol.presolve.scheduling.shop import Shop
from esol.search.schedule_members import members
from tests.kernel.scheduling.specialists import judge_of, specialist_for
from tests.kernel.workers import ENDLESS, plan_of
from tests.presolve.scheduling.random_schedules import shops
from tests.presolve.scheduling.wordings import WORDINGS


def arcs_of(shop, paths):
    """Every precedence, and every pair on a machine in the order of their heads."""
    head, chosen = np.asarray(paths.head), np.asarray(paths.chosen)[: len(shop.release)]
    extra = np.zeros_like(chosen) if shop.flexibility is None else shop.flexibility.extra[chosen]
    arcs, first = [(shop.before, shop.after, shop.lag + extra[shop.before])], 0
    for tasks, gaps in shop.machines:
        is_made = (chosen[tasks] == first + np.arange(len(tasks))) | (shop.flexibility is None)
        one, other = np.nonzero((head[tasks, None] < head[tasks]) & is_made & is_made[:, None])
        arcs.append((tasks[one], tasks[other], gaps[one, other]))
        first += len(tasks)
    return list(map(np.concatenate, zip(*arcs)))


def check_each_move(plan, steps):
    shop, judge = plan.scheduling, judge_of(plan)
    worker, search = specialist_for(plan)
    for _ in range(steps):
        search.run(ENDLESS, 1)
        paths, point = search.paths, worker.state.point()
        head, tail = np.asarray(paths.head)[:-1], np.asarray(paths.tail)[:-1]
        before, after, lag = arcs_of(shop, paths)
        assert (head == longest_paths(shop.release, before, after, lag)).all()
        assert (tail == longest_paths(np.asarray(paths.delivery), after, before, lag)).all()
        visits = np.asarray(paths.chosen)[: len(head)]
        extra = 0 if shop.flexibility is None else shop.flexibility.extra[visits]
        shop.write(point, head, visits)
        penalty, cost = judge(point)
        assert (penalty == 0) == ((head <= shop.deadline) & (head + extra <= shop.due)).all()
        assert cost == (head + shop.tail + extra).max()


@settings(max_examples=20, deadline=None, suppress_health_check=list(HealthCheck))
@given(shops())
def test_every_move_leaves_the_longest_paths_and_a_schedule_that_the_model_accepts(text):
    plan = plan_of(text)
    assume(isinstance(plan.scheduling, Shop) and len(members(plan)) == 1)
    check_each_move(plan, 60)


def test_tasks_that_need_two_machines_never_deadlock():
    check_each_move(plan_of(WORDINGS["open shop"].text), 300)
