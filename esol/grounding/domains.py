"""The constant set of all that a column could hold."""

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear, Listed, Lists, Mixed, Permutations, Ranges, Runs, Tuples, Variables, merge
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import filled, owners, spread, tally, zeros
from esol.grounding import constant_sets
from esol.grounding.deferred import Between, Chosen, Combined, Gathered


def domain(algebra: Algebra, column: Column) -> Column:
    if constant_sets.is_constant_set(column):
        return column.unless(None)
    match column:
        case Variables() | Permutations():
            return column.universe
        case Linear():
            return _number_domain(algebra, column)
        case Tuples():
            rows, parts = constant_sets.products(algebra, [domain(algebra, part) for part in column.parts])
            return Listed(Runs(tally(rows, len(column)), Tuples(parts)))
        case Lists():
            return _list_domain(algebra, column)
        case Mixed():
            return column.each(lambda part, _: domain(algebra, part))
        case Gathered(operands=[items]) | Chosen(options=items):
            return domain(algebra, items)
        case Between(operands=[Linear() as low, Linear() as high]):
            return Ranges(algebra.bounds(low)[0], algebra.bounds(high)[1])
        case Combined(operator="diff"):
            return domain(algebra, column.operands[0])
        case Combined():
            left, right = (domain(algebra, operand) for operand in column.operands)
            return constant_sets.combine(algebra, column.operator.replace("symdiff", "union"), left, right)
    return Ranges(zeros(len(column)), filled(len(column), 1))  # a formula


def _list_domain(algebra: Algebra, lists: Lists) -> Column:
    used, ids = np.unique(lists.ids, return_inverse=True)
    distinct = Lists(lists.runs, used)
    items = lists.runs.items.take(distinct.positions())
    domains = domain(algebra, items) if len(items) else items
    return constant_sets.union(algebra, distinct.counts, domains, may_widen=True).take(ids)


def _number_domain(algebra: Algebra, column: Linear) -> Column:
    """The range between the bounds; but the very values of a view of a variable whose domain has gaps."""
    terms = algebra.terms
    spanned = Ranges(*algebra.bounds(column))
    gapped = (terms.op[column.term] == Op.SCALAR) & (terms.param[column.term] > 0) & (column.coef != 0)
    if not gapped.any():
        return spanned
    rows, others = np.flatnonzero(gapped), np.flatnonzero(~gapped)
    views = np.stack([terms.param[column.term[rows]], column.coef[rows], column.offset[rows]]).T
    distinct = RowIndex(views)
    table, coef, offset = views[distinct.first].T
    counts = terms.tables[table - 1]
    algebra.afford(counts)
    values = terms.tables[spread(table, counts)] * coef.repeat(counts) + offset.repeat(counts)
    exact: Column = constant_sets.collect(owners(counts), Linear(values), len(counts)).take(distinct.inverse)
    rest: Column = spanned.take(others)
    return merge([exact, rest], [rows, others])
