"""Evaluates a recurrence from scratch: an array whose cells read each other through indices that variables decide.

    READ(target)                 the cell with that number; -1 while the branch that reads it is not taken
    CELL(result, read, ...)      the result, which is made of ordinary terms over this cell's own reads
    RECURRENCE(cell, ...)        always 0; evaluating it evaluates the cells, each after those that it reads
    SOLVED(cell, recurrence)     the cell's final value, for the rest of the model

A READ has no input from the cell that it reads, so the terms stay acyclic. Reads and cells share their bounds, and the
highest value stands for "undefined". That is the value of a cell on a cycle, or whose result is out of bounds.
"""

import numpy as np

from esol.dag.operators import VALUE, Batch, Op
from esol.dag.ragged import Array, filled, owners, row_maxima, spread, starts
from esol.dag.terms import Terms


def dependency_order(counts: Array, targets: Array) -> tuple[Array, Array]:
    """The level of each cell, and whether it is on a cycle. Cell k reads `counts[k]` of the targets.

    A target that names no cell is passed over. A cell's level is above those of the cells that it reads, except that
    a cell on a cycle has the level 0. This is Tarjan's algorithm for strongly connected components.
    """
    size, reads = len(counts), np.where(targets < len(counts), targets, -1).tolist()
    cursor, end = starts(counts).tolist(), counts.cumsum().tolist()
    order, reach = [0] * size, [size + 1] * size  # when it was reached, from 1; the earliest open cell that it leads to
    level, is_done, unfinished, reached = [0] * size, [False] * size, [], 0
    for start in range(size):
        path = [] if order[start] else [start]
        while path:
            cell = path[-1]
            if not order[cell]:
                order[cell] = reached = reached + 1
                unfinished.append(cell)
            if cursor[cell] == end[cell]:
                path.pop()
                while reach[cell] >= order[cell] and not is_done[cell]:
                    is_done[unfinished.pop()] = True
                continue
            target = reads[cursor[cell]]
            if target >= 0 and not order[target]:
                path.append(target)
                continue
            cursor[cell] += 1
            if target >= 0 and is_done[target]:
                level[cell] = max(level[cell], level[target] + 1)
            elif target >= 0:
                reach[cell] = min(reach[cell], reach[target], order[target])
    on_cycle = np.array(reach) <= size
    return np.array(level) * ~on_cycle, on_cycle


class Recurrence:
    """The terms of one recurrence, as it was grounded."""

    def __init__(self, terms: Terms, term: int) -> None:
        self._terms = terms
        self._cells = terms.inputs_of(np.array([term])).child
        self._counts = terms.count[self._cells] - 1
        self._reads = terms.child[spread(terms.first[self._cells] + 1, self._counts)]
        self._undefined = int(terms.high[self._cells[0]])
        owner = filled(term, -1)  # the cell of each term that depends on a read
        owner[self._reads] = owners(self._counts)
        # A step is a batch of such terms. Reads are not among them, since their values come from other cells.
        self._steps: list[tuple[Op, Array]] = []
        first_read = self._reads.min(initial=term)
        for op, start, stop in terms.batches:
            if first_read < start < self._cells.min() and op != Op.READ:
                inputs = terms.inputs_of(np.arange(start, stop))
                owner[start:stop] = row_maxima(owner[inputs.child], inputs.counts, -1)
                self._steps.append((op, start + np.flatnonzero(owner[start:stop] >= 0)))
        self._owner = owner

    def _targets(self, values: Array) -> Array:
        at = self._terms.first[self._reads]
        targets = values[self._terms.child[at]] * self._terms.coef[at] + self._terms.offset[at]
        return np.where((targets >= 0) & (targets < len(self._cells)), targets, -1)

    def solve(self, values: Array) -> None:
        """Bring the values of the reads, the cells and all between them up to date."""
        # Which cell is read may depend on an earlier read. Each round settles at least one more read.
        for _ in range(len(self._reads) + 1):
            targets = self._targets(values)
            self._evaluate(values, targets)
            if (targets == self._targets(values)).all():
                return
        raise AssertionError("the reads of a recurrence did not settle")

    def _evaluate(self, values: Array, targets: Array) -> None:
        terms, cells = self._terms, self._cells
        level, on_cycle = dependency_order(self._counts, targets)
        depth = int(level.max()) + 2
        level[on_cycle] = depth - 1  # they are undefined whatever they read, so their terms can come last
        values[cells] = self._undefined

        def by_level(cell_numbers: Array) -> list[Array]:
            order = np.argsort(level[cell_numbers], kind="stable")
            return np.split(order, np.searchsorted(level[cell_numbers[order]], np.arange(1, depth)))

        steps = [(op, chosen, by_level(self._owner[chosen])) for op, chosen in self._steps if len(chosen)]
        waves = zip(by_level(owners(self._counts)), by_level(np.arange(len(cells))))
        for wave, (reads, ready) in enumerate(waves):
            values[self._reads[reads]] = np.where(targets[reads] < 0, self._undefined, values[cells[targets[reads]]])
            for op, chosen, rows in steps:
                if len(rows[wave]):
                    values[chosen[rows[wave]]] = VALUE[op](Batch(terms, values, chosen[rows[wave]]))
            if wave < depth - 1:
                values[cells[ready]] = VALUE[Op.CELL](Batch(terms, values, cells[ready]))
