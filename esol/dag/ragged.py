"""Rows of unequal length, held as one flat array and the length of each row."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def zeros(size: int) -> Array:
    return np.zeros(size, np.int64)


def filled(size: int, value: int) -> Array:
    return np.full(size, value, np.int64)


def starts(counts: Array) -> Array:
    ends: Array = counts.cumsum(dtype=np.int64)
    return ends - counts


def owners(counts: Array) -> Array:
    """The row of each item."""
    return np.arange(len(counts)).repeat(counts)


def spread(first: Array, counts: Array) -> Array:
    """For each row, `counts` consecutive integers from `first`."""
    shifts: Array = (first - starts(counts)).repeat(counts)
    shifts += np.arange(len(shifts))
    return shifts


def tally(rows: Array, size: int) -> Array:
    return np.bincount(rows, minlength=size)


def _reduce(operation: np.ufunc, values: Array, counts: Array, empty: int) -> Array:
    if len(values) and counts.all():
        return values if len(values) == len(counts) else operation.reduceat(values, starts(counts))
    result = np.full(len(counts), empty, values.dtype)
    if len(values):
        used = counts > 0
        result[used] = operation.reduceat(values, starts(counts[used]))
    return result


def row_sums(values: Array, counts: Array) -> Array:
    return _reduce(np.add, values.astype(np.int64) if values.dtype == bool else values, counts, 0)


def row_minima(values: Array, counts: Array, empty: int = 0) -> Array:
    return _reduce(np.minimum, values, counts, empty)


def row_maxima(values: Array, counts: Array, empty: int = 0) -> Array:
    return _reduce(np.maximum, values, counts, empty)


def row_all(holds: Array, counts: Array) -> Array:
    return _reduce(np.logical_and, holds, counts, True)


def row_any(holds: Array, counts: Array) -> Array:
    return _reduce(np.logical_or, holds, counts, False)


def interleave(columns: list[Array]) -> Array:
    """Rows that take one item from each column."""
    result = np.empty(len(columns) * len(columns[0]), columns[0].dtype)
    for position, column in enumerate(columns):
        result[position :: len(columns)] = column
    return result


def peak(values: Array) -> int:
    """The largest magnitude."""
    return max(-int(values.min()), int(values.max())) if len(values) else 0
