"""Builds the network of a plan, with what its moves need to know."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import prod

import numpy as np

from esol.dag.ragged import Array, filled, owners, spread, tally, zeros
from esol.limits import without_collections
from esol.presolve.network.cells import Cells, Grid, find_cells
from esol.presolve.network.demands import Demands, find_demands
from esol.presolve.network.forms import Form, Rule, Table
from esol.presolve.network.lowering import Lowering
from esol.presolve.network.unsuited import Unsuited
from esol.presolve.network.wiring import Wiring, wire
from esol.presolve.pipeline import Plan

_MOST_RIVALS = 4_000_000
_LONGEST_WINDOW, _WINDOWS_PER_CELL = 15, 0.1  # a fortnight; and enough such rules to be a pattern, not chance
_MOST_LISTED_CELLS, _FEWEST_LISTED_LINKS = 3000, 6  # the list takes their square; with fewer links it saves nothing


@dataclass(eq=False, repr=False)
class Network:
    cells: Cells
    wiring: Wiring
    allowed: Array  # for each entry
    first_option: Array  # each cell's allowed labels
    options: Array
    component_of_cell: Array  # two cells are in one component if a chain of constraints joins them
    component_of_node: Array
    first_rival: Array  # the cells of its grid from which each must differ
    rivals: Array
    spans: Array  # two rows: the lowest and the highest cell that is wired to each node, or tied by each link
    link_between: Array  # the link to the cost from each cell to each other, or the last link; or none are listed

    def movable(self, grid: Grid) -> Array:
        counts = np.diff(self.first_option[grid.first : grid.first + prod(grid.shape) + 1])
        return grid.first + np.flatnonzero(counts > 1)

    def has_runs(self, grid: Grid, axis: int) -> bool:
        """Whether many rules are about a few neighbours along the axis, as rules on runs of days are."""
        lowest, highest = self.spans[:, (self.spans[0] >= grid.first) & (self.spans[1] < grid.first + prod(grid.shape))]
        steps, rest = np.divmod(highest - lowest, prod(grid.shape[axis + 1 :]))
        is_short = (rest == 0) & (steps > 0) & (steps < min(_LONGEST_WINDOW, grid.shape[axis] - 1))
        return bool(is_short.sum() >= _WINDOWS_PER_CELL * prod(grid.shape))

    def values_near(self, point: Array) -> Array:
        """The cells' values at a point of the plan, with an allowed label in place of any that is not."""
        values = self.cells.values_at(point)
        is_allowed = self.allowed[self.wiring.first_entry[:-1] + values]
        return np.where(is_allowed, values, self.options[self.first_option[:-1]])


def build_network(plan: Plan, is_stopped: Callable[[], bool] = bool) -> Network | None:
    """None if the plan does not suit one."""
    try:
        with without_collections():
            return _build(plan, is_stopped)
    except (Unsuited, OverflowError):
        return None


def _build(plan: Plan, is_stopped: Callable[[], bool]) -> Network:
    cells = find_cells(plan)
    demands = find_demands(plan, cells, Lowering(plan.program, cells, is_stopped))
    wiring = wire(cells, demands)
    allowed = np.zeros(wiring.first_entry[-1], np.uint8)
    allowed[wiring.first_entry[cells.cell] + cells.label] = demands.allowed
    components = _components(cells, wiring)
    return Network(
        cells,
        wiring,
        allowed,
        _offsets(cells.cell[demands.allowed], cells.count),
        cells.label[demands.allowed].astype(np.int32),
        components[: cells.count],
        components[cells.count :],
        *_rivals(cells, demands),
        _spans(cells, wiring),
        _links_between(cells.count, wiring),
    )


def _offsets(rows: Array, size: int) -> Array:
    return np.append(0, tally(rows, size).cumsum()).astype(np.int32)


def _spans(cells: Cells, wiring: Wiring) -> Array:
    counts = wiring.entries["end"] - wiring.entries["first"]
    cell, node = np.tile(owners(cells.labels), 2).repeat(counts), wiring.wires["node"][: counts.sum()]
    lowest, highest = filled(len(wiring.constants), cells.count), zeros(len(wiring.constants))
    np.minimum.at(lowest, node, cell)
    np.maximum.at(highest, node, cell)
    own, partner = owners(np.diff(wiring.first_link)) // 3, wiring.links["partner"][:-1]
    return np.stack([np.append(lowest, own[own < partner]), np.append(highest, partner[own < partner])])


