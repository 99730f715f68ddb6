"""The reference's answers about one assignment, in plain values."""

import copy
import itertools
from collections.abc import Iterator, Mapping

from esol.model.core import Expr
from esol.model.problem import Assignment, Find, Problem
from esol.model.types import BOOL, SetType, Type
from esol.reference.elements import decode
from esol.reference.fragments import Fragment, fragment_of_formula, fragment_of_number
from esol.reference.normal import AllOf, Normal
from esol.reference.penalties import Penalties
from esol.reference.terms import Term, Undefined, Variable
from esol.values import Members, Value


def evaluate_constant(problem: Problem, expr: Expr) -> Value:
    """The value of a closed expression that is not variable. Ranges stay lazy."""
    return decode(Penalties(problem, {}).value(Term(expr, {})))


def all_values(type_: Type, domain: Members) -> Iterator[Value]:
    """All that a variable can be."""
    if isinstance(type_, SetType):
        subsets = (itertools.combinations(domain, size) for size in range(len(domain) + 1))
        return map(frozenset, itertools.chain.from_iterable(subsets))
    return map(bool, domain) if type_ is BOOL else iter(domain)


class Evaluator:
    """Expressions must be closed. Where a formula is left out, all the `require`s are meant, with their weights."""

    rules: type[Penalties] = Penalties

    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        self.problem = problem
        self._rules = self.rules(problem, assignment)
        self._normal_forms: dict[Expr, Normal] = {}

    @property
    def assignment(self) -> Assignment:
        return self._rules.assignment

    def moved(self, move: Mapping[Variable, Value]) -> "Evaluator":
        """The evaluator of the assignment after a move. It shares all that no assignment changes."""
        assignment = {name: list(cells) for name, cells in self.assignment.items()}
        for (name, cell), value in move.items():
            assignment[name][cell] = value
        moved = copy.copy(self)
        moved._rules = copy.copy(self._rules)
        moved._rules.reassign(assignment)
        return moved

    def check(self, expr: Expr) -> None:
        """Raise the `EsolError` of any undefined constant in an expression, even if the assignment avoids it."""
        self._rules.check(Term(expr, {}))

    def value(self, expr: Expr) -> Value:
        """An element, a bool, a frozenset or a list; None where it is undefined."""
        try:
            value = decode(self._rules.value(Term(expr, {})))
        except Undefined:
            return None
        return frozenset(value) if isinstance(expr.type, SetType) else value

    def holds(self, formula: Expr | None = None) -> bool:
        return all(self.value(part) for _, part in self._weighted(formula))

    def penalty(self, formula: Expr | None = None) -> int:
        return sum(weight * self._rules.penalty_of(self._normal(part)) for weight, part in self._weighted(formula))

    def objective(self) -> int | None:
        goal = self.problem.objective
        soft = [rule.weight * self.penalty(rule.formula) for rule in self.problem.constraints if not rule.hard]
        if goal is None:
            return sum(soft) if soft else None
        value: int | None = self.value(goal.expression)
        if value is None:
            return None
        return value - sum(soft) if goal.maximize else value + sum(soft)

    def bounds(self, expr: Expr, variable: Variable) -> tuple[int, int] | None:
        """Low and high of a number, or of a formula as 0 or 1, as one variable changes. None if never defined."""
        try:
            reach = self._rules.varying(variable).reach(Term(expr, {}))
        except Undefined:
            return None
        return reach.low, reach.high

    def conflict(self, variable: Variable, formula: Expr | None = None) -> int:
        parts = self._weighted(formula)
        return sum(weight * self._rules.conflict_of(self._normal(part), variable) for weight, part in parts)

    def abstract_conflict(self, variable: Variable, formula: Expr | None = None) -> int:
        """The largest fall in penalty over all the values of a variable."""
        find = self.problem.declarations[variable[0]]
        assert isinstance(find, Find)
        values = all_values(find.type, find.domain(variable[1]))
        least = min(self.moved({variable: value}).penalty(formula) for value in values)
        return self.penalty(formula) - least

    def fragment(self, expr: Expr | None = None) -> Fragment:
        """Which promise holds for the gradients of a formula's penalty, or of a number."""
        if expr is not None and expr.type is not BOOL:
            return fragment_of_number(self._rules, Term(expr, {}))
        parts = [self._normal(part) for _, part in self._weighted(expr)]
        return fragment_of_formula(self._rules, AllOf(parts))

    def _weighted(self, formula: Expr | None) -> list[tuple[int, Expr]]:
        if formula is not None:
            return [(1, formula)]
        return [(rule.weight, rule.formula) for rule in self.problem.constraints if rule.hard]

    def _normal(self, formula: Expr) -> Normal:
        if formula not in self._normal_forms:
            self._normal_forms[formula] = self._rules.normal(Term(formula, {}))
        return self._normal_forms[formula]
