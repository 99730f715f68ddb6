"""Finds interchangeable sequences that share out their members, as trucks do clients, and gives CP-SAT `routes`.

Its arcs say that some truck goes from one client to another, which gives far better bounds than a circuit for each
truck. They stand in for the sequences only if nothing tells the trucks apart, which the translator checks afterwards.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.dag.sequences import Sequences
from esol.dag.terms import NOTHING
from esol.exact.problem import Problem
from esol.exact.translation.queues import delays
from esol.exact.translation.reader import Dag, Reader, View
from esol.exact.translation.sums import Sum, count
from esol.exact.translation.tours import Lookups, Weights, opened

_MENTIONS_FOR_AN_ARC = 8


def _sums_under(dag: Dag, op: Op, penalties: list[View]) -> Iterator[tuple[View, Weights, int]]:
    """The penalties that are that shape of a sum, with the sum's terms and constant."""
    for penalty in penalties:
        term, coef, offset = penalty
        if dag.op[term] == op and coef > 0 and not offset:
            yield penalty, *opened(dag, [*dag.inputs(term), (NOTHING, 0, dag.param[term])])


def find_partitions(dag: Dag, sequences: Sequences, penalties: list[View]) -> dict[tuple[int, ...], list[View]]:
    """Groups of sequences, with the penalties that put each slot in exactly one. Leaves are numbered as terms."""
    sizes = sequences.size.tolist()
    firsts = [(number, first) for number, first in enumerate(sequences.bits.tolist()) if first >= 0]
    home = {first + slot: (number, slot) for number, first in firsts for slot in range(sizes[number])}
    shared: dict[tuple[int, ...], dict[int, View]] = {}
    for penalty, bits, shift in _sums_under(dag, Op.ABS, penalties):
        if shift == -1 and bits.keys() <= home.keys() and set(bits.values()) == {1}:
            numbers, slots = zip(*sorted(home[bit] for bit in bits))
            if len(set(slots)) == 1 and len(numbers) > 1:
                shared.setdefault(numbers, {})[slots[0]] = penalty
    return {fleet: list(rows.values()) for fleet, rows in shared.items() if {sizes[at] for at in fleet} == {len(rows)}}


