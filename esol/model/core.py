"""Checked expressions: the small language that the compiler and the reference evaluator both read.

Definitions are expanded by substitution, so one node may stand in several places. `a <-> b` has become two
implications, a chain of comparisons a conjunction, and `if` on formulas with a variable condition
`(c -> a) and (not c -> b)`. A formula stands where a number or an element is due only inside `Reify`.
Decimals, dates and clock times are integers here, and whatever is compared, added or collected has one scale.
Nodes never change once made.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from esol.errors import Span
from esol.model.types import SetType, Type, member_type
from esol.model.units import to_user
from esol.values import Members, Value


@dataclass(eq=False, repr=False)
class Declaration:
    """A named value, or an array of them. Cells are numbered from 0, last index fastest; a lone value is cell 0."""

    name: str
    span: Span
    type: Type  # of one cell
    indices: tuple[Members, ...]
    index_types: tuple[Type, ...] = field(default=(), kw_only=True)  # may be left out where no index has units
    index_names: tuple[str | None, ...] = field(default=(), kw_only=True)  # of the index sets that have names

    def __post_init__(self) -> None:
        self.index_types = self.index_types or tuple(map(member_type, self.indices))
        self.index_names = self.index_names or (None,) * len(self.indices)

    @property
    def size(self) -> int:
        return math.prod(map(len, self.indices))

    @cached_property
    def user_indices(self) -> tuple[Sequence[Value], ...]:
        return tuple(to_user(members, SetType(of)) for members, of in zip(self.indices, self.index_types))


@dataclass(eq=False, repr=False)
class Expr:
    """What every node has."""

    span: Span  # inside a library definition, the span of the user's call
    type: Type
    # Whether a decision variable is mentioned, directly or through a `let` or a local. `domain(...)` and the
    # `length` of a list without variable conditions are constants. So is a local bound to a member of a variable set.
    variable: bool
    free: frozenset["Local"]  # the locals used here and bound outside


@dataclass(eq=False, repr=False)
class Local:
    """A name bound by a quantifier, a comprehension or the index of a `let`."""

    name: str
    type: Type
    variable: bool


Pattern: TypeAlias = "Local | tuple[Pattern, ...]"


@dataclass(eq=False, repr=False)
class Binder:
    """`x in A`, in a quantifier or a comprehension."""

    pattern: Pattern
    source: Expr  # a set or a list


@dataclass(eq=False, repr=False)
class Where:
    """The condition that follows a binder."""

    condition: Expr


@dataclass(eq=False, repr=False)
class Constant(Expr):
    """A number as the integer that holds it, a truth value or a name."""

    value: int | bool | str


@dataclass(eq=False, repr=False)
class Declared(Expr):
    """A `given`, `enum`, `find` or `let`. An array has the type of the list of its cells."""

    declaration: Declaration


@dataclass(eq=False, repr=False)
class Bound(Expr):
    """A use of a name that a binder, or the index of a `let`, has bound."""

    local: Local


@dataclass(eq=False, repr=False)
class Index(Expr):
    """A cell of a `Declared` array, by its own index sets, or an item of any other list, counted from 1."""

    target: Expr
    indices: tuple[Expr, ...]


@dataclass(eq=False, repr=False)
class Display(Expr):
    """`(a, b)`, `{a, b}` or `[a, b]`, as the type tells."""

    items: tuple[Expr, ...]


@dataclass(eq=False, repr=False)
class Add(Expr):
    """A flat chain of `+` and `-`. Negation is a chain of one."""

    operands: tuple[Expr, ...]
    signs: tuple[int, ...]


@dataclass(eq=False, repr=False)
class Binary(Expr):
    """The exponent of `^` is not variable. A negative one is an error."""

    operator: Literal["*", "//", "%", "^", "..", "union", "intersect", "diff", "symdiff", "orbit"]
    left: Expr
    right: Expr


@dataclass(eq=False, repr=False)
class Unary(Expr):
    """`list` is an array as a plain list, counted from 1. `domain` of a formula is within {0, 1}.

    `penalty` counts in the scale of its own type. `sqrt` takes a constant, and is `units.square_root` of it.
    """

    function: Literal["abs", "card", "length", "list", "domain", "penalty", "sqrt"]
    operand: Expr


@dataclass(eq=False, repr=False)
class Reify(Expr):
    """A formula as 1 or 0."""

    formula: Expr


@dataclass(eq=False, repr=False)
class If(Expr):
    """`if c then a else b`. Only the branch that is taken need be defined."""

    condition: Expr
    then: Expr
    otherwise: Expr


@dataclass(eq=False, repr=False)
class Compare(Expr):
    """Two numbers, names, tuples (in lexicographic order) or sets (by inclusion: `<=` is `subset`)."""

    operator: Literal["=", "!=", "<", "<=", ">", ">="]
    left: Expr
    right: Expr


@dataclass(eq=False, repr=False)
class Member(Expr):
    """`x in S` or `x notin S`."""

    element: Expr
    set: Expr
    absent: bool  # `notin`, a literal of its own: it is false where an operand is undefined


@dataclass(eq=False, repr=False)
class RescaledMember(Compare):
    """`x in S` worded as arithmetic, because x has more decimal places than S. Only explanations tell it apart."""

    written: list[Expr]  # x and S; in a list, so that they do not count as operands
    absent: bool


@dataclass(eq=False, repr=False)
class Not(Expr):
    """`not φ`."""

    formula: Expr


@dataclass(eq=False, repr=False)
class Connective(Expr):
    """A flat chain of `and`, or of `or`."""

    operator: Literal["and", "or"]
    operands: tuple[Expr, ...]


@dataclass(eq=False, repr=False)
class Implies(Expr):
    """`φ -> ψ`."""

    condition: Expr
    consequence: Expr


@dataclass(eq=False, repr=False)
class Fold(Expr):
    """A quantifier, comprehension or aggregate over one table of bindings. The last binder varies fastest.

    `count` is a `sum` of `Reify`, `sum(xs)` is `sum(x for x in xs)`, and `min(a, b)` is `min(x for x in [a, b])`.
    """

    kind: Literal["forall", "exists", "sum", "min", "max", "list", "set"]
    clauses: tuple[Binder | Where, ...]
    body: Expr


@dataclass(eq=False, repr=False)
class At(Expr):
    """`R[i]`: the member at a position, counted from 1. It is undefined past either end."""

    sequence: Expr
    position: Expr


@dataclass(eq=False, repr=False)
class Position(Expr):
    """An element's position in a sequence, counted from 1, or 0 if it is absent."""

    element: Expr
    sequence: Expr


@dataclass(eq=False, repr=False)
class End(Expr):
    """`first(R, a)` or `last(R, a)`. The default, for an empty sequence, is not variable."""

    last: bool
    sequence: Expr
    default: Expr


@dataclass(eq=False, repr=False)
class Neighbour(Expr):
    """`next(x, Rs, a)` or `previous(x, Rs, a)`, in the first sequence that holds the element."""

    forward: bool
    element: Expr
    sequences: Expr  # a list of fixed length
    default: Expr  # not variable; the value at the end of a sequence, and where none holds the element


@dataclass(eq=False, repr=False)
class Legs(Expr):
    """The list of pairs of neighbours: `legs(R)`, `legs(R, start, end)`, or `cycle(R)` if it is `closed`."""

    sequence: Expr
    start: Expr | None  # both or neither, and not variable
    end: Expr | None
    closed: bool


@dataclass(eq=False, repr=False)
class Possible(Expr):
    """Every item that a list of numbers could have, as a list of fixed length. If `padded`, an absent one is 0.

    It is an error unless the list `like` has its items under the very same conditions.
    """

    items: Expr
    like: Expr
    padded: bool
