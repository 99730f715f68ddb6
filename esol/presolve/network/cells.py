"""Groups a program's leaves into cells, each of which takes one of a few labels, and the cells into grids.

A scalar is a cell. So are the bits along an axis of a set array, if at most one of them can be set: `OnDuty[d, s]` over
nurses then gives the same grid of nurses by days as `shift[n, d]` does. In a grid of bits, label 0 means none of them.
"""

from dataclasses import dataclass
from itertools import combinations
from math import prod
from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, row_all, row_maxima, row_minima, spread, starts, tally, zeros
from esol.presolve.network.unsuited import Unsuited
from esol.presolve.pipeline import Plan
from esol.presolve.shapes import Shape
from esol.values import Members

_MOST_LABELS = 1024  # beyond this a scalar is a quantity, which wants steps and not draws
_MOST_ENTRIES = 4_000_000  # cells times labels, each of which takes about 50 bytes
_SPARSEST = 8  # a grid with more holes than this for each cell is laid out as one line


class Grid(NamedTuple):
    first: int  # its cells are numbered from here, last axis fastest
    shape: tuple[int, ...]
    labels: int
    axes: tuple[Members, ...] | None  # grids with the same axes are the fields of records


class _Block(NamedTuple):
    """A grid before it is numbered. Each `cell` is a place in it, that may take the `label` beside it."""

    axes: tuple[Members, ...]
    cell: Array
    label: Array
    leaf: Array  # that stands for it, or -1 for none of a cell's bits
    number: Array  # the value that the leaf then has


@dataclass(eq=False, repr=False)
class Cells:
    """A *choice* is a cell with a label that it may take. Choices are in order of cell, then label."""

    grids: list[Grid]
    first_choice: Array  # with the end last
    cell: Array
    label: Array
    leaf: Array
    number: Array
    choice_of_bit: Array  # -1 for a slack bit

    @property
    def count(self) -> int:
        return len(self.first_choice) - 1

    @property
    def labels(self) -> Array:
        """How many labels each cell's grid has."""
        return np.repeat([grid.labels for grid in self.grids], [prod(grid.shape) for grid in self.grids])

    def values_at(self, point: Array) -> Array:
        values = self.label[self.first_choice[:-1]].astype(np.int32)
        taken = (self.leaf >= 0) & (point[self.leaf] == self.number)
        values[self.cell[taken]] = self.label[taken]
        return values

    def point_of(self, values: Array, plan: Plan) -> Array:
        point, structure = zeros(plan.program.leaves), plan.structure
        taken = (self.leaf >= 0) & (values[self.cell] == self.label)
        point[self.leaf[taken]] = self.number[taken]
        slack = np.flatnonzero(self.choice_of_bit < 0)
        if len(slack):
            set_bits = np.add.reduceat(point[structure.group_bits], structure.group_start[:-1])
            point[slack] = (structure.cardinality - set_bits)[structure.group_of[slack]]
        return point


def find_cells(plan: Plan) -> Cells:
    program, origin = plan.program, plan.origin
    is_slack = (origin < 0) & (plan.structure.group_of >= 0)
    if len(plan.sequences) or ((origin < 0) & ~is_slack).any():
        raise Unsuited
    sizes = np.array([_count_leaves(shape) for shape in plan.shapes], np.int64)
    by_origin, exclusions = np.argsort(origin, kind="stable"), _Exclusions(plan)
    ends = np.searchsorted(origin[by_origin], np.append(0, sizes.cumsum()))
    blocks, lone = [], []
    for shape, first, begin, end in zip(plan.shapes, starts(sizes), ends, ends[1:]):
        leaves = by_origin[begin:end]
        if not len(leaves):
            continue
        if shape.domains is not None:
            blocks += _set_blocks(shape, leaves, origin[leaves] - first, exclusions)
        elif shape.indices:
            blocks += _scalar_blocks(plan, shape.indices, leaves, origin[leaves] - first, exclusions)
        else:
            lone.append(leaves)
    if lone:  # as in FlatZinc, which has no arrays of variables
        leaves = np.concatenate(lone)
        places = np.unique(origin[leaves], return_inverse=True)[1]
        blocks += _scalar_blocks(plan, (range(places.max() + 1),), leaves, places, exclusions)
    return _number(blocks, program.bits)


