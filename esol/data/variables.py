"""Checking values against the domains of a model's variables."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from esol.data.elements import rank, to_bool
from esol.data.faults import Misfit, did_you_mean, show
from esol.data.lookup import Lookup
from esol.data.nested import read_set
from esol.errors import EsolError
from esol.model.problem import Find
from esol.model.types import BOOL, INT, SetType, Type
from esol.values import Element, Value


class SolutionError(EsolError):
    """A solution that can be read, but does not fit the model's variables."""


class Variable:
    def __init__(self, find: Find) -> None:
        self.find = find
        self.indices = list(map(Lookup, find.indices))
        self.is_set = isinstance(find.type, SetType)
        self._domains: dict[int, Lookup] = {}
        self._shared = Lookup(find.domains[0], role="the domain") if len(find.domains) == 1 else None

    def domain(self, cell: int) -> Lookup:
        if self._shared is not None:
            return self._shared
        members = self.find.domain(cell)
        lookup = self._domains.get(id(members))
        if lookup is None:
            lookup = self._domains[id(members)] = Lookup(members, role="the domain")
        return lookup

    def read(self, value: Any, cell: int) -> Value:
        if self.is_set:
            return frozenset(read_set(value, [self.domain(cell)], ()))
        return to_bool(value) if self.find.type is BOOL else self.domain(cell).member(value)

    def read_if_given(self, value: Any, cell: int) -> Value | None:
        return None if value is None else self.read(value, cell)


def variable_named(name: Any, variables: Mapping[str, Variable]) -> Variable:
    if name not in variables:
        hint = did_you_mean(name, variables) or f"its variables are {', '.join(variables)}"
        raise Misfit(f"the model has no variable called {show(name)}", hint, at_key=True)
    return variables[name]


def element_order(item: Type, names: dict[str, int]) -> Callable[[Element], Any] | None:
    """The key that sorts elements of a type as the model does."""
    return None if item is INT else partial(rank, names)
