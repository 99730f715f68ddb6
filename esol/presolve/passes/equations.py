"""Searches a small system of linear equations over wide domains along its own solutions.

No change of one or two of its variables keeps such a system, and bounds say almost nothing about it. So they become
sums of fewer new leaves, all of whose values solve it.
"""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, row_all, row_any, zeros
from esol.presolve.draft import Basis, Draft
from esol.presolve.passes.definitions import definable, define

_NARROWEST = 100  # values in a domain; below it, search does as well
_MOST_VARIABLES = 24  # the reduction of the basis then takes about a tenth of a second
_LARGEST = 2**50


def follow_equations(draft: Draft) -> bool:
    terms = draft.terms
    roots = draft.roots(Op.ABS)
    if not 2 <= len(roots) <= 100 * _MOST_VARIABLES:
        return False
    inputs = terms.inputs_of(roots)
    is_wide = (terms.op[inputs.child] == Op.SCALAR) & (terms.high[inputs.child] - _NARROWEST >= terms.low[inputs.child])
    is_linear = row_all(is_wide, inputs.counts)
    # Equations whose factors are all 1 or -1, such as those of a flow, are left to the linear relaxation.
    if (is_linear & row_any(np.abs(inputs.coef) > 1, inputs.counts)).sum() < 2:
        return False
    roots, inputs = roots[is_linear], inputs.of(is_linear)
    leaves, column = np.unique(inputs.child, return_inverse=True)
    if len(leaves) > _MOST_VARIABLES or not definable(draft)[leaves].all():
        return False
    matrix = np.zeros((len(roots), len(leaves)), np.int64)
    np.add.at(matrix, (inputs.rows, column), inputs.coef)
    return _follow(draft, roots, leaves, matrix)


def _follow(draft: Draft, roots: Array, leaves: Array, matrix: Array) -> bool:
    from esol.presolve.lattices import coordinates, solve_in_integers

    terms = draft.terms
    low, high = terms.low[leaves], terms.high[leaves]
    middle = low // 2 + high // 2
    lattice = solve_in_integers(matrix, -terms.param[roots], middle)
    if lattice is None or max(np.abs(lattice.origin).max(), np.abs(lattice.basis).max(initial=0)) > _LARGEST:
        return False
    origin, basis, size = lattice.origin.astype(np.int64), lattice.basis.astype(np.int64), len(lattice.basis)
    values = Linear(origin)
    if size:
        inverse = coordinates(basis)
        if np.abs(inverse @ basis.T - np.eye(size)).max() > 1e-9:
            return False
        # Any point of the domains' box has its z within this, which errs on the wide side.
        reach = 1.01 * np.abs(inverse) @ np.maximum(np.abs(low - origin), np.abs(high - origin)) + 1
        if (reach @ np.abs(basis)).max() > _LARGEST:
            return False
        steps = terms.add_leaves(Op.SCALAR, -reach.astype(np.int64), reach.astype(np.int64))
        draft.findings.proxies.append((steps, filled(size, -1)))
        draft.findings.bases.append(Basis(steps, leaves, origin, inverse))
        parts = Linear(zeros(basis.size), np.tile(steps, len(leaves)), basis.T.ravel())
        values = draft.total(filled(len(leaves), size), parts).affine(1, origin)
    weight = int(draft.weight[roots].max())
    draft.weight[roots] = 0
    return bool(define(draft, leaves, values, filled(len(leaves), weight)).all())
