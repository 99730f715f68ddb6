"""Finding an element in a constant set, and picking among options, when variables have a say."""

import numpy as np

from esol.dag import arithmetic
from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear, Lists, Mixed, Ranges, Runs, Tuples, is_constant, scalars
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, row_maxima, row_minima, row_sums, spread, zeros
from esol.grounding import constant_sets
from esol.grounding.comparisons import compare
from esol.grounding.deferred import AllOf, Chosen

_SPARSEST_TABLE = 16  # a table may have this many entries for each term that it saves


def locate(algebra: Algebra, sets: Column, elements: Column) -> Linear:
    """Where each element stands in its constant set, from 0. It is undefined where the set lacks the element."""
    if is_constant(elements):
        found = constant_sets.position(sets, elements)
        return Linear(np.maximum(found, 0)).unless(Linear(found < 0) if (found < 0).any() else None)
    if isinstance(sets, Mixed):
        return sets.each(lambda part, rows: locate(algebra, part, elements.take(rows)))
    if not constant_sets.sizes(sets).any():
        return Linear.of(len(sets), 0).unless(Linear.of(len(sets), 1))
    if isinstance(sets, Lists) and isinstance(sets.runs.items, Linear):
        values, counts = sets.runs.items.offset, sets.runs.counts
        spanned = Ranges(row_minima(values, counts, 1), row_maxima(values, counts, 0))
        sets = spanned.take(sets.ids) if (spanned.counts == counts).all() else sets
    if isinstance(sets, Ranges):
        element, low, high = scalars(elements)[0], Linear(sets.low), Linear(sets.high)
        outside = [algebra.subtract(low, element, Op.HINGE), algebra.subtract(element, high, Op.HINGE)]
        return algebra.subtract(element, low).unless(arithmetic.either(algebra, outside))
    assert isinstance(sets, Lists)
    rank = _rank(algebra, sets, elements)
    missing = algebra.add([rank], Op.ZERO)
    return rank.affine(1, -1).unless(arithmetic.either(algebra, [missing]))


def _rank(algebra: Algebra, sets: Lists, elements: Column) -> Linear:
    """The position from 1, or 0: by one table over the box that the elements lie in, if that is dense enough."""
    parts = scalars(elements)
    box = [(int(low.min()), int(high.max())) for low, high in map(algebra.bounds, parts)]
    used, ids = np.unique(sets.ids, return_inverse=True)
    volume = float(np.prod([high - low + 1.0 for low, high in box]))
    if volume * len(used) > _SPARSEST_TABLE * sets.counts.sum() + 4096:
        rows, members = constant_sets.members(algebra, sets)
        matches = compare(algebra, "!=", members, elements.take(rows), True)
        return algebra.total(sets.counts, matches.affine(spread(filled(len(sets), 1), sets.counts)))
    distinct = type(sets)(sets.runs, used)
    rows, members = constant_sets.members(algebra, distinct)
    inside, cell, index, stride = np.ones(len(rows), bool), rows * int(volume), [], 1
    for (low, high), member, part in reversed(list(zip(box, scalars(members), parts))):
        inside &= (low <= member.offset) & (member.offset <= high)
        cell += (member.offset - low) * stride
        index.append(part.affine(stride, -low * stride))
        stride *= high - low + 1
    table = zeros(stride * len(used))
    table[cell[inside]] = spread(filled(len(used), 1), distinct.counts)[inside]
    return arithmetic.select(algebra, algebra.add(index), Lists(Runs(filled(len(used), stride), Linear(table)), ids))


def choose(algebra: Algebra, index: Linear, options: Lists) -> Column:
    """The option, of any type, at each index."""

    def among(items: Column) -> Lists:
        return Lists(Runs(options.runs.counts, items), options.ids)

    items = options.runs.items
    chosen: Column
    if isinstance(items, Linear):
        chosen = arithmetic.select(algebra, index, options)
    elif isinstance(items, Tuples):
        chosen = Tuples([choose(algebra, index, among(part.unless(None))) for part in items.parts])
    elif type(items) is Lists:
        counts, positions = options.counts, options.positions()
        algebra.afford(counts)
        rank = Linear(spread(zeros(len(counts)), counts))
        selected = algebra.subtract(index.take(owners(counts)), rank, Op.ZERO)
        chosen = one_of_lists(algebra, counts, items.take(positions), selected)
    else:
        chosen = Chosen(index.unless(None), options)
    if items.undefined is None:
        return chosen
    return chosen.unless(arithmetic.select(algebra, index, among(items.undefined)))


def one_of_lists(algebra: Algebra, counts: Array, lists: Lists, selected: Column) -> Lists:
    """Each row's lists end to end, with the items of each present only where its formula in `selected` holds."""
    algebra.afford(lists.counts)
    runs, at = lists.runs, lists.positions()
    guard = selected.take(owners(lists.counts))
    if runs.guard is not None:
        guard = AllOf(guard, runs.guard.take(at))
    return Lists(Runs(row_sums(lists.counts, counts), runs.items.take(at), guard))


def each_option(algebra: Algebra, chosen: Chosen) -> tuple[Array, Column]:
    """The row of each option, and the options."""
    algebra.afford(chosen.options.counts)
    return owners(chosen.options.counts), chosen.options.runs.items.take(chosen.options.positions()).unless(None)


def pick(algebra: Algebra, chosen: Chosen, values: Linear) -> Linear:
    """Of one value for each option, that of the chosen one."""
    return arithmetic.select(algebra, chosen.index, Lists(Runs(chosen.options.counts, values)))