def _count_leaves(shape: Shape) -> int:
    cells = prod(map(len, shape.indices))
    if shape.domains is None:
        return cells
    return sum(map(len, shape.domains)) if len(shape.domains) > 1 else cells * len(shape.domains[0]) if cells else 0


class _Exclusions:
    """The sets of bits of which at most one is set in any solution."""

    def __init__(self, plan: Plan) -> None:
        program, structure, terms = plan.program, plan.structure, plan.program.terms
        self._bits = program.bits
        sizes = np.diff(structure.group_start)
        real = (structure.cardinality == 1).repeat(sizes) & (plan.origin[structure.group_bits] >= 0)
        group_counts = tally(owners(sizes)[real], len(sizes))
        roots = program.roots[np.isin(terms.op[program.roots], (Op.HINGE, Op.ABS)) & (terms.count[program.roots] > 0)]
        roots = roots[terms.param[roots] == -1]
        only = terms.first[roots]
        nested = (terms.count[roots] == 1) & (terms.op[terms.child[only]] == Op.SUM) & (terms.coef[only] == 1)
        nested &= (terms.param[terms.child[only]] == 0) & (terms.offset[only] == 0)
        inputs = terms.inputs_of(np.where(nested, terms.child[only], roots))
        plain = (inputs.child < program.bits) & (inputs.coef == 1) & (inputs.offset == 0)
        inputs = inputs.of(row_all(plain, inputs.counts))
        self._counts = np.append(group_counts, inputs.counts)
        self._members = np.append(structure.group_bits[real], inputs.child)
        self._is_exact = np.append(group_counts == sizes, np.zeros(len(inputs.counts), bool))
        at = terms.first[program.roots[terms.op[program.roots] == Op.AND]]
        at = at[terms.offset[at] + terms.offset[at + 1] == 0]
        self._pairs = terms.child[at], terms.child[at + 1]

    def of_lines(self, leaves: Array, lines: Array) -> tuple[Array, Array]:
        """For each bit, whether its line has at most one set, and whether it always has exactly one."""
        lines = np.unique(lines, return_inverse=True)[1]
        sizes, line_of = np.bincount(lines), filled(self._bits, -1)
        line_of[leaves] = lines
        seen = line_of[self._members]
        line = row_minima(seen, self._counts, -1)
        whole = (line >= 0) & (line == row_maxima(seen, self._counts, -1)) & (sizes[line] == self._counts)
        ours, theirs = line_of[self._pairs[0]], line_of[self._pairs[1]]
        exclusive = 2 * tally(ours[(ours == theirs) & (ours >= 0)], len(sizes)) == sizes * (sizes - 1)
        exclusive[line[whole]] = True
        return exclusive[lines], (tally(line[whole & self._is_exact], len(sizes)) > 0)[lines]


def _set_blocks(shape: Shape, leaves: Array, offsets: Array, exclusions: _Exclusions) -> list[_Block]:
    assert shape.domains is not None
    if len(shape.domains) == 1:
        return _bit_blocks((*shape.indices, shape.domains[0]), leaves, offsets, exclusions)
    known = dict.fromkeys(member for domain in shape.domains for member in domain)
    members = _in_order(list(known))
    rank = {member: at for at, member in enumerate(members)}
    ranks = np.array([rank[member] for domain in shape.domains for member in domain], np.int64)
    cells = owners(np.array([len(domain) for domain in shape.domains], np.int64))
    return _bit_blocks((*shape.indices, members), leaves, (cells * len(members) + ranks)[offsets], exclusions)


def _in_order(members: Members) -> Members:
    return sorted(members) if all(isinstance(member, int) for member in members) else members


def _bit_blocks(axes: tuple[Members, ...], leaves: Array, places: Array, exclusions: _Exclusions) -> list[_Block]:
    """The labels run along the one or two axes on which the most bits exclude each other."""
    lengths = [len(axis) for axis in axes]
    coordinates = np.unravel_index(places, lengths)

    def along(chosen: list[int]) -> Array:
        picked = [coordinates[axis] for axis in chosen], [lengths[axis] for axis in chosen]
        return np.ravel_multi_index(*picked) if chosen else zeros(len(places))

    best, fewest = [], len(leaves)
    for valued in (chosen for size in (1, 2) for chosen in combinations(range(len(axes)), size)):
        rest = [axis for axis in range(len(axes)) if axis not in valued]
        if not rest or prod(lengths[axis] for axis in valued) >= _MOST_LABELS:
            continue
        lines = along(rest)
        exclusive, exact = exclusions.of_lines(leaves, lines)
        cells = len(np.unique(lines[exclusive])) + int((~exclusive).sum())
        # Of equal choices, a cell that is never empty is better.
        if cells - exact.mean() / 2 < fewest and exclusive.mean() > 0.5:
            fewest, kept = cells - exact.mean() / 2, tuple(axes[axis] for axis in rest)
            labels = along(list(valued))[exclusive] + 1
            best = [_with_none(kept, lines[exclusive], labels, leaves[exclusive], exact[exclusive])]
            best += _free_bits(axes, leaves[~exclusive], places[~exclusive])
    return best or _free_bits(axes, leaves, places)


