"""Rows of unequal length, held as one flat array and the length of each row."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from esol.dag import loops

Array: TypeAlias = NDArray[Any]

_COMPILED: dict[np.ufunc, int] = {np.add: loops.ADD, np.minimum: loops.LEAST, np.maximum: loops.GREATEST}


def zeros(size: int) -> Array:
    return np.zeros(size, np.int64)


def filled(size: int, value: int) -> Array:
    result = np.empty(size, np.int64)
    result.fill(value)
    return result


def wide(values: Array) -> Array:
    """As 64-bit integers, which the compiled loops take."""
    return values.astype(np.int64, copy=False)


def narrowed(values: Array) -> Array:
    """A copy in the smallest integers that hold the values. It is for keeping, since arithmetic on it could wrap."""
    return values.astype(np.min_scalar_type(-peak(values) - 1))


def starts(counts: Array) -> Array:
    result = np.empty(len(counts), np.int64)
    loops.fill_starts(wide(counts), result)
    return result


def owners(counts: Array) -> Array:
    """The row of each item."""
    return np.arange(len(counts)).repeat(counts)


def spread(first: Array, counts: Array) -> Array:
    """For each row, `counts` consecutive integers from `first`."""
    first, counts = wide(np.broadcast_to(first, counts.shape) if np.ndim(first) == 0 else first), wide(counts)
    if len(first) != len(counts) or loops.peak_of(counts)[0] < 0:
        raise ValueError("each row needs a first integer, and a count that is not negative")
    result = np.empty(counts.sum(), np.int64)
    loops.fill_spread(first, counts, result)
    return result


def tally(rows: Array, size: int) -> Array:
    return np.bincount(rows, minlength=size)


def _reduce(operation: np.ufunc, values: Array, counts: Array, empty: int) -> Array:
    if operation in _COMPILED and values.dtype == np.int64 and values.ndim == 1:
        result = filled(len(counts), empty)
        loops.reduce_rows(_COMPILED[operation], values, wide(counts), result)
        return result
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
    smallest, largest = loops.peak_of(wide(values))
    return int(max(-smallest, largest))
