"""Finds a recurrence in which each member of a permutation waits for the one before, as on a machine.

A `no_overlap` follows from it, and CP-SAT proves far more with that than with a circuit.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.evaluation import Values
from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.dag.sequences import Sequences
from esol.exact.problem import Problem
from esol.exact.translation.reader import Dag, Reader, View
from esol.exact.translation.sums import constant

_DEEPEST = 4  # sums and maxima between a cell and a read


class Wait(NamedTuple):
    """A cell that is defined exceeds what it reads, the cell of the member before, by the delay or more."""

    cell: int
    read: int
    delay: int


class Queue(NamedTuple):
    sequence: int
    waits: list[Wait]  # of each slot


def find_queues(scratch: Reader, sequences: Sequences) -> list[Queue]:
    """The leaves of the sequences are numbered as terms."""
    dag, slot_of = scratch.dag, {}
    for number, (first, size) in enumerate(zip(sequences.previous.tolist(), sequences.size.tolist())):
        for slot in range(1, size + 1) if first >= 0 and sequences.is_permutation[number] else ():
            slot_of.update(dict.fromkeys(scratch.value(first + slot).coefs, (number, slot)))
    found: dict[tuple[int, ...], dict[int, Wait]] = {}  # by recurrence, sequence, and the cell of each slot
    for whole in dag.recurrences if slot_of else ():
        for place, (cell, _, _) in enumerate(dag.inputs(whole)):
            for read, delay in delays(dag, cell, lambda view: dag.bounds(view)[0]).items():
                if delay < 0 or not _is_plain(dag, dag.inputs(read)[0][0]):
                    continue
                (target,) = scratch.operands(read)
                if (subject := scratch.encodings.subject([target])) is not None and subject in slot_of:
                    (number, slot), cells = slot_of[subject], scratch.encodings.table(target, subject)
                    if len(cells) == sequences.size[number] + 1 and cells[slot] == place:
                        found.setdefault((whole, number, *cells[1:]), {})[slot] = Wait(cell, read, delay)
    complete = ((key[1], waits) for key, waits in found.items() if len(waits) == sequences.size[key[1]])
    return [Queue(number, [waits[slot] for slot in sorted(waits)]) for number, waits in complete]


def _is_plain(dag: Dag, term: int) -> bool:
    """Whether it is made of leaves by sums and tables alone."""
    if dag.op[term] in (Op.SUM, Op.LOOKUP):
        return all(_is_plain(dag, child) for child, _, _ in dag.inputs(term))
    return bool(dag.op[term] <= Op.SCALAR)


def delays(dag: Dag, cell: int, least: Callable[[View], Any]) -> dict[int, Any]:
    """Reads that the cell, if it is defined, is sure to exceed, and by how much. `least` bounds a view from below."""
    result = term, coef, offset = dag.inputs(cell)[0]
    if dag.op[term] == Op.ELEMENT and (coef, offset) == (1, 0) and len(inputs := dag.inputs(term)) == 3:
        result = inputs[1] if dag.bounds(inputs[2])[0] >= dag.high[cell] else result
    return _delays(dag, result, least, _DEEPEST)


def _delays(dag: Dag, view: View, least: Callable[[View], Any], depth: int) -> dict[int, Any]:
    term, coef, offset = view
    if dag.op[term] == Op.READ and coef == 1:
        return {term: offset}
    found: dict[int, Any] = {}
    if depth and (dag.op[term], coef) in ((Op.SUM, 1), (Op.MIN, -1)):
        inputs = [(child, factor * coef, shift * coef) for child, factor, shift in dag.inputs(term)]
        whole = dag.param[term] + sum(map(least, inputs))
        for each in inputs:
            others = offset + (whole - least(each) if coef > 0 else 0)
            found |= {read: delay + others for read, delay in _delays(dag, each, least, depth - 1).items()}
    return found


def keep_apart(reader: Reader, queue: Queue) -> None:
    model, intervals = reader.model, []
    for cell, _, delay in queue.waits:
        end = reader.value(cell)
        if delay:
            is_defined = reader.literal(reader.at_most(end, reader.dag.high[cell] - 1))
            intervals.append(model.interval(end.affine(1, -delay), constant(delay), end, is_defined))
    model.add("no_overlap", f"intervals:{intervals}", len(intervals))


class OrderByTime:
    """Stands in for a permutation that is left out of the translation: its order is that of its cells' values."""

    def __init__(self, reader: Reader, problem: Problem, queue: Queue) -> None:
        self._problem, self._queue = problem, queue
        self._cells = np.array([wait.cell for wait in queue.waits], np.int32)
        self.variables: Array = np.array([next(iter(reader.value(wait.cell).coefs)) for wait in queue.waits])
        self.places: Array = problem.sequences.next[queue.sequence] + 1 + np.arange(len(queue.waits))

    def values(self, point: Array) -> Array:
        return Values(self._problem.terms, self._problem.leaves, point).of(Linear.of_terms(self._cells))

    def write(self, point: Array, values: Array) -> None:
        order = np.lexsort((np.array([-wait.delay for wait in self._queue.waits]), values)) + 1
        places, held = self._problem.sequences.values(self._queue.sequence, order.tolist())
        point[places] = held
