"""A whole checked model: its declarations, constraints and objective."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from esol.errors import EsolWarning, Span
from esol.model.core import Expr, Pattern
from esol.model.types import Type
from esol.values import Members, Value


@dataclass(eq=False, repr=False)
class Declaration:
    """A named value, or an array of them. Cells are numbered from 0, last index fastest; a lone value is cell 0."""

    name: str
    span: Span
    type: Type  # of one cell
    indices: tuple[Members, ...]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.indices))


@dataclass(eq=False, repr=False)
class Given(Declaration):
    """Data, an `enum` or the `universe`."""

    cells: Sequence[Value]


@dataclass(eq=False, repr=False)
class Find(Declaration):
    """Decision variables. A domain holds a scalar's values (0 and 1 for `bool`), or all that a set may contain."""

    domains: Sequence[Members]  # one for all the cells, or one for each

    def domain(self, cell: int) -> Members:
        return self.domains[cell if len(self.domains) > 1 else 0]


@dataclass(eq=False, repr=False)
class Let(Declaration):
    patterns: tuple[Pattern, ...]  # one for each index
    body: Expr


@dataclass(eq=False, repr=False)
class Constraint:
    name: str | None
    span: Span  # the whole statement
    formula: Expr
    weight: int
    hard: bool  # `require`, as against `prefer`


@dataclass(eq=False, repr=False)
class Objective:
    span: Span
    expression: Expr
    maximize: bool


@dataclass(eq=False, repr=False)
class Problem:
    names: dict[str, int] = field(default_factory=dict)  # each name's rank, from 0; names are only ever added
    declarations: dict[str, Declaration] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    objective: Objective | None = None
    warnings: list[EsolWarning] = field(default_factory=list)

    @property
    def finds(self) -> list[Find]:
        return [found for found in self.declarations.values() if isinstance(found, Find)]


# The cells of each `find`, by its name: elements, bools and frozensets.
Assignment: TypeAlias = Mapping[str, Sequence[Value]]

# The value of a closed expression that is not variable: an element, a bool, `Members`, or a `list` of those.
Evaluate: TypeAlias = Callable[[Problem, Expr], Value]
