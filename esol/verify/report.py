"""What was checked, how tight the bounds were, and what failed."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum


class Check(Enum):
    LOADS = "a model is refused exactly when a constant in it is undefined"
    HOLDS = "the penalty is 0 exactly when the constraints hold"
    DEFINITION = "penalties, objectives and values equal the definitions'"
    INCREMENTAL = "incremental = from scratch"
    PROBE = "probe = real change"
    GRADIENT = "gradients are sound"
    CONFLICT = "abstract conflict ≤ conflict ≤ penalty"
    SET_LOGIC = "conflicts of set formulas equal the definition's"
    ARITHMETIC = "gradients of arithmetic are no looser than the definition's"


class Mismatch(Exception):
    """The first check that a model failed."""


@dataclass(frozen=True)
class Report:
    passed: bool
    text: str


@dataclass
class Tightness:
    """Bounds set against the real extremes, where enumeration found them."""

    bounds: int = 0
    exact: int = 0
    claimed: int = 0
    real: int = 0

    def add(self, claimed: int, real: int) -> None:
        if claimed:
            self.bounds += 1
            self.exact += claimed == real
            self.claimed += claimed
            self.real += real

    def describe(self, name: str) -> list[str]:
        if not self.bounds:
            return []
        exact, reached = self.exact / self.bounds, self.real / self.claimed
        return [
            f"{name}: {exact:.0%} of {self.bounds:,} above 0 were exact; {reached:.0%} of their sum can be reached."
        ]


@dataclass
class Tally:
    examples: int = 0
    without_reference: int = 0
    enumerated: int = 0
    sampled: int = 0
    checks: Counter[Check] = field(default_factory=Counter)
    conflicts: Tightness = field(default_factory=Tightness)
    gradients: Tightness = field(default_factory=Tightness)

    def expect(self, check: Check, passed: bool, subject: str, expected: object, actual: object) -> None:
        self.checks[check] += 1
        if not passed:
            raise Mismatch(f"{check.value}\n{subject}: expected {expected}, got {actual}")

    def equal(self, check: Check, subject: str, expected: object, actual: object) -> None:
        self.expect(check, expected == actual, subject, expected, actual)

    def describe(self) -> str:
        lines = [f"{self.checks[check]:>11,}  {check.value}" for check in Check if self.checks[check]]
        lines.append(
            f"A variable's values were enumerated {self.enumerated:,} times and sampled {self.sampled:,} times."
        )
        lines += self.conflicts.describe("Conflicts") + self.gradients.describe("Gradients")
        if self.without_reference:
            count = f"{self.without_reference:,} of the examples"
            lines.append(f"The model is large: {count} were not compared with the naive definitions.")
        return "\n".join(lines)
