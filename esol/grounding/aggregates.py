"""Comprehensions, sums, minima and maxima."""

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Lists, Runs
from esol.dag.ragged import owners, row_maxima
from esol.grounding import constant_sets, popcounts
from esol.grounding.bindings import Table, expand, total_present, undefined_anywhere
from esol.grounding.context import Context
from esol.grounding.deferred import Gathered
from esol.grounding.encoding import is_scalar
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.leg_sums import sum_over_legs
from esol.grounding.sets import histogram
from esol.model import core
from esol.model.types import ListType


def aggregate(g: Context, fold: core.Fold, frame: Frame) -> Column:
    if fold.kind == "sum" and fold.variable and (total := sum_over_legs(g, fold, frame)) is not None:
        return total
    if fold.kind == "sum" and isinstance(fold.body, core.Reify) and fold.variable:
        count = popcounts.of_fold(g, fold, fold.body.formula, False, frame)
        if count is not None or (count := _count_by_value(g, fold, fold.body.formula, frame)) is not None:
            return count
    table = expand(g, fold, frame, prune=fold.kind in ("sum", "min", "max"))
    items = g.value(fold.body, table.frame)
    if fold.kind == "list":
        return Lists(Runs(table.counts, items, table.guard)).unless(table.undefined)
    if fold.kind == "set":
        return gather(g, table, items, fold.variable)
    assert isinstance(items, Linear)
    undefined = undefined_anywhere(g, table, items)
    if fold.kind == "sum":
        return total_present(g, table, items).unless(undefined)
    sign = 1 if fold.kind == "min" else -1
    least, empty = _least_present(g, fold, table, items.affine(sign), frame)
    return least.affine(sign).unless(arithmetic.either(g, [undefined, empty]))


def gather(g: Context, table: Table, items: Column, variable: bool) -> Column:
    if not variable:
        return constant_sets.collect(owners(table.counts), items, len(table.counts))
    lists = Lists(Runs(table.counts, items.unless(None), table.guard))
    return Gathered(lists).unless(undefined_anywhere(g, table, items))


def _least_present(
    g: Context, fold: core.Fold, table: Table, items: Linear, frame: Frame
) -> tuple[Linear, Linear | None]:
    """The least item that is present, and whether there is none."""
    if table.guard is None and not any(isinstance(c, core.Where) and c.condition.variable for c in fold.clauses):
        g.refuse(table.counts == 0, frame, fold.span, lambda _: f"`{fold.kind}` of nothing is undefined")
    if table.guard is None or not len(items):
        return g.least(table.counts, items), Linear(table.counts == 0)
    present = g.truth(table.guard)
    ceiling = Linear(row_maxima(g.bounds(items)[1], table.counts).repeat(table.counts))
    least = g.least(table.counts, arithmetic.switch(g, present, items, ceiling))
    return least, g.least(table.counts, present.complement(), 1)


def _count_by_value(g: Context, fold: core.Fold, test: core.Expr, frame: Frame) -> Linear | None:
    """`count(e = v for ...)`, where only e depends on what the count binds: one histogram serves every v."""
    if not isinstance(test, core.Compare) or test.operator != "=" or not is_scalar(test.left.type):
        return None
    counted, value = (test.left, test.right) if test.left.variable else (test.right, test.left)
    if value.variable or not counted.variable or not value.free <= fold.free:
        return None
    written = [c.condition if isinstance(c, core.Where) else c.source for c in fold.clauses]
    free = fold.free & counted.free.union(*(expr.free for expr in written))
    lists = g.value(core.Fold(fold.span, ListType(counted.type), True, free, "list", fold.clauses, counted), frame)
    assert isinstance(lists, Lists)
    if not (lists.runs.guard is lists.undefined is lists.runs.items.undefined is None) or not lists.counts.any():
        return None
    try:
        values = g.number(value, frame)
    except UndefinedConstant:  # no error where there is nothing to count
        return None
    return histogram(g, lists, values)
