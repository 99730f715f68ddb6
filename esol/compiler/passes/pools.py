"""Finds scalars whose values are limited by counts, such as permutations, which swaps can keep satisfied."""

from collections.abc import Iterator

import numpy as np

from esol.compiler.draft import Draft, Pool
from esol.compiler.operators import Op
from esol.compiler.ragged import Array, filled, tally

_MOST_SPARE_SEATS = 4096  # beyond four for each member


def _candidates(draft: Draft) -> Iterator[tuple[Pool, Array]]:
    """Each family that could be a pool, in order of declaration, with the roots that it would satisfy."""
    terms = draft.terms
    if not (terms.op == Op.FAMILY).any():
        return
    roots = draft.roots(Op.HINGE, Op.ABS)
    roots = roots[terms.count[roots] == 1]
    first = terms.first[roots]
    roots = roots[(terms.op[terms.child[first]] == Op.BUCKET) & (terms.coef[first] == 1)]
    buckets = terms.child[terms.first[roots]]
    family = terms.child[terms.first[buckets]]
    order = np.argsort(family, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(family[order])) + 1) if len(order) else ():
        if (found := _pool(draft, family[rows[:1]], roots[rows], terms.param[buckets[rows]])) is not None:
            yield found


def _pool(draft: Draft, family: Array, roots: Array, counted: Array) -> tuple[Pool, Array] | None:
    terms = draft.terms
    inputs = terms.inputs_of(family)
    low, high = draft.bounds(draft.views(inputs))
    moving = low < high
    members, shift = inputs.child[moving], inputs.offset[moving]
    if len(members) < 2 or (terms.op[members] != Op.SCALAR).any() or (inputs.coef[moving] != 1).any():
        return None
    if any(np.ptp(alike) for alike in (shift, terms.low[members], terms.high[members], terms.param[members])):
        return None
    one = members[0]
    if len(np.unique(members)) < len(members) or (
        not terms.param[one] and terms.high[one] - terms.low[one] >= len(roots)
    ):
        return None
    values = terms.table(terms.param[one]) if terms.param[one] else np.arange(terms.low[one], terms.high[one] + 1)

    def ranks(wanted: Array) -> tuple[Array, Array]:
        rank = np.minimum(np.searchsorted(values, wanted - shift[0]), len(values) - 1)
        known = values[rank] == wanted - shift[0]
        return rank[known], known

    rank, known = ranks(counted)
    roots, room = roots[known], filled(len(values), len(low))
    np.minimum.at(room, rank, -terms.param[roots])
    room -= tally(ranks(low[~moving])[0], len(values))
    if room.min() < 0 or not len(members) <= room.sum() <= 4 * len(members) + _MOST_SPARE_SEATS:
        return None
    # An exact count follows only when no seat is spare, and then only if it is the count that set the room.
    implied = terms.op[roots] == Op.HINGE
    if room.sum() == len(members):
        implied |= -terms.param[roots] == (room + tally(ranks(low[~moving])[0], len(values)))[rank]
    return Pool(members, values.repeat(room)), roots[implied]


def permutations(draft: Draft) -> list[Array]:
    return [pool.members for pool, _ in _candidates(draft) if len(pool.seats) == len(pool.members)]


def keep_pools(draft: Draft, may_have_spares: Array | None) -> None:
    """Keep disjoint pools: those with no spare seat, and others if a mask of the terms allows all their members."""
    taken = np.zeros(draft.terms.size, bool)
    for pool in draft.findings.pools:
        taken[pool.members] = True
    for pool, roots in _candidates(draft):
        tight = len(pool.seats) == len(pool.members)
        if not taken[pool.members].any() and (
            tight or (may_have_spares is not None and may_have_spares[pool.members].all())
        ):
            taken[pool.members] = True
            draft.findings.pools.append(pool)
            draft.weight[roots] = 0
