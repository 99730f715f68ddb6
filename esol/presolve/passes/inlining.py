"""Moves sums into their parents, so that a change passes through fewer terms."""

import numpy as np

from esol.dag.operators import Op, adds_inputs
from esol.dag.ragged import Array, row_sums, spread, tally, zeros
from esol.dag.terms import NOTHING, Inputs
from esol.presolve.draft import Draft

_MOST_COPIES = 3  # a sum is copied into this many parents that only shape it, as in `2 <= |S| <= 4`


def inline_sums(draft: Draft, live: Array) -> bool:
    """One round, which halves every chain. Tells whether anything changed."""
    batches, uses = draft.batches(live), (draft.weight > 0).astype(np.int32)
    for batch in batches:
        np.add.at(uses, draft.terms.inputs_of(batch).child, np.int32(1))
    # Parents go first, so that each sees its children as they were counted.
    changes = [_inline(draft, batch, uses) for batch in reversed(batches)]
    return any(changes)


def _inline(draft: Draft, live: Array, uses: Array) -> bool:
    terms = draft.terms
    inputs = terms.inputs_of(live)
    is_sum = (terms.op[inputs.child] == Op.SUM) & (inputs.coef != 0)
    rows = inputs.rows
    adds = adds_inputs(terms.op[live])[rows]
    repeated = np.append(False, (inputs.child[1:] == inputs.child[:-1]) & (rows[1:] == rows[:-1]))
    untidy = adds & (repeated | (inputs.coef == 0))
    if not is_sum.any() and not untidy.any():
        return False
    size = terms.count[inputs.child]
    uses = uses[inputs.child]
    copied = is_sum & adds & ((uses == 1) | (size <= 2) | ((uses <= _MOST_COPIES) & (inputs.counts[rows] == 1)))
    changed = np.zeros(len(live), bool)
    changed[rows[copied | untidy]] = True
    viewed = np.flatnonzero(is_sum & ~adds & (size <= 1))
    _see_through(draft, spread(terms.first[live], inputs.counts)[viewed])
    if changed.any():
        _copy_in(draft, live[changed], inputs.of(changed), copied[changed[rows]])
    return bool(changed.any() or len(viewed))


def _see_through(draft: Draft, at: Array) -> None:
    terms = draft.terms
    child = terms.child[at]
    below = np.minimum(terms.first[child], terms.inputs - 1)
    alone = terms.count[child] == 1
    terms.offset[at] += terms.coef[at] * terms.param[child]
    terms.coef[at] *= terms.coef[below] * alone
    terms.child[at] = np.where(alone, terms.child[below], NOTHING)


def _copy_in(draft: Draft, parents: Array, inputs: Inputs, copied: Array) -> None:
    terms = draft.terms
    param = terms.param[parents] + row_sums(inputs.coef * terms.param[inputs.child] * copied, inputs.counts)
    below, rows = terms.inputs_of(inputs.child[copied]), inputs.rows
    child = np.concatenate([inputs.child[~copied], below.child])
    coef = np.concatenate([inputs.coef[~copied], below.coef * inputs.coef[copied].repeat(below.counts)])
    rank = np.concatenate([rows[~copied], rows[copied].repeat(below.counts)]) << 32 | child
    order = np.argsort(rank, kind="stable")
    rank, coef = rank[order], coef[order]
    first = np.flatnonzero(np.diff(rank, prepend=-1))
    rank, coef = rank[first], row_sums(coef, np.diff(first, append=len(order)))
    rank, coef = rank[coef != 0], coef[coef != 0]
    merged = Inputs(tally(rank >> 32, len(parents)), rank & 0xFFFFFFFF, coef, zeros(len(coef)))
    terms.redefine(parents, terms.op[parents], param, merged)
