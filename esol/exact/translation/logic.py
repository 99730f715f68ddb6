"""Comparisons as formulas, and formulas as clauses and linear constraints."""

from collections.abc import Callable, Sequence

from esol.exact.translation.encoding import MOST_VALUES, Encodings
from esol.exact.translation.formulas import AnyOf, AtMostZero, Formula, IsZero, Node, Not, alternatives, any_of, bare
from esol.exact.translation.formulas import excess as excess_of
from esol.exact.translation.model import HIGHEST, LOWEST, Model
from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum, indicator


class Logic:
    def __init__(self, model: Model) -> None:
        self.model, self.encodings = model, Encodings(model)
        self._names: dict[object, Sum] = {}
        self._required: set[tuple[Formula, bool]] = set()

    def number(self, low: int, high: int) -> Sum:
        return Sum({self.model.variable(low, high): 1})

    def named(self, expression: Sum) -> Sum:
        """The same value with at most one variable, which is what most of CP-SAT's constraints take."""
        if len(expression.coefs) < 2:
            return expression
        key, shift = expression.key
        if key not in self._names:
            model, plain = self.model, Sum(expression.coefs)
            subject = self.encodings.subject([plain])
            if subject is None:
                self._names[key] = self.number(*model.bounds(plain))
            else:
                self._names[key] = Sum({model.one_of(sorted(set(self.encodings.table(plain, subject)))): 1})
            model.equate(self._names[key], plain)
        return self._names[key].affine(1, shift)

    def cases(self, expression: Sum, most_values: int = MOST_VALUES) -> dict[int, Formula] | None:
        """Each value that the expression may have, and when it has it; None if they may be many."""
        if not expression.coefs:
            return {expression.constant: TRUE}
        encodings, most_values = self.encodings, min(most_values, MOST_VALUES)
        if len(expression.coefs) == 1:
            ((variable, coef),) = expression.coefs.items()
            if (self.model.low[variable], self.model.high[variable]) == (0, 1):
                return {expression.constant: ~variable, expression.constant + coef: variable}
        subject = encodings.subject([expression], most_values)
        if subject is None:
            low, high = self.model.bounds(expression)
            return None if high - low >= most_values else self.cases(self.named(expression))
        found: dict[int, list[Formula]] = {}
        for value, result in zip(self.model.values(subject), encodings.table(expression, subject)):
            found.setdefault(result, []).append(encodings.equals(subject, value))
        return {result: any_of(literals) for result, literals in found.items()}

    def at_most(self, expression: Sum, limit: int) -> Formula:
        low, high = self.model.bounds(expression)
        if not low <= limit < high:
            return TRUE if high <= limit else FALSE
        if len(expression.coefs) == 1:
            ((variable, coef),) = expression.coefs.items()
            if (self.model.low[variable], self.model.high[variable]) == (0, 1):
                return ~variable if coef > 0 else variable
        elif (subject := self.encodings.subject([expression])) is not None:
            return self._where(expression, subject, lambda result: result <= limit)
        return AtMostZero(expression.affine(1, -limit))

    def equals(self, expression: Sum, value: int) -> Formula:
        if len(expression.coefs) == 1:
            ((variable, coef),) = expression.coefs.items()
            quotient, remainder = divmod(value - expression.constant, coef)
            return FALSE if remainder else self.encodings.equals(variable, quotient)
        low, high = self.model.bounds(expression)
        if value <= low:
            return self.at_most(expression, value)
        if value >= high:
            return self.at_most(-expression, -value)
        if (subject := self.encodings.subject([expression])) is not None:
            return self._where(expression, subject, lambda result: result == value)
        return IsZero(expression.affine(1, -value))

    def _where(self, expression: Sum, subject: int, test: Callable[[int], bool]) -> Formula:
        sides: tuple[list[int], list[int]] = [], []
        for value, result in zip(self.model.values(subject), self.encodings.table(expression, subject)):
            sides[test(result)].append(value)
        is_negated = len(sides[False]) < len(sides[True])
        formula = any_of([self.encodings.equals(subject, value) for value in sides[not is_negated]])
        return ~formula if is_negated else formula

    def truth(self, formula: Formula) -> Sum:
        return indicator(self.literal(formula))

    def literal(self, formula: Formula) -> Literal:
        """True exactly when the formula holds."""
        if not isinstance(formula, Node):
            return formula
        if isinstance(formula, Not):
            return ~self.literal(formula.inner)
        if formula.literal is None:
            literal = formula.literal = self.model.boolean()
            if isinstance(formula, AnyOf):
                literals = [self.literal(part) for part in alternatives(formula)]
                self.model.clause(literals, [literal])
                self.model.on_literals("bool_and", [~each for each in literals], [~literal])
            else:
                self._compare(formula, [literal])
                self._compare(~formula, [~literal])
        return formula.literal

    def identify(self, ours: Literal, theirs: Literal) -> None:
        self.model.clause([ours], [theirs])
        self.model.clause([theirs], [ours])

    def require(self, formula: Formula, when: Sequence[Literal] = ()) -> None:
        """The formula must hold whenever all those literals do."""
        inner = bare(formula)
        if not isinstance(inner, Node) or inner.literal is not None or (when and inner.is_shared):
            self.model.clause([self.literal(formula)], when)
            return
        if inner.is_shared:
            if (inner, inner is formula) in self._required:
                return
            self._required.add((inner, inner is formula))
        if not isinstance(inner, AnyOf):
            self._compare(formula, when)
        elif inner is formula:
            self._require_one(alternatives(inner), when)
        else:
            for part in inner.parts:
                self.require(~part, when)

    def _require_one(self, parts: list[Formula], when: Sequence[Literal]) -> None:
        """One part needs no literal: it is enforced when the others fail."""
        for at in reversed(range(len(parts))):
            inner = bare(parts[at])
            if isinstance(inner, Node) and inner.literal is None and not inner.is_shared:
                self.require(parts[at], [*when, *(~self.literal(part) for part in parts[:at] + parts[at + 1 :])])
                return
        self.model.clause([self.literal(part) for part in parts], when)

    def _compare(self, formula: Formula, when: Sequence[Literal]) -> None:
        inner = bare(formula)
        if isinstance(inner, IsZero):
            expression, value = Sum(inner.expression.coefs), -inner.expression.constant
            domain = [value, value] if inner is formula else [LOWEST, value - 1, value + 1, HIGHEST]
        else:
            excess = excess_of(formula)
            assert excess is not None
            expression, domain = Sum(excess.coefs), [LOWEST, -excess.constant]
        if len(expression.coefs) == 1:
            self.encodings.restrict(expression, domain, when)
        else:
            self.model.linear(expression, domain, when)
