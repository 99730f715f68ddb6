"""A model as it was written. The span of an expression takes in the parentheses around it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from esol.errors import Span
from esol.syntax.tokens import Token


@dataclass(eq=False, repr=False)
class Node:
    """An expression."""

    span: Span


@dataclass(eq=False, repr=False)
class Plain(Node):
    """`3`, `12.50`, `true` or `"Ann"`."""

    value: int | Decimal | bool | str


@dataclass(eq=False, repr=False)
class Name(Node):
    """A bare name."""

    text: str


@dataclass(eq=False, repr=False)
class Call(Node):
    """`f(a, b)`. In `f(e for x in A)` the argument is a list `Comprehension`."""

    function: Name
    arguments: tuple[Node, ...]


@dataclass(eq=False, repr=False)
class Subscript(Node):
    """`a[i, j]`."""

    target: Node
    indices: tuple[Node, ...]


@dataclass(eq=False, repr=False)
class Brackets(Node):
    """`(a, b)`, `{a, b}` or `[a, b]`."""

    opener: str
    items: tuple[Node, ...]


class Generator(NamedTuple):
    """`x, (u, v) in source where condition`. With no source, the patterns range over the universe."""

    patterns: tuple[Node, ...]  # names, and tuples of patterns
    source: Node | None
    condition: Node | None


@dataclass(eq=False, repr=False)
class Comprehension(Node):
    """A quantifier, `[e for ...]` or `{e for ...}`."""

    kind: Literal["forall", "exists", "list", "set"]
    generators: tuple[Generator, ...]
    body: Node


@dataclass(eq=False, repr=False)
class Conditional(Node):
    """`if c then a else b`."""

    condition: Node
    then: Node
    otherwise: Node


@dataclass(eq=False, repr=False)
class Prefix(Node):
    """`not a`, `-a` or `|a|`."""

    operator: str
    operand: Node


@dataclass(eq=False, repr=False)
class Chain(Node):
    """Operands, and the operators between them, which all bind equally tightly."""

    operands: tuple[Node, ...]
    operators: tuple[Token, ...]


class Declarator(NamedTuple):
    """`a[Row, j in Column]` in a `given`, `find` or `let`."""

    name: Name
    indices: tuple[Node, ...]


class Given(NamedTuple):
    span: Span
    declarators: tuple[Declarator, ...]
    is_set: bool
    element: Node | None  # the type, or what follows `set of`; None for a bare `set`
    default: Node | None
    source: tuple[str, ...] = ()  # what follows `from`: a header, or a sheet or file and then a header


class Path(NamedTuple):
    """A `data` or `import` statement."""

    span: Span
    keyword: str
    path: str


class Enum(NamedTuple):
    span: Span
    name: Name
    members: tuple[Name, ...]


class Universe(NamedTuple):
    span: Span
    members: Node


class Find(NamedTuple):
    span: Span
    declarators: tuple[Declarator, ...]
    kind: str  # "in", "subset", "sequence" or "permutation"
    domain: Node


class Let(NamedTuple):
    span: Span
    declarator: Declarator
    body: Node
    shown: bool = False


class Def(NamedTuple):
    span: Span
    name: Name
    parameters: tuple[Name, ...]
    body: Node


class Label(NamedTuple):
    """What stands before the colon of a constraint or an objective."""

    name: Name | None = None
    priority: Node | None = None
    weight: Node | None = None


class Constraint(NamedTuple):
    span: Span
    hard: bool
    label: Label
    formula: Node


class Objective(NamedTuple):
    span: Span
    maximize: bool
    label: Label
    expression: Node


Statement: TypeAlias = Given | Path | Enum | Universe | Find | Let | Def | Constraint | Objective


def is_word(node: Node | None, word: str) -> bool:
    return isinstance(node, Name) and node.text == word


def is_tuple(node: Node | None) -> bool:
    return isinstance(node, Brackets) and node.opener == "("


def pattern_names(pattern: Node) -> Iterator[Name]:
    if isinstance(pattern, Name):
        yield pattern
    elif isinstance(pattern, Brackets):
        for item in pattern.items:
            yield from pattern_names(item)
