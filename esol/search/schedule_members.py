"""The members of a portfolio that specialise in schedules."""

from typing import TYPE_CHECKING

import numpy as np

from esol.presolve.pipeline import Plan
from esol.presolve.scheduling.times import NARROWEST
from esol.search.member import Member

if TYPE_CHECKING:
    from esol.presolve.scheduling.schedule import Schedule

_MOST_CHOICES_TO_LEAD = 64  # for each task; with more, the schedule is a small part of the problem
_EQUAL_SHARE = 40  # about that of all the general members together
_GREEDY = {"removals": 3, "heat": 0.08}  # it falls through Ruiz and Stützle's 0.04; 2 to 4 removals did alike
# A tenure of 3 did worse on Taillard's job shops, and three times the patience did no better.
_TABU = {"tenure": 7, "transfer_tenure": 15, "patience": 5000}
# Twice the temperature did worse on projects and on single machines, and so did runs of a tenth the length.
_ANNEALING = {"hottest": 0.3, "coldest": 0.05, "most": 24, "spacing": 1.0}
_STEPS_FOR_A_TASK = 100  # in a run of annealing


def members(plan: Plan) -> list[Member]:
    found = plan.scheduling
    if found is None:
        return []
    from esol.presolve.scheduling.flow_shop import FlowShop  # only a schedule pays for loading these
    from esol.presolve.scheduling.shop import Shop

    if isinstance(found, FlowShop):
        settings = {"shop": found, **_GREEDY}
        return [
            Member("auto", "scheduling.iterated_greedy.IteratedGreedy", settings, _EQUAL_SHARE, leads=found.is_whole)
        ]
    if not isinstance(found, Shop):
        return [_list_search(found)]
    schedule, annealing = found.schedule, _list_search(found.schedule)
    tabu = Member(
        "auto", "scheduling.shop_search.ShopSearch", {"shop": found, **_TABU}, _EQUAL_SHARE, False, annealing.leads
    )
    is_cost_timed = schedule.rest.terms.count[schedule.rest.cost] <= (len(schedule.tails[0]) > 0)
    chosen = np.zeros(0, np.int64) if found.flexibility is None else found.flexibility.leaf
    read = schedule.rest.terms.child[schedule.rest.terms.coef != 0]
    if (
        is_cost_timed
        and not len(schedule.rest.roots)
        and not np.isin(np.setdiff1d(schedule.choices, chosen), read).any()
    ):
        return [tabu]
    # The tabu search is blind to the other roots, choices and costs, which may or may not matter.
    return [annealing, tabu._replace(share=_EQUAL_SHARE / 3)]


def _list_search(schedule: "Schedule") -> Member:
    terms, tasks = schedule.rest.terms, len(schedule.times)
    known = len(schedule.precedences.first) + len(schedule.disjunctions.first) + len(schedule.uses.task)
    is_wide = bool(np.median(terms.high[schedule.times] - terms.low[schedule.times]) >= NARROWEST)
    leads = is_wide and schedule.unread <= known and len(schedule.choices) <= _MOST_CHOICES_TO_LEAD * tasks
    justifies = len(schedule.tails[0]) > 0 and len(schedule.capacities) > 0
    settings = {"schedule": schedule, "length": _STEPS_FOR_A_TASK * tasks, "justifies": justifies, **_ANNEALING}
    return Member("auto", "scheduling.list_search.ListSearch", settings, _EQUAL_SHARE, leads=leads)
