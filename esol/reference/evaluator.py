"""The reference's answers about one assignment, in plain values."""

import copy
import itertools
from collections.abc import Iterator, Mapping

from esol.model.analysis import penalty_unit
from esol.model.core import Expr
from esol.model.problem import Assignment, Find, Level, Problem
from esol.model.types import BOOL, SequenceType, SetType, Type
from esol.reference.elements import decode, decode_as
from esol.reference.fragments import Fragment, fragment_of_formula, fragment_of_number
from esol.reference.normal import AllOf, Normal
from esol.reference.penalties import Penalties
from esol.reference.terms import Term, Undefined, Variable
from esol.values import Members, Value


def evaluate_constant(problem: Problem, expr: Expr) -> Value:
    """The value of a closed expression that is not variable. Ranges stay lazy."""
    return decode(Penalties(problem, {}).value(Term(expr, {})))


def all_values(type_: Type, domain: Members, is_permutation: bool = False) -> Iterator[Value]:
    """All that a variable can be."""
    if isinstance(type_, SequenceType):
        lengths = range(len(domain) * is_permutation, len(domain) + 1)
        return itertools.chain.from_iterable(itertools.permutations(domain, length) for length in lengths)
    if isinstance(type_, SetType):
        subsets = (itertools.combinations(domain, size) for size in range(len(domain) + 1))
        return map(frozenset, itertools.chain.from_iterable(subsets))
    return map(bool, domain) if type_ is BOOL else iter(domain)


class Evaluator:
    """Expressions must be closed. Where a formula is left out, all the `require`s are meant, with their weights.

    Numbers are the integers that the model holds, so a decimal or a penalty is the user's number times its scale.
    """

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
        """An element, a bool, a frozenset, a tuple for a sequence, or a list; None where it is undefined."""
        try:
            return decode_as(self._rules.value(Term(expr, {})), expr.type)
        except Undefined:
            return None

    def holds(self, formula: Expr | None = None) -> bool:
        return all(self.value(part) for _, part in self._weighted(formula))

    def penalty(self, formula: Expr | None = None) -> int:
        parts = self._weighted(formula)
        return int(sum(weight * self._rules.penalty_of(self._normal(part)) for weight, part in parts))

    def objectives(self) -> list[int | None]:
        """The value of each priority, highest first; None where it is undefined."""
        return [self._value_of(level) for level in self.problem.levels]

    def _value_of(self, level: Level) -> int | None:
        soft = sum(
            rule.weight * rule.unit * self._rules.penalty_of(self._normal(rule.formula)) for rule in level.preferences
        )
        value = self.value(level.objective.expression) if level.objective else 0
        return None if value is None else int(value + level.sign * soft)

    def objective(self) -> int | None:
        """That of the highest priority. None if there is none, or if any is undefined."""
        values = self.objectives()
        return values[0] if values and None not in values else None

    def bounds(self, expr: Expr, variable: Variable) -> tuple[int, int] | None:
        """Low and high of a number, or of a formula as 0 or 1, as one variable changes. None if never defined."""
        try:
            reach = self._rules.varying(variable).reach(Term(expr, {}))
        except Undefined:
            return None
        return reach.low, reach.high

    def conflict(self, variable: Variable, formula: Expr | None = None) -> int:
        parts = self._weighted(formula)
        return int(sum(weight * self._rules.conflict_of(self._normal(part), variable) for weight, part in parts))

    def abstract_conflict(self, variable: Variable, formula: Expr | None = None) -> int:
        """The largest fall in penalty over all the values of a variable."""
        find = self.problem.declarations[variable[0]]
        assert isinstance(find, Find)
        values = all_values(find.type, find.domain(variable[1]), find.permutation)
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
            return [(penalty_unit(formula), formula)]
        return [(rule.weight * rule.unit, rule.formula) for rule in self.problem.constraints if rule.hard]

    def _normal(self, formula: Expr) -> Normal:
        if formula not in self._normal_forms:
            self._normal_forms[formula] = self._rules.normal(Term(formula, {}))
        return self._normal_forms[formula]
