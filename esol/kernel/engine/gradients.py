"""Gradients: for each variable, the interval that a term stays in when that variable alone changes.

Definition 7's conflict is the fall to the low end of a penalty's interval.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    AND,
    CLAMP,
    COUNT_EQ,
    DISTINCT,
    ELEMENT,
    HIGHEST,
    HINGE,
    HISTOGRAM,
    LOOKUP,
    MIN,
    ORBIT,
    POPCOUNT,
    POWER,
    PRODUCT,
    QUOTIENT,
    REMAINDER,
    clamp,
    quotient,
)

_GRADIENT = np.dtype([("low", "i8"), ("high", "i8"), ("variable", "i4"), ("input", "i4"), ("next", "i4")], align=True)


class Gradients:
    """After `measure`, `found[start[term]:end[term]]` lists the variables that can move the term."""

    def __init__(self, engine: Any) -> None:
        self.engine = engine
        self.graph = self.engine.graph
        self.found, self.offered = np.empty(256, _GRADIENT), np.empty(256, _GRADIENT)
        self.visited = np.zeros(self.graph.size, np.int64)
        self.start, self.end = np.zeros((2, self.graph.size), np.int32)
        self.stack = np.empty(self.graph.size + 2 * self.graph.child.shape[0] + 1, np.int32)
        self.first_offer = np.full(self.graph.variables, -1, np.int32)
        self.involved = np.empty(self.graph.variables, np.int32)
        self.option_low, self.option_high = np.empty((2, np.max(self.graph.count) + 2), np.int64)

    def of(self, term: int) -> dict[int, tuple[int, int]]:
        """The low and high end of a term, for each variable that can move it."""
        self.measure(term, False)
        gradients = {}
        for at in range(self.start[term], self.end[term]):
            gradients[self.found[at].variable] = self.found[at].low, self.found[at].high
        return gradients

    def _make_room(self) -> None:
        self.found = np.resize(self.found, 2 * self.founds + 256).astype(_GRADIENT)
        self.offered = np.resize(self.offered, 2 * self.offers + 256).astype(_GRADIENT)

    def _members_suffice(self, term: int) -> bool:
        """Whether this is a counter whose rise is of no interest. Only what it counts now can make it fall."""
        at = self.graph.first[self.top]
        if not self.falls_only or self.graph.op[self.top] != HINGE or self.graph.count[self.top] != 1:
            return False
        return self.graph.child[at] == term and self.graph.coef[at] > 0

    def measure(self, top: int, falls_only: bool) -> None:
        """Find the gradients of a term that is not a leaf. With `falls_only`, their high ends may be too low."""
        self.round += 1
        self.founds, self.top, self.falls_only = 0, top, falls_only
        self.stack[0], depth = top, 1
        while depth:
            depth -= 1
            term = self.stack[depth]
            if term < 0:
                self._combine(~term)
            elif term >= self.graph.leaves and self.visited[term] != self.round:
                self.visited[term] = self.round
                self.stack[depth] = ~term
                depth += 1
                if self.graph.op[term] == COUNT_EQ and self._members_suffice(term):
                    member = self.engine.first_member[term]
                    while member:
                        self.stack[depth] = self.graph.slot_term[member - 1]
                        depth, member = depth + 1, self.engine.next_member[member]
                    continue
                for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
                    self.stack[depth] = self.graph.child[at]
                    depth += self.graph.child[at] >= self.graph.leaves

    def _offer(self, variable: int, input: int, low: int, high: int) -> None:
        """Record that a variable can move an input of the term at hand between these ends."""
        if self.offers == self.offered.shape[0]:
            self._make_room()
        if self.first_offer[variable] < 0:
            self.involved[self.involvements] = variable
            self.involvements += 1
        at = self.offers
        self.offered[at].low, self.offered[at].high = min(low, high), max(low, high)
        self.offered[at].input, self.offered[at].next = input, self.first_offer[variable]
        self.first_offer[variable] = at
        self.offers += 1

    def _offer_input(self, at: int, input: int) -> None:
        child, coef, offset = self.graph.child[at], self.graph.coef[at], self.graph.offset[at]
        if not coef:
            return
        if child >= self.graph.leaves:
            for k in range(self.start[child], self.end[child]):
                gradient = self.found[k]
                self._offer(gradient.variable, input, coef * gradient.low + offset, coef * gradient.high + offset)
        elif self.graph.low[child] < self.graph.high[child]:
            low, high = self.graph.low[child], self.graph.high[child]
            self._offer(self.graph.owner[child], input, coef * low + offset, coef * high + offset)

    def _offer_popcount(self, term: int) -> None:
        """Offers here are changes, not values."""
        first, truth = self.graph.first[term], self.graph.param[term] & 15
        for element in range(self.graph.param[term] >> 4):
            ours, theirs = self.graph.child[first] + element, self.graph.child[first + 1] + element
            case = 2 * self.engine.bit(ours) + self.engine.bit(theirs)
            now = truth >> case & 1
            if self.graph.owner[ours] == self.graph.owner[theirs]:
                self._offer(self.graph.owner[ours], -1, -now, 1 - now)
            else:
                self._offer(self.graph.owner[ours], -1, 0, (truth >> (case ^ 2) & 1) - now)
                self._offer(self.graph.owner[theirs], -1, 0, (truth >> (case ^ 1) & 1) - now)

    def _combine(self, term: int) -> None:
        op = self.graph.op[term]
        source = self.graph.child[self.graph.first[term]] if op == COUNT_EQ else term
        self.offers, self.involvements = 0, 0
        if op == POPCOUNT:
            self._offer_popcount(term)
        elif op == COUNT_EQ and self._members_suffice(term):
            member = self.engine.first_member[term]
            while member:
                input = member - 1 - self.graph.param[source]
                self._offer_input(self.graph.first[source] + input, input)
                member = self.engine.next_member[member]
        elif op != HISTOGRAM:
            for input in range(self.graph.count[source]):
                self._offer_input(self.graph.first[source] + input, input)
        self.engine.work += 2 * self.offers + 2
        self.start[term], value = self.founds, self.engine.value(term)
        for k in range(self.involvements):
            variable = self.involved[k]
            offer = self.first_offer[variable]
            self.first_offer[variable] = -1
            self.low, self.high = value, value
            if op <= CLAMP or op == POPCOUNT:
                self._sum_rule(term, offer)
            elif op in (COUNT_EQ, DISTINCT, ORBIT):
                self._count_rule(term, offer)
            else:
                self._choice_rule(term, offer)
            if self.low < self.high:
                if self.founds == self.found.shape[0]:
                    self._make_room()
                self.found[self.founds].variable = variable
                self.found[self.founds].low = max(self.low, min(value, self.graph.low[term]))
                self.found[self.founds].high = min(self.high, max(value, self.graph.high[term]))
                self.founds += 1
        self.end[term] = self.founds

    def _include(self, value: int) -> None:
        self.low, self.high = min(self.low, value), max(self.high, value)

    def _sum_rule(self, term: int, offer: int) -> None:
        low = high = self.engine.nodes[term].total
        while offer >= 0:
            gradient = self.offered[offer]
            now = self.engine.input(self.graph.first[term] + gradient.input) if gradient.input >= 0 else 0
            low, high, offer = low + gradient.low - now, high + gradient.high - now, gradient.next
        self._include(self.graph.shape(term, low))
        self._include(self.graph.shape(term, high))
        self._include(self.graph.shape(term, clamp(0, low, high)))

    def _count_rule(self, term: int, offer: int) -> None:
        op, counted = self.graph.op[term], self.graph.param[term]
        if op == ORBIT:
            self.low, self.high = 0, self.graph.count[term]
        while offer >= 0 and op != ORBIT:
            gradient = self.offered[offer]
            if op == DISTINCT:
                self.low, self.high = self.low - 1, self.high + 1
            elif (
                self.engine.input(self.graph.first[self.graph.child[self.graph.first[term]]] + gradient.input)
                == counted
            ):
                self.low -= 1
            else:
                self.high += gradient.low <= counted <= gradient.high
            offer = gradient.next

    def _choice_rule(self, term: int, offer: int) -> None:
        """The rules that need the interval of every input."""
        op, count = self.graph.op[term], self.graph.count[term]
        for input in range(count):
            self.option_low[input] = self.option_high[input] = self.engine.input(self.graph.first[term] + input)
        self.engine.work += count >> 1
        while offer >= 0:
            gradient = self.offered[offer]
            self.option_low[gradient.input], self.option_high[gradient.input], offer = (
                gradient.low,
                gradient.high,
                gradient.next,
            )
        if op in (MIN, AND):
            self.high = HIGHEST
            for input in range(count):
                self.low, self.high = min(self.low, self.option_low[input]), min(self.high, self.option_high[input])
        elif op == ELEMENT:
            for input in range(clamp(self.option_low[0], 0, count - 2), clamp(self.option_high[0], 0, count - 2) + 1):
                self._include(self.option_low[input + 1])
                self._include(self.option_high[input + 1])
        elif op == LOOKUP:
            table = self.graph.param[term]
            last = self.graph.tables[table - 1] - 1
            for at in range(clamp(self.option_low[0], 0, last), clamp(self.option_high[0], 0, last) + 1):
                self._include(self.graph.tables[table + at])
                self.engine.work += at & 1
        else:
            self._arithmetic_rule(term)

    def _arithmetic_rule(self, term: int) -> None:
        op, low, high = self.graph.op[term], self.option_low[0], self.option_high[0]
        other_low, other_high = self.option_low[1], self.option_high[1]
        if op == POWER:
            self._include(self.engine.power(low, self.graph.param[term]))
            self._include(self.engine.power(high, self.graph.param[term]))
            self._include(self.engine.power(clamp(0, low, high), self.graph.param[term]))
        elif op in (PRODUCT, QUOTIENT):
            for corner in range(5):  # a quotient's extremes may lie at the divisors next to 0
                other = other_low if corner == 3 else other_high if corner == 4 else corner - 1
                other = clamp(other, other_low, other_high)
                self._include(low * other if op == PRODUCT else quotient(low, other))
                self._include(high * other if op == PRODUCT else quotient(high, other))
        elif op != REMAINDER:  # RELAXED
            self._include(0 if other_low < other_high else low)
            self._include(high)
        elif other_low == other_high != 0 and quotient(low, other_low) == quotient(high, other_low):
            self._include(low - other_low * quotient(low, other_low))
            self._include(high - other_low * quotient(low, other_low))
        else:
            self._include(min(other_low + 1, 0))
            self._include(max(other_high - 1, 0))
