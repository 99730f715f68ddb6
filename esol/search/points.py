"""Between the model's assignments and the points of the program that is searched."""

from functools import cached_property

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, owners
from esol.dag.terms import Terms
from esol.grounding.model import GroundModel
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.kernel.engine.random_generator import RandomGenerator
from esol.presolve.pipeline import Plan

Start = tuple[Array, Array]  # the model's leaves, and which of them are known


def snap(terms: Terms, leaves: Array, values: Array) -> Array:
    """Each value, or one near it if its leaf's domain lacks it."""
    values = np.clip(values, terms.low[leaves], terms.high[leaves])
    tables = terms.param[leaves] * (terms.op[leaves] == Op.SCALAR)
    rows = np.flatnonzero(tables)
    rows = rows[np.argsort(tables[rows], kind="stable")]
    for alike in np.split(rows, np.flatnonzero(np.diff(tables[rows])) + 1) if len(rows) else ():
        table = terms.table(tables[alike[0]])
        values[alike] = table[np.minimum(np.searchsorted(table, values[alike]), len(table) - 1)]
    return values


def first_point(plan: Plan, start: Start | None, seed: int) -> Array:
    """A point that satisfies the groups, permutations and sequences, and keeps what it can of the start."""
    terms, leaves, structure = plan.program.terms, np.arange(plan.program.leaves), plan.structure
    random = RandomGenerator(seed)
    # A scalar begins among the values nearest 0, with room for all to differ.
    room = 4 * len(leaves) + 64
    middle = np.clip(0, terms.low[leaves], terms.high[leaves])
    low, high = np.maximum(terms.low[leaves], middle - room), np.minimum(terms.high[leaves], middle + room)
    point = snap(terms, leaves, low + (random.fractions(len(leaves)) * (high - low + 1)).astype(np.int64))
    point[: plan.program.bits] = 0
    known = np.zeros(len(leaves), bool)
    if start is not None and len(start[0]):
        given, known = plan.leaves_for(*start)
        point = snap(terms, leaves, np.where(known, given, point))

    bits, sizes = structure.group_bits, np.diff(structure.group_start)
    group = owners(sizes)
    claim = random.fractions(len(bits)) + known[bits] * (2 * point[bits] - 1)
    ranked = np.argsort(4.0 * group - claim, kind="stable")
    point[bits[ranked]] = np.arange(len(bits)) - structure.group_start[group] < structure.cardinality[group]

    for permutation in range(len(structure.permutation_start) - 1):
        members = structure.permutation_members[
            structure.permutation_start[permutation] : structure.permutation_start[permutation + 1]
        ]
        slots = structure.slots[structure.slot_start[permutation] : structure.slot_start[permutation + 1]]
        asking = members[known[members]]
        asking = asking[np.argsort(point[asking], kind="stable")]
        wanted = point[asking]
        slot = np.searchsorted(slots, wanted) + np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
        placed = slot < np.searchsorted(slots, wanted, "right")
        spare = np.delete(slots, slot[placed])
        standing = np.append(members[~known[members]], asking[~placed])
        point[standing] = spare[np.argsort(random.fractions(len(spare)))[: len(standing)]]
    if len(plan.sequences):
        from esol.search.first_orders import write_first_orders

        write_first_orders(plan, point, known, random)
    return point


class Decoder:
    """Gives the model's assignment for a point, always within the declared domains."""

    def __init__(self, ground: GroundModel, plan: Plan) -> None:
        self._ground, self._plan = ground, plan

    @cached_property
    def _engine(self) -> Engine:
        return Engine(Graph(self._plan.decoder))

    def __call__(self, point: Array) -> Array:
        if self._plan.decoder is None:
            values = point[self._plan.outputs]
        else:
            self._engine.load(point)
            values = self._engine.values(self._plan.outputs)
        return snap(self._ground.terms, self._ground.layout.terms, values)
