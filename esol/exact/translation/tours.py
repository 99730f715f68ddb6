"""Finds a cost that is the length of a tour through a permutation, and gives CP-SAT the tour's arcs in its place.

Which member is where says little to a linear relaxation, and a round trip could begin anywhere. The arcs stand in for
the permutation only if nothing else reads it, which the translator checks afterwards.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.dag.sequences import Sequences, follow
from esol.exact.problem import Problem
from esol.exact.translation.reader import Dag, Reader, View
from esol.exact.translation.sums import Sum

Weights: TypeAlias = dict[int, int]  # of terms, in a sum
_FEWEST_NODES, _MOST_NODES = 3, 1000
_MOST_SUMS = 100_000  # that are opened to find a cost's terms
_LARGEST_LEG = 2**40  # so that no arithmetic on a matrix can wrap


@dataclass(eq=False, repr=False)
class Tour:
    lengths: Array  # from each node to each other
    lookups: list[int]  # the terms of the cost that add up to its length
    leaves: list[int]  # as terms
    sequence: int | None  # whose slots, less 1, are the nodes; or else the leaves are the scalars in order
    members: Array  # the scalars' values. They are the last nodes: an open path has one more, for its ends.


def opened(dag: Dag, views: list[View]) -> tuple[Weights, int]:
    """The sum of the views as a weighted sum of terms that are, but for extreme cases, not sums; and a constant."""
    weights: Weights = {}
    waiting, shift, room = [view[:2] for view in views], sum(view[2] for view in views), _MOST_SUMS
    while waiting:
        term, coef = waiting.pop()
        if dag.op[term] == Op.SUM and room:
            room, inputs = room - 1, dag.inputs(term)
            shift += coef * (dag.param[term] + sum(offset for _, _, offset in inputs))
            waiting += [(child, coef * factor) for child, factor, _ in inputs]
        elif coef:
            weights[term] = weights.get(term, 0) + coef
    return weights, shift


class Lookups:
    """The cost's lookups whose index is a sum of one or two scalar leaves."""

    def __init__(self, dag: Dag, cost: Weights) -> None:
        self._dag, self._cost = dag, cost
        self._indices: dict[int, tuple[Weights, int]] = {}
        self.on: dict[tuple[int, ...], list[int]] = {}  # by their leaves, that of the row first
        for term, weight in cost.items():
            if dag.op[term] == Op.LOOKUP and abs(weight) * max(-dag.low[term], dag.high[term]) < _LARGEST_LEG:
                index, _ = self._indices[term] = opened(dag, dag.inputs(term))
                if len(index) <= 2 and all(dag.op[leaf] == Op.SCALAR for leaf in index):
                    self.on.setdefault(tuple(sorted(index, key=lambda leaf: -abs(index[leaf]))), []).append(term)

    def total(self, leaves: tuple[int, ...], values: Array) -> Array:
        """What the lookups on those leaves add to the cost, for each of these values of each."""
        grids = np.meshgrid(*[values] * len(leaves), indexing="ij")
        found = np.zeros_like(grids[0])
        for term in self.on.get(leaves, ()):
            (index, shift), table = self._indices[term], self._dag.terms.table(self._dag.param[term])
            places = sum(index[leaf] * grid for leaf, grid in zip(leaves, grids)) + shift
            found += self._cost[term] * table[np.clip(places, 0, len(table) - 1)]
        return found

    def terms(self, keys: Iterable[tuple[int, ...]]) -> list[int]:
        return [term for key in keys for term in self.on.get(key, ())]


def find_tours(dag: Dag, lookups: Lookups, sequences: Sequences, different: list[list[int]]) -> Iterator[Tour]:
    """`different` has lists of scalar leaves that are required to differ. All leaves are numbered as terms."""
    yield from filter(None, (_of_cycle(lookups, sequences, number) for number in range(len(sequences))))
    yield from filter(None, (_of_scalars(dag, lookups, scalars) for scalars in different))


