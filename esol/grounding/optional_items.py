"""Lists of variable length, as lists of all their possible items."""

from typing import cast

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Linear, Lists, Runs
from esol.errors import EsolError
from esol.grounding.context import Context
from esol.grounding.frames import Frame
from esol.model import core


def possible(g: Context, expr: core.Possible, frame: Frame) -> Lists:
    lists, like = (cast(Lists, g.value(operand, frame)) for operand in (expr.items, expr.like))
    g.afford(lists.counts)
    present = _presence(g, lists)
    if (lists.counts != like.counts).any() or not _same(g, present, _presence(g, like)):
        message = "these lists go together, so the same conditions must choose their items"
        raise EsolError(message, expr.span, "write each of them with the same `for` and `where`")
    items = cast(Linear, lists.runs.items.take(lists.positions()))
    if expr.padded:
        undefined = None if items.undefined is None else arithmetic.product(g, items.undefined, present)
        items = arithmetic.product(g, items.unless(None), present).unless(undefined)
    return Lists(Runs(lists.counts, items)).unless(lists.undefined)


def _presence(g: Context, lists: Lists) -> Linear:
    at = lists.positions()
    return Linear.of(len(at), 1) if lists.runs.guard is None else g.truth(lists.runs.guard.take(at))


def _same(g: Context, ours: Linear, theirs: Linear) -> bool:
    """Equal terms are one term, so this needs no search."""
    (low, high), (other_low, other_high) = g.bounds(ours), g.bounds(theirs)
    alike = (ours.term == theirs.term) & (ours.coef == theirs.coef) & (ours.offset == theirs.offset)
    return bool(np.all(alike | ((low == high) & (low == other_low) & (low == other_high))))
