"""Lays the nodes out in flat arrays for the kernel, with the wires from each choice to the nodes that it adds to.

There are two *stages*, the constraints and the cost. They share no node, so that either can be evaluated first and
the other often not at all.
"""

from dataclasses import dataclass

import numpy as np

from esol.dag.ordering import group_by
from esol.dag.ragged import Array, filled, owners, spread, starts, tally, zeros
from esol.presolve.network.cells import Cells
from esol.presolve.network.demands import Demands
from esol.presolve.network.forms import Form, Node, Rule, Table
from esol.presolve.network.unsuited import Unsuited

WIRE = np.dtype([("node", "i4"), ("amount", "i4")])
ENTRY = np.dtype([("cost", "f8"), ("first", "i4"), ("end", "i4")])
LINK = np.dtype([("factor", "f8"), ("partner", "i4"), ("table", "i4"), ("node", "i4")], align=True)
INNER = np.dtype([(name, "i4") for name in ("rule", "first", "end", "begin", "size", "low")])

_MOST_WIRES = 20_000_000
_MOST_TABLE_WORDS = 30_000_000
_LONGEST_REACH = 100_000  # additions that one change of a cell may cause; beyond it the engine is quicker
_DEEPEST = 200  # the kernel recurses through the nodes


@dataclass(eq=False, repr=False)
class Wiring:
    """An *entry* is a cell with any label of its grid. Node 0 is a spare, which takes additions that count for nothing.

    A *link* ties a cell to a table that it shares with a partner, read at [partner's label, own label]. The table's
    entry times the factor is added to the link's node, or to the cost. If the factor is 0, the entry is itself a wire.
    """

    first_entry: Array
    entries: Array  # for each stage and entry: its own cost, and its wires
    wires: Array
    first_link: Array  # for each cell: the links to the constraints' nodes, to the cost's, and to the cost itself
    links: Array
    tables: Array
    constants: Array  # of each node's total
    weights: Array  # a node's factor in the cost; for a constraint, 1 over the amount that a typical wire adds
    inner: Array  # the rule and wires of each node, and its table or its fellow operands
    first_cost_node: int
    is_kept: Array
    cost_constant: float
    reach: int
    linked: Array  # two rows: cells, and the constraints' nodes that their links can add to


def wire(cells: Cells, demands: Demands) -> Wiring:
    return _Wirer(cells, demands).wiring()


def _under(tops: list[Node]) -> list[Node]:
    found, waiting = set(tops), list(tops)
    while waiting:
        node = waiting.pop()
        fresh = [each for each in (*node.total.nodes, *node.operands) if each not in found]
        found.update(fresh)
        waiting += fresh
    return sorted(found, key=lambda node: node.serial)