def _of_cycle(lookups: Lookups, sequences: Sequences, number: int) -> Tour | None:
    """`cycle(R)`: the leg from the last member to the first is priced as any other."""
    size, first = int(sequences.size[number]), int(sequences.next[number])
    closing = int(sequences.previous[number]), first
    if not sequences.is_permutation[number] or closing not in lookups.on or not _FEWEST_NODES <= size <= _MOST_NODES:
        return None
    slots, keys = np.arange(size + 1), [(first + slot,) for slot in range(1, size + 1)]
    lengths, legs = lookups.total(closing, slots[1:]), np.array([lookups.total(key, slots) for key in keys])
    if legs[:, 0].any() or not _alike(legs[:, 1:], lengths):
        return None
    leaves = sequences.values(number, [])[0].tolist()
    return Tour(lengths, lookups.terms([closing, *keys]), leaves, number, slots[1:])


def _of_scalars(dag: Dag, lookups: Lookups, scalars: list[int]) -> Tour | None:
    """`sum(distance[x[i], x[i + 1]] for i in ...)`, back to the first or not, where the values are a permutation."""
    one, size = scalars[0], len(scalars)
    if len({(dag.param[leaf], dag.low[leaf], dag.high[leaf]) for leaf in scalars}) > 1:
        return None
    values = dag.table(one) if dag.param[one] else range(dag.low[one], dag.high[one] + 1)
    legs: list[tuple[int, ...]] = list(pairwise(scalars))
    if len(values) != size or not _FEWEST_NODES <= size <= _MOST_NODES or not all(leg in lookups.on for leg in legs):
        return None
    members, closing = np.array(values), (scalars[-1], one)
    lengths = lookups.total(legs[0], members)
    legs += [closing] * (closing in lookups.on)
    if not all(_alike(lookups.total(leg, members), lengths) for leg in legs[1:]):
        return None
    if closing not in lookups.on:
        lengths = np.pad(lengths, (1, 0))
        lengths[0, 1:], lengths[1:, 0] = lookups.total((one,), members), lookups.total((scalars[-1],), members)
        legs += [(one,), (scalars[-1],)]
    return Tour(lengths, lookups.terms(legs), scalars, None, members)


def _alike(ours: Array, theirs: Array) -> bool:
    return bool(((ours == theirs) | np.eye(len(ours), dtype=bool)).all())


class Arcs:
    """Stands in for a tour's permutation."""

    def __init__(self, reader: Reader, problem: Problem, tour: Tour) -> None:
        model, self._tour, self._sequences = reader.model, tour, problem.sequences
        self._tails, self._heads = np.nonzero(~np.eye(len(tour.lengths), dtype=bool))
        literals = [model.boolean() for _ in self._tails]
        model.circuit(list(zip(self._tails.tolist(), self._heads.tolist(), literals)))
        self.length = Sum({at: n for at, n in zip(literals, tour.lengths[self._tails, self._heads].tolist()) if n})
        self.variables: Array = np.array(literals)
        self._extra = len(tour.lengths) - len(tour.members)
        if tour.sequence is None:
            order = np.argsort(problem.leaves)
            self._own = order[np.searchsorted(problem.leaves, tour.leaves, sorter=order)]
        else:
            self._own = problem.sequences.next[tour.sequence] + tour.members
        self.places: Array = self._own[self._tails - self._extra]

    def values(self, point: Array) -> Array:
        tour = self._tour
        held = point[self._own] if tour.sequence is None else self._sequences.read(point)[tour.sequence]
        nodes = np.append(np.arange(self._extra), np.searchsorted(tour.members, held) + self._extra)
        successor = np.full(len(nodes), -1)
        successor[nodes] = np.roll(nodes, -1)
        is_taken: Array = successor[self._tails] == self._heads
        return is_taken.astype(np.int64)

    def write(self, point: Array, values: Array) -> None:
        tour = self._tour
        order = tour.members[np.array([0, *follow(self._heads[values == 1].tolist())])[self._extra :] - self._extra]
        places, held = (
            (self._own, order) if tour.sequence is None else self._sequences.values(tour.sequence, order.tolist())
        )
        point[places] = held
