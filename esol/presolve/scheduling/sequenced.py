"""Rewords a shop that has a sequence for each machine, and a recurrence for its times, as one with start times."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Linear, join
from esol.dag.operators import Op
from esol.dag.program import Program, as_roots, assemble
from esol.dag.ragged import Array, filled, zeros
from esol.dag.sequences import Sequences
from esol.presolve.scheduling.cells import Cell, read_cells
from esol.presolve.scheduling.machines import Machine
from esol.presolve.scheduling.paths import longest_paths, topological_order


class Layer(NamedTuple):
    """A cell for each member of a sequence, in order of slot, each of which waits for that of the member before."""

    sequence: int
    machine: Machine


@dataclass(eq=False, repr=False)
class Network:
    """The cells of a recurrence as tasks, whose times are the cells' values."""

    cells: Array
    release: Array
    layers: list[Layer] = field(default_factory=list)
    before: Array = field(default_factory=lambda: zeros(0))
    after: Array = field(default_factory=lambda: zeros(0))
    lag: Array = field(default_factory=lambda: zeros(0))

    def times(self, orders: list[Array]) -> Array:
        """The value of each cell, given an order of each layer's members, from 0."""
        arcs = [(self.before, self.after, self.lag)]
        for (_, machine), order in zip(self.layers, orders):
            arcs.append((machine.tasks[order[:-1]], machine.tasks[order[1:]], machine.gaps[order[:-1], order[1:]]))
        return longest_paths(self.release, *map(np.concatenate, zip(*arcs)))


@dataclass(eq=False, repr=False)
class Orders:
    """Translates between the times of the cells and the sequences of the program."""

    sequences: Sequences
    network: Network

    def write(self, point: Array, times: Array) -> None:
        network = self.network
        rank = np.argsort(topological_order(len(times), network.before, network.after))  # so that no tie deadlocks
        tasks = [layer.machine.tasks for layer in network.layers]
        self.sequences.write(point, [(np.lexsort((rank[each], times[each])) + 1).tolist() for each in tasks])

    def read(self, point: Array) -> Array:
        return self.network.times([np.array(slots, np.int64) - 1 for slots in self.sequences.read(point)])


def read_network(program: Program, sequences: Sequences) -> Network | None:
    terms = program.terms
    recurrences = np.flatnonzero(terms.op == Op.RECURRENCE)
    if (
        len(recurrences) != 1
        or not len(sequences)
        or not sequences.is_permutation.all()
        or (sequences.previous < 0).any()
    ):
        return None
    cell_terms = terms.inputs_of(recurrences).child
    if len(cell_terms) < 2 * sequences.size.min():  # one machine alone is a route, which has better moves
        return None
    if (cells := read_cells(terms, cell_terms, sequences)) is None:
        return None
    network, arcs = Network(cell_terms, np.array([cell.least[0] for cell in cells])), []
    place = {task: _place(sequences, cell.leaf) for task, cell in enumerate(cells) if cell.leaf >= 0}
    turns: dict[int, tuple[Array, Array]] = {}  # for each slot before a cell's member: what it waits for, and how long
    for task, cell in enumerate(cells):
        rows = np.delete(np.arange(len(cell.least)), place[task][1]) if task in place else zeros(1)
        is_fixed = (cell.target[rows] == cell.target[0]).all(axis=0) & (cell.lag[rows] == cell.lag[0]).all(axis=0)
        # The first member may wait for a cell that stands for "no member".
        arcs += [
            (target, task, lag) for target, lag in zip(cell.target[0].tolist(), cell.lag[0].tolist()) if target >= 0
        ]
        if task in place and len(rows) > 1:
            if (~is_fixed).sum() != 1 or not _is_sourced(cells, cell.target[0, is_fixed.argmin()]):
                return None
            turns[task] = cell.target[:, is_fixed.argmin()], cell.lag[:, is_fixed.argmin()]
    network.before, network.after, network.lag = np.array(arcs, np.int64).reshape(-1, 3).T
    if len(topological_order(len(cells), network.before, network.after)) < len(cells):
        return None
    while turns:
        if (layer := _take_layer(turns, place)) is None:
            return None
        network.layers.append(layer)
    network.layers.sort(key=lambda layer: layer.sequence)
    return network


def _place(sequences: Sequences, leaf: int) -> tuple[int, int]:
    """The sequence and slot of a `previous` leaf."""
    sequence = int(((sequences.previous <= leaf) & (leaf <= sequences.previous + sequences.size)).argmax())
    return sequence, leaf - int(sequences.previous[sequence])


def _is_sourced(cells: list[Cell], target: int) -> bool:
    return target < 0 or (cells[target].leaf < 0 and not (cells[target].target >= 0).any())


def _take_layer(turns: dict[int, tuple[Array, Array]], place: dict[int, tuple[int, int]]) -> Layer | None:
    task = next(iter(turns))
    sequence, slot = place[task]
    tasks = turns[task][0][1:].copy()
    tasks[slot - 1] = task
    gaps = np.zeros((len(tasks), len(tasks)), np.int64)
    for member, task in enumerate(tasks.tolist()):
        if task not in turns or place[task] != (sequence, member + 1):
            return None
        targets, lags = turns.pop(task)
        if np.delete(targets[1:] != tasks, member).any():
            return None
        gaps[:, member] = lags[1:]
    np.fill_diagonal(gaps, 0)
    return Layer(sequence, Machine(tasks, gaps))


def with_start_times(program: Program, network: Network) -> Program | None:
    """A program with a leaf for each cell, if the cost and the roots read nothing else."""
    algebra = Algebra(program.terms.draft())
    terms, undefined = algebra.terms, int(program.terms.high[network.cells[0]])
    if network.release.max() >= undefined:
        return None
    times = terms.add_leaves(Op.SCALAR, network.release, filled(len(network.cells), undefined - 1))
    task_of = zeros(terms.size)
    task_of[network.cells] = np.arange(len(network.cells))
    solved = np.flatnonzero(program.terms.op == Op.SOLVED)
    renamed = np.arange(terms.size, dtype=np.int32)
    renamed[solved] = times[task_of[terms.child[terms.first[solved]]]]
    terms.child[: terms.inputs] = np.where(
        terms.coef[: terms.inputs] != 0, renamed[terms.child[: terms.inputs]], times[0]
    )
    if (terms.under(np.append(program.roots, program.cost)) < program.leaves).any():
        return None

    def late(before: Array, after: Array, lag: Linear) -> Linear:
        return algebra.subtract(
            Linear.of_terms(times[before]).affine(1, lag.offset), Linear.of_terms(times[after]), Op.HINGE
        )

    penalties = [late(network.before, network.after, Linear(network.lag))] if len(network.lag) else []
    for layer in network.layers:
        first, second, ahead, behind, _ = layer.machine.as_disjunctions()
        penalties.append(algebra.smallest([late(first, second, ahead), late(second, first, behind)]))
    roots, weights = as_roots(terms, join(penalties), 1)
    roots, weights = np.append(program.roots, roots), np.append(program.weight[program.roots], weights)
    return assemble(terms, times, np.arange(len(times)), roots, weights, np.array([program.cost]))
