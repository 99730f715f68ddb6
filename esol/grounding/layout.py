"""Where each decision variable stands among the leaves, and how its values are held there."""

from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property

import numpy as np

from esol.dag.ragged import Array, owners, spread, starts, zeros
from esol.grounding.context import Context
from esol.model.problem import Find
from esol.model.types import BOOL, NAME, SetType, TupleType
from esol.values import Element, Members, Value

_INTEGERS = (int, np.integer)


class Layout:
    """Variables are numbered through the `find`s in order, and so are their leaves. A *point* values each leaf."""

    def __init__(self, g: Context) -> None:
        self._names = g.problem.names
        self.finds = g.problem.finds
        blocks = [g.declarations.leaves(find) for find in self.finds]
        self.first_variable = dict(zip(self.finds, starts(np.array([f.size for f in self.finds], np.int64)).tolist()))
        self.counts: Array = np.concatenate([zeros(0), *(block.counts for block in blocks)])  # leaves of each variable
        self.first_leaf = starts(self.counts)
        sizes = np.array([block.counts.sum() for block in blocks], np.int64)
        self.terms = spread(np.array([block.first for block in blocks], np.int64), sizes).astype(np.int32)
        self.owner = owners(self.counts)
        self._positions: dict[int, dict[Element, int]] = {}

    @cached_property
    def _spellings(self) -> list[str]:
        return list(self._names)

    def cell(self, variable: int) -> tuple[Find, int]:
        find = self.finds[bisect_right(self.finds, variable, key=self.first_variable.__getitem__) - 1]
        return find, variable - self.first_variable[find]

    def leaves(self, variable: int) -> slice:
        first = int(self.first_leaf[variable])
        return slice(first, first + int(self.counts[variable]))

    def position(self, members: Members, element: Element) -> int:
        """Where a member stands in a domain or an index set of the model, or -1."""
        if isinstance(members, range):
            return int(element) - members.start if isinstance(element, _INTEGERS) and int(element) in members else -1
        if not isinstance(element, Hashable):
            return -1
        if id(members) not in self._positions:
            self._positions[id(members)] = {member: at for at, member in enumerate(members)}
        return self._positions[id(members)].get(element, -1)

    def encode(self, find: Find, cell: int, value: Value) -> list[int]:
        """The values of a variable's leaves."""
        members = find.domain(cell)
        if isinstance(find.type, SetType):
            bits = [0] * len(members)
            for element in value:
                bits[self.position(members, element)] = 1
            return bits
        if isinstance(find.type, TupleType):
            return [self.position(members, value)]
        return [self._names[value] if find.type == NAME else int(value)]

    def decode(self, find: Find, cell: int, leaves: Sequence[int]) -> Value:
        if isinstance(find.type, SetType):
            return frozenset(member for member, bit in zip(find.domain(cell), leaves) if bit)
        if isinstance(find.type, TupleType):
            return find.domain(cell)[leaves[0]]
        if find.type == NAME:
            return self._spellings[leaves[0]]
        return bool(leaves[0]) if find.type == BOOL else leaves[0]

    def point(self, assignment: Mapping[str, Sequence[Value]]) -> tuple[Array, Array]:
        """The point of an assignment whose missing cells are None, and a mask of the leaves that it values."""
        values, known = zeros(len(self.terms)), np.zeros(len(self.terms), bool)
        for find in self.finds:
            for cell, value in enumerate(assignment.get(find.name, ())):
                if value is not None:
                    leaves = self.leaves(self.first_variable[find] + cell)
                    values[leaves], known[leaves] = self.encode(find, cell, value), True
        return values, known

    def assignment(self, point: Array) -> dict[str, list[Value]]:
        values, first, counts = point.tolist(), self.first_leaf.tolist(), self.counts.tolist()
        return {
            find.name: [
                self.decode(find, cell, values[first[base + cell] : first[base + cell] + counts[base + cell]])
                for cell in range(find.size)
            ]
            for find, base in self.first_variable.items()
        }
