"""Constant sets of numbers or names as bitsets, wherever they fill enough of their universe for that to be quicker."""

import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from bitarray import bitarray

from esol.dag.columns import Column, Linear, Listed, Runs
from esol.dag.ragged import Array, tally

ALGEBRA: dict[str, Callable[[bitarray, bitarray], bitarray]] = {
    "union": operator.or_,
    "intersect": operator.and_,
    "diff": lambda left, right: left & ~right,
    "symdiff": operator.xor,
}
# Sorting and hashing the members wins once there are more bits than this for each.
_BITS_FOR_A_MEMBER = 16
_SPARE_BITS = 4096  # so few cost nothing


class Universe(NamedTuple):
    """One bitset holds a whole column: for each row, a bit for each of `width` integers from `low` on."""

    rows: int
    low: int
    width: int

    def pack(self, rows: Array, members: Column) -> bitarray:
        assert isinstance(members, Linear)
        flags, bits = np.zeros(self.rows * self.width, bool), bitarray()
        flags[rows * self.width + (members.offset - self.low)] = True
        bits.pack(flags.tobytes())
        return bits

    def unpack(self, bits: bitarray) -> Listed:
        rows, members = np.divmod(np.flatnonzero(np.frombuffer(bits.unpack(), bool)), self.width)
        return Listed(Runs(tally(rows, self.rows), Linear(members + self.low)))


def universe_of(rows: int, *members: Column) -> Universe | None:
    """None if the members are tuples, or lie too far apart."""
    values = [column.offset for column in members if isinstance(column, Linear) and len(column)]
    if len(values) < len(members):
        return None
    low = min(int(numbers.min()) for numbers in values)
    width = max(int(numbers.max()) for numbers in values) - low + 1
    return (
        Universe(rows, low, width) if rows * width <= _BITS_FOR_A_MEMBER * sum(map(len, values)) + _SPARE_BITS else None
    )
