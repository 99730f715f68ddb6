"""Reads the clocks of a tour that is worded by its places: chains of terms, each worked out from the one before."""

from collections import defaultdict
from functools import partial

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, zeros
from esol.dag.terms import Terms
from esol.presolve.routing.clocks import easiest_legs, fit_lateness, highest_allowed, measure_clock
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.scenes import Scenes
from esol.presolve.routing.tables import RESET, Clock, Tables


class Chains:
    """A term is *long* if it depends on more than two places, and belongs to the last of them."""

    def __init__(self, terms: Terms, supports: Array, scenes: Scenes, is_long: Array, size: int) -> None:
        self._terms, self._supports, self._scenes, self._is_long = terms, supports, scenes, is_long
        self._place, self._stops = supports["high"], np.arange(size)

    def read(self, tables: Tables, roots: Array, cost: Parts) -> None:
        """From the long roots and parts of the cost, at a place in the middle."""
        terms, place = np.append(roots, cost.term), len(self._stops) // 2 + 1
        readers, is_read = self._readers(terms, place), self._place[cost.term] != place
        for following in self._readers(terms, place + 1):
            if len(carried := self._carried(following)) != 1:
                continue
            (term,) = carried
            sign = self._sign(term, following)
            low, high = sorted(sign * int(bound[term]) for bound in (self._terms.low, self._terms.high))
            clock = measure_clock(partial(self._advance, following, term, sign), len(self._stops), low, high, None)
            if clock is None:
                continue
            rows = np.array(readers.get(term, []), np.int64)
            priced = rows[rows >= len(roots)] - len(roots)
            is_read[priced] = self._read_uses(clock, term, sign, high, terms[rows[rows < len(roots)]], cost.of(priced))
            self._read_start(clock, term, sign)
            tables.vehicles[0].clocks.append(clock)
        tables.is_cost_whole &= bool(is_read.all() and (not len(cost.term) or place in self._place[cost.term]))

    def _carried(self, term: int) -> set[int]:
        """The long terms of earlier places that a term reads."""
        found, seen, stack = set(), {term}, [term]
        while stack:
            for child in self._terms.inputs_of(np.array([stack.pop()])).child.tolist():
                if self._is_long[child] and self._place[child] < self._place[term]:
                    found.add(child)
                elif self._is_long[child] and child not in seen:
                    seen.add(child)
                    stack.append(child)
        return found

    def _readers(self, terms: Array, place: int) -> dict[int, list[int]]:
        """For each carried term, the rows of this place's terms that read it and no other."""
        readers = defaultdict(list)
        for row in np.flatnonzero(self._place[terms] == place).tolist():
            if len(carried := self._carried(int(terms[row]))) == 1:
                readers[carried.pop()].append(row)
        return readers

    def _after(self, term: int, carried: int, before: Array, stop: Array, value: Array | int) -> Array:
        """A term of the place after a carried term's, when that has this value at the stop `before`."""
        place = int(self._place[carried])
        scene = {"other": before, "other_place": place, "cut": carried, "other_time": value}
        values: Array = self._scenes(term, stop=stop, place=place + 1, **scene)
        return values

    def _advance(self, following: int, term: int, sign: int, before: Array, stop: Array, time: int) -> Array:
        return sign * self._after(following, term, before, stop, sign * time)

    def _sign(self, term: int, following: int) -> int:
        """-1 if the term is the clock's negative, as a maximum is held: then it is a low value that passes on."""
        low, high = int(self._terms.low[term]), int(self._terms.high[term])
        top, below, bottom, above = (
            self._after(following, term, self._stops[:2, None], self._stops, value)
            for value in (high, high - 1, low, low + 1)
        )
        return 1 if (top != below).sum() >= (bottom != above).sum() + (self._terms.op[term] == Op.MIN) else -1

    def _read_uses(self, clock: Clock, term: int, sign: int, high: int, roots: Array, cost: Parts) -> bool:
        """Tells whether the cost has the shape of lateness."""
        before, step = easiest_legs(clock.step.between)
        resets = _resets(clock)

        def on_arrival(use: int, time: Array) -> Array:
            return self._after(use, term, before, self._stops, sign * (time - step))

        def on_return(use: int, time: Array) -> Array:
            """At a stop that resets the clock, a limit on arriving is one on the stop before, as its route's last."""
            return self._after(use, term, self._stops, resets[:1], sign * time)

        def total(time: Array) -> Array:
            return sum((coef * on_arrival(use, time) for use, coef in zip(*cost)), zeros(len(time)))

        for root in roots.tolist():
            clock.closes = np.minimum(clock.closes, highest_allowed(partial(on_arrival, root), clock.opens, high))
            if len(resets):
                limits = highest_allowed(partial(on_return, root), clock.opens, high)
                clock.closes_if_last = np.minimum(clock.closes_if_last, limits)
        clock.closes[resets] = NEVER
        base, clock.rate, clock.due = fit_lateness(total, clock.opens, high)
        return np.array_equal(total(np.maximum(clock.due, clock.opens)), base)

    def _read_start(self, clock: Clock, term: int, sign: int) -> None:
        """The first place's term may have been folded into others, so its reading is worked back from the second's."""
        if len(resets := _resets(clock)):  # the first route is taken to start as the others do
            out = clock.opens[resets[0]] + clock.step.between[resets[0]]
        elif (second := self._at_second_place(term)) is not None:
            readings = self._scenes(second, stop=self._stops, place=1, other=self._stops[:, None], other_place=0)
            starts = sign * readings - clock.step.between
            np.fill_diagonal(starts, NEVER)
            out = starts.min(axis=1)
        else:
            return
        clock.step = clock.step._replace(out=np.maximum(clock.opens, out))

    def _at_second_place(self, term: int) -> int | None:
        """The term of the same chain there."""
        while self._place[term] > 2:
            if len(carried := self._carried(term)) != 1:
                return None
            (term,) = carried
        below = self._terms.under(np.array([term]))
        found = self._supports[below]
        below = below[(self._terms.op[below] == self._terms.op[term]) & (found["stops"] == 2) & (found["high"] == 1)]
        return int(below[0]) if len(below) == 1 else None


def _resets(clock: Clock) -> Array:
    """The stops at which the clock starts afresh, whatever came before."""
    return np.flatnonzero((clock.step.between == RESET).sum(axis=0) >= len(clock.opens) - 1)
