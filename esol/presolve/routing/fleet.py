"""Tabulates sums over the routes of a fleet, in which each sequence is a vehicle and each member a stop."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, zeros
from esol.presolve.routing import role
from esol.presolve.routing.leaf_roles import mark_timetables, sequence_supports
from esol.presolve.routing.parts import Parts, first_alike, for_each_vehicle, summands, totals
from esol.presolve.routing.scenes import UNKNOWN, Scenes
from esol.presolve.routing.sharing import Sharing
from esol.presolve.routing.tables import Legs

PRESENCE = role.HELD | role.SKIPPED | role.SERVED
_MOST_EVALUATIONS = 2_000_000  # past this, vehicles that agree on a few legs of every stop are taken to be alike


class Unreadable(Exception):
    """A term has an operator that a scene cannot evaluate."""


class Fleet:
    def __init__(self, program: Program, sharing: Sharing) -> None:
        self.program, self.terms = program, program.terms
        self.slot = sharing.slot[sharing.domain]
        self.vehicles, self.stops = self.slot.shape
        self.supports = sequence_supports(program, sharing)
        self.scenes = Scenes(program, self.supports, self.slot)
        self.timetables = mark_timetables(program, self.supports, self.scenes, self.slot)
        every = slice(None)
        self.is_stay = self.depends_on(every, 1, PRESENCE)  # a term that depends only on which vehicle has one stop
        at_end = self.depends_on(every, 0, role.FIRST) | self.depends_on(every, 0, role.LAST)
        self.is_leg = at_end & (self.supports["vehicle"] >= 0)  # one that depends on one leg
        self.is_leg |= self.depends_on(every, 1, role.NEXT, PRESENCE) | self.depends_on(
            every, 1, role.PREVIOUS, PRESENCE
        )

    def value(self, terms: Array | int, **scene: Array | int) -> Array:
        values: Array = self.scenes(terms, **scene)
        if values.size and values.min() == UNKNOWN:
            raise Unreadable
        return values

    def depends_on(self, terms: Array | slice, stops: int, needed: int, allowed: int = 0) -> Array:
        """Which terms concern so many stops, have one of the needed roles, and no others but those allowed."""
        roles = self.supports["roles"][terms]
        fits: Array = (self.supports["stops"][terms] == stops) & (roles & needed > 0)
        fits &= roles & ~(needed | allowed) == 0
        return fits

    def summands(self, term: int) -> tuple[Parts, int]:
        parts, constant = summands(self.terms, term, lambda sums: ~(self.is_stay[sums] | self.is_leg[sums]))
        fixed = self.supports["roles"][parts.term] == 0
        return parts.of(~fixed), constant + int(self.value(parts.term[fixed]) @ parts.coef[fixed])

    def rows(self, terms: Array) -> tuple[Array, Array, Array]:
        """Each term's row, with each vehicle that it concerns and that can take its stop; and that stop."""
        found = self.supports.take(terms)
        is_anyones = found["roles"] & (role.SKIPPED | role.SERVED) > 0
        row, vehicle = for_each_vehicle(np.where(is_anyones, role.MANY, found["vehicle"]), self.vehicles)
        stop = found["low"][row]
        can = (self.slot[vehicle, stop] > 0) | (found["stops"][row] == 0)
        return row[can], vehicle[can], stop[can]

    def if_absent(self, parts: Parts) -> Array:
        """For each stop, what its parts come to while it is absent."""
        parts = parts.of(self.supports["stops"][parts.term] > 0)
        return totals(self.supports["low"][parts.term], self.value(parts.term) * parts.coef, self.stops)

    def stays(self, parts: Parts) -> Array:
        """[vehicle, stop]: by how much the parts are higher while that vehicle has the stop than while it is absent.

        For the parts that belong to legs this leaves out what `legs` gives."""
        parts = parts.of(self.supports["stops"][parts.term] > 0)
        row, vehicle, stop = self.rows(parts.term)
        rise, stays = -self.value(parts.term)[row], self.is_stay[parts.term][row]
        rise[stays] += self.value(parts.term[row[stays]], stop=stop[stays], vehicle=vehicle[stays])
        return totals(vehicle * self.stops + stop, rise * parts.coef[row], self.slot.size).reshape(self.slot.shape)

    def samples(self, stop: Array) -> Array:
        """A few neighbours for each stop, the depot among them, by which to tell vehicles apart."""
        return np.stack([stop * 0 - 1, (stop + 1) % self.stops, (stop + self.stops // 2) % self.stops], axis=1)

    def _on_legs(self, parts: Parts, vehicle: Array, stop: Array, neighbour: Array) -> Array:
        """Each part on a leg to or from a neighbour."""
        term, coef, vehicle, stop = (column[:, None] for column in (*parts, vehicle, stop))
        is_end = self.supports["stops"][term] == 0
        if is_end.any():  # there the neighbour is the stop, and the depot makes an empty route
            stop, neighbour = np.where(is_end, neighbour, stop), np.where(is_end, -1, neighbour)
        values = self.value(term, stop=stop, vehicle=vehicle, before=neighbour, after=neighbour)
        values *= coef
        return values

    def legs(self, parts: Parts) -> list[Legs]:
        """For each vehicle, the parts that belong to each leg."""
        row, vehicle, stop = self.rows(parts.term)
        parts, alike = parts.of(row), np.arange(self.vehicles)
        if len(row) * self.stops > _MOST_EVALUATIONS:
            table = self.terms.param[parts.term] * (self.terms.op[parts.term] == Op.LOOKUP)
            sampled = np.column_stack([self._on_legs(parts, vehicle, stop, self.samples(stop)), table])
            alike = first_alike(totals(vehicle * self.stops + stop, sampled, self.slot.size).reshape(self.vehicles, -1))
        found = {v: self._legs_of(parts.of(vehicle == v), v) for v in np.unique(alike).tolist()}
        return [found[v] for v in alike.tolist()]

    def _legs_of(self, parts: Parts, vehicle: int) -> Legs:
        if not len(parts.term):
            return Legs.none(self.stops)
        table, nodes = np.zeros((self.stops + 1,) * 2, np.int64), np.arange(-1, self.stops)
        for way, target in ((role.NEXT, table), (role.PREVIOUS, table.T), (role.FIRST, table), (role.LAST, table.T)):
            chosen = parts.of(self.supports["roles"][parts.term] & way > 0)
            if len(chosen.term):
                stop = self.supports["low"][chosen.term]
                values = self._on_legs(chosen, zeros(len(stop)) + vehicle, stop, nodes)
                target += totals((stop + 1) * (way in (role.NEXT, role.PREVIOUS)), values, self.stops + 1)
        np.fill_diagonal(table[1:, 1:], 0)
        return Legs(table[1:, 1:], table[0, 1:], table[1:, 0], int(table[0, 0]))
