"""The binders and conditions around the expression being checked, and the values that a constant takes among them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from esol.errors import EsolError
from esol.model import core, nodes
from esol.model.analysis import reads
from esol.model.core import Expr
from esol.model.functions import domain
from esol.model.nodes import Clause
from esol.model.scope import CheckedProblem
from esol.model.types import SetType


class Surroundings:
    def __init__(self, problem: CheckedProblem, binders: Iterable[Clause]) -> None:
        self._problem = problem
        self.clauses: list[Clause] = list(binders)

    @contextmanager
    def extended(self) -> Iterator[None]:
        """Clauses that are added within this block end with it."""
        count = len(self.clauses)
        yield
        del self.clauses[count:]

    def assume(self, condition: Expr, holds: bool = True) -> None:
        condition = nodes.as_formula(condition)
        if not condition.variable:
            self.clauses.append(core.Where(condition if holds else nodes.negation(condition.span, condition)))
        elif isinstance(condition, core.Connective) and (condition.operator == "and") == holds:
            for operand in condition.operands:
                self.assume(operand, holds)

    def values_of(self, constant: Expr) -> Iterable[int]:
        """A superset will do."""
        if isinstance(constant, core.Constant):
            return [int(constant.value)]
        values: Expr = nodes.fold(constant.span, "set", self._clauses_for(constant), constant)
        if self._problem.unfinished and reads(values, self._problem.unfinished):
            name = self._problem.unfinished.name
            hint = "round the quotient, as in `round(a / b)`"
            raise EsolError(f"this cannot be exact, since it depends on the cells of `{name}`", constant.span, hint)
        if values.variable:  # as the length of each row of variables is, though it can be only one number
            values = domain(values.span, values)
        try:
            found: Iterable[int] = self._problem.value_of(values)
        except EsolError:  # a condition inside a `def` may yet rule out the cell that is missing
            if not isinstance(constant, core.Index) or constant.target.free:
                raise
            found = self._problem.value_of(nodes.as_set(constant.target))
        return found

    def _clauses_for(self, constant: Expr) -> list[Clause]:
        needed, binders = set(constant.free), set()
        for clause in reversed(self.clauses):
            if isinstance(clause, core.Binder) and not needed.isdisjoint(nodes.locals_of(clause.pattern)):
                needed |= {*nodes.locals_of(clause.pattern), *clause.source.free}
                binders.add(clause)
        once = nodes.display(constant.span, "[", [nodes.constant(constant.span, 0)])  # a fold opens with a binder
        clauses = list(nodes.each(once)[0])
        for clause in self.clauses:
            if isinstance(clause, core.Where):
                unfinished = self._problem.unfinished
                if clause.condition.free <= needed and not (unfinished and reads(clause.condition, unfinished)):
                    clauses.append(clause)
            elif clause in binders:
                is_variable_set = clause.source.variable and isinstance(clause.source.type, SetType)
                source = domain(clause.source.span, clause.source) if is_variable_set else clause.source
                clauses.append(core.Binder(clause.pattern, source))
        return clauses
