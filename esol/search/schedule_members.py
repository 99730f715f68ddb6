"""The members of a portfolio that specialise in schedules."""

import numpy as np

from esol.presolve.pipeline import Plan
from esol.presolve.scheduling.flow_shop import FlowShop
from esol.presolve.scheduling.schedule import Schedule
from esol.presolve.scheduling.shop import Shop
from esol.search.member import Member

_NARROWEST_TO_LEAD = 64  # values of a typical time; with fewer, as in a timetable, the general moves do as well
_MOST_CHOICES_TO_LEAD = 64  # for each task; with more, the schedule is a small part of the problem
_EQUAL_SHARE = 40  # about that of all the general members together


def members(plan: Plan) -> list[Member]:
    found = plan.scheduling
    if found is None:
        return []
    if isinstance(found, FlowShop):
        settings = {"shop": found, "removals": 4, "heat": 0.08}
        return [
            Member("auto", "scheduling.iterated_greedy.IteratedGreedy", settings, _EQUAL_SHARE, leads=found.is_whole)
        ]
    if isinstance(found, Schedule):
        return [_list_search(found, _EQUAL_SHARE, _is_mostly_a_schedule(found))]
    schedule, leads = found.schedule, _is_mostly_a_schedule(found.schedule)
    is_cost_timed = schedule.rest.terms.count[schedule.rest.cost] <= (len(schedule.tails[0]) > 0)
    if is_cost_timed and not len(schedule.rest.roots):
        return [_shop_search(found, _EQUAL_SHARE, leads)]
    # The tabu search is blind to the other roots and the rest of the cost, which may or may not matter.
    return [_list_search(schedule, 0.75 * _EQUAL_SHARE, leads), _shop_search(found, 0.25 * _EQUAL_SHARE, leads)]


def _is_mostly_a_schedule(schedule: Schedule) -> bool:
    terms, tasks = schedule.rest.terms, len(schedule.times)
    known = len(schedule.precedences.first) + len(schedule.disjunctions.first) + len(schedule.uses.task)
    is_wide = np.median(terms.high[schedule.times] - terms.low[schedule.times]) >= _NARROWEST_TO_LEAD
    return bool(is_wide) and schedule.unread <= known and len(schedule.choices) <= _MOST_CHOICES_TO_LEAD * tasks


def _shop_search(shop: Shop, share: float, leads: bool) -> Member:
    settings = {"shop": shop, "tenure": 5, "transfer_tenure": 15, "patience": 5000}
    return Member("auto", "scheduling.shop_search.ShopSearch", settings, share, follows=False, leads=leads)


def _list_search(schedule: Schedule, share: float, leads: bool) -> Member:
    justifies = len(schedule.tails[0]) > 0 and len(schedule.capacities) > 0
    settings = {
        "schedule": schedule,
        "length": 20 * len(schedule.times),
        "most": 24,
        "spacing": 1.0,
        "hottest": 0.3,
        "coldest": 0.05,
        "justifies": justifies,
    }
    return Member("auto", "scheduling.list_search.ListSearch", settings, share, leads=leads)
