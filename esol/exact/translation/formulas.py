"""Formulas over literals and linear comparisons. Making one adds nothing to the model."""

from collections.abc import Iterable
from typing import TypeAlias

from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum


class Node:
    literal: Literal | None = None  # true exactly when it holds, once something has asked for one
    is_shared = False  # several terms use it, so it is given a literal and not written out for each

    def __invert__(self) -> "Formula":
        return Not(self)


Formula: TypeAlias = Node | Literal


class Not(Node):
    def __init__(self, inner: Node) -> None:
        self.inner = inner

    def __invert__(self) -> Node:
        return self.inner


class AnyOf(Node):
    def __init__(self, parts: list[Formula]) -> None:
        self.parts = parts


class AtMostZero(Node):
    def __init__(self, expression: Sum) -> None:
        self.expression = expression


class IsZero(Node):
    def __init__(self, expression: Sum) -> None:
        self.expression = expression


def any_of(parts: Iterable[Formula]) -> Formula:
    kept = [part for part in parts if part != FALSE]
    if TRUE in kept:
        return TRUE
    return AnyOf(kept) if len(kept) > 1 else kept[0] if kept else FALSE


def all_of(parts: Iterable[Formula]) -> Formula:
    return ~any_of([~part for part in parts])


def bare(formula: Formula) -> Formula:
    return formula.inner if isinstance(formula, Not) else formula


def alternatives(formula: Formula, through_shared: bool = False) -> list[Formula]:
    """The formulas of which this says that one holds."""
    if not isinstance(formula, AnyOf):
        return [formula]
    found: list[Formula] = []
    for part in formula.parts:
        if isinstance(part, AnyOf) and (through_shared or not part.is_shared):
            found += alternatives(part)
        else:
            found.append(part)
    return found


def excess(formula: Formula) -> Sum | None:
    """If the formula is an inequality, the expression that it says is at most 0."""
    if isinstance(formula, AtMostZero):
        return formula.expression
    if isinstance(formula, Not) and isinstance(formula.inner, AtMostZero):
        return formula.inner.expression.affine(-1, 1)
    return None
