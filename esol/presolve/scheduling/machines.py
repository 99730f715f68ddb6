"""Machines: sets of tasks of which every two are kept apart."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, zeros
from esol.presolve.scheduling.forms import Reader
from esol.presolve.scheduling.links import Disjunctions
from esol.presolve.scheduling.resources import Resource


class Machine(NamedTuple):
    tasks: Array
    gaps: Array  # for each two of them, the least time from the start of the first to that of the second

    @property
    def lengths(self) -> Array | None:
        """How long each task holds the machine, unless that depends on what follows."""
        longest: Array = self.gaps.max(axis=1)
        return longest if ((self.gaps == longest[:, None]) | np.eye(len(longest), dtype=bool)).all() else None

    @property
    def lead_ins(self) -> Array | None:
        """The same, if each task's time is its end, so that it holds the machine for so long before."""
        return None if self.lengths is not None else Machine(self.tasks, self.gaps.T).lengths

    @property
    def has_setups(self) -> bool:
        return self.lengths is None and self.lead_ins is None

    def as_resource(self, lengths: Array) -> Resource:
        size = len(self.tasks)
        return Resource(
            self.tasks, Linear.of(size, 0), Linear(lengths), Linear.of(size, 1), Linear.of(1, 1), zeros(0), zeros(1)
        )

    def as_disjunctions(self) -> Disjunctions:
        one, other = np.triu_indices(len(self.tasks), 1)
        ahead, behind = Linear(self.gaps[one, other]), Linear(self.gaps[other, one])
        return Disjunctions(self.tasks[one], self.tasks[other], ahead, behind, Linear.of(len(one), 1))


def find_machines(tasks: int, pairs: Disjunctions) -> list[Machine]:
    """Cliques that cover each of these constant disjunctions once."""
    keys = np.append(pairs.first * tasks + pairs.second, pairs.second * tasks + pairs.first)
    order = np.argsort(keys)
    keys, gaps = keys[order], np.append(pairs.ahead.offset, pairs.behind.offset)[order]
    rivals = [set(each.tolist()) for each in np.split(keys % tasks, np.searchsorted(keys, tasks * np.arange(1, tasks)))]
    machines = []
    for task in range(tasks):
        while rivals[task]:
            members, candidates = [task], set(rivals[task])
            for other in sorted(candidates):
                if other in candidates:
                    members.append(other)
                    candidates &= rivals[other]
            for member in members:
                rivals[member].difference_update(members)
            clique = np.array(members)
            matrix = gaps[np.minimum(np.searchsorted(keys, clique[:, None] * tasks + clique), len(keys) - 1)]
            np.fill_diagonal(matrix, 0)
            machines.append(Machine(clique, matrix))
    return machines


def as_disjunctions(reader: Reader, resource: Resource) -> Disjunctions | None:
    """The same, if it has room for any one of its tasks and for no two. A task that takes nothing is left out."""
    (low, high), capacity = reader.bounds(resource.demand), resource.capacity.offset[0]
    if len(resource.changes) or resource.capacity.coef.any() or high.max() > capacity:
        return None
    is_switch = high - low == np.abs(resource.demand.coef)
    if np.sort(np.where((low == 0) & is_switch, high, np.maximum(low, 1)))[:2].sum() <= capacity:
        return None
    begin = resource.begin.offset
    amounts = (resource.demand, resource.end.affine(1, -begin))
    taking = reader.smallest([reader.add([amount], Op.POSITIVE) for amount in amounts])
    users = np.flatnonzero(reader.bounds(taking)[1] > 0)
    one, other = (users[side] for side in np.triu_indices(len(users), 1))
    if not len(one):
        return None
    ahead, behind = resource.end.take(one).affine(1, -begin[other]), resource.end.take(other).affine(1, -begin[one])
    guard = reader.smallest([taking.take(one), taking.take(other)])
    return Disjunctions(resource.task[one], resource.task[other], ahead, behind, guard)
