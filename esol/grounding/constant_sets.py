"""Operations on constant sets. Ranges stay ranges wherever they can, so that wide ones cost nothing."""

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear, Listed, Mixed, Ranges, Runs, join, keys, scalars
from esol.dag.hashing import RowIndex
from esol.dag.ragged import Array, filled, owners, row_maxima, row_minima, spread, tally, zeros
from esol.grounding import bitsets
from esol.limits import check_limit, limit


def is_constant_set(sets: Column) -> bool:
    return isinstance(sets, Ranges | Listed) or (isinstance(sets, Mixed) and all(map(is_constant_set, sets.parts)))


def sizes(sets: Column) -> Array:
    if isinstance(sets, Mixed):
        return sets.each(lambda part, _: Linear(sizes(part))).offset
    assert isinstance(sets, Ranges | Listed)
    return sets.counts


def listed(algebra: Algebra, sets: Column) -> Listed:
    if isinstance(sets, Listed):
        return sets
    if isinstance(sets, Mixed):
        return sets.each(lambda part, _: listed(algebra, part))
    assert isinstance(sets, Ranges)
    distinct = RowIndex(np.stack([sets.low, sets.high]).T)
    counts = sets.take(distinct.first).counts
    check_limit("constant-size", counts.max(initial=0), algebra.at)
    algebra.afford(counts)
    return Listed(Runs(counts, Linear(spread(sets.low[distinct.first], counts))), distinct.inverse)


def members(algebra: Algebra, sets: Column) -> tuple[Array, Column]:
    """The row of each member, and the members."""
    lists = listed(algebra, sets)
    algebra.afford(lists.counts)
    return owners(lists.counts), lists.runs.items.take(lists.positions())


def collect(rows: Array, elements: Column, size: int) -> Listed:
    """The sets that hold these elements, given with their rows in any order."""
    if universe := bitsets.universe_of(size, elements):
        return universe.unpack(universe.pack(rows, elements))
    matrix = keys(elements, rows)
    first = RowIndex(matrix).first
    order = first[np.lexsort(matrix[first].T[::-1])]
    return Listed(Runs(tally(rows[order], size), elements.take(order).unless(None)))


def position(sets: Column, elements: Column) -> Array:
    """Where each constant element stands in its set, from 0, or -1."""
    if isinstance(sets, Mixed):
        return sets.each(lambda part, rows: Linear(position(part, elements.take(rows)))).offset
    if isinstance(sets, Ranges):
        value = scalars(elements)[0].offset
        return np.where((sets.low <= value) & (value <= sets.high), value - sets.low, -1)
    assert isinstance(sets, Listed)
    if not len(sets.runs.items):
        return filled(len(sets), -1)
    found = sets.runs.index.find(keys(elements, sets.ids))
    return np.where(found < 0, -1, found - sets.runs.first[sets.ids])


def _are_worth_listing(operator: str, left: Column, right: Column) -> bool:
    """Not two ranges, nor a set that need only be looked into, if it is far larger than the other."""
    if isinstance(left, Ranges) and isinstance(right, Ranges):
        return False
    ours, theirs = (float(sizes(sets).sum(dtype=float)) for sets in (left, right))
    walked = min(ours, theirs) if operator == "intersect" else ours if operator == "diff" else ours + theirs
    return ours + theirs <= min(4 * walked, limit("constant-size") / 4)


def combine(algebra: Algebra, operator: str, left: Column, right: Column) -> Column:
    size = len(left)
    if _are_worth_listing(operator, left, right):
        ours, theirs = members(algebra, left), members(algebra, right)
        if universe := bitsets.universe_of(size, ours[1], theirs[1]):
            return universe.unpack(bitsets.ALGEBRA[operator](universe.pack(*ours), universe.pack(*theirs)))
    if operator == "union":
        both = join([left, right]).take(np.arange(2 * size).reshape(2, -1).T.ravel())
        return union(algebra, filled(size, 2), both)
    if operator == "symdiff":
        return combine(algebra, "union", combine(algebra, "diff", left, right), combine(algebra, "diff", right, left))
    if operator == "intersect":
        if isinstance(left, Ranges) and isinstance(right, Ranges):
            return Ranges(np.maximum(left.low, right.low), np.minimum(left.high, right.high))
        if sizes(left).sum(dtype=float) > sizes(right).sum(dtype=float):
            left, right = right, left
    rows, elements = members(algebra, left)
    if len(rows):
        kept = np.flatnonzero((position(right.take(rows), elements) >= 0) == (operator == "intersect"))
        rows, elements = rows[kept], elements.take(kept)
    return Listed(Runs(tally(rows, size), elements))


def union(algebra: Algebra, counts: Array, sets: Column, *, may_widen: bool = False) -> Column:
    """The union of each row's sets. With `may_widen`, ranges too large to list give the range that spans them."""
    if not len(sets):
        return Listed(Runs(zeros(len(counts)), Linear(zeros(0))))
    rows = owners(counts)
    if isinstance(sets, Ranges):
        used = np.flatnonzero(sets.low <= sets.high)
        used = used[RowIndex(np.stack([rows[used], sets.low[used], sets.high[used]]).T).first]
        used = used[np.lexsort((sets.low[used], rows[used]))]
        rows, sets, counts = rows[used], sets.take(used), tally(rows[used], len(counts))
        touching = (rows[1:] != rows[:-1]) | (sets.low[1:] <= sets.high[:-1] + 1)
        if touching.all() or (may_widen and sets.counts.sum(dtype=float) > limit("constant-size") / 4):
            return Ranges(row_minima(sets.low, counts, 1), row_maxima(sets.high, counts, 0))
    lists = listed(algebra, sets)
    distinct = RowIndex(np.stack([rows, lists.ids]).T).first
    rows, lists = rows[distinct], lists.take(distinct)
    if (tally(rows, len(counts)) == 1).all():
        return lists.unless(None)
    member_rows, elements = members(algebra, lists)
    return collect(rows[member_rows], elements, len(counts))


def products(algebra: Algebra, factors: list[Column]) -> tuple[Array, list[Column]]:
    """Every way to take a member of each set in a row, last one fastest: the row, and the members taken."""
    rows, taken = np.arange(len(factors[0])), list[Column]()
    for factor in factors:
        earlier, elements = members(algebra, factor.take(rows))
        rows, taken = rows[earlier], [*(column.take(earlier) for column in taken), elements]
    return rows, taken
