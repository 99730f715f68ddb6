import numpy as np
from hypothesis import HealthCheck, assume, given, settings

import esol
from esol.kernel.scheduling.builder import Builder
from esol.presolve.scheduling.shop import Shop
from tests.kernel.scheduling.specialists import judge_of, specialist_for
from tests.kernel.workers import ENDLESS, plan_of
from tests.presolve.scheduling.random_schedules import schedules

EXAMPLES = settings(max_examples=25, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


def planned(text):
    plan = plan_of(text)
    assume(plan.scheduling is not None and not plan.infeasible)
    if isinstance(plan.scheduling, Shop):
        plan.scheduling = plan.scheduling.schedule
    return plan


@EXAMPLES
@given(schedules())
def test_every_schedule_is_priced_as_the_model_prices_it_and_built_as_if_afresh(text):
    plan = planned(text)
    search, judge, schedule = specialist_for(plan)[1], judge_of(plan), plan.scheduling
    for step in range(150):
        search.run(ENDLESS, 1)
        point = search.pricing.engine.values(np.arange(plan.program.leaves, dtype=np.int32))
        starts = np.asarray(search.moves.start)[:-1]
        schedule.write(point, starts)
        penalty, cost = judge(point)
        if not search.penalty + search.overrun:
            assert (penalty, cost) == (0, search.cost)
        elif (point[schedule.times] == starts).all():
            assert penalty
        if step % 5 == 0:
            kept, fresh = search.pricing.forward, Builder(schedule, np.array(search.pricing.values), False)
            priorities = np.array(kept.listed)[:-1]
            np.asarray(fresh.floor)[:] = kept.floor
            fresh.groups_cycles = kept.groups_cycles
            kept.build(priorities)
            fresh.build(priorities)
            assert (list(kept.start), kept.overrun) == (list(fresh.start), fresh.overrun)


@EXAMPLES
@given(schedules())
def test_the_search_can_reach_the_optimum(text):
    plan = planned(text)
    proved = esol.loads(text).solve(threads=1, time_limit=600)
    assume(proved.status == "optimal")
    worker, search = specialist_for(plan)
    worker.goal = proved.objective
    for _ in range(200):
        search.run(ENDLESS, 1000)
    assert (worker.state.best_penalty, worker.state.best_cost) == (0, proved.objective)
