"""Finds scalars whose values are limited by counts, such as permutations, which swaps can keep satisfied."""

from collections.abc import Iterator

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, tally
from esol.presolve.draft import Draft, Permutation

_MOST_SPARE_SLOTS = 4096  # beyond four for each member


def _candidates(draft: Draft) -> Iterator[tuple[Permutation, Array]]:
    """Each histogram that could be a permutation, in order of declaration, with the roots that it would satisfy."""
    terms = draft.terms
    if not (terms.op == Op.HISTOGRAM).any():
        return
    roots = draft.roots(Op.HINGE, Op.ABS)
    roots = roots[terms.count[roots] == 1]
    first = terms.first[roots]
    roots = roots[(terms.op[terms.child[first]] == Op.COUNT_EQ) & (terms.coef[first] == 1)]
    counters = terms.child[terms.first[roots]]
    histogram_term = terms.child[terms.first[counters]]
    order = np.argsort(histogram_term, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(histogram_term[order])) + 1) if len(order) else ():
        if (
            found := _permutation(draft, histogram_term[rows[:1]], roots[rows], terms.param[counters[rows]])
        ) is not None:
            yield found


def _permutation(draft: Draft, histogram_term: Array, roots: Array, counted: Array) -> tuple[Permutation, Array] | None:
    terms = draft.terms
    inputs = terms.inputs_of(histogram_term)
    low, high = draft.bounds(draft.views(inputs))
    moving = low < high
    members, shift = inputs.child[moving], inputs.offset[moving]
    if len(members) < 2 or (terms.op[members] != Op.SCALAR).any() or (inputs.coef[moving] != 1).any():
        return None
    if any(np.ptp(alike) for alike in (shift, terms.low[members], terms.high[members], terms.param[members])):
        return None
    one = members[0]
    if not np.diff(np.sort(members)).all() or (not terms.param[one] and terms.high[one] - terms.low[one] >= len(roots)):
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
    if room.min() < 0 or not len(members) <= room.sum() <= 4 * len(members) + _MOST_SPARE_SLOTS:
        return None
    # An exact count follows only when no slot is spare, and then only if it is the count that set the room.
    implied = terms.op[roots] == Op.HINGE
    if room.sum() == len(members):
        implied |= -terms.param[roots] == (room + tally(ranks(low[~moving])[0], len(values)))[rank]
    return Permutation(members, values.repeat(room)), roots[implied]


def full_permutations(draft: Draft) -> list[Array]:
    return [
        permutation.members
        for permutation, _ in _candidates(draft)
        if len(permutation.slots) == len(permutation.members)
    ]


def keep_permutations(draft: Draft, may_have_spares: Array | None) -> None:
    """Keep disjoint permutations: those with no spare slot, and others if a mask allows all their members."""
    taken = np.zeros(draft.terms.size, bool)
    taken[draft.findings.sequences.leaves()] = True
    for permutation in draft.findings.permutations:
        taken[permutation.members] = True
    for permutation, roots in _candidates(draft):
        tight = len(permutation.slots) == len(permutation.members)
        if not taken[permutation.members].any() and (
            tight or (may_have_spares is not None and may_have_spares[permutation.members].all())
        ):
            taken[permutation.members] = True
            draft.findings.permutations.append(permutation)
            draft.weight[roots] = 0
