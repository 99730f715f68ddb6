"""Where each decision variable stands among the leaves, and how its values are held there."""

from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property

import numpy as np

from esol.dag.columns import Ordered
from esol.dag.hashing import RowIndex
from esol.dag.ragged import Array, owners, spread, starts, zeros
from esol.dag.sequences import Sequences, block_values, follow
from esol.dag.terms import Terms
from esol.grounding.context import Context
from esol.model.problem import Find
from esol.model.types import BOOL, NAME, SetType, TupleType
from esol.values import Element, Members, Value

_INTEGERS = (int, np.integer)


class Layout:
    """Variables are numbered through the `find`s in order, and so are their own leaves. A *point* values each leaf.

    A sequence's own leaves are its bits and its `next`. Those of its other blocks that have been read so far come
    after all the variables' own, so the leaves of a later layout extend those of an earlier one.
    """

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
        self.sequences = self._add_sequences(g)
        self._positions: dict[int, dict[Element, int]] = {}

    def _add_sequences(self, g: Context) -> Sequences:
        orders, variable = g.orders, zeros(len(g.orders.size))
        for find, base in self.first_variable.items():
            if isinstance(cells := g.declarations.cells(find), Ordered):
                variable[cells.number] = base + np.arange(find.size)
        if orders.optional:
            self.terms = np.concatenate([self.terms, *(terms for terms, _ in orders.optional)])
            self.owner = np.concatenate([self.owner, *(variable[sequences] for _, sequences in orders.optional)])
        place = zeros(int(self.terms.max()) + 1 if len(variable) else 0)
        if len(variable):
            place[self.terms] = np.arange(len(self.terms))
        order = np.argsort(variable)
        blocks = {block: first[order] for block, first in orders.first.items()}
        return Sequences(variable[order], orders.size[order], orders.is_permutation[order], **blocks).renumbered(place)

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
        """The values of a variable's own leaves."""
        members = find.domain(cell)
        if find.is_sequence:
            blocks = ["next"] if find.permutation else ["bits", "next"]
            order = self._slots(members, value)
            return [leaf for block in blocks for leaf in block_values(block, len(members), order).tolist()]
        if isinstance(find.type, SetType):
            bits = [0] * len(members)
            for element in value:
                bits[self.position(members, element)] = 1
            return bits
        if isinstance(find.type, TupleType):
            return [self.position(members, value)]
        return [self._names[value] if find.type == NAME else int(value)]

    def _slots(self, members: Members, value: Value) -> list[int]:
        return [self.position(members, element) + 1 for element in value]

    def changes(self, variable: int, value: Value) -> tuple[Array, Array]:
        """All the leaves of a variable, and the values that hold this value."""
        find, cell = self.cell(variable)
        if find.is_sequence:
            sequence = int(np.searchsorted(self.sequences.variable, variable))
            return self.sequences.values(sequence, self._slots(find.domain(cell), value))
        own = self.leaves(variable)
        return np.arange(own.start, own.stop), np.array(self.encode(find, cell, value), np.int64)

    def decode(self, find: Find, cell: int, leaves: Sequence[int]) -> Value:
        """The value that a variable's own leaves hold. That of a sequence is a tuple."""
        if find.is_sequence:
            members = find.domain(cell)
            return tuple(members[slot - 1] for slot in follow(leaves[-len(members) - 1 :]))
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
        self._write_plainest_orders(values)
        for find, base in self.first_variable.items():
            for cell, value in enumerate(assignment.get(find.name, ())):
                if value is not None and find.is_sequence:
                    places, held = self.changes(base + cell, value)
                    values[places], known[places] = held, True
                elif value is not None:
                    leaves = self.leaves(base + cell)
                    values[leaves], known[leaves] = self.encode(find, cell, value), True
        return values, known

    def _write_plainest_orders(self, point: Array) -> None:
        """Make each sequence empty, and put each permutation in the order of its domain."""
        lengths = self.sequences.size * self.sequences.is_permutation
        self.sequences.write(point, [range(1, length + 1) for length in lengths.tolist()])

    def admits(self, terms: Terms, point: Array) -> bool:
        """Whether every leaf is in its domain, and the leaves of each sequence agree."""
        if (point < terms.low[self.terms]).any() or (point > terms.high[self.terms]).any():
            return False
        tables = terms.param[self.terms]
        gapped = np.flatnonzero(tables)
        if len(gapped):
            used = np.unique(tables[gapped])
            counts = terms.tables[used - 1]
            allowed = RowIndex(np.stack([used.repeat(counts), terms.tables[spread(used, counts)]]).T)
            if (allowed.find(np.stack([tables[gapped], point[gapped]]).T) < 0).any():
                return False
        return not len(self.sequences) or self.sequences.are_consistent(point)

    def lowest_point(self, terms: Terms) -> Array:
        """A valid point, with each set empty and each scalar at its least."""
        point: Array = terms.low[self.terms]
        self._write_plainest_orders(point)
        return point

    def extended(self, point: Array) -> Array:
        """A point of an earlier layout, as one of this."""
        if len(point) == len(self.terms):
            return point
        point = np.append(point, zeros(len(self.terms) - len(point)))
        self.sequences.write(point, self.sequences.read(point))
        return point

    def assignment(self, point: Array) -> dict[str, list[Value]]:
        values, first, counts = point.tolist(), self.first_leaf.tolist(), self.counts.tolist()
        return {
            find.name: [
                self.decode(find, cell, values[first[base + cell] : first[base + cell] + counts[base + cell]])
                for cell in range(find.size)
            ]
            for find, base in self.first_variable.items()
        }
