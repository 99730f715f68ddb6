"""Which way a term must move to break a root, or to raise the cost."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, spread
from esol.presolve.draft import Draft

RISE, FALL = 1, 2
_RISING = [Op.SUM, Op.HINGE, Op.POSITIVE, Op.CLAMP, Op.AND, Op.MIN, Op.ELEMENT]  # with each input, but for an index


def harmful_moves(draft: Draft, ignored: Array) -> Array:
    """For each term, RISE if a rise may do harm, and FALL if a fall may. `ignored` are places among the inputs."""
    terms = draft.terms
    harm = np.zeros(terms.size, np.uint8)
    reached = np.append(np.flatnonzero(draft.weight), draft.cost)
    harm[reached] = RISE
    is_followed = terms.coef[: terms.inputs] != 0
    is_followed[ignored] = False
    while len(reached):
        counts = terms.count[reached]
        at, parent = spread(terms.first[reached], counts), reached.repeat(counts)
        at, parent = at[is_followed[at]], parent[is_followed[at]]
        op, child, passed = terms.op[parent], terms.child[at], harm[parent]
        is_rising = np.isin(op, _RISING) & ((op != Op.ELEMENT) | (at > terms.first[parent]))
        products = np.flatnonzero(op == Op.PRODUCT)
        other = 2 * terms.first[parent[products]] + 1 - at[products]
        least = np.where(terms.coef[other] > 0, terms.low[terms.child[other]], terms.high[terms.child[other]])
        is_rising[products] = least * terms.coef[other] + terms.offset[other] >= 0
        passed = np.where(terms.coef[at] > 0, passed, passed >> 1 | (passed & RISE) << 1)
        passed[~is_rising] = RISE | FALL
        is_news = passed & ~harm[child] > 0
        np.bitwise_or.at(harm, child[is_news], passed[is_news])
        reached = np.unique(child[is_news])
    return harm
