"""What a solution must satisfy, as barred choices and as hinges that must be 0; and its cost, as a form."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from esol.dag.ragged import Array, filled, row_any, row_maxima, row_minima, starts
from esol.presolve.network.cells import Cells
from esol.presolve.network.forms import Algebra, Form, Node, Rule
from esol.presolve.network.lowering import Lowering
from esol.presolve.network.unsuited import Unsuited
from esol.presolve.pipeline import Plan

_MOST_PAIR_ENTRIES = 40_000_000  # before equal tables are found to be equal


@dataclass(eq=False, repr=False)
class Demands:
    allowed: Array  # for each choice
    roots: dict[Node, bool]  # and whether each stands for a cardinality or permutation, which moves should keep
    cost: Form


def find_demands(plan: Plan, cells: Cells, lowering: Lowering) -> Demands:
    program, terms, algebra = plan.program, plan.program.terms, lowering.algebra
    collector = _Collector(cells, algebra)
    is_product = lowering.is_product[program.roots]
    for root in program.roots[~is_product].tolist():
        collector.require(lowering.form(root))
    at = terms.first[program.roots[is_product]]
    collector.forbid_products(*lowering.in_order(terms.child[at], terms.child[at + 1], filled(len(at), 1)))
    roots = dict.fromkeys(collector.finish(), False)
    for excess in (*_cardinalities(plan, cells, lowering), *_permutations(plan, lowering)):
        if excess.high > 0:
            roots[algebra.hinge_node(excess)[0]] = True
    if not row_any(collector.allowed, np.diff(cells.first_choice)).all():
        raise Unsuited
    return Demands(collector.allowed, roots, _simplified(lowering.form(program.cost), cells, algebra))


def _cardinalities(plan: Plan, cells: Cells, lowering: Lowering) -> Iterator[Form]:
    """What must not be above 0, for each group that is not simply a cell."""
    structure = plan.structure
    sizes, choices = np.diff(structure.group_start), cells.choice_of_bit[structure.group_bits]
    lowest = row_minima(np.where(choices < 0, cells.count, cells.cell[choices]), sizes)
    is_cell = lowest == row_maxima(np.where(choices < 0, -1, cells.cell[choices]), sizes)
    is_cell &= (np.diff(cells.first_choice)[lowest] == sizes) & (structure.cardinality == 1)
    for group in np.flatnonzero(~is_cell).tolist():
        bits = structure.group_bits[structure.group_start[group] : structure.group_start[group + 1]]
        real = bits[cells.choice_of_bit[bits] >= 0].tolist()
        excess = lowering.total(real, [1] * len(real), -int(structure.cardinality[group]))
        yield excess
        yield lowering.algebra.view(excess, -1, len(real) - len(bits))


def _permutations(plan: Plan, lowering: Lowering) -> Iterator[Form]:
    structure = plan.structure
    for members, slots in zip(
        np.split(structure.permutation_members, structure.permutation_start[1:-1]),
        np.split(structure.slots, structure.slot_start[1:-1]),
    ):
        for value, parts in lowering.counts([lowering.form(member) for member in members.tolist()]).items():
            yield lowering.algebra.total(parts, -int((slots == value).sum()))


class _Collector:
    """All that is forbidden to two cells together goes into one table."""

    def __init__(self, cells: Cells, algebra: Algebra) -> None:
        self._cells, self._algebra = cells, algebra
        self.allowed = np.ones(len(cells.cell), bool)
        self._nodes: list[Node] = []
        self._pairs: dict[tuple[int, int], Form] = {}

    def require(self, penalty: Form) -> None:
        if penalty.high <= 0:
            return
        is_plain = all(times > 0 and node.rule == Rule.AS_HINGE for node, times in penalty.nodes.items())
        if not is_plain or penalty.bounds_of_parts()[0] or any((times < 0).any() for *_, times in penalty.products):
            self._nodes.append(self._algebra.hinge_node(penalty)[0])
            return
        # It is 0 only if every part is at its lowest.
        self._nodes += penalty.nodes
        for scope, (table, times) in penalty.tables.items():
            lowest, sign = (table.low, 1) if times > 0 else (table.high, -1)
            if isinstance(scope, int):
                first = self._cells.first_choice[scope]
                self.allowed[first : first + len(table.entries)] &= table.entries == lowest
            else:
                self._algebra.add_table(self._pairs.setdefault(scope, Form()), scope, (-sign * lowest, table, sign))
        for ours, theirs, factors in penalty.products:
            self.forbid_products(ours, theirs, np.minimum(factors, 1))

    def forbid_products(self, ours: Array, theirs: Array, times: Array) -> None:
        for scope, entries in pair_tables(self._cells, ours, theirs, times):
            self._algebra.add_table(self._pairs.setdefault(scope, Form()), scope, self._algebra.normal(entries))

    def finish(self) -> list[Node]:
        for form in self._pairs.values():
            form.low, form.high = form.bounds_of_parts()
            self._nodes.append(self._algebra.node(Rule.AS_HINGE, form, 0, form.high))
        return self._nodes


def pair_tables(cells: Cells, ours: Array, theirs: Array, times: Array) -> Iterator[tuple[tuple[int, int], Array]]:
    """The products of pairs of choices, as a table for each pair of cells."""
    pairs, pair = np.unique(cells.cell[ours] * cells.count + cells.cell[theirs], return_inverse=True)
    rows, columns = np.divmod(pairs, cells.count)
    sizes = np.diff(cells.first_choice)
    areas = sizes[rows] * sizes[columns]
    if areas.sum() > _MOST_PAIR_ENTRIES:
        raise Unsuited
    first, entries = starts(areas), np.zeros(areas.sum(), np.int64)
    within = (ours - cells.first_choice[rows[pair]]) * sizes[columns[pair]] + theirs - cells.first_choice[columns[pair]]
    np.add.at(entries, first[pair] + within, times)
    for row, column, at, area in zip(rows.tolist(), columns.tolist(), first.tolist(), areas.tolist()):
        yield (row, column), entries[at : at + area].reshape(sizes[row], sizes[column])


def _simplified(cost: Form, cells: Cells, algebra: Algebra) -> Form:
    """Its products become tables. A shortfall and an excess of one total share a node: max(0, -t) = max(0, t) - t."""
    result, seen, linear = Form(cost.constant), dict[object, Node](), []
    result.tables = dict(cost.tables)
    for node, times in cost.nodes.items():
        twin = seen.get(algebra.view(node.total, -1, 0).key()) if node.rule == Rule.AS_HINGE else None
        if twin is None:
            result.nodes[node] = times
            if node.rule == Rule.AS_HINGE and not node.total.products:
                seen[node.total.key()] = node
        else:
            result.nodes[twin] += times
            linear.append((twin.total, -times))
    if cost.products:
        for scope, entries in pair_tables(cells, *map(np.concatenate, zip(*cost.products))):
            algebra.add_table(result, scope, algebra.normal(entries))
    return algebra.total(linear, onto=result)
