"""Finds the roots that say that some successors make one round trip."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.presolve.draft import Draft
from esol.presolve.passes.bounds import implied_bounds
from esol.presolve.passes.definitions import definable

_FEWEST_LEGS = 4  # fewer are soon searched through


@dataclass(eq=False, repr=False)
class Circuit:
    """Nodes count from 0. A *leg* is a run of nodes that fixed successors join, or a node by itself."""

    successors: Linear
    heads: Array  # the first node of each leg
    tails: Array  # the last, whose successor is a leaf
    roots: Array
    allowed: Array  # whether the domains let leg j be followed by leg k, at [j, k]

    @property
    def leaves(self) -> Array:
        leaves: Array = self.successors.term[self.tails]
        return leaves

    def values(self) -> Array:
        """The value of leg j's leaf when leg k follows, at [j, k]."""
        views = self.successors.take(self.tails)
        values: Array = (self.heads - views.offset[:, None]) * views.coef[:, None]
        return values


def find_circuits(draft: Draft) -> Iterator[Circuit]:
    """Each is to be dealt with before the next is sought, since they may share leaves."""
    terms = draft.terms
    roots = draft.roots(Op.SUM, Op.HINGE)
    roots = roots[terms.count[roots] == 1]
    at = terms.first[roots]
    is_whole = (terms.op[terms.child[at]] == Op.ORBIT) & (terms.param[roots] == terms.count[terms.child[at]])
    for root in roots[is_whole & (terms.coef[at] == -1)]:
        orbit = terms.child[terms.first[root]]
        successors = draft.views(terms.inputs_of(np.array([orbit])))
        if (circuit := _circuit(draft, successors, np.array([root]))) is not None:
            yield circuit


def _circuit(draft: Draft, successors: Linear, root: Array) -> Circuit | None:
    """A walk through all the nodes is a round trip if the successors are all nodes, and all differ."""
    terms, size, moving = draft.terms, len(successors), successors.coef != 0
    leaves = successors.term[moving]
    is_plain = (terms.op[leaves] == Op.SCALAR) & definable(draft)[leaves] & (np.abs(successors.coef[moving]) == 1)
    if len(leaves) < _FEWEST_LEGS or not is_plain.all() or len(np.unique(leaves)) < len(leaves):
        return None
    ends = [bound[successors.term] * successors.coef + successors.offset for bound in implied_bounds(draft, leaves)]
    counts = _counting_roots(draft, successors)
    legs = _legs(successors) if np.min(ends) >= 0 and np.max(ends) < size else None
    if counts is None or legs is None:
        return None
    circuit = Circuit(successors, *legs, np.append(root, counts), np.zeros(0, bool))
    values, leaves = circuit.values(), circuit.leaves
    circuit.allowed = (terms.low[leaves, None] <= values) & (values <= terms.high[leaves, None])
    for leg in np.flatnonzero(terms.param[leaves]):
        circuit.allowed[leg] = np.isin(values[leg], terms.table(terms.param[leaves[leg]]))
    np.fill_diagonal(circuit.allowed, False)
    return circuit if circuit.allowed.any(axis=1).all() else None


def _counting_roots(draft: Draft, successors: Linear) -> Array | None:
    """The roots of an `all_different` on the successors, if there is one."""
    terms, size = draft.terms, len(successors)
    roots = draft.roots(Op.HINGE)
    roots = roots[(terms.count[roots] == 1) & (terms.param[roots] == -1)]
    at = terms.first[roots]
    roots = roots[(terms.op[terms.child[at]] == Op.COUNT_EQ) & (terms.coef[at] == 1)]
    counters = terms.child[terms.first[roots]]
    histograms = terms.child[terms.first[counters]]
    for histogram in np.unique(histograms[terms.count[histograms] == size]):
        counted = terms.inputs_of(np.array([histogram]))
        shift = counted.offset - successors.offset
        if (counted.child == successors.term).all() and (counted.coef == successors.coef).all() and not np.ptp(shift):
            own = histograms == histogram
            if np.isin(np.arange(size), terms.param[counters[own]] - shift[0]).all():
                found: Array = roots[own]
                return found
    return None


def _legs(successors: Linear) -> tuple[Array, Array] | None:
    """None where the fixed successors rule out a circuit."""
    fixed = {node: int(successors.offset[node]) for node in np.flatnonzero(successors.coef == 0).tolist()}
    heads = sorted(set(range(len(successors))) - set(fixed.values()))
    if len(heads) + len(fixed) != len(successors):
        return None
    tails, visited = [], len(heads)
    for node in heads:
        tail = node
        while tail in fixed:
            tail, visited = fixed[tail], visited + 1
        tails.append(tail)
    return (np.array(heads), np.array(tails)) if visited == len(successors) else None
