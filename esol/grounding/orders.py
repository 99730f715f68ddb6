"""Makes the leaves of sequences, each block when it is first read. `dag/sequences.py` says what they hold."""

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, spread, starts, zeros
from esol.dag.sequences import BLOCKS


class OrderLeaves:
    """Sequences are numbered as they are added."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self.size, self.is_permutation = zeros(0), np.zeros(0, bool)
        self.first = dict.fromkeys(BLOCKS, zeros(0))  # the first term of each sequence's block, or -1
        self.optional: list[tuple[Array, Array]] = []  # the terms of blocks made on demand, with their sequences

    @staticmethod
    def own_leaves(sizes: Array, is_permutation: bool) -> Array:
        """How many leaves a sequence always has: its bits, and then `next`."""
        return sizes + 1 if is_permutation else 2 * sizes + 1

    def add(self, sizes: Array, is_permutation: bool) -> Array:
        """Make the bits and the `next` of sequences with so many possible members. Gives their numbers."""
        terms, counts = self._algebra.terms, self.own_leaves(sizes, is_permutation)
        self._algebra.afford(counts)
        first, bit_counts = terms.size + starts(counts), counts - sizes - 1
        terms.add_leaves(Op.SCALAR, zeros(counts.sum()), sizes.repeat(counts))
        bits = spread(first, bit_counts)
        terms.op[bits], terms.high[bits] = Op.BIT, 1
        if is_permutation:
            terms.low[first] = sizes > 0
        made = {"bits": np.where(bit_counts > 0, first, -1), "next": first + bit_counts}
        for block in BLOCKS:
            self.first[block] = np.append(self.first[block], made.get(block, filled(len(sizes), -1)))
        self.size = np.append(self.size, sizes)
        self.is_permutation = np.append(self.is_permutation, np.full(len(sizes), is_permutation))
        return np.arange(len(self.size) - len(sizes), len(self.size))

    def block(self, block: str, sequences: Array) -> Array:
        """The first term of a block, for each of these sequences. It is -1 for a block of no leaves."""
        first = self.first[block]
        missing = np.unique(sequences[(first[sequences] < 0) & (self.size[sequences] + BLOCKS[block] > 0)])
        if len(missing):
            terms, sizes = self._algebra.terms, self.size[missing]
            counts, is_full = sizes + BLOCKS[block], self.is_permutation[missing] & (sizes > 0)
            self._algebra.afford(counts)
            first[missing] = terms.size + starts(counts)
            leaves = terms.add_leaves(Op.SCALAR, (is_full & (block != "previous")).repeat(counts), sizes.repeat(counts))
            terms.low[first[missing]] = is_full
            self.optional.append((leaves, missing.repeat(counts)))
        found: Array = first[sequences]
        return found
