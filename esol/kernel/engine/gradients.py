"""The scalar case of conflicts: the gradients of Van Hentenryck and Michel's differentiable invariants.

For each variable, a rule gives an interval that the term stays in when that variable alone changes. The decrease is
the fall to its low end, and the increase the rise to its high end. A conflict is the decrease of a penalty.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.conflicts import of_conjunction, of_disjunction, of_literal
from cython.cimports.esol.kernel.engine.native import (
    AND,
    CLAMP,
    COUNT_EQ,
    DISTINCT,
    ELEMENT,
    HIGHEST,
    LOOKUP,
    MIN,
    POPCOUNT,
    POWER,
    PRODUCT,
    QUOTIENT,
    RELAXED,
    REMAINDER,
    clamp,
    quotient,
)
from cython.cimports.esol.kernel.engine.traversal import Traversal


class Gradients(Traversal):
    def __init__(self, engine: Any) -> None:
        Traversal.__init__(self, engine)
        self.input_low, self.input_high = np.empty((2, np.max(self.graph.count) + 2), np.int64)

    def widen(self, term: int, part: int) -> None:
        op = self.graph.op[term]
        if op <= CLAMP or op == POPCOUNT:
            self._sum(term, part)
        elif op in (MIN, AND):
            self._minimum(term, part)
        elif op in (COUNT_EQ, DISTINCT):
            self._count(term, part)
        elif op in (ELEMENT, LOOKUP):
            self._choice(term, part)
        elif op in (POWER, PRODUCT, QUOTIENT, REMAINDER, RELAXED):
            self._arithmetic(term, part)
        else:  # the whole range is loose, but sound for any operator
            Traversal.widen(self, term, part)

    def _include(self, value: int) -> None:
        self.low, self.high = min(self.low, value), max(self.high, value)

    def _read_inputs(self, term: int, part: int) -> None:
        """For the rules that need the interval of every input."""
        for input in range(self.graph.count[term]):
            self.input_low[input] = self.input_high[input] = self.engine.input(self.graph.first[term] + input)
        self.engine.visit(self.graph.count[term] >> 1)
        while part >= 0:
            input = self.parts[part].input
            self.input_low[input] = self.parts[part].value - self.parts[part].decrease
            self.input_high[input] = self.parts[part].value + self.parts[part].increase
            part = self.parts[part].next

    def _sum(self, term: int, part: int) -> None:
        high = self.engine.nodes[term].total
        low = high - of_conjunction(cython.address(self.parts[0]), part)
        while part >= 0:
            high += self.parts[part].increase
            part = self.parts[part].next
        # A shape's extremes lie at the ends, or at 0.
        self._include(self.graph.shape(term, low))
        self._include(self.graph.shape(term, high))
        self._include(self.graph.shape(term, clamp(0, low, high)))

    def _minimum(self, term: int, part: int) -> None:
        self.low -= of_disjunction(self.engine.value(term), cython.address(self.parts[0]), part)
        self._read_inputs(term, part)
        self.high = HIGHEST
        for input in range(self.graph.count[term]):
            self.high = min(self.high, self.input_high[input])

    def _count(self, term: int, part: int) -> None:
        counted = self.graph.param[term]
        while part >= 0:
            moved = self.parts[part]
            if self.graph.op[term] == DISTINCT:
                self.low, self.high = self.low - 1, self.high + 1
            elif moved.value == counted:
                self.low -= 1
            else:
                low, high = moved.value - moved.decrease, moved.value + moved.increase
                self.high += low <= counted <= high
            part = moved.next

    def _choice(self, term: int, part: int) -> None:
        self._read_inputs(term, part)
        is_lookup, table = self.graph.op[term] == LOOKUP, self.graph.param[term]
        last = self.graph.tables[table - 1] - 1 if is_lookup else self.graph.count[term] - 2
        first, last = clamp(self.input_low[0], 0, last), clamp(self.input_high[0], 0, last)
        for option in range(first, last + 1):
            self._include(self.graph.tables[table + option] if is_lookup else self.input_low[option + 1])
            self._include(self.graph.tables[table + option] if is_lookup else self.input_high[option + 1])
        self.engine.scan(last - first)

    def _arithmetic(self, term: int, part: int) -> None:
        self._read_inputs(term, part)
        op, low, high = self.graph.op[term], self.input_low[0], self.input_high[0]
        other_low, other_high = self.input_low[1], self.input_high[1]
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
        elif op == RELAXED:
            self.low -= of_literal(self.low) if other_low < other_high else 0
            self._include(low)
            self._include(high)
        elif other_low == other_high != 0 and quotient(low, other_low) == quotient(high, other_low):
            self._include(low - other_low * quotient(low, other_low))
            self._include(high - other_low * quotient(low, other_low))
        else:
            self._include(min(other_low + 1, 0))
            self._include(max(other_high - 1, 0))
