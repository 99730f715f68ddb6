"""A switch that only allows something is defined as whether that is so.

In `make <= M * open`, or `late = 0 -> end <= due`, the search would have to move the switch with the quantity. If
nothing else gains by the switch being on, it may as well be on just when it has to be.
"""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, row_sums, spread, tally
from esol.presolve.directions import FALL, RISE, harmful_moves
from esol.presolve.draft import Draft
from esol.presolve.passes.definitions import definable, define


def define_switches(draft: Draft) -> bool:
    """Some solutions are lost, though none that is better than all the rest. So it needs a cost to judge by."""
    terms = draft.terms
    ops = terms.op[: terms.size]
    if not terms.count[draft.cost] or not (ops == Op.SCALAR).any() or not (ops == Op.BIT).any():
        return False
    roots, at = _links(draft)
    if not len(roots):
        return False
    bits, is_broken_by_a_rise = terms.child[at], terms.coef[at] > 0
    may_define, changed = definable(draft), False
    for harmful in (False, True):  # a bit with links both ways takes those of one, and keeps the others as roots
        chosen = np.flatnonzero((is_broken_by_a_rise == harmful) & may_define[bits])
        if len(chosen):
            harm = harmful_moves(draft, at[chosen])
            chosen = chosen[harm[bits[chosen]] == (FALL if harmful else RISE)]
        if len(chosen):
            changed |= _define(draft, roots[chosen], at[chosen], harmful)
            may_define[bits[chosen]] = False
    return changed


def _links(draft: Draft) -> tuple[Array, Array]:
    """The roots in which a bit allows the rest, and that bit's place. The members of a sequence are no switches."""
    terms = draft.terms
    roots = draft.roots(Op.HINGE, Op.MIN, Op.PRODUCT)
    inputs = terms.inputs_of(roots)
    is_bit = (terms.op[inputs.child] == Op.BIT) & ~np.isin(inputs.child, draft.findings.sequences.leaves())
    has_one = (row_sums(is_bit, inputs.counts) == 1) & (inputs.counts > 1)
    roots, inputs, is_bit = roots[has_one], inputs.of(has_one), is_bit[has_one.repeat(inputs.counts)]
    if not len(roots):
        return roots, roots
    low, high = draft.bounds(draft.views(inputs))
    size, own_low = np.abs(inputs.coef[is_bit]), low[is_bit]
    most, least = (terms.param[roots] + row_sums(end, inputs.counts) for end in (high, low))
    is_capacity = (size > 1) & (own_low < 0) & (least >= own_low)  # as in `load <= capacity * used`
    is_escape = np.where(
        terms.op[roots] == Op.HINGE,
        (most <= size) | is_capacity,
        (low[is_bit] == 0) & (row_sums(low < 0, inputs.counts) == 0),
    )
    is_escape &= tally(terms.inputs_of(draft.live()).child, terms.size)[roots] == 0
    return roots[is_escape], spread(terms.first[roots], inputs.counts)[is_bit][is_escape]


def _define(draft: Draft, roots: Array, at: Array, harmful: bool) -> bool:
    """Each bit takes the value that can break its links, unless that would break one."""
    terms = draft.terms
    order = np.argsort(terms.child[at], kind="stable")
    roots, at = roots[order], at[order]
    bits, which = np.unique(terms.child[at], return_inverse=True)
    penalties = remainders = Linear.of(len(roots), 0)  # what a link asks at the harmful value, and at the other
    rows = np.flatnonzero(terms.op[roots] == Op.HINGE)
    if len(rows):
        rest, coef = draft.rest_of_sum(roots[rows], terms.child[at[rows]]), terms.coef[at[rows]]
        penalties = penalties.put(rows, draft.add([rest.affine(1, coef * harmful)], Op.POSITIVE))
        remainders = remainders.put(rows, draft.add([rest.affine(1, coef * (not harmful))], Op.HINGE))
    rows = np.flatnonzero(terms.op[roots] != Op.HINGE)
    if len(rows):
        inputs = terms.inputs_of(roots[rows])
        others = draft.views(inputs).take(np.flatnonzero(terms.op[inputs.child] != Op.BIT))
        penalties = penalties.put(rows, draft.add([draft.least(inputs.counts - 1, others)], Op.POSITIVE))
    would_break = draft.greatest(tally(which, len(bits)), penalties)
    weights = draft.weight[roots]
    defined = define(draft, bits, would_break.complement() if harmful else would_break, filled(len(bits), 1))[which]
    draft.weight[roots[defined]] -= weights[defined]
    draft.require(remainders.take(np.flatnonzero(defined)), weights[defined])
    return bool(defined.any())
