"""Reads a tour that is worded by what stands at each place, as in `distance[visit[i], visit[i + 1]]`."""

import numpy as np

from esol.dag.program import Program
from esol.dag.ragged import Array, filled, zeros
from esol.presolve.routing import role
from esol.presolve.routing.leaf_roles import place_supports
from esol.presolve.routing.parts import Parts, summands, totals
from esol.presolve.routing.place_clocks import Chains
from esol.presolve.routing.scenes import UNKNOWN, Scenes
from esol.presolve.routing.tables import Legs, Tables, Vehicle

FEWEST_PLACES = 8  # the middle of a tour must be told from its ends
_SAMPLES = 6  # legs on which every place must agree with the middle one


class Places:
    """The stops are the values that the leaves share out. The terms of a place in the middle stand for them all."""

    def __init__(self, program: Program, leaves: Array, values: Array) -> None:
        self._program, self._terms, self._stops = program, program.terms, np.arange(len(leaves))
        self._supports = place_supports(program, leaves)
        self._scenes = Scenes(program, self._supports, values[None])
        self._middle, self._last = len(leaves) // 2, len(leaves) - 1
        found = self._supports
        self._is_placed, self._high = found["roles"] == role.PLACE, found["high"]
        self._is_local = self._is_placed & (found["high"] - found["low"] <= 1)
        self._is_long = self._is_placed & (found["stops"] > 2)
        self._chains = Chains(program.terms, self._supports, self._scenes, self._is_long, len(leaves))
        self._is_closing = self._is_placed & (found["stops"] == 2) & (found["high"] - found["low"] == self._last)

    def read(self) -> Tables | None:
        """None unless the cost of a leg is the same at every place, and either it or a clock tells legs apart."""
        cost = summands(self._terms, self._program.cost, lambda sums: ~self._is_local[sums])[0]
        cost = cost.of(self._supports["roles"][cost.term] > 0)
        is_local, is_closing, is_long = (mask[cost.term] for mask in (self._is_local, self._is_closing, self._is_long))
        legs = self._legs(cost.of(is_local))
        if legs is None:
            return None
        vehicle, roots = Vehicle(legs, zeros(len(self._stops))), self._program.roots
        tables = Tables([vehicle], np.ones(len(self._stops), bool))
        tables.is_cost_whole = bool((is_local | is_closing | is_long).all())
        if is_closing.any():
            tables.closing = self._table(cost.of(is_closing), 0, self._last)
        if (local := roots[self._is_local[roots]]).size:
            bans = Parts(local, filled(len(local), 1))
            vehicle.barred = self._legs(bans) or self._legs(bans.of(np.isin(self._high[local], (0, self._last))))
        self._chains.read(tables, roots[self._is_long[roots]], cost.of(is_long))
        # A table that is only a term for each end of a leg gives every order the same cost.
        half = len(self._stops) // 2
        corner = legs.between[:half, half:]
        return tables if vehicle.clocks or np.ptp(corner - corner[0], axis=1).any() else None

    def _table(self, parts: Parts, place: int, other_place: int, other: Array | None = None) -> Array:
        """[stop at the other place, stop at the place]: the sum of the parts."""
        other = self._stops if other is None else other
        table = np.zeros((len(other), len(self._stops)), np.int64)
        for term, coef in zip(*parts):
            table += coef * self._scenes(
                term, stop=self._stops, place=place, other=other[:, None], other_place=other_place
            )
        return table

    def _legs(self, parts: Parts) -> Legs | None:
        """A part belongs to the leg into its last place."""
        place, size = self._high[parts.term], len(self._stops)
        before = np.arange(1, _SAMPLES + 1) * 7919 % size
        stop = (before + 1 + np.arange(_SAMPLES) * 104729 % (size - 1)) % size
        scene = {"stop": stop, "place": place[:, None], "other": before, "other_place": place[:, None] - 1}
        sampled = self._scenes(parts.term[:, None], **scene)
        if (sampled == UNKNOWN).any():
            return None
        sampled = totals(place, sampled * parts.coef[:, None], size)
        if np.ptp(sampled[2:-1] - sampled[self._middle], axis=1).any():
            return None
        between = self._table(parts.of(place == self._middle), self._middle, self._middle - 1)
        out = self._table(parts.of(place == 0), 0, -1, zeros(1))[0]
        back = self._table(parts.of(place == self._last), self._last, self._last - 1, self._stops[:2]) - between[:2]
        np.fill_diagonal(between, 0)
        return Legs(between, out, np.append(back[1, 0], back[0, 1:]))
