"""The functions of sequences: `R[i]`, `position`, `first`, `last`, `previous`, `next`, `legs` and `cycle`."""

from collections.abc import Callable
from typing import cast

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import (
    Column,
    Linear,
    Lists,
    Mixed,
    Ordered,
    Ranges,
    Runs,
    Tuples,
    is_constant,
    join,
    keys,
    merge,
    scalars,
)
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, spread, starts, zeros
from esol.grounding import constant_sets
from esol.grounding.comparisons import compare
from esol.grounding.context import Context
from esol.grounding.deferred import Chosen
from esol.grounding.domains import domain
from esol.grounding.frames import Frame
from esol.grounding.lookups import choose, each_option, locate
from esol.grounding.sets import membership
from esol.model import core
from esol.model.types import TupleType, Type


def sequence_function(g: Context, expr: core.Expr, frame: Frame) -> Column:
    match expr:
        case core.At():
            place = g.number(expr.position, frame)
            item = _apply(g, _item, g.value(expr.sequence, frame), place)
            # Where no sequence can hold anything it is never defined, and has no members to take its shape from.
            return item if isinstance(item, Tuples) else _shaped(item, expr.type).unless(item.undefined)
        case core.Position():
            return _apply(g, _position, g.value(expr.sequence, frame), g.value(expr.element, frame))
        case core.End():
            return _apply(
                g, _last if expr.last else _first, g.value(expr.sequence, frame), g.value(expr.default, frame)
            )
        case core.Neighbour():
            lists = cast(Lists, g.value(expr.sequences, frame))
            element, default = g.value(expr.element, frame), g.value(expr.default, frame)
            return _neighbour(g, "next" if expr.forward else "previous", lists, element, default)
    assert isinstance(expr, core.Legs)
    ends = [g.value(end, frame) for end in (expr.start, expr.end) if end is not None]
    rule = _legs_with_ends if ends else _legs_of_cycle if expr.closed else _legs_between_members
    return _apply(g, rule, g.value(expr.sequence, frame), *ends)


def _shaped(scalar: Column, kind: Type) -> Column:
    return (
        Tuples([_shaped(scalar.unless(None), part) for part in kind.parts]) if isinstance(kind, TupleType) else scalar
    )


def _apply(g: Context, rule: Callable[..., Column], sequences: Column, *arguments: Column) -> Column:
    """A rule for plain sequence variables, on a column that may mix them or choose among them."""

    def on(part: Column, rows: Array) -> Column:
        return _apply(g, rule, part.unless(None), *(argument.take(rows).unless(None) for argument in arguments))

    if isinstance(sequences, Mixed):
        result = sequences.each(on)
    elif isinstance(sequences, Chosen):
        rows, options = each_option(g, sequences)
        result = choose(g, sequences.index, Lists(Runs(sequences.options.counts, on(options, rows))))
    else:
        result = rule(g, sequences, *(argument.unless(None) for argument in arguments))
    return result.unless(arithmetic.either(g, [column.undefined for column in (sequences, result, *arguments)]))


def _sizes(g: Context, sequences: Ordered) -> Array:
    sizes: Array = g.orders.size[sequences.number]
    return sizes


def leaf(g: Context, block: str, sequences: Ordered, at: Array | int) -> Linear:
    return Linear.of_terms((g.orders.block(block, sequences.number) + at).astype(np.int32))


def _leaf_at(g: Context, block: str, sequences: Ordered, at: Linear) -> Linear:
    """The leaf at a place from 0, in a block that has one for each member. It is of no account outside the block."""
    sizes = _sizes(g, sequences)
    if at.constant:
        return leaf(g, block, sequences, np.clip(at.offset, 0, sizes - 1) * (sizes > 0)).affine(sizes > 0)
    used, ids = np.unique(sequences.number, return_inverse=True)
    leaves = Linear.of_terms(spread(g.orders.block(block, used), g.orders.size[used]).astype(np.int32))
    return arithmetic.select(g, at, Lists(Runs(g.orders.size[used], leaves), ids))


def by_slot(g: Context, sequences: Ordered, end: Column) -> Lists:
    """For each row, what its slots stand for: `end`, and then the possible members."""
    distinct = RowIndex(keys(end, sequences.universe_id))
    rows, members = constant_sets.members(g, sequences.universe.take(distinct.first))
    counts, size = _sizes(g, sequences)[distinct.first], len(distinct.first)
    order = np.insert(size + np.arange(len(rows)), starts(counts), np.arange(size))
    return Lists(Runs(counts + 1, join([end.take(distinct.first), members]).take(order)), distinct.inverse)


def _member(g: Context, sequences: Ordered, slot: Linear, end: Column) -> Column:
    """The member in a slot, or `end` for slot 0."""
    universe = sequences.universe
    is_run = isinstance(universe, Ranges) and (scalars(end)[0].offset == universe.low - 1) | (g.bounds(slot)[0] > 0)
    if isinstance(universe, Ranges) and np.all(is_run):
        return slot.affine(1, universe.low - 1)
    return choose(g, slot, by_slot(g, sequences, end))


def any_member(g: Context, sequences: Ordered) -> Column:
    """Stands in for `end` where that is never used, so that it widens no bounds."""
    if isinstance(sequences.universe, Ranges):
        return Linear(sequences.universe.low)
    lists = constant_sets.listed(g, sequences.universe)
    if not len(lists.runs.items):
        return Linear.of(len(lists), 0)
    return lists.runs.items.take(np.minimum(lists.runs.first[lists.ids], len(lists.runs.items) - 1))


