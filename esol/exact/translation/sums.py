"""Linear expressions over CP-SAT's variables."""

from collections.abc import Iterable
from typing import TypeAlias

# A variable's number, or `~number` for its negation, as CP-SAT writes them. Variable 0 is the constant 1.
Literal: TypeAlias = int
TRUE, FALSE = 0, ~0


class Sum:
    """Never changed once it is made, so sums may share their `coefs`. No coefficient is 0."""

    __slots__ = ("coefs", "constant")

    def __init__(self, coefs: dict[int, int], constant: int = 0) -> None:
        self.coefs, self.constant = coefs, constant

    def affine(self, factor: int, shift: int = 0) -> "Sum":
        if factor == 1:
            return Sum(self.coefs, self.constant + shift) if shift else self
        coefs = {variable: coef * factor for variable, coef in self.coefs.items()} if factor else {}
        return Sum(coefs, self.constant * factor + shift)

    def __neg__(self) -> "Sum":
        return self.affine(-1)

    def __add__(self, other: "Sum") -> "Sum":
        return total([(self, 1), (other, 1)])

    def __sub__(self, other: "Sum") -> "Sum":
        return total([(self, 1), (other, -1)])

    @property
    def key(self) -> tuple[frozenset[tuple[int, int]], int]:
        """Equal for equal sums."""
        return frozenset(self.coefs.items()), self.constant


def constant(value: int) -> Sum:
    return Sum({}, value)


def indicator(literal: Literal) -> Sum:
    """1 where the literal holds, and otherwise 0."""
    if literal in (TRUE, FALSE):
        return constant(int(literal == TRUE))
    return Sum({literal: 1}) if literal > 0 else Sum({~literal: -1}, 1)


def total(parts: Iterable[tuple[Sum, int]], shift: int = 0) -> Sum:
    """The sum of the parts, each times its factor."""
    coefs: dict[int, int] = {}
    for part, factor in parts:
        shift += part.constant * factor
        for variable, coef in part.coefs.items():
            coefs[variable] = coefs.get(variable, 0) + coef * factor
    if 0 in coefs.values():
        coefs = {variable: coef for variable, coef in coefs.items() if coef}
    return Sum(coefs, shift)


def count(literals: Iterable[Literal]) -> Sum:
    return total((indicator(literal), 1) for literal in literals)
