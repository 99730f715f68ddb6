"""Tells the user what was recognised as routing, or how to word a tour that was not."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, row_sums
from esol.dag.terms import Terms
from esol.grounding.model import GroundModel
from esol.presolve.pipeline import Plan
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.routing import Routing

_FEWEST_LEGS = 10  # a shorter tour is solved however it is worded
_ADVICE = (
    "this looks like a tour or routes, in a wording that the routing search cannot read: declare"
    " `find Route[Truck] sequence of Stop`, and add up the distances of `legs(Route[t], depot, depot)`"
)
_ADVICE_ON_ITEMS = (
    "the routing search cannot read a cost of `R[i]` and `R[i + 1]` over several sequences: add it up over"
    " `(a, b) in legs(R)`"
)


def routing_notes(ground: GroundModel, plan: Plan) -> list[str]:
    if plan.routing is not None:
        return [_account(plan.routing)]
    if ground.cost is None or (len(plan.sequences) and (plan.sequences.item < 0).all()):
        return []
    terms, priced, program = ground.terms, ground.terms.under(ground.cost.term), plan.program
    if len(plan.sequences):
        return [_ADVICE_ON_ITEMS] if _by_places(terms, priced) else []
    is_tour = _by_places(terms, priced) or _by_successors(terms, priced)
    is_tour = is_tour or _by_arcs(program.terms, program.terms.under(np.array([program.cost])))
    return [_ADVICE] if is_tour else []


def _account(routing: Routing) -> str:
    network = routing.network
    counts = {
        "capacities": network.capacity.shape[1],
        "running totals, such as a time": network.departure.shape[1],
        "optional stops": (network.prize != NEVER).sum(),
        "stops that some vehicles may not call at": (network.stop_cost == NEVER).any(axis=0).sum(),
        "groups of stops that ride together": (np.bincount(network.bundle) > 1).sum(),
        "rules on pairs of stops": len(network.relations) // 2,
    }
    found = "".join(f"; {what} ({count:,})" for what, count in counts.items() if count)
    fleet = "one route" if len(network.kind) == 1 else f"up to {len(network.kind):,} routes"
    return f"the routing search puts {network.stops:,} stops in {fleet}{found}"


def _by_places(terms: Terms, priced: Array) -> bool:
    """The cost looks up pairs of terms, and the pairs form chains: `distance[visit[t, i], visit[t, i + 1]]`."""
    indices = terms.child[terms.first[priced[terms.op[priced] == Op.LOOKUP]]]
    inputs = terms.inputs_of(indices[(terms.op[indices] == Op.SUM) & (terms.count[indices] == 2)])
    rows, columns = inputs.child[inputs.coef > 2], inputs.child[inputs.coef == 1]
    is_chain = len(np.unique(rows)) == len(rows) == len(np.unique(columns))
    return is_chain and len(np.intersect1d(rows, columns)) >= _FEWEST_LEGS


def _by_successors(terms: Terms, priced: Array) -> bool:
    """Scalars look up a cost, and also pick among as many scalars: `rank[next[s]] = rank[s] + 1`."""
    indices = terms.child[terms.first[priced[terms.op[priced] == Op.LOOKUP]]]
    indices = np.unique(indices[terms.op[indices] == Op.SCALAR])
    size = terms.size
    picks = np.flatnonzero((terms.op[:size] == Op.ELEMENT) & (np.abs(terms.count[:size] - 1 - len(indices)) <= 1))
    picks = picks[terms.op[terms.child[terms.first[picks] + terms.count[picks] - 1]] == Op.SCALAR]
    return len(np.intersect1d(indices, terms.child[terms.first[picks]])) >= _FEWEST_LEGS


def _by_arcs(terms: Terms, priced: Array) -> bool:
    """A priced bit for each pair of stops, and a rank for each stop that is compared with every other's."""
    arcs = int((terms.op[priced] == Op.BIT).sum())
    if arcs < _FEWEST_LEGS * (_FEWEST_LEGS - 1):
        return False
    inputs = terms.inputs_of(np.flatnonzero(np.isin(terms.op[: terms.size], (Op.HINGE, Op.ABS))))
    is_scalar = terms.op[inputs.child] == Op.SCALAR
    compares = (row_sums(is_scalar, inputs.counts) == 2) & (row_sums(inputs.coef * is_scalar, inputs.counts) == 0)
    ranks = len(np.unique(inputs.child[is_scalar & compares.repeat(inputs.counts)]))
    return ranks >= _FEWEST_LEGS and min(arcs, int(compares.sum())) >= (ranks - 1) * (ranks - 2)