class Fleet:
    """Stands in for the sequences. Node 0 is the depot, and the others are the slots."""

    def __init__(self, reader: Reader, problem: Problem, numbers: tuple[int, ...]) -> None:
        self._reader, self._numbers, self._in_points = reader, numbers, problem.sequences
        self._sequences = problem.sequences.renumbered(problem.leaves)
        self._size, model = int(self._sequences.size[numbers[0]]), reader.model
        self.leaves = [leaf for number in numbers for leaf in self._sequences.values(number, [])[0].tolist()]
        model.spend(_MENTIONS_FOR_AN_ARC * self._size**2)
        self._tails, self._heads = np.nonzero(~np.eye(self._size + 1, dtype=bool))
        self._arcs = [(tail, head, model.boolean()) for tail, head in zip(self._tails.tolist(), self._heads.tolist())]
        self.variables: Array = np.array([arc for _, _, arc in self._arcs])
        self.places: Array = problem.sequences.next[numbers[0]] + self._tails
        model.circuit(self._arcs, "routes")
        model.linear(count(arc for tail, _, arc in self._arcs if not tail), [0, len(numbers)])
        self._neighbours: dict[tuple[str, int], int] = {}  # by block and slot, a variable for the node beside it
        terms = reader.dag.terms
        is_choice = (terms.op[: terms.size] == Op.ELEMENT) & (terms.count[: terms.size] == len(numbers) + 2)
        for term in np.flatnonzero(is_choice).tolist():
            if reader.dag.uses[term] and (value := self._neighbour_value(term)) is not None:
                reader.values[term] = value

    def values(self, point: Array) -> Array:
        is_taken, orders = np.zeros((self._size + 1, self._size + 1), np.int64), self._in_points.read(point)
        for number in self._numbers:
            is_taken[[0, *orders[number]], [*orders[number], 0]] = 1
        taken: Array = is_taken[self._tails, self._heads]
        return taken

    def write(self, point: Array, values: Array) -> None:
        taken = list(zip(self._tails[values == 1].tolist(), self._heads[values == 1].tolist()))
        successor, firsts = dict(taken), [head for tail, head in taken if not tail]
        for number, node in zip(self._numbers, firsts + [0] * len(self._numbers)):
            order = []
            while node:
                order.append(node)
                node = successor[node]
            places, held = self._in_points.values(number, order)
            point[places] = held

    def take_legs(self, lookups: Lookups) -> tuple[list[int], Sum]:
        """The terms of the cost that price each truck's legs alike, and what they add up to."""
        nodes = np.arange(self._size + 1)
        keys = [[(int(self._sequences.next[number]) + node,) for node in nodes.tolist()] for number in self._numbers]
        lengths, *others = (np.array([lookups.total(key, nodes) for key in own]) for own in keys)
        if lengths.diagonal().any() or any((other != lengths).any() for other in others):
            return [], Sum({})
        legs = zip(self.variables.tolist(), lengths[self._tails, self._heads].tolist())
        return [term for own in keys for term in lookups.terms(own)], Sum({arc: n for arc, n in legs if n})

    def take_capacities(self, penalties: list[View]) -> list[View]:
        """The penalties that limit every truck's load alike. The load so far, at each client, says the same."""
        reader = self._reader
        taken: list[View] = []
        owner = {int(self._sequences.bits[at]) + slot: at for at in self._numbers for slot in range(self._size)}
        limits: dict[tuple[int, ...], dict[int, View]] = {}
        for penalty, weights, shift in _sums_under(reader.dag, Op.HINGE, penalties):
            owners = {owner.get(bit) for bit in weights}
            if len(owners) == 1 and (number := owners.pop()) is not None:
                first = int(self._sequences.bits[number])
                key = -shift, *(weights.get(first + slot, 0) for slot in range(self._size))
                limits.setdefault(key, {})[number] = penalty
        for (room, *demands), by_truck in limits.items():
            if len(by_truck) == len(self._numbers) and 0 <= min(demands) <= max(demands) <= room:
                taken += by_truck.values()
                loads = [reader.number(demand, room) for demand in demands]
                for tail, head, arc in self._arcs:
                    if tail and head:
                        reader.require(reader.at_most(loads[tail - 1] - loads[head - 1], -demands[head - 1]), [arc])
        return taken

    def _neighbour_value(self, term: int) -> Sum | None:
        """The ELEMENT's value, if it picks the sequence that holds a slot, and maps the slot's neighbour there."""
        reader, sequences = self._reader, self._sequences
        holder, *options = reader.dag.inputs(term)
        leaf, results = self._mapping(options[0])
        for block in ("previous", "next"):
            firsts = getattr(sequences, block)[list(self._numbers)].tolist()
            if firsts[0] >= 0 and 1 <= (slot := leaf - firsts[0]) <= self._size:
                bits = (sequences.bits[list(self._numbers)] + slot - 1).tolist()
                picks = [_value_with_one_set(reader.dag, holder, bits, bit) for bit in bits]
                are_alike = all(self._mapping(view) == (first + slot, results) for view, first in zip(options, firsts))
                if are_alike and picks == list(range(len(bits))):
                    return reader.encodings.of_table(self._neighbour(block, slot), results)
        return None

    def _neighbour(self, block: str, slot: int) -> int:
        if (block, slot) not in self._neighbours:
            reader = self._reader
            variable = self._neighbours[block, slot] = reader.model.variable(0, self._size)
            reader.model.clause([~reader.encodings.equals(variable, slot)])
            ours, theirs = (self._tails, self._heads) if block == "next" else (self._heads, self._tails)
            for arc, node in zip(self.variables[ours == slot].tolist(), theirs[ours == slot].tolist()):
                reader.identify(arc, reader.encodings.equals(variable, node))
        return self._neighbours[block, slot]

    def _mapping(self, view: View) -> tuple[int, list[int]]:
        """The term under a view, or under a view of a table, and the view's value if that term is each node."""
        dag, (term, coef, offset) = self._reader.dag, view
        values = list(range(self._size + 1))
        if dag.op[term] == Op.LOOKUP:
            table, (term, step, shift) = dag.table(term), dag.inputs(term)[0]
            values = [table[min(max(step * node + shift, 0), len(table) - 1)] for node in values]
        return term, [coef * value + offset for value in values]

    def carry_times(self) -> None:
        """Says outright how much a cell exceeds each neighbour's that it may read. CP-SAT makes its cuts from that."""
        reader, dag, subjects = self._reader, self._reader.dag, set(self._neighbours.values())
        for cell, _, _ in [view for whole in dag.recurrences if whole in reader.values for view in dag.inputs(whole)]:
            for read, _, _ in dag.inputs(cell)[1:]:
                subject = reader.encodings.subject(target := reader.operands(read))
                if subject is None or subject not in subjects:
                    continue
                value, cells = reader.value(cell), reader.readable[read]
                is_defined = reader.literal(reader.at_most(value, dag.high[cell] - 1))
                if (delay := delays(dag, cell, partial(self._least, subject)).get(read)) is None:
                    continue
                lags = np.broadcast_to(delay, self._size + 1).tolist()
                for node, (place, lag) in enumerate(zip(reader.encodings.table(target[0], subject), lags)):
                    if 0 <= place < len(cells):
                        when = [reader.encodings.equals(subject, node), is_defined]
                        reader.require(reader.at_most(cells[place] - value, -lag), when)

    def _least(self, subject: int, view: View) -> Array | int:
        """The least that a view can be, for each value of the variable."""
        reader = self._reader
        if view[0] in reader.values and reader.encodings.subject([reader.view(view)]) == subject:
            return np.array(reader.encodings.table(reader.view(view), subject))
        return reader.dag.bounds(view)[0]


def _value_with_one_set(dag: Dag, view: View, bits: list[int], chosen: int) -> int | None:
    """The value of a minimum over views of the bits, when the chosen one alone is set."""
    term, coef, offset = view
    if dag.op[term] != Op.MIN or any(factor and child not in bits for child, factor, _ in dag.inputs(term)):
        return None
    return coef * min(factor * (child == chosen) + shift for child, factor, shift in dag.inputs(term)) + offset
