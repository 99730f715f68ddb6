"""Narrows a wide scalar to what the linear roots leave it, so that moves are not drawn from a needlessly wide range."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, row_sums
from esol.presolve.draft import Draft
from esol.presolve.passes.definitions import definable

_WIDE = 256  # narrower domains are left alike, which permutations and one-hot encodings need
_ROUNDS = 3
_LARGEST_SUM = 2.0**60


def implied_bounds(draft: Draft, leaves: Array) -> tuple[Array, Array]:
    """The bounds of every term, with those of some leaves as tight as the linear roots make them."""
    terms = draft.terms
    low, high = terms.low[: terms.size].copy(), terms.high[: terms.size].copy()
    is_wanted = np.zeros(terms.size, bool)
    is_wanted[leaves] = True
    roots = draft.roots(Op.HINGE, Op.ABS, Op.SUM)
    inputs = terms.inputs_of(roots)
    size = np.abs(inputs.coef) * np.maximum(-low[inputs.child], high[inputs.child]).astype(float)
    is_used = row_sums(is_wanted[inputs.child], inputs.counts) > 0
    is_used &= row_sums(size, inputs.counts) + np.abs(terms.param[roots]) < _LARGEST_SUM
    roots, inputs = roots[is_used], inputs.of(is_used)
    constant, rows = terms.param[roots] + row_sums(inputs.offset, inputs.counts), inputs.rows
    for sign in (1, -1) * _ROUNDS if len(roots) else ():
        coef = sign * inputs.coef
        slack = -sign * constant - row_sums(
            coef * np.where(coef > 0, low[inputs.child], high[inputs.child]), inputs.counts
        )
        applies = (slack >= 0) & ((sign > 0) | (terms.op[roots] == Op.ABS))
        at = np.flatnonzero(applies[rows] & is_wanted[inputs.child] & (coef != 0))
        leaf, room, rises = inputs.child[at], slack[rows[at]] // np.abs(coef[at]), coef[at] > 0
        tops, bottoms = (low[leaf] + room)[rises], (high[leaf] - room)[~rises]
        np.minimum.at(high, leaf[rises], tops)
        np.maximum.at(low, leaf[~rises], bottoms)
    return low, high


def narrow_scalars(draft: Draft) -> bool:
    """Only where that halves the domain."""
    terms = draft.terms
    leaves = np.flatnonzero(terms.op[: terms.size] == Op.SCALAR)
    widths = terms.high[leaves] // 2 - terms.low[leaves] // 2
    leaves = leaves[(widths > _WIDE // 2) & (terms.param[leaves] == 0)]
    if not len(leaves):
        return False
    may_narrow = definable(draft)
    may_narrow[terms.inputs_of(np.flatnonzero(terms.op[: terms.size] == Op.HISTOGRAM)).child] = False
    leaves = leaves[may_narrow[leaves]]
    low, high = (bound[leaves] for bound in implied_bounds(draft, leaves))
    if (low > high).any():  # there is no solution, and the search is left to come as close as it can
        return False
    pays = (low < high) & (high - low <= terms.high[leaves] // 2 - terms.low[leaves] // 2)
    terms.low[leaves[pays]], terms.high[leaves[pays]] = low[pays], high[pays]
    return bool(pays.any())
