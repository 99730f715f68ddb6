"""Where the leaves of each sequence stand, and the values that an order gives them.

A sequence with n possible members has the *slots* 1..n, one for each member of its domain, and slot 0 for its ends.
Its leaves come in consecutive blocks:

    bits       for slots 1..n: whether the member is present. A permutation has none.
    next       for slots 0..n: the following slot. Slot 0 leads to the first member and follows the last.
    previous   for slots 0..n: the slot before. In both blocks an absent member points to itself.
    position   for slots 1..n: the member's place from 1, or 0
    item       for places 1..n: the slot there, or 0

The last three exist only if the model reads them. No term ties the blocks together: a move must keep them in step.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from esol.dag.ragged import Array, spread, zeros

# How many leaves each block has beyond one for each member.
BLOCKS = {"bits": 0, "next": 1, "previous": 1, "position": 0, "item": 0}


def block_values(block: str, size: int, order: Sequence[int] | Array) -> Array:
    """The values of one block of a sequence that holds these slots, in this order."""
    slots = np.asarray(order, np.int64)
    if block in ("next", "previous"):
        values, ring = np.arange(size + 1), np.concatenate([[0], slots, [0]])
        origin, target = (ring[:-1], ring[1:]) if block == "next" else (ring[1:], ring[:-1])
        values[origin] = target
        return values
    values = zeros(size)
    if block == "item":
        values[: len(slots)] = slots
    else:
        values[slots - 1] = 1 if block == "bits" else np.arange(1, len(slots) + 1)
    return values


def follow(successors: Sequence[int]) -> list[int]:
    """The slots that a block of `next` leads through. It stops at a repeat, so any values give some order."""
    order: dict[int, None] = {}
    slot = successors[0]
    while 0 < slot < len(successors) and slot not in order:
        order[slot] = None
        slot = successors[slot]
    return list(order)


@dataclass(eq=False, repr=False)
class Sequences:
    """One entry for each sequence. That of a block is its first leaf, or -1 where there is no such block."""

    variable: Array
    size: Array
    is_permutation: Array
    bits: Array
    next: Array
    previous: Array
    position: Array
    item: Array

    def __len__(self) -> int:
        return len(self.size)

    def renumbered(self, number: Array) -> "Sequences":
        """The same sequences, where leaf k is called `number[k]`."""
        firsts = {block: getattr(self, block) for block in BLOCKS}
        return replace(
            self, **{block: np.where(at < 0, -1, number[at]).astype(np.int64) for block, at in firsts.items()}
        )

    def leaves(self) -> Array:
        """Every leaf of every sequence."""
        firsts = [(getattr(self, block), extra) for block, extra in BLOCKS.items()]
        return np.concatenate([spread(first, (self.size + extra) * (first >= 0)) for first, extra in firsts])

    def _blocks(self, sequence: int, order: Sequence[int]) -> list[tuple[int, Array]]:
        firsts = [(block, int(getattr(self, block)[sequence])) for block in BLOCKS]
        return [(first, block_values(block, self.size[sequence], order)) for block, first in firsts if first >= 0]

    def values(self, sequence: int, order: Sequence[int]) -> tuple[Array, Array]:
        """The leaves of one sequence, and their values when it holds these slots in this order."""
        blocks = self._blocks(sequence, order)
        leaves = np.concatenate([first + np.arange(len(values)) for first, values in blocks])
        return leaves, np.concatenate([values for _, values in blocks])

    def write(self, point: Array, orders: Sequence[Sequence[int]]) -> None:
        """Set every leaf of every sequence in a point, from one list of slots for each."""
        for sequence, order in enumerate(orders):
            for first, values in self._blocks(sequence, order):
                point[first : first + len(values)] = values

    def read(self, point: Array) -> list[list[int]]:
        """The slots of each sequence in order, by its `next` leaves alone."""
        blocks = zip(self.next.tolist(), self.size.tolist())
        return [follow(point[first : first + size + 1].tolist()) for first, size in blocks]

    def are_consistent(self, point: Array) -> bool:
        """Whether the leaves of each sequence all tell of one order, and each permutation has all its members."""
        orders, rewritten = self.read(point), point.copy()
        self.write(rewritten, orders)
        complete = np.array([len(order) for order in orders]) == self.size
        return bool((complete | ~self.is_permutation).all() and (rewritten == point).all())
