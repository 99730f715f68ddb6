"""How routes are spelt in a program's leaves."""

from dataclasses import dataclass

import numpy as np

from esol.dag.ragged import Array
from esol.dag.sequences import Sequences, follow


@dataclass(eq=False, repr=False)
class Encoding:
    """Each route is a sequence of its own, or all are *joined* end to end in one sequence or permutation.

    A token is a slot of that sequence, or of the permutation among all the search state's slots.
    """

    sequences: Sequences
    sequence: Array  # of each vehicle; -1 for a permutation
    token: Array  # [vehicle, stop]
    is_joined: bool
    separator: Array  # if joined, the token that stands before each vehicle's route, or -1
    places: Array  # the leaves of the permutation, in the order of the tour
    first_slot: int  # of the permutation
    spares: Array  # two rows: each stop's spare bit or -1, and the bit's value while the stop is absent
    timetables: list[Array]  # for each of the first clocks, the scalar that holds each stop's reading
    resting: Array  # scalars that are kept at their lowest

    def read(self, point: Array) -> list[list[int]]:
        """The stops of each vehicle. A stop that several sequences hold goes to the first."""
        if self.is_joined:
            return self._split(self._tokens(point, 0))
        routes, seen = [], set()
        for vehicle, tokens in enumerate(self.token):
            stop_of = dict(zip(tokens.tolist(), range(len(tokens))))
            routes.append([stop for token in self._tokens(point, vehicle) if (stop := stop_of[token]) not in seen])
            seen.update(routes[-1])
        return routes

    def _tokens(self, point: Array, vehicle: int) -> list[int]:
        if (sequence := self.sequence[vehicle]) < 0:
            return list(self.first_slot + np.argsort(np.argsort(point[self.places], kind="stable")))
        first = self.sequences.next[sequence]
        return follow(point[first : first + self.sequences.size[sequence] + 1].tolist())

    def _split(self, tokens: list[int]) -> list[list[int]]:
        stop_of = dict(zip(self.token[0].tolist(), range(self.token.shape[1])))
        if self.separator[0] in tokens:  # a round trip, which may begin anywhere
            start = tokens.index(self.separator[0])
            tokens = tokens[start + 1 :] + tokens[:start]
        routes: list[list[int]] = [[]]
        for token in tokens:
            if token in stop_of:
                routes[-1].append(stop_of[token])
            else:
                routes.append([])
        return routes
