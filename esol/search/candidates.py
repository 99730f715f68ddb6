"""The assignments that a run has seen, each rechecked from scratch against the model."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.evaluation import Values
from esol.dag.ragged import Array
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked, recheck
from esol.search.listing import Listing


class Candidate(NamedTuple):
    checked: Checked
    costs: tuple[int, ...]  # the count of changes, if there is a plan to stay near, and then each level's cost

    @property
    def rank(self) -> tuple[bool, int, tuple[int, ...]]:
        """Lower is better."""
        return not self.checked.feasible, self.checked.penalty, self.costs


class Candidates:
    """`searched` is the model with the terms of the request, among them `changes`."""

    def __init__(
        self, ground: GroundModel, searched: GroundModel, pins: Listing | None, changes: Linear | None, keeps_all: bool
    ) -> None:
        self._ground, self._searched, self._pins, self._changes = ground, searched, pins, changes
        self._solutions: dict[bytes, Candidate] | None = {} if keeps_all else None
        self._settled: set[bytes] = set()
        self.best: Candidate | None = None
        self.leader: Candidate | None = None  # the best that has not been settled as one of several solutions
        self.unreported: list[Candidate] = []  # better solutions or, with nothing to rank by, different ones
        if keeps_all:
            owner = ground.layout.owner[: int(ground.layout.counts.sum())]
            chosen = ground.distinct_on
            self.places: Array = np.arange(len(owner)) if chosen is None else np.flatnonzero(np.isin(owner, chosen))

    @property
    def solutions(self) -> list[Candidate]:
        """Different ones, best first."""
        return sorted((self._solutions or {}).values(), key=lambda one: one.costs)

    @property
    def has_solution(self) -> bool:
        return self.leader is not None and self.leader.checked.feasible

    def consider(self, point: Array) -> Candidate:
        """The pins are put back first, so that no attempt gets by with breaking one."""
        candidate = self._judge(point if self._pins is None else self._pins.over(point))
        is_feasible, is_new = candidate.checked.feasible, False
        if self._solutions is not None and is_feasible:
            key = self._key(candidate)
            if key in self._settled:
                return candidate
            is_new = key not in self._solutions
            if is_new or candidate.costs < self._solutions[key].costs:
                self._solutions[key] = candidate
        if self.leader is None or candidate.rank < self.leader.rank:
            self.leader = candidate
        if self.best is None or candidate.rank < self.best.rank:
            self.best, is_new = candidate, is_feasible
        elif candidate.costs:
            is_new = False
        if is_new:
            self.unreported = [candidate] if candidate.costs else [*self.unreported, candidate]
        return candidate

    def settle(self) -> Candidate:
        """Set the leader aside, so that the next best solution can lead."""
        assert self.leader is not None and self._solutions is not None
        settled = self.leader
        self._settled.add(self._key(settled))
        others = [self._solutions[key] for key in self._solutions.keys() - self._settled]
        self.leader = min(others, key=lambda one: (one.costs, self._key(one)), default=None)
        return settled

    def _key(self, candidate: Candidate) -> bytes:
        return candidate.checked.point[self.places].tobytes()

    def _judge(self, point: Array) -> Candidate:
        checked = recheck(self._ground, point)
        costs = [int(checked.values.of(level)[0]) for level in self._ground.levels]
        if self._changes is not None:
            values = Values(self._searched.terms, self._searched.layout.terms, point)
            costs.insert(0, int(values.of(self._changes)[0]))
        return Candidate(checked, tuple(costs))
