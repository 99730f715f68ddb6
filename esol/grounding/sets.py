"""Membership, size and inclusion, for sets of every kind."""

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Lists, Mixed, Permutations, Runs, Variables, is_constant, keys
from esol.dag.operators import Op
from esol.dag.ragged import filled, owners, spread, tally, zeros
from esol.grounding import constant_sets, popcounts
from esol.grounding.comparisons import compare, conjunction, conjunctions
from esol.grounding.context import Context
from esol.grounding.deferred import Between, Chosen, Combined, Gathered
from esol.grounding.domains import domain
from esol.grounding.lookups import each_option, locate, pick


def membership(g: Context, sets: Column, elements: Column, absent: bool, crisp: bool) -> Linear:
    """The penalty of `element in set`, or of `notin`."""
    if not len(sets):
        return Linear(zeros(0))
    if isinstance(sets, Mixed):
        return sets.each(lambda part, rows: membership(g, part, elements.take(rows), absent, crisp))
    if not isinstance(sets, Combined):
        inside = _inside(g, sets, elements)
        return inside if absent else inside.complement()

    def both(left_absent: bool, right_absent: bool, negated: bool) -> Linear:
        sides = zip(sets.operands, (left_absent, right_absent))
        parts = [membership(g, side, elements, side_absent != negated, crisp) for side, side_absent in sides]
        return g.smallest(parts) if negated else conjunction(g, parts, crisp)

    if sets.operator == "union":
        return both(True, True, not absent)
    if sets.operator != "symdiff":
        return both(False, sets.operator == "diff", absent)
    halves = [both(False, True, absent), both(True, False, absent)]
    return conjunction(g, halves, crisp) if absent else g.smallest(halves)


def _inside(g: Context, sets: Column, elements: Column) -> Linear:
    """1 where the set holds the element, else 0."""
    match sets:
        case Variables():
            return _inside_variable(g, sets, elements)
        case Permutations():
            return _inside(g, sets.universe, elements)
        case Between(operands=[low, high]):
            ends = [compare(g, "<=", low, elements, True), compare(g, "<=", elements, high, True)]
            return conjunction(g, ends, True).complement()
        case Chosen():
            rows, options = each_option(g, sets)
            return pick(g, sets, membership(g, options, elements.take(rows), True, True))
        case Gathered(operands=[Lists() as lists]):
            return _inside_list(g, lists, elements)
    missing = locate(g, sets, elements).undefined
    return Linear.of(len(sets), 1) if missing is None else g.add([missing], Op.ZERO)


def _inside_variable(g: Context, sets: Variables, elements: Column) -> Linear:
    if is_constant(elements):
        found = constant_sets.position(sets.universe, elements)
        return Linear(zeros(len(sets)), (sets.first + found).astype(np.int32), (found >= 0).astype(np.int64))
    place = locate(g, sets.universe, elements)
    _, distinct, ids = np.unique(np.stack([sets.first, sets.universe_id]), True, True, axis=1)
    counts = constant_sets.sizes(sets.universe.take(distinct))
    bits = Linear.of_terms(spread(sets.first[distinct], counts).astype(np.int32))
    inside = arithmetic.select(g, place, Lists(Runs(counts, bits), ids.ravel()))
    return inside if place.undefined is None else g.smallest([inside, g.add([place.undefined], Op.ZERO)])


def _inside_list(g: Context, lists: Lists, elements: Column) -> Linear:
    runs = lists.runs
    if not len(runs.items):
        return Linear.of(len(lists), 0)
    if is_constant(runs.items) and is_constant(elements):  # a join: only equal items can put an element in
        group = runs.index.inverse
        order = np.argsort(group, kind="stable")
        present = Linear.of(len(order), 1) if runs.guard is None else g.truth(runs.guard.take(order))
        inside = g.greatest(np.bincount(group), present)
        found = runs.index.find(keys(elements, lists.ids))
        return inside.take(group[found]).affine(found >= 0)
    if runs.guard is None and isinstance(runs.items, Linear) and isinstance(elements, Linear) and elements.constant:
        return g.add([histogram(g, lists, elements)], Op.POSITIVE)
    g.afford(lists.counts)
    at = lists.positions()
    matches = compare(g, "!=", runs.items.take(at), elements.take(owners(lists.counts)), True)
    if runs.guard is not None:
        matches = g.smallest([matches, g.truth(runs.guard.take(at))])
    return g.greatest(lists.counts, matches)


