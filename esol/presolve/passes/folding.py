"""Narrows bounds, and rewords the terms that other passes have left with only a bit or two to depend on."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import SHAPES, Op, shape_range
from esol.dag.ragged import Array, filled, interleave, row_all, row_minima, row_sums, zeros
from esol.dag.terms import Inputs
from esol.presolve.draft import Draft
from esol.values import LARGEST


def refold(draft: Draft, live: Array) -> bool:
    """One round. Tells whether any term was reworded."""
    terms, ops = draft.terms, draft.terms.op[live]
    changed = False
    for op in map(Op, np.flatnonzero(np.bincount(ops)).tolist()):
        chosen = live[ops == op]
        if op == Op.RELAXED:  # it exists for exact conflicts only
            draft.reword(chosen, draft.views(terms.inputs_of(chosen)).take(2 * np.arange(len(chosen))))
            changed = True
        elif op in SHAPES or op in (Op.MIN, Op.CLAMP):
            inputs = terms.inputs_of(chosen)
            _narrow(draft, op, chosen, inputs)
            fixed = (terms.low[chosen] == terms.high[chosen]) & ((inputs.counts > 0) | (op != Op.SUM))
            draft.reword(chosen[fixed], Linear(terms.low[chosen[fixed]]))
            small = ~fixed & (inputs.counts <= 2) & row_all(terms.op[inputs.child] == Op.BIT, inputs.counts)
            changed |= bool(fixed.any())
            if op not in (Op.SUM, Op.CLAMP) and small.any():
                changed |= _reword_small(draft, op, chosen[small], inputs.of(small))
    return changed


def _narrow(draft: Draft, op: Op, chosen: Array, inputs: Inputs) -> None:
    terms = draft.terms
    low, high = draft.bounds(draft.views(inputs))
    if op == Op.MIN:
        low, high = row_minima(low, inputs.counts), row_minima(high, inputs.counts)
    else:
        reach = row_sums(np.maximum(-low, high).astype(float), inputs.counts) + np.abs(terms.param[chosen])
        exact = reach < (2**31 if op == Op.SQUARE else LARGEST)
        low, high = ((row_sums(end, inputs.counts) + terms.param[chosen])[exact] for end in (low, high))
        low, high = (low, high) if op == Op.CLAMP else shape_range(op, low, high)
        chosen = chosen[exact]
    old_low, old_high = terms.low[chosen], terms.high[chosen]
    terms.low[chosen], terms.high[chosen] = np.clip(low, old_low, old_high), np.clip(high, old_low, old_high)


def _reword_small(draft: Draft, op: Op, chosen: Array, inputs: Inputs) -> bool:
    """A shape of one bit is a sum, and a term that is 1 for just one setting of two bits is their product."""
    terms = draft.terms
    alone = inputs.counts == 1
    if alone.any():
        one, param = inputs.of(alone), terms.param[chosen[alone]]
        clear, given = SHAPES[op](param), SHAPES[op](param + one.coef)
        draft.reword(chosen[alone], Linear(clear, one.child, given - clear))
    chosen, two = chosen[~alone], inputs.of(~alone)
    sides = [[two.offset[side::2] + two.coef[side::2] * bit for bit in (0, 1)] for side in (0, 1)]
    param = terms.param[chosen]
    table = np.array(
        [np.minimum(a, b) if op == Op.MIN else SHAPES[op](param + a + b) for a in sides[0] for b in sides[1]]
    )
    product = (np.abs(table).sum(axis=0) == 1) & (table.max(axis=0) == 1) & (two.child[::2] != two.child[1::2])
    case = table.argmax(axis=0)[product]
    negated = 1 - interleave([case >> 1, case & 1])
    literals = Inputs(filled(len(case), 2), two.of(product).child, 1 - 2 * negated, negated)
    terms.redefine(chosen[product], Op.AND, zeros(len(case)), literals)
    return bool(alone.any() or product.any())
