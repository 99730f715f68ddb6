"""Plain values to columns, and constant columns back."""

from collections.abc import Sequence
from itertools import chain, islice
from operator import itemgetter

import numpy as np

from esol.dag.columns import Column, Linear, Listed, Lists, Mixed, Ranges, Runs, Tuples
from esol.dag.ragged import zeros
from esol.model.types import BOOL, NAME, ListType, SetType, TupleType, Type, is_integer
from esol.values import Members, Value


def is_scalar(kind: Type) -> bool:
    """Whether a value is held as one integer that is not a truth value."""
    return kind is NAME or is_integer(kind)


def encode(names: dict[str, int], values: Sequence[Value], kind: Type) -> Column:
    if isinstance(kind, SetType):
        return encode_sets(names, values)
    return _encode_elements(names, values)


def _encode_elements(names: dict[str, int], values: Sequence[Value]) -> Column:
    if not len(values):
        return Linear(zeros(0))
    if isinstance(values[0], tuple):
        return Tuples([_encode_elements(names, list(map(itemgetter(at), values))) for at in range(len(values[0]))])
    codes = map(names.__getitem__, values) if isinstance(values[0], str) else values
    return Linear(np.fromiter(codes, np.int64, len(values)))


def encode_sets(names: dict[str, int], sets: Sequence[Members]) -> Column:
    ranges = [members for members in sets if isinstance(members, range)]
    if len(ranges) == len(sets):
        return Ranges(np.array([r.start for r in ranges], np.int64), np.array([r.stop - 1 for r in ranges], np.int64))
    counts = np.fromiter(map(len, sets), np.int64, len(sets))
    return Listed(Runs(counts, _encode_elements(names, list(chain.from_iterable(sets)))))


def decode(names: dict[str, int], column: Column, kind: Type) -> list[Value]:
    """The plain value of each row of a constant column."""
    if not len(column):
        return []
    if isinstance(column, Mixed):
        parts = [decode(names, part, kind) for part in column.parts]
        return [parts[which][at] for which, at in zip(column.which.tolist(), column.position.tolist())]
    if isinstance(column, Ranges):
        return [range(low, high + 1) for low, high in zip(column.low.tolist(), column.high.tolist())]
    if isinstance(column, Lists):
        assert isinstance(kind, SetType | ListType)
        items = iter(decode(names, column.runs.items.take(column.positions()), kind.item))
        container = tuple if isinstance(kind, SetType) else list
        return [container(islice(items, count)) for count in column.counts.tolist()]
    if isinstance(column, Tuples):
        assert isinstance(kind, TupleType)
        return list(zip(*(decode(names, part, inner) for part, inner in zip(column.parts, kind.parts))))
    assert isinstance(column, Linear)
    if kind == NAME:
        spellings = list(names)
        return [spellings[rank] for rank in column.offset.tolist()]
    plain: list[Value] = (column.offset != 0 if kind == BOOL else column.offset).tolist()
    return plain
