"""One literal for each value of a variable that is compared with constants or looked up in tables."""

from collections import Counter
from collections.abc import Callable, Sequence

from esol.exact.translation.model import HIGHEST, LOWEST, Domain, Model
from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum, indicator, total

MOST_VALUES = 1024  # of a variable that is given a literal for every value
_MOST_IN_A_CLAUSE = 32  # values of a variable whose comparison with a constant may be written as a clause


class Encodings:
    """A variable that is only ever seen through its literals is left out, and they stand for it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.literals: dict[int, dict[int, Literal]] = {}  # by variable, then by value
        self._meaning: dict[Literal, tuple[int, int]] = {}  # the reverse
        self._restrictions: list[tuple[Sum, Domain, Sequence[Literal]]] = []

    def size(self, variable: int) -> int:
        model = self._model
        return len(model.holed[variable]) if variable in model.holed else model.high[variable] - model.low[variable] + 1

    def equals(self, variable: int, value: int) -> Literal:
        model, known = self._model, self.literals.get(variable)
        if known and value in known:
            return known[value]
        low, high = model.low[variable], model.high[variable]
        if value not in model.values(variable):
            return FALSE
        if low == high:
            return TRUE
        if (low, high) == (0, 1):
            return variable if value else ~variable
        literal = self.literals.setdefault(variable, {})[value] = model.boolean()
        self._meaning[literal] = variable, value
        return literal

    def subject(self, expressions: Sequence[Sum], most_values: int = MOST_VALUES) -> int | None:
        """The one variable with few values that the expressions are functions of, if there is one."""
        found = None
        for expression in expressions:
            for variable in expression.coefs:
                subject = self._meaning[variable][0] if variable in self._meaning else variable
                if subject != found:
                    if found is not None:
                        return None
                    found = subject
                if subject == variable and self.size(variable) > most_values:
                    return None
        return found if found is not None and self.size(found) <= MOST_VALUES else None

    def table(self, expression: Sum, subject: int) -> list[int]:
        """What a function of the variable comes to, for each of its values."""
        coefs, slope, literals = expression.coefs, expression.coefs.get(subject, 0), self.literals.get(subject, {})
        return [
            expression.constant + slope * value + coefs.get(literals.get(value, TRUE), 0)
            for value in self._model.values(subject)
        ]

    def of_table(self, subject: int, results: Sequence[int]) -> Sum:
        """The reverse of `table`."""
        self._model.spend(len(results))
        ((usual, times),) = Counter(results).most_common(1)
        base, pairs = usual if 2 * times > len(results) else min(results), zip(self._model.values(subject), results)
        terms = [(indicator(self.equals(subject, value)), result - base) for value, result in pairs if result != base]
        return total(terms, base)

    def split(self, expression: Sum) -> dict[int, Sum] | None:
        """The expression as the sum of functions of two variables with few values, if it is one."""
        sides: dict[int, dict[int, int]] = {}
        for variable, coef in expression.coefs.items():
            sides.setdefault(self._meaning[variable][0] if variable in self._meaning else variable, {})[variable] = coef
        if len(sides) != 2 or max(map(self.size, sides)) > MOST_VALUES:
            return None
        return {subject: Sum(coefs, shift) for (subject, coefs), shift in zip(sides.items(), (expression.constant, 0))}

    def apply(self, function: Callable[..., int], operands: Sequence[Sum], most_values: int) -> Sum | None:
        """The function of the operands as a sum of literals, if they all depend on one variable with few values."""
        subject = self.subject(operands, most_values)
        if subject is None:
            return None
        return self.of_table(subject, list(map(function, *(self.table(operand, subject) for operand in operands))))

    def restrict(self, expression: Sum, domain: Domain, when: Sequence[Literal]) -> None:
        """A linear constraint on one variable. It becomes a clause if the variable is left out."""
        if self.size(next(iter(expression.coefs))) <= _MOST_IN_A_CLAUSE:
            self._restrictions.append((expression, domain, when))
        else:
            self._model.linear(expression, domain, when)

    def finish(self) -> set[int]:
        """Tie the literals to their variables. Gives the variables that are left out."""
        model, left_out = self._model, set()
        for variable, literals in self.literals.items():
            is_dense = self.size(variable) <= 2 * len(literals) + 2
            if is_dense:
                model.on_literals("exactly_one", [self.equals(variable, value) for value in model.values(variable)])
            if is_dense and variable not in model.mentioned:
                left_out.add(variable)
                continue
            for value, literal in literals.items():
                model.linear(Sum({variable: 1}), [value, value], [literal])
                model.linear(Sum({variable: 1}), [LOWEST, value - 1, value + 1, HIGHEST], [~literal])
        for expression, domain, when in self._restrictions:
            ((variable, coef),) = expression.coefs.items()
            if variable in left_out:
                ranges, pairs = list(zip(domain[::2], domain[1::2])), self.literals[variable].items()
                results = ((coef * value + expression.constant, literal) for value, literal in pairs)
                model.clause([literal for n, literal in results if any(low <= n <= high for low, high in ranges)], when)
            else:
                model.linear(expression, domain, when)
        return left_out
