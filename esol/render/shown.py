"""The values of a model's `show` statements."""

from collections.abc import Callable

import numpy as np

from esol.dag.columns import Column, Linear, Tuples
from esol.dag.evaluation import Values
from esol.grounding import constant_sets
from esol.grounding.domains import domain
from esol.grounding.encoding import decode
from esol.grounding.layout import Layout
from esol.grounding.model import ground_variables
from esol.grounding.sets import membership
from esol.model import nodes
from esol.model.problem import Assignment, Let, Problem
from esol.model.types import BOOL, ListType, SequenceType, SetType
from esol.values import Value

_Reader = Callable[[Values, Assignment], list[Value]]


class Showing:
    """They are grounded apart from the model, so they cost the search nothing."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._g = problem, ground_variables(problem).grounder
        self._readers = {}
        for let in problem.shown:
            with self._g.outermost(), self._g.building(let.span):
                self._readers[let.name] = self._reader(let)
        self._layout = Layout(self._g)

    def cells(self, assignment: Assignment) -> dict[str, list[Value]]:
        """As an assignment holds cells. An undefined one is None, and a list is a `list`."""
        values = Values(self._g.terms, self._layout.terms, self._layout.point(assignment)[0])
        return {name: read(values, assignment) for name, read in self._readers.items()}

    def _reader(self, let: Let) -> _Reader:
        g, column = self._g, self._g.declarations.cells(let)
        if not let.size:
            return lambda values, assignment: []
        if isinstance(let.type, SequenceType | ListType):
            return lambda values, assignment: self._evaluated(let, assignment)
        if isinstance(let.type, SetType):
            read = self._set_reader(column, let.type)
        else:
            column = g.truth(column) if let.type is BOOL and not isinstance(column, Linear) else column
            read = lambda values: decode(self._problem.names, _settled(column, values), let.type)  # noqa: E731

        def defined(values: Values, assignment: Assignment) -> list[Value]:
            if column.undefined is None:
                return read(values)
            return [None if fault else cell for cell, fault in zip(read(values), values.of(column.undefined).tolist())]

        return defined

    def _set_reader(self, column: Column, kind: SetType) -> Callable[[Values], list[Value]]:
        rows, possible = constant_sets.members(self._g, domain(self._g, column))
        inside = membership(self._g, column.take(rows), possible, True, True) if len(rows) else Linear(rows)

        def read(values: Values) -> list[Value]:
            present = np.flatnonzero(values.of(inside))
            sets: list[list[Value]] = [[] for _ in range(len(column))]
            for row, member in zip(rows[present], decode(self._problem.names, possible.take(present), kind.item)):
                sets[row].append(member)
            return list(map(frozenset, sets))

        return read

    def _evaluated(self, let: Let, assignment: Assignment) -> list[Value]:
        """Lists and orders have no one shape among the terms, and are rarely shown, so they are evaluated naively."""
        from esol.reference.evaluator import Evaluator

        value = Evaluator(self._problem, assignment).value(nodes.declared(let.span, let, let.body.variable))
        return [value] if not let.indices else [None] * let.size if value is None else list(value)


def _settled(column: Column, values: Values) -> Column:
    if isinstance(column, Tuples):
        return Tuples([_settled(part, values) for part in column.parts])
    assert isinstance(column, Linear)
    return Linear(values.of(column))
