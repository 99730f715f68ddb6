"""A FlatZinc model as it is written, and its variables."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from esol.errors import Source, Span
from esol.values import LARGEST

Ints: TypeAlias = range | tuple[int, ...]  # a constant set, in order; a `range` wherever it has no gaps
# An `int`, a `bool`, `Ints` or a `Var`, or a `list` of those.
Operand: TypeAlias = Any

NUMBERS: set[type] = {int, bool}
BIT = range(2)
UNBOUNDED = range(-LARGEST, LARGEST + 1)


class Var:
    """An integer variable. Once arguments have been checked, a Boolean one is just an integer in 0..1."""

    __slots__ = ("at", "domain", "introduced")

    def __init__(self, domain: Ints, at: int = 0, introduced: bool = True) -> None:
        self.domain = domain
        self.at = at  # where in the text it is declared
        self.introduced = introduced


class BoolVar(Var):
    __slots__ = ()


class SetVar(Var):
    """Its domain is all that it may hold."""

    __slots__ = ()


class Shared(list[Operand]):
    """An array that any number of constraints may use, so what they ask of it is worked out once."""

    @cached_property
    def classes(self) -> set[type]:
        return set(map(type, self))

    @cached_property
    def extremes(self) -> list[int]:
        """The least and the greatest, if all are constant numbers."""
        return [min(self), max(self)] if self and self.classes <= NUMBERS else []


class Call(NamedTuple):
    predicate: str
    args: list[Operand]
    defines: Operand  # what `defines_var` names, or None
    at: int


class Output(NamedTuple):
    name: str
    value: Operand
    is_bool: bool
    index_sets: list[str]  # as written; none for a lone variable


class Search(NamedTuple):
    """A search annotation."""

    variables: Operand
    variable_choice: str
    value_choice: str


@dataclass(eq=False, repr=False)
class FlatModel:
    source: Source
    calls: list[Call] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    goal: str = ""  # "satisfy", "minimize" or "maximize"
    objective: Operand = None
    searched: list[Search] = field(default_factory=list)
    warm_start: list[tuple[Operand, Operand]] = field(default_factory=list)

    def span(self, at: int) -> Span:
        """The first word at or after a position."""
        text = self.source.text
        while text[at : at + 1].isspace():
            at += 1
        end = at
        while text[end : end + 1].isalpha():
            end += 1
        return Span(self.source, at, end)


def ints(members: Iterable[int]) -> Ints:
    ordered = sorted(set(members))
    if ordered and ordered[-1] - ordered[0] + 1 == len(ordered):
        return range(ordered[0], ordered[-1] + 1)
    return tuple(ordered)


def common(left: Ints, right: Ints) -> Ints:
    if isinstance(left, range):
        if isinstance(right, range):
            return range(max(left.start, right.start), min(left.stop, right.stop))
        left, right = right, left
    allowed = right if isinstance(right, range) else set(right)
    return ints(member for member in left if member in allowed)


def domain_of(operand: Operand) -> Ints:
    """The values that a number may take, or the members that a set may have."""
    if isinstance(operand, Var):
        return operand.domain
    return range(operand, operand + 1) if isinstance(operand, int) else operand


def classes_in(array: list[Operand]) -> set[type]:
    return array.classes if isinstance(array, Shared) else set(map(type, array))


def variables_in(operands: Iterable[Operand]) -> Iterator[Var]:
    for operand in operands:
        if isinstance(operand, Var):
            yield operand
        elif isinstance(operand, list) and not classes_in(operand) <= NUMBERS:
            yield from (item for item in operand if isinstance(item, Var))
