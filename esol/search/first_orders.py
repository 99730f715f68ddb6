"""The orders that sequences begin in."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, owners, spread, tally, zeros
from esol.dag.recurrences import dependency_order
from esol.kernel.engine.random_generator import RandomGenerator
from esol.presolve.pipeline import Plan
from esol.presolve.routing import role
from esol.presolve.routing.leaf_roles import sequence_supports
from esol.presolve.routing.sharing import ONCE


def write_first_orders(plan: Plan, point: Array, known: Array, random: RandomGenerator) -> None:
    """Keep the orders that are known, and deal out among the other sequences each member that must be held."""
    sequences, sharing = plan.sequences, plan.sharing
    is_known = known[sequences.next]
    held = np.zeros((len(sequences), sharing.member.shape[1]), bool)
    orders = [order if kept else [] for order, kept in zip(sequences.read(point), is_known)]
    for sequence, order in enumerate(orders):
        held[sequence, order] = True
    is_out = tally(sharing.member[sharing.domain][held], len(sharing.rule)) == 0

    _, holder, member = sharing.bits()
    offers = np.flatnonzero((sharing.rule[member] == ONCE) & is_out[member] & ~is_known[holder])
    offers = offers[np.argsort(random.fractions(len(offers)))]
    offers = offers[np.unique(member[offers], return_index=True)[1]]
    added = sequences.is_permutation[:, None] & (sharing.member[sharing.domain] >= 0) & ~held
    added[holder[offers], sharing.slot[sharing.domain[holder[offers]], member[offers]]] = True
    is_out[member[offers]] = False

    keys = _stages(plan) + random.fractions(len(sharing.rule) + 1)[sharing.member[sharing.domain]]
    for sequence, order in enumerate(orders):
        slots = np.flatnonzero(added[sequence])
        order += slots[np.argsort(keys[sequence, slots])].tolist()
    sequences.write(point, orders)
    spared = np.flatnonzero((sharing.spare_bit >= 0) & ~known[sharing.spare_bit])
    point[sharing.spare_bit[spared]] = is_out[spared] == sharing.spare_if_absent[spared]


def _stages(plan: Plan) -> Array:
    """For each sequence and slot, how long a chain of cells the slot's own cell reads, whatever the orders are.

    If every sequence is in the order of these, with ties broken alike in all, no cell comes to depend on itself.
    """
    terms, sharing = plan.program.terms, plan.sharing
    stages = np.zeros((len(plan.sequences), sharing.member.shape[1]))
    recurrences = np.flatnonzero(terms.op == Op.RECURRENCE)
    supports: Array = sequence_supports(plan.program, sharing) if len(recurrences) else zeros(0)
    for recurrence in recurrences:
        cells = terms.inputs_of(np.array([recurrence])).child
        counts = terms.count[cells] - 1
        reads = terms.child[spread(terms.first[cells] + 1, counts)]
        targets, found = terms.inputs_of(reads), supports[reads]
        ends = [bound[targets.child] * targets.coef + targets.offset for bound in (terms.low, terms.high)]
        by_order = found["roles"] & (role.PREVIOUS | role.NEXT) > 0
        level = dependency_order(counts, np.where(by_order, -1, np.maximum(*ends)))[0]
        stage = level[owners(counts)] * np.where(found["roles"] & role.PREVIOUS, 1, -1)
        for at in np.flatnonzero(by_order & (found["stops"] == 1)).tolist():
            holders = np.arange(len(stages)) if found["vehicle"][at] < 0 else found["vehicle"][at]
            stages[holders, sharing.slot[sharing.domain[holders], found["low"][at]]] = stage[at]
    return stages
