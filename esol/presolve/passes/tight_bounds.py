"""A variable that the cost presses against inequalities is defined as the tightest of their bounds."""

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.operators import Op
from esol.dag.ragged import filled, row_sums, tally
from esol.presolve.draft import Draft
from esol.presolve.passes.definitions import definable, define


def define_by_tight_bounds(draft: Draft) -> bool:
    terms = draft.terms
    priced = terms.inputs_of(np.array([draft.cost]))
    if not (terms.op[priced.child] <= Op.SCALAR).any():
        return False
    pressure = np.zeros(terms.size, np.int64)  # 1 where the cost wants a leaf low, -1 where high
    pressure[priced.child] = np.sign(priced.coef) * (definable(draft) & (terms.param[: terms.size] == 0))[priced.child]
    live = terms.under(np.append(np.flatnonzero(draft.weight), draft.cost))
    live = live[(terms.op[live] > Op.SCALAR) & (live != draft.cost)]
    inputs = terms.inputs_of(live)
    rows = inputs.rows
    is_inequality = (terms.op[live] == Op.HINGE) | (terms.op[live] == Op.AND)
    is_inequality &= tally(np.append(inputs.child, priced.child), terms.size)[live] == 0  # a root, and nothing else
    push = inputs.coef * pressure[inputs.child]
    resists = (push == -1) & (row_sums(push < 0, inputs.counts) == 1)[rows]
    pressure[inputs.child[~(is_inequality[rows] & (resists | (push > 0)))]] = 0
    at = np.flatnonzero(resists & (pressure[inputs.child] != 0))
    if not len(at):
        return False
    roots = live[rows[at]]
    leaves, which = np.unique(inputs.child[at], return_inverse=True)
    sign = pressure[leaves]
    limits = join(
        [draft.rest_of_sum(roots, inputs.child[at]), Linear(np.where(sign > 0, terms.low[leaves], -terms.high[leaves]))]
    )
    order = np.argsort(np.append(which, np.arange(len(leaves))), kind="stable")
    tightest = draft.greatest(tally(which, len(leaves)) + 1, limits.take(order)).affine(sign)
    weights = draft.weight[roots]
    defined = define(draft, leaves, tightest, filled(len(leaves), 1))
    draft.weight[roots[defined[which]]] -= weights[defined[which]]
    return bool(defined.any())