def _links_between(count: int, wiring: Wiring) -> Array:
    first, end = wiring.first_link[2::3], wiring.first_link[3::3]
    if count > _MOST_LISTED_CELLS or (end - first).mean() < _FEWEST_LISTED_LINKS:
        return np.zeros((1, 1), np.int32)
    between, links = np.full((count, count), len(wiring.links) - 1, np.int32), spread(first, end - first)
    between[owners(end - first), wiring.links["partner"][links]] = links
    return between


def _components(cells: Cells, wiring: Wiring) -> Array:
    """For the cells and then the constraints' nodes, the lowest cell that each is joined to."""
    size, nodes = wiring.first_entry[-1], wiring.first_cost_node
    entries, inner = wiring.entries[:size], wiring.inner[:nodes]
    sources = np.append(owners(cells.labels), cells.count + np.arange(nodes))
    first, end = np.append(entries["first"], inner["first"]), np.append(entries["end"], inner["end"])
    edges = [(sources.repeat(end - first), cells.count + wiring.wires["node"][spread(first, end - first)])]
    operands = np.flatnonzero(inner["rule"] >= Rule.OF_MINIMUM)
    edges.append((cells.count + operands, cells.count + operands + 1))
    edges.append((wiring.linked[0], cells.count + wiring.linked[1]))
    ours, theirs = map(np.concatenate, zip(*edges))
    label = np.arange(cells.count + nodes)
    while (apart := label[ours] != label[theirs]).any():
        ours, theirs = label[ours[apart]], label[theirs[apart]]
        np.minimum.at(label, np.maximum(ours, theirs), np.minimum(ours, theirs))
        while (label != label[label]).any():
            label = label[label]
    return np.minimum(label, cells.count).astype(np.int32)


def _rivals(cells: Cells, demands: Demands) -> tuple[Array, Array]:
    labels = [each.tolist() for each in np.split(cells.label, cells.first_choice[1:-1])]
    grid_of = np.searchsorted([grid.first for grid in cells.grids], np.arange(cells.count), "right")
    cliques = {clique for node in demands.roots if len(clique := _clique(node.total, labels)) > 1}
    if sum(len(clique) ** 2 for clique in cliques) > _MOST_RIVALS:
        cliques = set()
    pairs = [ours * cells.count + theirs for clique in cliques for ours in clique for theirs in clique]
    ours, theirs = np.divmod(np.unique(np.append(zeros(0), np.array(pairs, np.int64))), cells.count)
    real = (ours != theirs) & (grid_of[ours] == grid_of[theirs])
    return _offsets(ours[real], cells.count), np.append(theirs[real], 0).astype(np.int32)


def _clique(total: Form, labels: list[list[int]]) -> tuple[int, ...]:
    """The cells of a constraint that lets at most one of them have some label, or that keeps two of them different."""
    if total.nodes or total.products or not total.tables:
        return ()
    scope, (table, times) = next(iter(total.tables.items()))
    if not isinstance(scope, int):
        same = np.equal.outer(labels[scope[0]], labels[scope[1]]) if len(total.tables) == 1 else None
        return (
            scope
            if same is not None and same.any() and (total.constant + times * table.entries[same] > 0).all()
            else ()
        )
    if total.constant != -1 or any(
        not isinstance(scope, int) or times != 1 for scope, (_, times) in total.tables.items()
    ):
        return ()
    cells = [scope for scope in total.tables if isinstance(scope, int)]
    marks = [_only_mark(total.tables[cell][0]) for cell in cells]
    return tuple(cells) if min(marks) >= 0 and len({labels[cell][at] for cell, at in zip(cells, marks)}) == 1 else ()


@lru_cache(maxsize=4096)
def _only_mark(table: Table) -> int:
    """Where its one entry of 1 is, if all the others are 0."""
    return int(table.entries.argmax()) if table.low == 0 and table.entries.sum() == 1 else -1