def histogram(g: Context, lists: Lists, values: Linear) -> Linear:
    """How many items of each list equal the constant value. All the values of one list share one HISTOGRAM."""
    used, ids = np.unique(lists.ids, return_inverse=True)
    distinct = Lists(lists.runs, used)
    items = lists.runs.items.take(distinct.positions())
    assert isinstance(items, Linear)
    rows = np.flatnonzero(lists.counts)
    families = g.make(Op.HISTOGRAM, distinct.counts, items, zeros(len(used)), zeros(len(used))).take(ids[rows])
    buckets = g.make(
        Op.COUNT_EQ, filled(len(rows), 1), families, zeros(len(rows)), lists.counts[rows], values.offset[rows]
    )
    return Linear.of(len(lists), 0).put(rows, buckets)


def cardinality(g: Context, sets: Column) -> Linear:
    if constant_sets.is_constant_set(sets):
        return Linear(constant_sets.sizes(sets))
    match sets:
        case Mixed():
            return sets.each(lambda part, _: cardinality(g, part))
        case Permutations():
            return cardinality(g, sets.universe)
        case Chosen():
            return pick(g, sets, cardinality(g, each_option(g, sets)[1]))
        case Between(operands=[Linear() as low, Linear() as high]):
            return g.subtract(high.affine(1, 1), low, Op.HINGE)
        case Combined() if (count := popcounts.of_combination(g, sets)) is not None:
            return count
    universe = domain(g, sets)
    if isinstance(sets, Gathered) and (count := _distinct_in_wide_domain(g, sets, universe)) is not None:
        return count
    rows, elements = constant_sets.members(g, universe)
    return g.total(tally(rows, len(sets)), membership(g, sets.take(rows), elements, True, True))


def _distinct_in_wide_domain(g: Context, sets: Gathered, universe: Column) -> Linear | None:
    lists = sets.operands[0]
    assert isinstance(lists, Lists)
    items, counts = lists.runs.items, lists.counts
    if lists.runs.guard is not None or not isinstance(items, Linear):
        return None
    if (constant_sets.sizes(universe) <= 4 * counts + 64).all():
        return None
    g.afford(counts)
    return g.make(Op.DISTINCT, counts, items.take(lists.positions()), np.minimum(counts, 1), counts)


def inclusion(g: Context, inner: Column, outer: Column, negated: bool, crisp: bool) -> Linear:
    """The penalty of `inner subset outer`, which is `forall x in inner: x in outer`, or of its negation."""
    if not negated and (strays := popcounts.of_combination(g, Combined("diff", [inner, outer]))) is not None:
        return g.add([strays], Op.POSITIVE) if crisp else strays
    rows, elements = constant_sets.members(g, domain(g, inner))
    parts = [membership(g, outer.take(rows), elements, negated, crisp)]
    if not constant_sets.is_constant_set(inner):
        parts.append(membership(g, inner.take(rows), elements, not negated, crisp))
    counts = tally(rows, len(inner))
    if not len(rows):
        return Linear.of(len(inner), int(negated))
    if negated:
        return g.least(counts, conjunction(g, parts, crisp), 1)
    return conjunctions(g, counts, g.smallest(parts), crisp)


def compare_sets(g: Context, relation: str, left: Column, right: Column, negated: bool, crisp: bool) -> Linear:
    if relation in (">", ">="):
        relation, left, right = relation.replace(">", "<"), right, left
    if relation == "!=":
        relation, negated = "=", not negated
    parts = [inclusion(g, left, right, negated, crisp)]
    if relation != "<=":
        parts.append(inclusion(g, right, left, negated == (relation == "="), crisp))
    return g.smallest(parts) if negated else conjunction(g, parts, crisp)
