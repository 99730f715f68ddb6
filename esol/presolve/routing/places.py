"""Reads a tour that is worded by what stands at each place, as in `distance[visit[i], visit[i + 1]]`."""

from collections import defaultdict
from functools import partial

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, filled, zeros
from esol.presolve.routing import role
from esol.presolve.routing.clocks import easiest_legs, fit_lateness, highest_allowed, measure_clock
from esol.presolve.routing.leaf_roles import place_supports
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts, summands, totals
from esol.presolve.routing.scenes import UNKNOWN, Scenes
from esol.presolve.routing.tables import RESET, Legs, Tables, Vehicle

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
        self._read_clocks(tables, roots[self._is_long[roots]], cost.of(is_long))
        between = legs.between
        tells_legs_apart = np.ptp(between[2:, 0] - between[2:, 1]) or np.ptp(between[:-2, -1] - between[:-2, -2])
        return tables if tells_legs_apart or vehicle.clocks or np.ptp(np.diff(between, axis=0), axis=1).any() else None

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

    def _carried(self, term: int) -> set[int]:
        """The terms of earlier places, with all that went before them, which a term of this place reads."""
        found, seen, stack = set(), {term}, [term]
        while stack:
            for child in self._terms.inputs_of(np.array([stack.pop()])).child.tolist():
                if self._is_long[child] and self._high[child] < self._high[term]:
                    found.add(child)
                elif self._is_long[child] and child not in seen:
                    seen.add(child)
                    stack.append(child)
        return found

    def _readers(self, terms: Array, place: int) -> dict[int, list[int]]:
        """For each carried term, the rows of this place's terms that read it and no other."""
        readers = defaultdict(list)
        for row in np.flatnonzero(self._high[terms] == place).tolist():
            if len(carried := self._carried(int(terms[row]))) == 1:
                readers[carried.pop()].append(row)
        return readers

    def _read_clocks(self, tables: Tables, roots: Array, cost: Parts) -> None:
        terms, place, vehicle = np.append(roots, cost.term), self._middle + 1, tables.vehicles[0]
        readers, is_read = self._readers(terms, place), self._high[cost.term] != place
        for following in self._readers(terms, place + 1):
            carried = self._carried(following)
            if len(carried) != 1 or (chain := _Chain(self, carried.pop(), following)).clock is None:
                continue
            rows = np.array(readers.get(chain.term, []), np.int64)
            priced = rows[rows >= len(roots)] - len(roots)
            chain.read_limits(terms[rows[rows < len(roots)]])
            is_read[priced] = chain.read_lateness(vehicle, cost.of(priced))
            chain.read_start()
            vehicle.clocks.append(chain.clock)
        tables.is_cost_whole &= bool(is_read.all() and (not len(cost.term) or place in self._high[cost.term]))

    def at_second_place(self, term: int) -> Array | None:
        """[first stop, second stop]: the value of the term that a carried one comes from, at the second place."""
        while self._high[term] > 2:
            if len(carried := self._carried(term)) != 1:
                return None
            term = carried.pop()
        below = self._terms.under(np.array([term]))
        found = self._supports[below]
        below = below[(self._terms.op[below] == self._terms.op[term]) & (found["stops"] == 2) & (found["high"] == 1)]
        return self._table(Parts(below, filled(1, 1)), 1, 0) if len(below) == 1 else None

    def after(
        self, term: Array | int, carried: int, before: Array, time: Array | int, stop: Array | None = None
    ) -> Array:
        """A term of the place after a carried term's, when that has the value `time` at the stop `before`."""
        place = int(self._high[carried]) + 1
        scene = {"other": before, "other_place": place - 1, "cut": carried, "other_time": time}
        values: Array = self._scenes(term, stop=self._stops if stop is None else stop, place=place, **scene)
        return values


class _Chain:
    """A clock whose reading at one place is `term`, or its negative, and at the next place `following`."""

    def __init__(self, places: Places, term: int, following: int) -> None:
        self._places, self.term, terms = places, term, places._terms
        stops = places._stops
        # A maximum is held as the minimum of negated terms, and then it is a low value that passes on.
        for sign in (1, -1):
            self._sign = sign
            low, self._high = sorted(sign * int(bound[term]) for bound in (terms.low, terms.high))

            def advance(time: int, sign: int = sign) -> Array:
                return sign * places.after(following, term, stops[:, None], sign * time)

            # A minimum passes nothing on at its top, and a maximum nothing at its bottom.
            top, below, bottom, above = (
                places.after(following, term, stops[:2, None], sign * time)
                for time in (self._high, self._high - 1, low, low + 1)
            )
            is_upright = (top != below).sum() >= (bottom != above).sum() + (sign > 0 and terms.op[term] == Op.MIN)
            self.clock = measure_clock(advance, low, self._high, None) if is_upright and low < self._high - 1 else None
            if self.clock is not None:
                self._before, self._step = easiest_legs(self.clock)
                return

    def _value(self, term: int, time: Array) -> Array:
        return self._places.after(term, self.term, self._before, self._sign * (time - self._step))

    def read_start(self) -> None:
        """The first place's term may have been folded into others, so its reading is worked back from the second's."""
        clock, second = self.clock, self._places.at_second_place(self.term)
        assert clock is not None
        resets = np.flatnonzero((clock.step.between == RESET).sum(axis=0) >= len(clock.opens) - 1)
        if len(resets):  # the first route is taken to start as the others do
            out = np.maximum(clock.opens, clock.opens[resets[0]] + clock.step.between[resets[0]])
        elif second is not None:
            starts = self._sign * second - clock.step.between
            np.fill_diagonal(starts, NEVER)
            out = np.maximum(clock.opens, starts.min(axis=1))
        else:
            return
        clock.step = clock.step._replace(out=out)

    def read_limits(self, roots: Array) -> None:
        """At a stop that resets the clock, a limit on arriving is one on the stop before, as its route's last."""
        clock = self.clock
        assert clock is not None
        is_reset = (clock.step.between == RESET).sum(axis=0) >= len(clock.opens) - 1
        for root in roots.tolist():
            limits = highest_allowed(partial(self._value, root), clock.opens, self._high)
            clock.closes = np.minimum(clock.closes, np.where(is_reset, NEVER, limits))
            if is_reset.any():

                def on_return(time: Array, root: int = root) -> Array:
                    return self._places.after(
                        root, self.term, self._places._stops, self._sign * time, is_reset.argmax()
                    )

                limits = highest_allowed(on_return, clock.opens, self._high)
                clock.closes_if_last = np.minimum(clock.closes_if_last, limits)

    def read_lateness(self, vehicle: Vehicle, cost: Parts) -> bool:
        clock = self.clock
        assert clock is not None

        def total(time: Array) -> Array:
            return sum((coef * self._value(term, time) for term, coef in zip(*cost)), zeros(len(time)))

        base, clock.rate, clock.due = fit_lateness(total, clock.opens, self._high)
        return np.array_equal(total(np.maximum(clock.due, clock.opens)), base)
