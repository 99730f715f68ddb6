"""From the penalties of cases to the separate things that they require."""

from collections.abc import Iterator

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.exact.translation.reader import Dag, Reader, View


def views(column: Linear) -> list[View]:
    return list(zip(column.term.tolist(), column.coef.tolist(), column.offset.tolist()))


def conjuncts(dag: Dag, penalties: list[View]) -> Iterator[View]:
    """Each once. A sum of penalties is 0 when they all are."""
    seen, penalties = set(), penalties[::-1]
    while penalties:
        term, coef, offset = penalty = penalties.pop()
        if penalty in seen:
            continue
        seen.add(penalty)
        if dag.op[term] == Op.SUM and coef > 0 and not offset and not dag.param[term]:
            inputs = dag.inputs(term)
            if all(dag.bounds(view)[0] >= 0 for view in inputs):
                penalties += inputs[::-1]
                continue
        yield penalty


def take_exclusions(reader: Reader, penalties: Linear) -> Linear:
    """Requires in bulk that pairs of literals are not both true, as most cases of some models say. Gives the rest."""
    terms = reader.dag.terms
    is_pair = (terms.op[penalties.term] == Op.AND) & (penalties.coef > 0) & (penalties.offset == 0)
    inputs = terms.inputs_of(penalties.term[is_pair])
    bits, which = np.unique(inputs.child, return_inverse=True)
    is_set = np.array([~reader.literal(reader.term_at_most(bit, 0)) for bit in bits.tolist()], np.int64)[which]
    literals = np.where(inputs.coef > 0, is_set, ~is_set)
    order = np.argsort(literals[::2], kind="stable")
    firsts, starts = np.unique(literals[::2][order], return_index=True)
    excluded, ends = (~literals[1::2][order]).tolist(), [*starts.tolist(), len(order)]
    for first, start, end in zip(firsts.tolist(), ends, ends[1:]):
        reader.model.on_literals("bool_and", excluded[start:end], [first])
    return penalties.take(np.flatnonzero(~is_pair))
