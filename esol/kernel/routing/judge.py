"""Writes routes into the engine's leaves, so that the whole model prices them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.moves.orders import Orders


class Judge:
    """Between `begin` and `end`, changes are staged on the engine's trail. A unit of violation costs `weight`.

    `presolve/routing/encoding.py` says how routes are spelt in leaves.
    """

    def __init__(self, state: Any, routes: Any, encoding: Any) -> None:
        self.state, self.routes, self.orders = state, routes, Orders(state, encoding.sequences)
        self.engine, self.is_joined = self.state.engine, encoding.is_joined
        self.sequence, self.separator = encoding.sequence.astype(np.int32), encoding.separator.astype(np.int32)
        self.token, self.places = encoding.token.astype(np.int32), encoding.places.astype(np.int32)
        self.spare_bit, self.spare_if_absent = encoding.spares.astype(np.int32)
        self.holds_all = len(encoding.places) or encoding.sequences.is_permutation[0]
        self.has_spares = (encoding.spares[0] >= 0).any()
        self.timetables = np.array(encoding.timetables, np.int32).reshape(-1, self.routes.stops)
        self.prices_insertions = not (encoding.is_joined or encoding.timetables)
        self.resting = encoding.resting.astype(np.int32)
        self.tokens = np.zeros(self.routes.stops + self.routes.vehicles + 1, np.int32)

    def _spell(self, routes: Any, vehicle: int, count: int, trial: Any) -> int:
        """Add a route to the `count` tokens, as it would be after the trial insertion, if there is one."""
        for at in range(routes.length[vehicle] + 1):
            if at:
                self.tokens[count] = self.token[vehicle, routes.order[vehicle, at]]
                count += 1
            if trial and trial.after == at:
                self.tokens[count] = self.token[vehicle, trial.stop]
                count += 1
            if trial and trial.second >= 0 and trial.second_after == at + 1:
                self.tokens[count] = self.token[vehicle, trial.second]
                count += 1
        return count

    def _write_route(self, routes: Any, vehicle: int, trial: Any) -> None:
        count = self._spell(routes, vehicle, 0, trial)
        self.orders.write(self.sequence[vehicle], cython.address(self.tokens[0]), count)

    def _write_joined(self, routes: Any) -> None:
        count = 0
        for vehicle in range(routes.vehicles):
            if self.separator[vehicle] >= 0:
                self.tokens[count] = self.separator[vehicle]
                count += 1
            count = self._spell(routes, vehicle, count, cython.NULL)
        for at in range(routes.absent_count if self.holds_all else 0):  # a permutation has to hold them somewhere
            self.tokens[count] = self.token[0, routes.absent[at]]
            count += 1
        if self.sequence[0] >= 0:
            self.orders.write(self.sequence[0], cython.address(self.tokens[0]), count)
        for at in range(self.places.shape[0]):
            if self.state.place[self.places[at]] != self.tokens[at]:
                self.state.edit(self.places[at], self.state.slots[self.tokens[at]], self.tokens[at])
        self.engine.visit(count)

    def _write_times(self, routes: Any, vehicle: int) -> None:
        for clock in range(self.timetables.shape[0]):
            for at in range(1, routes.length[vehicle] + 1):
                leaf = self.timetables[clock, routes.order[vehicle, at]]
                self.orders.set(leaf, 0, min(routes.earliest[vehicle, at, clock], self.engine.graph.high[leaf]))

    def _write_spare(self, stop: int, is_absent: bool) -> None:
        self.orders.set(self.spare_bit[stop], 0, is_absent == self.spare_if_absent[stop])

    def _write(self, routes: Any, is_whole: bool) -> None:
        """List the edits for every route, or for those that have been touched."""
        self.state.edit_count = 0
        if self.is_joined:
            self._write_joined(routes)
        for at in range(routes.vehicles if is_whole else routes.touched_count):
            vehicle = at if is_whole else routes.touched[at]
            if not self.is_joined:
                self._write_route(routes, vehicle, cython.NULL)
            self._write_times(routes, vehicle)
        for at in range(self.resting.shape[0] if is_whole else 0):
            self.orders.set(self.resting[at], 0, self.engine.graph.low[self.resting[at]])
        for stop in range(routes.stops if self.has_spares else 0):
            self._write_spare(stop, routes.vehicle_of[stop] < 0)

    def _assign(self) -> None:
        for at in range(self.state.edit_count):
            self.engine.assign(self.state.edits[at].leaf, self.state.edits[at].value)
        self.engine.settle()

    def submit(self, routes: Any) -> None:
        """Move the engine to these routes, and let the search state keep them if they are its best."""
        self._write(routes, True)
        self.state.make_edits()

    def begin(self) -> None:
        self.mark = self.engine.mark()

    def stage(self) -> None:
        self._write(self.routes, False)
        self._assign()

    def stage_insertion(self, trial: Any) -> None:
        """Of one that the routes do not have yet."""
        self.state.edit_count = 0
        self._write_route(self.routes, trial.vehicle, trial)
        self._write_spare(trial.stop, False)
        if trial.second >= 0:
            self._write_spare(trial.second, False)
        self._assign()

    def price(self, trial: Any) -> float:
        mark = self.engine.mark()
        self.stage_insertion(trial)
        delta = self.delta()
        self.engine.undo(mark)
        return delta

    def end(self, is_accepted: bool) -> None:
        self.engine.undo(self.mark)
        if is_accepted:
            self._write(self.routes, False)
            self.state.make_edits()
