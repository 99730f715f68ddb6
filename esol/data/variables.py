"""Checking a solution's values against the domains of a model's variables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from esol.data.elements import each, rank, to_bool, to_items
from esol.data.faults import Foreign, Misfit, did_you_mean, show
from esol.data.lookup import Lookup, cell_name
from esol.data.nested import read_set
from esol.data.text.notation import Notation
from esol.errors import EsolError, EsolWarning
from esol.model.problem import Find
from esol.model.types import BOOL, SequenceType, SetType, Type, has_units, is_integer
from esol.model.units import from_user, to_user
from esol.values import Element, Value


class SolutionError(EsolError):
    """A solution that can be read, but does not fit the model's variables."""


class Skipped:
    """What a lenient reading passes over: variables, indices and members that the model no longer has."""

    def __init__(self) -> None:
        self._count = 0
        self._reasons: dict[str, None] = {}

    def add(self, foreign: Foreign) -> None:
        self._count += 1
        self._reasons[foreign.message] = None

    def warnings(self, at: Any) -> list[EsolWarning]:
        if not self._count:
            return []
        reasons = list(self._reasons)
        entries = "1 entry of this solution is" if self._count == 1 else f"{self._count:,} entries of this solution are"
        more = f"; and {len(reasons) - 3:,} more" if len(reasons) > 3 else ""
        return [EsolWarning(f"{entries} skipped: {'; '.join(reasons[:3])}{more}", at)]


class Variable:
    """A `find` in the user's values. With `skipped`, a value outside the domain is left out and is no fault."""

    def __init__(self, find: Find, skipped: Skipped | None = None) -> None:
        self.find, self.skipped = find, skipped
        self.indices = list(map(Lookup, find.user_indices, find.index_names))
        self.is_set = isinstance(find.type, SetType)
        self._has_units = has_units(find.type)
        self._domains: dict[int, Lookup] = {}

    def cell_name(self, cell: int) -> str:
        return cell_name(self.find.name, self.indices, cell)

    def domain(self, cell: int) -> Lookup:
        members = self.find.domain(cell)
        lookup = self._domains.get(id(members))
        if lookup is None:
            lookup = self._domains[id(members)] = Lookup(self.find.user_domain(cell), role="the domain")
        return lookup

    def pass_over(self, foreign: Foreign) -> None:
        if self.skipped is None:
            raise foreign
        self.skipped.add(foreign)

    def read(self, value: Any, cell: int) -> Value:
        """A value from Python or JSON as the cell of an assignment, or None if it is skipped."""
        if self.find.type is BOOL:
            return to_bool(value)
        domain = self.domain(cell)
        if not self.is_set:
            return self.held(self._member(domain, value))
        if self.find.is_sequence and isinstance(value, set | frozenset) and len(value) > 1:
            raise Misfit("a sequence has an order, and a set has none", "give its members as a list")
        if self.skipped is None:
            return self.collection(read_set(value, [domain], (), Notation()), cell)
        return self.collection(each(partial(self._member, domain), to_items(value)), cell)

    def read_if_given(self, value: Any, cell: int) -> Value | None:
        return None if value is None else self.read(value, cell)

    def _member(self, domain: Lookup, value: Any) -> Value:
        try:
            return domain.member(value)
        except Foreign as foreign:
            self.pass_over(foreign)
            return None

    def held(self, value: Value) -> Value:
        return from_user(value, self.find.type) if self._has_units and value is not None else value

    def collection(self, members: Sequence[Value], cell: int) -> Value:
        """Members, with None for those skipped, as a set or a sequence. The path of a misfit is its place in them."""
        if not self.find.is_sequence:
            return self.held(frozenset(members) - {None})
        places: dict[Value, int] = {}
        for place, member in enumerate(members):
            if member is not None and places.setdefault(member, place) != place:
                message = f"{show(member)} is in {self.cell_name(cell)} twice, at {places[member] + 1} and {place + 1}"
                raise Misfit(message, "the members of a sequence are all different").under(place)
        domain = self.domain(cell)
        if self.find.permutation and self.skipped is None and len(places) < len(domain):
            lacking = next(member for member in domain.members if member not in places)
            raise Misfit(f"{self.cell_name(cell)} is a permutation, but lacks {show(lacking)}")
        return self.held(tuple(places))


def variable_named(name: Any, variables: Mapping[str, Variable]) -> Variable:
    if name not in variables:
        hint = did_you_mean(name, variables) or f"its variables are {', '.join(variables)}"
        raise Foreign(f"the model has no variable called {show(name)}", hint, at_key=True)
    return variables[name]


def element_order(item: Type, names: dict[str, int]) -> Callable[[Element], Any] | None:
    """The key that sorts elements of a type as the model does."""
    return None if is_integer(item) else partial(rank, names)


def user_cells(names: dict[str, int], of: Type, cells: Iterable[Value]) -> list[Value]:
    """Cells in the user's values, with a set as a list in the model's order and a sequence as one in its own."""
    if isinstance(of, SetType):
        listed = list if isinstance(of, SequenceType) else partial(sorted, key=element_order(of.item, names))
        cells = [None if cell is None else listed(cell) for cell in cells]
    return [to_user(cell, of) for cell in cells] if has_units(of) else list(cells)
