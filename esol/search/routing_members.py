"""The portfolio's member for a plan that has routing in it."""

from esol.presolve.pipeline import Plan
from esol.search.member import Member

_FEWEST_STOPS_OF_A_TOUR = 12  # a kick needs room for four cuts among near nodes
_SHARE = 24  # as much as all the annealings, where routes are only a part of the problem


def members(plan: Plan) -> list[Member]:
    if (routing := plan.routing) is None:
        return []
    is_tour = routing.network.is_tour and routing.network.stops >= _FEWEST_STOPS_OF_A_TOUR
    strategy = "routing.tour_search.TourSearch" if is_tour else "routing.annealing.RuinAndRecreate"
    # The engine cannot price single insertions into joined routes, so there the tables must have the whole cost.
    leads = routing.is_cost_whole or (routing.is_alone and not routing.encoding.is_joined)
    return [Member("auto", strategy, {"routing": routing}, _SHARE, leads=leads)]
