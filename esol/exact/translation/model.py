"""A CP-SAT model, written in the text form of its protocol buffer, `cp_model.proto`.

That is several times quicker than building it from Python objects, and spares the import of pandas.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum

Domain: TypeAlias = list[int]  # the ends of disjoint intervals, in order
LOWEST, HIGHEST = -(2**63), 2**63 - 1  # CP-SAT's infinities
MENTIONS_IN_A_MEGABYTE = 2000  # of variables in constraints: CP-SAT's workers each hold a copy, and expand it
_LARGEST = 2**62 - 1  # CP-SAT refuses a variable beyond this


class Unsuitable(Exception):
    """CP-SAT cannot take the model. The message completes "CP-SAT cannot ..."."""


class OutOfRange(Unsuitable):
    def __init__(self) -> None:
        super().__init__("take this model, because its numbers could pass CP-SAT's range of integers")


class TooLarge(Unsuitable):
    def __init__(self) -> None:
        super().__init__("fit this model in the memory allowed (--max-memory raises the limit)")


class Disagreement(Unsuitable):
    def __init__(self) -> None:
        super().__init__("be trusted on this model, because it disagrees with esol's own check of a solution")


def intervals(values: Iterable[int]) -> Domain:
    """The domain of values that are in order."""
    ends: Domain = []
    for value in values:
        if ends and ends[-1] == value - 1:
            ends[-1] = value
        else:
            ends += [value, value]
    return ends


class Model:
    def __init__(self, room: float) -> None:
        self.low, self.high = [1], [1]
        self.holed: dict[int, Sequence[int]] = {}  # the values of each variable that lacks some between its ends
        self.constraints: list[str] = []
        self.mentioned: set[int] = set()  # the variables that stand in a constraint as numbers
        self._room = room

    def spend(self, size: int) -> None:
        """Count what CP-SAT will have to hold: a unit is a mention of a variable."""
        self._room -= size
        if self._room < 0:
            raise TooLarge

    def variable(self, low: int, high: int) -> int:
        if low < -_LARGEST or high > _LARGEST:
            raise OutOfRange
        self.low.append(low)
        self.high.append(high)
        return len(self.low) - 1

    def boolean(self) -> Literal:
        return self.variable(0, 1)

    def one_of(self, values: Sequence[int]) -> int:
        """A variable with these values, which are in order."""
        variable = self.variable(values[0], values[-1])
        if len(values) <= values[-1] - values[0]:
            self.holed[variable] = values
        return variable

    def values(self, variable: int) -> Sequence[int]:
        return self.holed.get(variable) or range(self.low[variable], self.high[variable] + 1)

    def bounds(self, expression: Sum) -> tuple[int, int]:
        low = high = expression.constant
        for variable, coef in expression.coefs.items():
            if coef > 0:
                low, high = low + coef * self.low[variable], high + coef * self.high[variable]
            else:
                low, high = low + coef * self.high[variable], high + coef * self.low[variable]
        return low, high

    def add(self, kind: str, body: str, size: int, when: Sequence[Literal] = ()) -> int:
        """Add a constraint that holds when all those literals do, and give its number."""
        self.spend(size + len(when) + 2)
        enforcement = f"enforcement_literal:{list(when)}" if when else ""
        self.constraints.append(f"constraints{{{enforcement}{kind}{{{body}}}}}")
        return len(self.constraints) - 1

    def clause(self, literals: list[Literal], when: Sequence[Literal] = ()) -> None:
        if TRUE not in literals and FALSE not in when:
            self.on_literals("bool_or", [*literals, *(~literal for literal in when)] if when else literals)

    def on_literals(self, kind: str, literals: list[Literal], when: Sequence[Literal] = ()) -> None:
        self.add(kind, f"literals:{literals}", len(literals), when)

    def linear(self, expression: Sum, domain: Domain, when: Sequence[Literal] = ()) -> None:
        ends = [end - expression.constant for end in domain] if expression.constant else domain
        self.add("linear", f"{self._terms(expression)}domain:{ends}", len(expression.coefs), when)

    def equate(self, left: Sum, right: Sum, when: Sequence[Literal] = ()) -> None:
        self.linear(left - right, [0, 0], when)

    def _terms(self, expression: Sum) -> str:
        self.mentioned.update(expression.coefs)
        return f"vars:{list(expression.coefs)}coeffs:{list(expression.coefs.values())}"

    def field(self, name: str, expression: Sum) -> str:
        """An expression as a field of a constraint."""
        if not expression.coefs:
            return f"{name}{{offset:{expression.constant}}}"
        self.spend(len(expression.coefs))
        return f"{name}{{{self._terms(expression)}offset:{expression.constant}}}"

    def fields(self, name: str, expressions: Iterable[Sum]) -> str:
        return "".join(self.field(name, expression) for expression in expressions)

    def function(self, kind: str, result: Sum, operands: Sequence[Sum]) -> None:
        """`lin_max` or `int_prod`."""
        self.add(kind, self.field("target", result) + self.fields("exprs", operands), len(operands))

    def circuit(self, arcs: Sequence[tuple[int, int, Literal]], kind: str = "circuit") -> None:
        tails, heads, literals = map(list, zip(*arcs))
        self.add(kind, f"tails:{tails}heads:{heads}literals:{literals}", 2 * len(arcs))

    def interval(self, start: Sum, size: Sum, end: Sum, presence: Literal = TRUE) -> int:
        body = self.field("start", start) + self.field("size", size) + self.field("end", end)
        return self.add("interval", body, 3, () if presence == TRUE else (presence,))

    def declarations(self) -> list[str]:
        """The text of each variable."""
        texts = [f"variables{{domain:[{low},{high}]}}" for low, high in zip(self.low, self.high)]
        for variable, values in self.holed.items():
            texts[variable] = f"variables{{domain:{intervals(values)}}}"
        return texts