def _free_bits(axes: tuple[Members, ...], leaves: Array, places: Array) -> list[_Block]:
    return [_with_none(axes, places, filled(len(leaves), 1), leaves, zeros(len(leaves)) > 0)] if len(leaves) else []


def _with_none(axes: tuple[Members, ...], cell: Array, label: Array, leaf: Array, exact: Array) -> _Block:
    loose = np.unique(cell[~exact])
    label, leaf = np.append(label, zeros(len(loose))), np.append(leaf, filled(len(loose), -1))
    return _Block(axes, np.append(cell, loose), label, leaf, filled(len(leaf), 1))


def _scalar_blocks(
    plan: Plan, axes: tuple[Members, ...], leaves: Array, places: Array, exclusions: _Exclusions
) -> list[_Block]:
    terms, is_spelt = plan.program.terms, plan.is_one_hot[leaves]
    is_flag = (leaves < plan.program.bits) & ~is_spelt
    blocks = _bit_blocks(axes, leaves[is_flag], places[is_flag], exclusions) if is_flag.any() else []
    is_scalar = leaves >= plan.program.bits
    scalars, bits = leaves[is_scalar], leaves[is_spelt]
    if not len(scalars) + len(bits):
        return blocks
    table = terms.param[scalars]
    sizes = np.where(table > 0, terms.tables[table - 1], terms.high[scalars] - terms.low[scalars] + 1)
    if ((sizes > _MOST_LABELS) | (sizes <= 0)).any() or sizes.sum() > _MOST_ENTRIES:
        raise Unsuited
    rank, scalar, table = spread(zeros(len(sizes)), sizes), scalars.repeat(sizes), table.repeat(sizes)
    numbers = np.where(table > 0, terms.tables[table + rank * (table > 0)], terms.low[scalar] + rank)
    labels = np.unique(np.append(numbers, plan.stands_for[bits]), return_inverse=True)[1]
    cell = np.append(places[is_scalar].repeat(sizes), places[is_spelt])
    return [*blocks, _Block(axes, cell, labels, np.append(scalar, bits), np.append(numbers, filled(len(bits), 1)))]


def _number(blocks: list[_Block], bits: int) -> Cells:
    """A place that has no leaf becomes a cell with one choice, so that a grid has no gaps."""
    grids: list[Grid] = []
    columns: list[list[Array]] = []
    first = entries = 0
    for axes, cell, label, leaf, number in blocks:
        shape, labels = tuple(map(len, axes)), int(label.max()) + 1
        used, dense = np.unique(cell, return_inverse=True)
        grid = Grid(first, shape, labels, axes)
        if prod(shape) > _SPARSEST * len(used):
            grid, cell = Grid(first, (len(used),), labels, None), dense
        entries += prod(grid.shape) * labels
        if entries > _MOST_ENTRIES or labels > _MOST_LABELS:
            raise Unsuited
        holes = np.flatnonzero(tally(cell, prod(grid.shape)) == 0)
        columns += [[first + cell, label, leaf, number], [first + holes, 0 * holes, 0 * holes - 1, 0 * holes]]
        grids.append(grid)
        first += prod(grid.shape)
    if not grids:
        raise Unsuited
    cell, label, leaf, number = map(np.concatenate, zip(*columns))
    order = np.lexsort((label, cell))
    cell, label, leaf, number = cell[order], label[order], leaf[order], number[order]
    choice_of_bit, is_bit = filled(bits, -1), (leaf >= 0) & (leaf < bits)
    choice_of_bit[leaf[is_bit]] = np.flatnonzero(is_bit)
    return Cells(grids, np.append(0, tally(cell, first).cumsum()), cell, label, leaf, number, choice_of_bit)
