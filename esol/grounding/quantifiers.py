"""The cases of a quantifier, each with its penalty."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled
from esol.grounding import popcounts
from esol.grounding.bindings import Table, expand
from esol.grounding.comparisons import conjunction
from esol.grounding.context import Context
from esol.grounding.deferred import AllOf
from esol.grounding.frames import Frame
from esol.grounding.literals import penalty_of_column, where_defined
from esol.model import core


class Cases(NamedTuple):
    counts: Array  # for each row of the frame
    penalties: Linear
    where_defined: Callable[[Linear], Linear]  # the quantifier is false where what it ranges over is undefined


def _cases(g: Context, table: Table, penalties: Linear, negated: bool, crisp: bool) -> Cases:
    return Cases(
        table.counts, penalties, partial(where_defined, g, undefined=table.undefined, negated=negated, crisp=crisp)
    )


def universal(g: Context, fold: core.Fold, frame: Frame, negated: bool, crisp: bool) -> Cases:
    failures = popcounts.of_fold(g, fold, fold.body, not negated, frame)
    if failures is not None:  # one term counts all the cases that fail
        failures = g.add([failures], Op.POSITIVE) if crisp else g.in_units(failures, crisp)
        return Cases(filled(frame.size, 1), failures, lambda penalty: penalty)
    table = expand(g, fold, frame, prune=True)
    return _cases(g, table, instances(g, table, fold.body, negated, crisp), negated, crisp)


def existential(g: Context, fold: core.Fold, frame: Frame, negated: bool, crisp: bool) -> Cases:
    """A case with a guard is `guard and body`."""
    table = expand(g, fold, frame)
    penalties = g.penalty(fold.body, table.frame, negated, crisp)
    if table.guard is not None and len(penalties):
        penalties = conjunction(g, [penalty_of_column(g, table.guard, False, crisp), penalties], crisp)
    return _cases(g, table, penalties, negated, crisp)


def instances(g: Context, table: Table, body: core.Expr, negated: bool, crisp: bool) -> Linear:
    """The penalty of each case of a universal quantifier. One with a guard is `not guard or body`."""
    penalty = g.penalty(body, table.frame, negated, crisp)
    if table.guard is None:
        return penalty
    rows = np.flatnonzero(penalty.coef | penalty.offset)
    if not len(rows):
        return penalty
    guard = table.guard.take(rows)
    parts = guard.operands if type(guard) is AllOf else [guard]
    escapes = [penalty_of_column(g, part, True, crisp) for part in parts]
    return penalty.put(rows, g.smallest([*escapes, penalty.take(rows)]))
