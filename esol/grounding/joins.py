"""Binds only the items that a later `where` will keep, so that a join costs its matches and not the product."""

from collections.abc import Iterator, Sequence

import numpy as np

from esol.dag.columns import Column, Lists, Tuples, keys
from esol.dag.hashing import RowIndex
from esol.dag.ordering import group_by
from esol.dag.ragged import Array, owners, spread, zeros
from esol.grounding import constant_sets
from esol.grounding.context import Context
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model import core, nodes
from esol.model.types import BOOL, ListType, SetType

_SMALLEST_PRODUCT = 4096  # below this many rows, filtering them all is as quick


def matches(
    g: Context, binder: core.Binder, lists: Lists, frame: Frame, conditions: Sequence[core.Expr]
) -> tuple[Array, Array] | None:
    """The rows of the frame and the positions of the items that may meet the conditions; None for all of them."""
    if frame.size == 1 or lists.counts.sum(dtype=float) < _SMALLEST_PRODUCT:
        return None
    own = frozenset(nodes.locals_of(binder.pattern))
    outer = frozenset(frame.locals) - own
    tests = [test for condition in conditions for test in _conjuncts(condition) if not test.variable]
    tests = [test for test in tests if test not in g.self_referring]
    equations = [sides for test in tests if (sides := _equation(test, own, outer))]
    memberships = [test for test in tests if isinstance(test, core.Member) and _is_lookup(test, own, outer)]
    if not equations and not memberships:
        return None
    used, ids = np.unique(lists.ids, return_inverse=True)
    distinct = Lists(lists.runs, used)
    positions = distinct.positions()
    items = Frame(len(positions))
    items.bind(binder.pattern, lists.runs.items, positions)
    try:
        if equations:
            rows = np.arange(frame.size)
            offered = [g.value(ours, items) for ours, _ in equations]
            wanted = [g.value(theirs, frame) for _, theirs in equations]
        else:
            rows, offered, wanted = _through_relation(g, memberships[0], own, items, frame)
    except UndefinedConstant:  # an earlier condition may rule that case out
        return None
    if not len(rows):
        return rows, rows
    asking, found = _equal_rows(g, keys(Tuples(wanted), ids[rows]), keys(Tuples(offered), owners(distinct.counts)))
    order = np.lexsort((found, rows[asking]))
    return rows[asking[order]], positions[found[order]]


def _conjuncts(condition: core.Expr) -> Iterator[core.Expr]:
    if isinstance(condition, core.Connective) and condition.operator == "and":
        for operand in condition.operands:
            yield from _conjuncts(operand)
    else:
        yield condition


def _equation(
    test: core.Expr, own: frozenset[core.Local], outer: frozenset[core.Local]
) -> tuple[core.Expr, core.Expr] | None:
    """The two sides of `=`, if the first depends on the item alone and the second not on it."""
    if isinstance(test, core.Compare) and test.operator == "=" and not isinstance(test.left.type, SetType | ListType):
        for ours, theirs in (test.left, test.right), (test.right, test.left):
            if ours.free and ours.free <= own and theirs.free <= outer and ours.type is not BOOL:
                return ours, theirs
    return None


def _is_lookup(test: core.Member, own: frozenset[core.Local], outer: frozenset[core.Local]) -> bool:
    """Whether it is `(a, b) in Relation`, with some parts from the item alone and the others not from it."""
    if test.absent or test.set.free or not isinstance(test.element, core.Display):
        return False
    sides = {"outer" if part.free <= outer else "own" if part.free <= own else "" for part in test.element.items}
    return sides == {"outer", "own"}


def _through_relation(
    g: Context, test: core.Member, own: frozenset[core.Local], items: Frame, frame: Frame
) -> tuple[Array, list[Column], list[Column]]:
    """Pairs each row with the tuples that agree with it: the rows, the items' parts, and what those must be."""
    assert isinstance(test.element, core.Display)
    relation = constant_sets.members(g, g.value(test.set, Frame(1)))[1]
    if not isinstance(relation, Tuples):  # it is empty
        return zeros(0), [], []
    parts = list(zip(test.element.items, relation.parts))
    known = [(g.value(part, frame), column) for part, column in parts if not part.free & own]
    asked, held = (Tuples(columns) for columns in zip(*known))
    rows, found = _equal_rows(g, keys(asked, zeros(frame.size)), keys(held, zeros(len(relation))))
    sought = [(g.value(part, items), column.take(found)) for part, column in parts if part.free & own]
    return rows, [offered for offered, _ in sought], [wanted for _, wanted in sought]


def _equal_rows(g: Context, left: Array, right: Array) -> tuple[Array, Array]:
    """Every pair of a row of one matrix and an equal row of the other."""
    if not len(right):
        return zeros(0), zeros(0)
    index = RowIndex(right)
    order, start = group_by(index.inverse.astype(np.int32), len(index.first))
    found = index.find(left)
    group = index.inverse[found]
    counts = np.diff(start)[group] * (found >= 0)
    g.afford(counts)
    return owners(counts), order[spread(start[group], counts)]
