"""Expands popcounts into products of bits, if those are few: a flip then visits only the true partners."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import spread
from esol.presolve.draft import Draft

_MOST_PRODUCTS = 1_000_000


def expand_popcounts(draft: Draft) -> None:
    terms = draft.terms
    if not (terms.op == Op.POPCOUNT).any():
        return
    live = draft.live()
    popcounts = live[terms.op[live] == Op.POPCOUNT]
    sizes, truths = np.divmod(terms.param[popcounts], 16)
    if sizes.sum() > _MOST_PRODUCTS:
        return
    for truth in np.unique(truths).tolist():
        chosen, size = popcounts[truths == truth], sizes[truths == truth]
        sides = [spread(terms.child[terms.first[chosen] + side], size).astype(np.int32) for side in (0, 1)]
        ours, theirs = (Linear.of_terms(side) for side in sides)
        counted = truth if truth.bit_count() < 3 else truth ^ 15  # a union is all but one case
        cases = [
            draft.both(ours if case & 2 else ours.complement(), theirs if case & 1 else theirs.complement())
            for case in range(4)
            if counted >> case & 1
        ]
        each = draft.add(cases)
        draft.reword(chosen, draft.total(size, each if counted == truth else each.complement()))
