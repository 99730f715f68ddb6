"""A whole checked model: its declarations, constraints and objectives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from esol.errors import EsolWarning, Span
from esol.model.core import Declaration as Declaration
from esol.model.core import Expr, Pattern
from esol.model.names import Names
from esol.model.origins import Origin, UnusedColumn
from esol.model.types import SequenceType, SetType
from esol.model.units import amount, to_user
from esol.values import Element, Members, Value


@dataclass(eq=False, repr=False)
class Given(Declaration):
    """Data, an `enum` or the `universe`."""

    cells: Sequence[Value]
    origin: Origin | None = None
    is_time: bool = False  # declared as `time`: its cells are plain minutes, which messages spell by the clock


@dataclass(eq=False, repr=False)
class Find(Declaration):
    """Decision variables. A domain holds a scalar's values (0 and 1 for `bool`), or all that a set may contain."""

    domains: Sequence[Members]  # one for all the cells, or one for each
    permutation: bool = False  # a sequence that holds its whole domain
    # For drawing sequences: each cell's `a` and `b` in the model's `legs(R, a, b)`, and whether it has `cycle(R)`.
    ends: Sequence[tuple[Element, Element]] = ()
    closed: bool = False
    domain_name: str | None = None  # if the domain is written as the name of a set

    @property
    def is_sequence(self) -> bool:
        return isinstance(self.type, SequenceType)

    def domain(self, cell: int) -> Members:
        return self.domains[cell if len(self.domains) > 1 else 0]

    def user_domain(self, cell: int) -> Sequence[Value]:
        members: Sequence[Value] = to_user(
            self.domain(cell), self.type if isinstance(self.type, SetType) else SetType(self.type)
        )
        return members


@dataclass(eq=False, repr=False)
class Let(Declaration):
    """A `let` or a `show`."""

    patterns: tuple[Pattern, ...]  # one for each index
    body: Expr
    recursive: bool = False  # the body reads cells of this array
    shown: bool = False
    view: Literal["task", "point"] | None = None  # what the report draws for each cell of a `show`


@dataclass(eq=False, repr=False)
class Constraint:
    """Its cost in the user's units is `weight * penalty / scale`, all three being integers."""

    name: str | None
    span: Span  # the whole statement
    formula: Expr
    weight: int
    hard: bool  # `require`, as against `prefer`
    priority: int = 0
    unit: int = 1  # the integer penalty that the user reads as 1; more than 1 where the formula compares decimals
    scale: int = 1  # shared by all hard constraints, and by the preferences and the objective of one priority

    @property
    def written_weight(self) -> int | Decimal:
        whole, rest = divmod(self.weight * self.unit, self.scale)
        return amount(self.weight * self.unit, self.scale) if rest else whole


@dataclass(eq=False, repr=False)
class Objective:
    """A `minimize` or a `maximize`."""

    span: Span
    expression: Expr
    maximize: bool
    name: str | None = None
    priority: int = 0
    scale: int = 1  # of the expression, and of the costs of its priority


class Level(NamedTuple):
    """One priority. Its cost, to be minimised, is `sign * objective` plus `weight * penalty` of each preference."""

    priority: int
    objective: Objective | None
    preferences: tuple[Constraint, ...]
    scale: int

    @property
    def sign(self) -> int:
        return -1 if self.objective and self.objective.maximize else 1


@dataclass(eq=False, repr=False)
class Problem:
    """A checked model with its data."""

    names: dict[str, int] = field(default_factory=Names)  # each name's rank, from 0; see `names.add_names`
    declarations: dict[str, Declaration] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    objectives: list[Objective] = field(default_factory=list)
    warnings: list[EsolWarning] = field(default_factory=list)
    unused_columns: list[UnusedColumn] = field(default_factory=list)

    @property
    def finds(self) -> list[Find]:
        return [found for found in self.declarations.values() if isinstance(found, Find)]

    @property
    def shown(self) -> list[Let]:
        return [found for found in self.declarations.values() if isinstance(found, Let) and found.shown]

    @property
    def expressions(self) -> list[Expr]:
        """The objectives, the constraints and the bodies of the `let`s."""
        bodies = [let.body for let in self.declarations.values() if isinstance(let, Let)]
        return [*(one.expression for one in self.objectives), *(one.formula for one in self.constraints), *bodies]

    @property
    def levels(self) -> list[Level]:
        """The highest priority first."""
        objectives = {objective.priority: objective for objective in self.objectives}
        soft = [constraint for constraint in self.constraints if not constraint.hard]
        levels = []
        for priority in sorted({*objectives, *(constraint.priority for constraint in soft)}, reverse=True):
            objective = objectives.get(priority)
            preferences = tuple(constraint for constraint in soft if constraint.priority == priority)
            levels.append(Level(priority, objective, preferences, (objective or preferences[0]).scale))
        return levels

    @property
    def objective(self) -> Objective | None:
        """The objective of the highest priority, if that has one."""
        return self.levels[0].objective if self.objectives else None

    @objective.setter
    def objective(self, objective: Objective | None) -> None:
        self.objectives = [objective] if objective else []

    @property
    def penalty_scale(self) -> int:
        return next((constraint.scale for constraint in self.constraints if constraint.hard), 1)

    @property
    def renumberings(self) -> int:
        """What was encoded by the ranks of names is out of date once this has changed."""
        return self.names.renumberings if isinstance(self.names, Names) else 0


# The cells of each `find`, by its name: elements, bools, frozensets, and for sequences tuples in order.
Assignment: TypeAlias = Mapping[str, Sequence[Value]]

# The value of a closed expression that is not variable: an element, a bool, `Members`, or a `list` of those.
Evaluate: TypeAlias = Callable[[Problem, Expr], Value]
