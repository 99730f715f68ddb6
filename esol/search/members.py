"""Which strategies, with which settings, take part in a search, and the share of effort that each begins with."""

from math import lgamma, log

import numpy as np

from esol.dag.operators import Op
from esol.presolve.pipeline import Plan
from esol.presolve.routing.choices import log_fillings
from esol.search import propagation_members, routing_members, schedule_members
from esol.search.member import Member

_MOST_POINTS_TO_VISIT = 20_000_000
_LARGEST_NETWORK = 8_000_000  # terms and inputs; a larger program would take over ten seconds to restate
_LEAST_WAIT, _WAIT_FOR_AN_INPUT = 6_000_000, 10  # in work: an easy model is solved before its network is built
_GENTLE = {"period": 25, "rise": 0.25, "tenure": 1, "spread": 2}  # for designs, whose roots are all alike
_STEADY = {"hottest": 0.04, "coldest": 0.008, "bold": True}
_COLD = {"hottest": 0.005, "coldest": 0.0001}


def portfolio_members(plan: Plan, search: str) -> list[Member]:
    """The likeliest first."""
    program, structure = plan.program, plan.structure
    optimises = plan.least_cost < program.terms.high[program.cost]
    # Tabu search looks at many moves for each that it makes, so it does best where they are cheap to price.
    sweeps = structure.additive and len(structure.cardinality) > 0 and not optimises
    tabu_share = 24 if sweeps or (structure.cacheable and not len(program.roots)) else 2
    entries = [
        Member("weighting", "strategies.weighting.Weighting", {}, 4 if optimises else 6),
        Member("weighting", "strategies.weighting.Weighting", _GENTLE, 4 if optimises else 6),
        Member("weighting", "strategies.weighting.Weighting", {"period": 30, "tenure": 5, "spread": 20}, 2),
        Member("weighting", "strategies.weighting.Weighting", {"period": 2000, "rise": 0.5}, 1),
        Member("tabu", "strategies.tabu.Tabu", {"patience": 200_000 if sweeps else 2000}, tabu_share),
        Member("tabu", "strategies.tabu.Tabu", {"focus": 2, "patience": 100, "tenure": 4}, 0.5),
        Member("annealing", "strategies.annealing.Annealing", {}, 12 if optimises else 0.5, follows=False),
        Member("annealing", "strategies.annealing.Annealing", _STEADY, 12 if optimises else 0.5, follows=False),
        Member("annealing", "strategies.annealing.Annealing", _COLD, 6 if optimises else 0.5),
        Member("feasibility-jump", "strategies.feasibility_jump.FeasibilityJump", {}, 0.5),
        Member("novelty-jump", "strategies.novelty_jump.NoveltyJump", {}, 0.5),
    ]
    is_like_covering = False
    if optimises and len(program.roots) and _cost_is_of_free_bits(plan):
        # A few long rows, as in a knapsack, leave its weights little to learn.
        is_like_covering = len(program.roots) > 20 and not (
            len(program.roots) < program.leaves // 2 and _has_heavy_rows(plan)
        )
        entries.append(Member("weighting", "strategies.row_weighting.RowWeighting", {}, 96 if is_like_covering else 4))
    entries += routing_members.members(plan) + schedule_members.members(plan)
    if optimises and not (is_like_covering or any(entry.leads for entry in entries)):
        entries += _cooling(plan)
    entries += propagation_members.members(plan)
    entries = sorted((entry for entry in entries if search in ("auto", entry.search)), key=_precedence)
    if search == "auto" and _log_points(plan) <= log(_MOST_POINTS_TO_VISIT):
        entries.insert(1, Member("auto", "strategies.exhaustive.Exhaustive", {}, 0, follows=False))
    return entries


def _cooling(plan: Plan) -> list[Member]:
    size = plan.program.terms.size + plan.program.terms.inputs
    if len(plan.sequences) or size > _LARGEST_NETWORK:
        return []
    wait = _LEAST_WAIT + _WAIT_FOR_AN_INPUT * size
    return [Member("annealing", "network.cooling.Cooling", {}, 1, bids=True, wait=wait)]


def _has_heavy_rows(plan: Plan) -> bool:
    return bool((np.abs(plan.program.terms.inputs_of(plan.program.roots).coef) > 1).any())


def _precedence(entry: Member) -> tuple[bool, float]:
    return not entry.leads, -entry.share


def _cost_is_of_free_bits(plan: Plan) -> bool:
    parts = plan.program.terms.inputs_of(np.array([plan.program.cost])).child
    is_sum = plan.program.terms.op[plan.program.cost] == Op.SUM
    return bool(is_sum and (parts < plan.program.bits).all() and (plan.structure.group_of[parts] < 0).all())


def _log_points(plan: Plan) -> float:
    """The logarithm of the number of points, or of something larger."""
    terms, structure, leaves = plan.program.terms, plan.structure, plan.program.leaves
    if leaves > 2000:
        return float("inf")
    free = np.flatnonzero((structure.group_of < 0) & (structure.permutation_of < 0))
    free, total = np.setdiff1d(free, plan.sequences.leaves(), assume_unique=True), log_fillings(plan.sharing)
    for leaf in free.tolist():
        table = terms.param[leaf] if leaf >= plan.program.bits else 0
        total += log(len(terms.table(table)) if table else int(terms.high[leaf]) - int(terms.low[leaf]) + 1)
    for size, cardinality in zip(np.diff(structure.group_start).tolist(), structure.cardinality.tolist()):
        total += lgamma(size + 1) - lgamma(cardinality + 1) - lgamma(size - cardinality + 1)
    for permutation, members in enumerate(np.diff(structure.permutation_start).tolist()):
        slots = structure.slots[structure.slot_start[permutation] : structure.slot_start[permutation + 1]]
        repeats = np.diff(np.flatnonzero(np.diff(slots, prepend=slots[0] - 1, append=slots[-1] + 1))).tolist()
        orders = lgamma(len(slots) + 1) - sum(lgamma(count + 1) for count in repeats)
        total += min(orders, members * log(len(repeats)))
    return total
