"""Reads terms as expressions and formulas, each once, by the rule for its operator."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.dag.terms import Terms
from esol.exact.translation.formulas import Formula, Node, bare
from esol.exact.translation.logic import Logic
from esol.exact.translation.model import Model
from esol.exact.translation.sums import FALSE, TRUE, Sum, constant, total

View: TypeAlias = tuple[int, int, int]  # a term, its coefficient and an offset
_BIT = int(Op.BIT)
_MOST_REPEATED = 600  # mentions of variables spent on writing a shared sum out again, before it gets a variable


class Dag:
    """The terms as lists, which Python reads faster than arrays."""

    def __init__(self, terms: Terms, tops: Array) -> None:
        self.terms = terms
        size, inputs = terms.size, terms.inputs
        self.op, self.param, self.low, self.high, self._first, self._count = (
            field[:size].tolist() for field in (terms.op, terms.param, terms.low, terms.high, terms.first, terms.count)
        )
        self._child, self._coef, self._offset = (
            field[:inputs].tolist() for field in (terms.child, terms.coef, terms.offset)
        )
        # Grounding leaves terms that nothing needs, and those do not count.
        live = terms.under(tops.astype(np.int32))
        self.uses: list[int] = np.bincount(np.append(terms.inputs_of(live).child, tops), minlength=size).tolist()
        self.operators: set[int] = set(np.unique(terms.op[live]).tolist())
        self.recurrences: list[int] = live[terms.op[live] == Op.RECURRENCE].tolist()
        self._tables: dict[int, list[int]] = {}

    def inputs(self, term: int) -> list[View]:
        first = self._first[term]
        last = first + self._count[term]
        return list(zip(self._child[first:last], self._coef[first:last], self._offset[first:last]))

    def bounds(self, view: View) -> tuple[int, int]:
        term, coef, offset = view
        ends = self.low[term] * coef + offset, self.high[term] * coef + offset
        return ends if coef >= 0 else ends[::-1]

    def table(self, term: int) -> list[int]:
        start = self.param[term]
        if start not in self._tables:
            self._tables[start] = self.terms.table(start).tolist()
        return self._tables[start]


class Rules(NamedTuple):
    values: Mapping[int, Callable[["Reader", int], Sum]]
    # When a term is at most a limit that is within its bounds. None: compare its value.
    conditions: Mapping[int, Callable[["Reader", int, int], Formula | None]]
    traces_cycles: bool = False  # of recurrences


class Reader(Logic):
    def __init__(self, model: Model, dag: Dag, rules: Rules) -> None:
        super().__init__(model)
        self.dag, self.rules = dag, rules
        self.values: dict[int, Sum] = {}
        self.histograms: dict[int, list[Sum]] = {}  # the items of each
        self.readable: dict[int, list[Sum]] = {}  # for each READ, the cells of its recurrence
        self._conditions: dict[tuple[int, int], Formula] = {}

    def value(self, term: int) -> Sum:
        found = self.values.get(term)
        if found is None:
            dag = self.dag
            low, high, op = dag.low[term], dag.high[term], dag.op[term]
            if low == high:
                found = constant(low)
            elif high - low == 1 and op != Op.SUM and (is_low := self._by_rule(term, low)) is not None:
                found = self.truth(~is_low).affine(1, low)
            else:
                found = self.rules.values[op](self, term)
                if (dag.uses[term] - 1) * (len(found.coefs) - 1) > _MOST_REPEATED and op == Op.SUM:
                    found = self.named(found)
            self.values[term] = found
        return found

    def view(self, view: View) -> Sum:
        term, coef, offset = view
        return self.value(term).affine(coef, offset) if coef else constant(offset)

    def operands(self, term: int) -> list[Sum]:
        return [self.view(view) for view in self.dag.inputs(term)]

    def inner_sum(self, term: int) -> Sum:
        """The parameter plus the inputs."""
        inputs = self.dag.inputs(term)
        shift = self.dag.param[term] + sum(offset for _, _, offset in inputs)
        return total([(self.value(child), coef) for child, coef, _ in inputs], shift)

    def result(self, term: int) -> Sum:
        """A new variable with the term's bounds."""
        return self.number(self.dag.low[term], self.dag.high[term])

    def view_at_most(self, view: View, limit: int) -> Formula:
        term, coef, offset = view
        if coef > 0:
            return self.term_at_most(term, (limit - offset) // coef)
        if coef < 0:
            return ~self.term_at_most(term, -((limit - offset) // -coef) - 1)
        return TRUE if offset <= limit else FALSE

    def term_at_most(self, term: int, limit: int) -> Formula:
        dag = self.dag
        if not dag.low[term] <= limit < dag.high[term]:
            return TRUE if dag.high[term] <= limit else FALSE
        if dag.op[term] == _BIT:
            (variable,) = self.value(term).coefs
            return ~variable
        found = self._by_rule(term, limit)
        if found is None:
            found = self._keep(term, limit, self.at_most(self.value(term), limit))
        return found

    def _by_rule(self, term: int, limit: int) -> Formula | None:
        found = self._conditions.get((term, limit))
        if found is None and (rule := self.rules.conditions.get(self.dag.op[term])):
            found = rule(self, term, limit)
            if found is not None:
                self._keep(term, limit, found)
        return found

    def _keep(self, term: int, limit: int, formula: Formula) -> Formula:
        self._conditions[term, limit] = formula
        if self.dag.uses[term] > 1 and isinstance(inner := bare(formula), Node):
            inner.is_shared = True
        return formula
