"""Gathers roots `x + a != y + b` that hold between all pairs of some terms, and states them as `all_different` does."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, peak, zeros
from esol.limits import check_time
from esol.presolve.draft import Draft

_SMALLEST = 5
_LEAST_SHARE = 8  # a clique must hold one in this many of its first member's edges
_FAILURES = 3  # the search ends when so many more tries have failed than succeeded, as they soon do in a random graph
_SPARE_VALUES = 4096  # as in the library, beyond four for each member


class _Clique(NamedTuple):
    members: Array
    offsets: Array
    edges: Array


def gather_cliques(draft: Draft) -> bool:
    """Only if they hold most of the edges: a graph with a few cliques is best searched edge by edge."""
    terms = draft.terms
    roots = draft.roots(Op.ZERO)
    roots = roots[terms.count[roots] == 2]
    at = terms.first[roots]
    is_edge = (terms.coef[at] * terms.coef[at + 1] == -1) & (terms.child[at] != terms.child[at + 1])
    roots, at = roots[is_edge], at[is_edge]
    if 2 * len(roots) < _SMALLEST * (_SMALLEST - 1):
        return False
    gaps = -terms.coef[at] * (terms.param[roots] + terms.offset[at] + terms.offset[at + 1])
    if float(terms.size) ** 2 * (8 * peak(gaps) + 1) > 2**62:
        return False
    graph = _Graph(terms.child[at], terms.child[at + 1], gaps, terms.size)
    cliques = graph.cliques()
    if 2 * graph.is_covered.sum() < len(roots):
        return False
    weights = [int(draft.weight[roots[clique.edges]].max()) for clique in cliques]
    draft.weight[roots[graph.is_covered]] = 0
    for clique, weight in zip(cliques, weights):
        order = np.argsort(clique.members)
        _all_different(draft, Linear.of_terms(clique.members[order].astype(np.int32)), clique.offsets[order], weight)
    return True


def _all_different(draft: Draft, members: Linear, offsets: Array, weight: int) -> None:
    items, size = members.affine(1, offsets), filled(1, len(members))
    low, high = draft.bounds(items)
    if int(high.max()) - int(low.min()) > 4 * len(items) + _SPARE_VALUES:
        distinct = draft.make(Op.DISTINCT, size, items, filled(1, 1), size)
        draft.require(draft.subtract(Linear(size), distinct, Op.HINGE), weight)
        return
    values = np.arange(low.min(), high.max() + 1)
    histogram = draft.make(Op.HISTOGRAM, size, items, zeros(1), zeros(1)).take(zeros(len(values)))
    counts = draft.make_each(Op.COUNT_EQ, [histogram], zeros(len(values)), filled(len(values), len(items)), values)
    draft.require(draft.add([counts.affine(1, -1)], Op.HINGE), weight)


class _Graph:
    """Each edge `x != y + gap` is listed from both ends, in the order of (x, y, gap)."""

    def __init__(self, ours: Array, theirs: Array, gaps: Array, size: int) -> None:
        self._size, self._span = size, 8 * peak(gaps) + 1  # room for the difference of any two gaps
        own, other, gap = np.append(ours, theirs), np.append(theirs, ours), np.append(gaps, -gaps)
        keys = self._key(own, other, gap)
        order = np.argsort(keys)
        self._keys, self._own, self._other, self._gap = keys[order], own[order], other[order], gap[order]
        self._edge, self.is_covered = order % len(gaps), np.zeros(len(gaps), bool)

    def _key(self, own: Array, other: Array, gap: Array) -> Array:
        keys: Array = (own.astype(np.int64) * self._size + other) * self._span + gap
        return keys

    def _find(self, own: Array, other: Array, gap: Array) -> Array:
        """The place of each edge, or -1."""
        keys = self._key(own, other, gap)
        at = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return np.where(self._keys[at] == keys, at, -1)

    def cliques(self) -> list[_Clique]:
        found: list[_Clique] = []
        failures, bounds = 0, np.append(np.flatnonzero(np.diff(self._own, prepend=-1)), len(self._own))
        for vertex in np.argsort(-np.diff(bounds), kind="stable"):
            places = np.arange(bounds[vertex], bounds[vertex + 1])
            while (uncovered := int((~self.is_covered[self._edge[places]]).sum())) > 0:
                check_time()
                clique = self._grow(places)
                if len(clique.members) < _SMALLEST or _LEAST_SHARE * (len(clique.members) - 1) < uncovered:
                    failures += 1
                    break
                found.append(clique)
                self.is_covered[clique.edges] = True
            if failures > _FAILURES + len(found):
                break
        return found

    def _grow(self, places: Array) -> _Clique:
        """Around one vertex, by its uncovered edges first. Of a neighbour's gaps, it takes that which leaves most."""
        members, offsets = [self._own[places[0]]], [0]
        places = places[np.argsort(self.is_covered[self._edge[places]], kind="stable")]
        options = places[:1]
        while len(places):
            other, gap = self._other[places], self._gap[places]
            left = self._find(self._other[options, None], other, gap - self._gap[options, None]) >= 0
            best = left.sum(axis=1).argmax()
            members.append(self._other[options[best]])
            offsets.append(self._gap[options[best]])
            places = places[left[best]]
            options = places[self._other[places] == self._other[places[:1]]] if len(places) else places
        member, offset = np.array(members), np.array(offsets)
        ours, theirs = np.triu_indices(len(member), 1)
        return _Clique(
            member, offset, self._edge[self._find(member[ours], member[theirs], offset[theirs] - offset[ours])]
        )