def _item(g: Context, sequences: Ordered, place: Linear) -> Column:
    at = locate(g, Ranges(filled(len(place), 1), _sizes(g, sequences)), place)
    slot = _leaf_at(g, "item", sequences, at.unless(None))
    member = _member(g, sequences, slot, any_member(g, sequences))
    return member.unless(arithmetic.either(g, [at.undefined, g.add([slot], Op.ZERO)]))


def _position(g: Context, sequences: Ordered, element: Column) -> Linear:
    at = locate(g, sequences.universe, element)
    position = _leaf_at(g, "position", sequences, at.unless(None))
    return position if at.undefined is None else arithmetic.product(g, position, g.add([at.undefined], Op.ZERO))


def _first(g: Context, sequences: Ordered, default: Column) -> Column:
    return _member(g, sequences, leaf(g, "next", sequences, 0), default)


def _last(g: Context, sequences: Ordered, default: Column) -> Column:
    return _member(g, sequences, leaf(g, "previous", sequences, 0), default)


def _neighbour(g: Context, block: str, lists: Lists, element: Column, default: Column) -> Column:
    if not is_constant(element):
        return _neighbour_of_variable(g, block, lists, element, default)

    def beside(g: Context, sequences: Ordered, element: Column, default: Column) -> Column:
        at = constant_sets.position(sequences.universe, element)
        return _member(g, sequences, leaf(g, block, sequences, at + 1).affine(at >= 0), default)

    counts, rows = lists.counts, owners(lists.counts)
    if not len(rows):
        return default.unless(element.undefined)
    g.afford(counts)
    sequences, elements = lists.runs.items.take(lists.positions()), element.take(rows).unless(None)
    found = _apply(g, beside, sequences, elements, default.take(rows))
    # The first sequence that holds the element, counted from 0, or their number if none does.
    behind = counts[rows] - spread(zeros(len(counts)), counts)
    holder = g.least(counts, membership(g, sequences, elements, True, True).affine(-behind)).affine(1, counts)
    order = np.insert(np.arange(len(rows)), counts.cumsum(), len(rows) + np.arange(len(counts)))
    chosen = choose(g, holder, Lists(Runs(counts + 1, join([found.unless(None), default]).take(order))))
    undefined = None if found.undefined is None else g.total(counts, found.undefined)
    return chosen.unless(arithmetic.either(g, [lists.undefined, element.undefined, undefined]))


def _neighbour_of_variable(g: Context, block: str, lists: Lists, element: Column, default: Column) -> Column:
    """Chooses among the neighbours of all possible members."""
    distinct = RowIndex(keys(default, lists.ids))
    universe = constant_sets.listed(g, domain(g, lists.take(distinct.first)))
    rows, members = constant_sets.members(g, universe)
    if not len(rows):
        return default.unless(element.undefined)
    found = _neighbour(g, block, lists.take(distinct.first[rows]), members, default.take(distinct.first[rows]))
    at = locate(g, universe.take(distinct.inverse), element.unless(None))
    chosen = choose(g, at.unless(None), Lists(Runs(universe.counts, found), distinct.inverse))
    if at.undefined is not None:
        chosen = _either_or(g, g.add([at.undefined], Op.POSITIVE), default, chosen.unless(None)).unless(
            chosen.undefined
        )
    return chosen.unless(arithmetic.either(g, [element.undefined, chosen.undefined]))


def _either_or(g: Context, truth: Linear, then: Column, otherwise: Column) -> Column:
    rows = np.arange(len(truth))
    return choose(g, truth, Lists(Runs(filled(len(rows), 2), merge([otherwise, then], [2 * rows, 2 * rows + 1]))))


# A list of legs has one for each possible member, in the order of the domain. It leads to the following member, or to
# the same one where there is none, and a guard tells whether the sequence has it.


def _legs_with_ends(g: Context, sequences: Ordered, start: Column, end: Column) -> Lists:
    origins = by_slot(g, sequences, start)
    counts = origins.counts
    g.afford(counts)
    rows, slots = owners(counts), spread(zeros(len(counts)), counts)
    following = leaf(g, "next", sequences.take(rows), slots)
    pairs = [origins.runs.items.take(origins.positions()), _member(g, sequences.take(rows), following, end.take(rows))]
    present = _is_present(g, sequences.take(rows), slots)
    present = present.put(starts(counts), g.add([following.take(starts(counts))], Op.POSITIVE))
    return Lists(Runs(counts, Tuples(pairs), present))


def _legs_between_members(g: Context, sequences: Ordered, closed: bool = False) -> Lists:
    counts = _sizes(g, sequences)
    rows, members = constant_sets.members(g, sequences.universe)
    if not len(rows):
        return Lists(Runs(counts, members, Linear(zeros(0))))
    slots, sequences = spread(filled(len(counts), 1), counts), sequences.take(rows)
    following = leaf(g, "next", sequences, slots)
    after_last = leaf(g, "next", sequences, 0) if closed else Linear(slots)
    following = arithmetic.switch(g, g.add([following], Op.ZERO), after_last, following)
    present = compare(g, "=", following, Linear(slots), True)
    return Lists(Runs(counts, Tuples([members, _member(g, sequences, following, any_member(g, sequences))]), present))


def _legs_of_cycle(g: Context, sequences: Ordered) -> Lists:
    return _legs_between_members(g, sequences, closed=True)


def _is_present(g: Context, sequences: Ordered, slots: Array) -> Linear:
    bits = g.orders.first["bits"][sequences.number]
    has_bit = (bits >= 0) & (slots > 0)
    return Linear(~has_bit, ((bits + slots - 1) * has_bit).astype(np.int32), has_bit.astype(np.int64))
