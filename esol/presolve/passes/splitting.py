"""Splits a root that is a conjunction into its parts, so that each has a weight of its own."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, row_all, row_sums, starts
from esol.presolve.draft import Draft

_MOST_PAIRS = 5_000_000


def split_roots(draft: Draft) -> bool:
    """One round. Tells whether anything changed."""
    return _split_sums(draft) | _distribute(draft)


def _parts(draft: Draft, sums: Array) -> tuple[Array, Array, Linear]:
    """Which sums are 0 just when each input is at its least; their counts; and each input less its least."""
    inputs = draft.terms.inputs_of(sums)
    views = draft.views(inputs)
    low = draft.bounds(views)[0]
    return draft.terms.param[sums] + row_sums(low, inputs.counts) == 0, inputs.counts, views.affine(1, -low)


def _split_sums(draft: Draft) -> bool:
    roots = draft.roots(Op.SUM)
    if not len(roots):
        return False
    splits, counts, parts = _parts(draft, roots)
    is_term = (parts.offset == 0) & (parts.coef > 0) & (draft.terms.op[parts.term] > Op.SCALAR)
    splits &= (counts > 1) | row_all(is_term, counts)
    weights = draft.weight[roots[splits]].repeat(counts[splits])
    draft.weight[roots[splits]] = 0
    draft.require(parts.take(np.flatnonzero(splits.repeat(counts))), weights)
    return bool(splits.any())


def _distribute(draft: Draft) -> bool:
    """`a or (b and c and ...)` on memberships becomes `a or b`, `a or c`, ..., in which groups can be found."""
    terms = draft.terms
    roots = draft.roots(Op.MIN)
    roots = roots[terms.count[roots] == 2]
    if not len(roots):
        return False
    inputs = terms.inputs_of(roots)
    views, at = draft.views(inputs), starts(inputs.counts)
    literal_first = draft.is_literal(views)[at]
    literal, rest = views.take(at + ~literal_first), views.take(at + literal_first)
    rows = np.flatnonzero(
        draft.is_literal(literal) & (terms.op[rest.term] == Op.SUM) & (rest.coef > 0) & (rest.offset == 0)
    )
    splits, counts, parts = _parts(draft, rest.term[rows])
    literals = literal.take(rows.repeat(counts))
    splits &= row_all(draft.is_literal(parts) & (parts.term != literals.term), counts)
    kept = np.flatnonzero(splits.repeat(counts))
    if not 0 < len(kept) <= _MOST_PAIRS:
        return False
    weights = draft.weight[roots[rows]].repeat(counts)[kept]
    draft.weight[roots[rows[splits]]] = 0
    draft.require(draft.both(literals.take(kept), parts.take(kept)), weights)
    return True