class _Wirer:
    def __init__(self, cells: Cells, demands: Demands) -> None:
        self._cells, self._labels, self._demands = cells, cells.labels, demands
        self._first_entry, self._size = starts(self._labels), int(self._labels.sum())
        self._entry = self._first_entry[cells.cell] + cells.label
        self._domains = [labels.tobytes() for labels in np.split(cells.label, cells.first_choice[1:-1])]
        self._tables: list[Array] = []
        self._words = 0
        self._placed: dict[object, int] = {}
        self._wires: list[tuple[Array, Array, Array]] = []  # as columns: source, node and amount
        self._links: list[tuple[int, float, int, int, int]] = []  # its list, and its fields
        self._linked: list[Array] = []

    def wiring(self) -> Wiring:
        roots, cost = self._demands.roots, self._demands.cost
        if max(-cost.low, cost.high) > 2**52:  # the cost is kept as a double
            raise Unsuited
        hard = {node: at for at, node in enumerate(_under(list(roots)), 1)}
        soft = {node: at for at, node in enumerate(_under(list(cost.nodes)), 1 + len(hard))}
        constants = np.array([0, *(node.total.constant for node in (*hard, *soft))], np.int32)
        inner = np.zeros(len(constants), INNER)
        for stage, number in enumerate((hard, soft)):
            self._add_stage(stage, number, inner)
        self._link(cost, 2, 0)
        entries, wires = self._pack_wires(inner)
        entry, _, amount = self._unary({0: cost})
        entries["cost"][self._size + entry] = amount
        weights, is_kept = np.zeros(len(inner)), np.zeros(len(inner), bool)
        amounts = np.bincount(wires["node"], np.abs(wires["amount"]), len(inner))
        typical = amounts / np.maximum(tally(wires["node"], len(inner)), 1)
        at = [hard[node] for node in roots]
        weights[at], is_kept[at] = 1 / np.maximum(typical[at], 1), list(roots.values())
        weights[[soft[node] for node in cost.nodes]] = list(cost.nodes.values())
        first_link, links = self._pack_links()
        linked = np.array([[row[0] // 3, row[4]] for row in self._links if row[4] and not row[0] % 3], np.int64)
        return Wiring(
            np.append(self._first_entry, self._size).astype(np.int32),
            entries,
            wires,
            first_link,
            links,
            np.concatenate([*self._tables, zeros(1)]).astype(np.int32),
            constants,
            weights,
            inner,
            1 + len(hard),
            is_kept,
            float(cost.constant),
            _reach(entries, wires, inner, int(np.diff(first_link).max())),
            np.concatenate([linked.reshape(-1, 2).T, *self._linked], 1),
        )

    def _add_stage(self, stage: int, number: dict[Node, int], inner: Array) -> None:
        for node, at in number.items():
            if node.rule != Rule.AS_HINGE:
                self._describe(node, inner, number)
            self._link(node.total, stage, at)
        entry, target, amount = self._unary({at: node.total for node, at in number.items()})
        self._wires.append((stage * self._size + entry, target, amount))
        rows = [(number[each], at, times) for node, at in number.items() for each, times in node.total.nodes.items()]
        source, target, amount = np.array(rows, np.int64).reshape(-1, 3).T
        self._wires.append((2 * self._size + source, target, amount))
        self._link_products(stage, {at: node.total for node, at in number.items() if node.total.products})

    def _pack_wires(self, inner: Array) -> tuple[Array, Array]:
        """The entries and the wires, of which the last is a spare. It also tells the nodes where their wires are."""
        source, target, amount = map(np.concatenate, zip(*self._wires))
        if np.abs(amount).max(initial=0) >= 2**31:
            raise Unsuited
        entries, wires = np.zeros(2 * self._size, ENTRY), np.zeros(len(source) + 1, WIRE)
        order, first = group_by(source.astype(np.int32), len(entries) + len(inner))
        wires["node"][:-1], wires["amount"][:-1] = target[order], amount[order]
        entries["first"], entries["end"] = first[: len(entries)], first[1 : len(entries) + 1]
        inner["first"], inner["end"] = first[len(entries) : -1], first[len(entries) + 1 :]
        return entries, wires

    def _describe(self, node: Node, inner: Array, number: dict[Node, int]) -> None:
        inner["rule"][number[node]] = node.rule
        if node.entries is not None:
            inner[number[node]] = node.rule, 0, 0, self._place(node.entries), len(node.entries), node.total.low
        for operand in node.operands:
            inner[number[operand]] = operand.rule, 0, 0, number[node.operands[0]], len(node.operands), 0

    def _unary(self, totals: dict[int, Form]) -> tuple[Array, Array, Array]:
        """The entry, node and amount of every wire from a table of one cell."""
        known: dict[Table, int] = {}
        rows = [
            (node, scope, known.setdefault(table, len(known)), times)
            for node, total in totals.items()
            for scope, (table, times) in total.tables.items()
            if isinstance(scope, int)
        ]
        node, cell, which, times = np.array(rows, np.int64).reshape(-1, 4).T
        entries = np.concatenate([zeros(0), *(table.entries for table in known)])
        sizes = np.array([len(table.entries) for table in known], np.int64)
        used = np.flatnonzero(entries)
        counts = tally(owners(sizes)[used], len(sizes))
        if counts[which].sum() > _MOST_WIRES:
            raise Unsuited
        at, row = used[spread(starts(counts)[which], counts[which])], owners(counts[which])
        choice = self._cells.first_choice[cell[row]] + at - starts(sizes)[which[row]]
        return self._entry[choice], node[row], entries[at] * times[row]

    def _place(self, entries: Array) -> int:
        key = entries.tobytes()
        if key not in self._placed:
            self._placed[key] = self._words
            self._words += entries.size
            self._tables.append(entries.ravel())
            if self._words > _MOST_TABLE_WORDS or np.abs(entries).max() >= 2**30:
                raise Unsuited
        return self._placed[key]

    def _link(self, total: Form, kind: int, node: int) -> None:
        cells, labels = self._cells, self._labels
        for scope, (table, times) in total.tables.items():
            if isinstance(scope, int):
                continue
            a, b = scope
            key = table, self._domains[a], self._domains[b], labels.item(a), labels.item(b)
            if key not in self._placed:
                dense = np.zeros((labels[a], labels[b]), np.int64)
                spans = (cells.label[cells.first_choice[each] : cells.first_choice[each + 1]] for each in scope)
                dense[np.ix_(*spans)] = table.entries
                self._placed[key], self._placed[key, "turned"] = self._place(dense), self._place(dense.T)
            self._links.append((3 * a + kind, times, b, self._placed[key, "turned"], node))
            self._links.append((3 * b + kind, times, a, self._placed[key], node))

    def _link_products(self, stage: int, totals: dict[int, Form]) -> None:
        """Two cells, such as a lecture's period and room, may together choose the node that they add to."""
        if not totals:
            return
        cells, labels = self._cells, self._labels
        blocks = [(*bulk, filled(len(bulk[0]), node)) for node, total in totals.items() for bulk in total.products]
        ours, theirs, times, node = map(np.concatenate, zip(*blocks))
        if not stage:
            self._linked += [np.stack([cells.cell[choices], node]) for choices in (ours, theirs)]
        # A pair of choices that adds to several nodes needs a table for each.
        code = ours * len(cells.cell) + theirs
        order = np.argsort(code, kind="stable")
        layer = zeros(len(code))
        layer[order] = np.arange(len(code)) - np.searchsorted(code[order], code[order])
        code = (cells.cell[ours] * cells.count + cells.cell[theirs]) * (layer.max() + 1) + layer
        order = np.argsort(code, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(code[order])) + 1) if len(code) else ():
            a, b = int(cells.cell[ours[rows[0]]]), int(cells.cell[theirs[rows[0]]])
            dense = np.zeros((labels[a], labels[b], 2), np.int64)
            dense[cells.label[ours[rows]], cells.label[theirs[rows]]] = np.stack([node[rows], times[rows]], -1)
            self._links.append((3 * a + stage, 0, b, self._place(dense.swapaxes(0, 1)), 0))
            self._links.append((3 * b + stage, 0, a, self._place(dense), 0))

    def _pack_links(self) -> tuple[Array, Array]:
        lists = np.array([row[0] for row in self._links], np.int32)
        order, first = group_by(lists, 3 * self._cells.count)
        links = np.array([*(row[1:] for row in self._links), (0, 0, 0, 0)], LINK)
        return first, links[np.append(order, -1)]


def _reach(entries: Array, wires: Array, inner: Array, most_links: int) -> int:
    """A bound on the additions that one change of a cell causes, in one stage."""
    paths, depth = filled(len(inner), 1), zeros(len(inner))
    for node in np.flatnonzero((inner["first"] < inner["end"]) | (inner["rule"] >= Rule.OF_MINIMUM))[::-1].tolist():
        rule, first, end, begin, size, _ = inner.item(node)
        targets = [begin + size] if rule >= Rule.OF_MINIMUM else wires["node"][first:end]
        paths[node], depth[node] = 1 + paths[targets].sum(), 1 + depth[targets].max()
        if paths[node] > _LONGEST_REACH or depth[node] > _DEEPEST:
            raise Unsuited
    running = np.append(0, paths[wires["node"]].cumsum())
    reach = 2 * int((running[entries["end"]] - running[entries["first"]]).max() + most_links * paths.max())
    if reach > 4 * _LONGEST_REACH:
        raise Unsuited
    return reach + 1
