"""A sum of data over the legs of a sequence, as one table lookup for each possible member.

The table has a row and a column for each slot. An absent member is its own successor and the diagonal is 0, so no term
needs to ask whether a member is present.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Ordered, Tuples, keys
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, spread, zeros
from esol.grounding.bindings import expand, total_present, undefined_anywhere
from esol.grounding.context import Context
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.sequences import any_member, by_slot, leaf
from esol.limits import limit
from esol.model import core, nodes
from esol.model.analysis import bottom_up

_ENTRIES_AT_ONCE = 1 << 16  # few enough for the working arrays to stay in the cache


def sum_over_legs(g: Context, fold: core.Fold, frame: Frame) -> Linear | None:
    """None if the sum is of another kind, or if its tables would be too large."""
    at = max(at for at, clause in enumerate(fold.clauses) if isinstance(clause, core.Binder))
    binder = fold.clauses[at]
    if not isinstance(binder, core.Binder) or not isinstance(legs := binder.source, core.Legs):
        return None
    own = frozenset(nodes.locals_of(binder.pattern))
    conditions = [clause.condition for clause in fold.clauses[at + 1 :] if isinstance(clause, core.Where)]
    factors, body = _factors(fold.body, own)
    if not all(_is_data(expr, own) for expr in (body, *conditions)):
        return None
    outer = expand(g, replace(fold, clauses=fold.clauses[:at]), frame)
    sequences = g.value(legs.sequence, outer.frame)
    if (
        not isinstance(sequences, Ordered)
        or sequences.undefined is not None
        or not g.orders.size[sequences.number].all()
    ):
        return None
    try:
        totals = _totals(g, legs, binder.pattern, body, conditions, sequences, outer.frame)
        scales = [g.number(factor, outer.frame).offset for factor in factors]
    except UndefinedConstant:  # the general rule knows whether that is an error
        return None
    if totals is None:
        return None
    for scale in scales:
        totals = arithmetic.scale(g, totals, scale).unless(totals.undefined)
    return total_present(g, outer, totals).unless(undefined_anywhere(g, outer, totals))


def _factors(body: core.Expr, own: frozenset[core.Local]) -> tuple[list[core.Expr], core.Expr]:
    """Takes out constant factors, such as a vehicle's rate, so that all the vehicles share one table."""
    if isinstance(body, core.Binary) and body.operator == "*":
        for factor, rest in (body.left, body.right), (body.right, body.left):
            if not factor.variable and not factor.free & own:
                factors, rest = _factors(rest, own)
                return [factor, *factors], rest
    return [], body


def _is_data(expr: core.Expr, own: frozenset[core.Local]) -> bool:
    """Whether no variable has a say in it, but through the leg."""
    if any(local.variable for local in expr.free - own):
        return False
    return not any(isinstance(node, core.Declared) and node.variable for node, _ in bottom_up(expr))


def _totals(
    g: Context,
    legs: core.Legs,
    pattern: core.Pattern,
    body: core.Expr,
    conditions: Sequence[core.Expr],
    sequences: Ordered,
    frame: Frame,
) -> Linear | None:
    ends = [any_member(g, sequences) if end is None else g.value(end, frame) for end in (legs.start, legs.end)]
    origins, targets = (by_slot(g, sequences, end) for end in ends)
    free = body.free.union(*(condition.free for condition in conditions)).difference(nodes.locals_of(pattern))
    bindings = frame.project(free)[1] if free else zeros(frame.size)
    distinct = RowIndex(keys(Tuples([Linear(origins.ids), Linear(targets.ids)]), bindings))
    if ((origins.counts[distinct.first] - 1.0) ** 2).sum() > limit("constant-size"):
        return None
    totals, undefined = Linear.of(frame.size, 0), Linear.of(frame.size, 0)
    for group, row in enumerate(distinct.first):
        slots = [lists.runs.items.take(lists.take(row[None]).positions()) for lists in (origins, targets)]
        tables = _tabulate(g, frame, row, pattern, slots, body, conditions)
        if tables is None:
            return None
        rows = np.flatnonzero(distinct.inverse == group)
        totals = totals.put(rows, _look_up(g, legs, sequences.take(rows), tables[0]))
        undefined = undefined.put(rows, _look_up(g, legs, sequences.take(rows), tables[1]))
    return totals.unless(arithmetic.either(g, [undefined]))


def _tabulate(
    g: Context,
    frame: Frame,
    row: int,
    pattern: core.Pattern,
    slots: Sequence[Column],
    body: core.Expr,
    conditions: Sequence[core.Expr],
) -> tuple[Array, Array] | None:
    """What each leg adds, from each slot to each other, and whether that is undefined."""
    width = len(slots[0])
    values, undefined = zeros(width * width), np.zeros(width * width, bool)
    for first in range(0, width * width, _ENTRIES_AT_ONCE):
        entries = np.arange(first, min(first + _ENTRIES_AT_ONCE, width * width))
        inner = frame.take(filled(len(entries), row))
        pairs = Tuples([side.take(slot) for side, slot in zip(slots, np.divmod(entries, width))])
        inner.bind(pattern, pairs, np.arange(len(entries)))
        for condition in conditions:
            fails = g.settled(g.penalty(condition, inner, False, True))
            if fails is None:
                return None
            inner, entries = inner.where(fails == 0), entries[fails == 0]
        column = g.number(body, inner)
        value = g.settled(column)
        missing = zeros(len(entries)) if column.undefined is None else g.settled(column.undefined)
        if value is None or missing is None:
            return None
        values[entries], undefined[entries] = value * (missing == 0), missing
    return values.reshape(width, width), undefined.reshape(width, width)


def _look_up(g: Context, legs: core.Legs, sequences: Ordered, table: Array) -> Linear:
    size, width = len(sequences), len(table)
    np.fill_diagonal(table, 0)
    if legs.start is None:
        table[0] = table[:, 0] = 0
    low, high = table.min(axis=1).astype(np.int64), table.max(axis=1).astype(np.int64)
    origins = np.flatnonzero(low < high)
    if not len(origins):
        return Linear.of(size, 0)
    param, counts = g.terms.add_table(table.ravel().astype(np.int64, copy=False)), filled(size, len(origins))
    g.afford(counts)
    slots = origins[spread(zeros(size), counts)]
    entries = leaf(g, "next", sequences.take(owners(counts)), slots).affine(1, slots * width)
    total = g.total(counts, g.make_each(Op.LOOKUP, [entries], low[slots], high[slots], param))
    if not legs.closed:
        return total
    entry = g.add([leaf(g, "previous", sequences, 0).affine(width), leaf(g, "next", sequences, 0)])
    return g.add([total, g.make_each(Op.LOOKUP, [entry], filled(size, low.min()), filled(size, high.max()), param)])
