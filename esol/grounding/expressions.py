"""The value of each kind of expression."""

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Lists, Ranges, Runs, Tuples, join, merge
from esol.dag.operators import Op, orbit_length
from esol.dag.ragged import Array, filled, zeros
from esol.grounding import constant_sets
from esol.grounding.aggregates import aggregate, gather
from esol.grounding.bindings import Table
from esol.grounding.connectives import fails_by_constants
from esol.grounding.context import Context
from esol.grounding.deferred import Between, Combined, Written
from esol.grounding.domains import domain
from esol.grounding.encoding import encode
from esol.grounding.frames import Frame
from esol.grounding.indexing import index
from esol.grounding.lookups import choose, one_of_lists
from esol.grounding.optional_items import possible
from esol.grounding.sequences import sequence_function
from esol.grounding.sets import cardinality
from esol.model import core
from esol.model.types import BOOL, SetType, TupleType, scale_of
from esol.model.units import square_root
from esol.values import PLACES


def value_of(g: Context, expr: core.Expr, frame: Frame) -> Column:
    match expr:
        case core.Bound():
            return frame.column(expr.local)
        case core.Constant():
            return encode(g.problem.names, [expr.value], expr.type).take(zeros(frame.size))
        case core.Declared():
            cells = g.declarations.cells(expr.declaration)
            whole = Lists(Runs(filled(1, len(cells)), cells)) if expr.declaration.indices else cells
            return whole.take(zeros(frame.size))
        case core.Index():
            return index(g, expr, frame)
        case _ if expr.type == BOOL:
            return Written(expr, frame) if expr.variable else Linear(g.holds(expr, frame))
        case core.At() | core.Position() | core.End() | core.Neighbour() | core.Legs():
            return sequence_function(g, expr, frame)
        case core.Possible():
            return possible(g, expr, frame)
        case core.Reify():
            return g.penalty(expr.formula, frame, True, True)
        case core.Add():
            operands = [g.number(operand, frame) for operand in expr.operands]
            total = g.add([operand.affine(sign) for operand, sign in zip(operands, expr.signs)])
            return total.unless(arithmetic.either(g, [operand.undefined for operand in operands]))
        case core.Binary():
            left, right = g.value(expr.left, frame), g.value(expr.right, frame)
            result = _binary(g, expr, left.unless(None), right.unless(None), frame)
            return result.unless(arithmetic.either(g, [left.undefined, right.undefined, result.undefined]))
        case core.Unary():
            return _unary(g, expr, frame)
        case core.If():
            return _choice(g, expr, frame)
        case core.Display():
            return _display(g, expr, frame)
    assert isinstance(expr, core.Fold)
    return aggregate(g, expr, frame)


def _binary(g: Context, expr: core.Binary, left: Column, right: Column, frame: Frame) -> Column:
    if expr.operator == "orbit":
        assert isinstance(left, Lists) and isinstance(right, Linear)
        return _orbit(g, left, right)
    if not isinstance(left, Linear) or not isinstance(right, Linear):
        if expr.variable:
            return Combined(expr.operator, [left, right])
        return constant_sets.combine(g, expr.operator, left, right)
    if expr.operator == "..":
        return Between(left, right) if expr.variable else Ranges(left.offset, right.offset)
    if expr.operator == "*":
        return arithmetic.product(g, left, right)
    if expr.operator == "^":
        exponent = right.offset
        g.refuse(exponent < 0, frame, expr.right.span, lambda row: f"the exponent {exponent[row]} is negative")
        return arithmetic.power(g, left, exponent)
    if not expr.right.variable:
        g.refuse(right.offset == 0, frame, expr.span, lambda _: "this divides by zero")
    op = Op.QUOTIENT if expr.operator == "//" else Op.REMAINDER
    return arithmetic.division(g, op, left, right).unless(g.add([right], Op.ZERO))


def _orbit(g: Context, lists: Lists, start: Linear) -> Linear:
    successors, counts = lists.runs.items.take(lists.positions()), lists.counts
    assert isinstance(successors, Linear)
    inputs = successors.affine(1, -1)
    if successors.constant:
        walks = zip(np.split(inputs.offset, counts.cumsum()[:-1]), (start.offset - 1).tolist())
        length = Linear(np.array([orbit_length(steps.tolist(), first) for steps, first in walks]))
    else:
        length = g.make(Op.ORBIT, counts, inputs, zeros(len(counts)), counts, start.offset - 1)
    return length.unless(None if successors.undefined is None else g.total(counts, successors.undefined))


def _unary(g: Context, expr: core.Unary, frame: Frame) -> Column:
    if expr.function == "penalty":
        with g.counting_in(scale_of(expr.type)):
            return g.penalty(expr.operand, frame)
    operand = g.value(expr.operand, frame)
    if expr.function == "sqrt":
        assert isinstance(operand, Linear)
        g.refuse(operand.offset < 0, frame, expr.span, lambda _: "a negative number has no square root")
        return Linear(_square_roots(operand.offset, scale_of(expr.operand.type)))
    if expr.function == "domain":
        return domain(g, operand)
    result: Column
    if isinstance(operand, Linear):
        result = g.add([operand], Op.ABS)
    elif expr.function == "list":
        lists = operand if isinstance(operand, Lists) else constant_sets.listed(g, operand)
        result = Lists(lists.runs, lists.ids)
    elif isinstance(expr.operand.type, SetType):
        result = cardinality(g, operand)
    else:
        assert isinstance(operand, Lists)
        guard = operand.runs.guard
        present = None if guard is None else g.truth(guard.take(operand.positions()))
        result = Linear(operand.counts) if present is None else g.total(operand.counts, present)
    return result.unless(operand.undefined if expr.variable else None)


def _square_roots(held: Array, scale: int) -> Array:
    """Floating point settles all but those that lie next to half a millionth."""
    estimate = np.sqrt(held / scale) * 10**PLACES
    roots: Array = np.rint(estimate).astype(np.int64)
    doubtful = np.flatnonzero(np.abs(estimate - roots) > 0.5 - estimate * 2.0**-50)
    roots[doubtful] = [square_root(number, scale) for number in held[doubtful].tolist()]
    return roots


def _choice(g: Context, expr: core.If, frame: Frame) -> Column:
    if expr.condition.variable:
        never, always = (fails_by_constants(g, expr.condition, frame, negated) for negated in (False, True))
    else:
        never = ~(always := g.holds(expr.condition, frame))
    if always.all() or never.all():
        return g.value(expr.then if always.all() else expr.otherwise, frame)
    if not (never | always).any():
        return _variable_choice(g, expr, frame)
    rows = [np.flatnonzero(mask) for mask in (always, never, ~(always | never))]
    return merge([g.value(part, frame.take(at)) for part, at in zip((expr.then, expr.otherwise, expr), rows)], rows)


def _variable_choice(g: Context, expr: core.If, frame: Frame) -> Column:
    truth = g.penalty(expr.condition, frame, True, True)
    then, otherwise = (
        g.value(branch, frame.under(taken) if g.tracks_reads(branch) else frame)
        for branch, taken in ((expr.then, truth), (expr.otherwise, truth.complement()))
    )
    if isinstance(then, Linear) and isinstance(otherwise, Linear) and then.undefined is otherwise.undefined is None:
        return arithmetic.switch(g, truth, then, otherwise)
    options = _side_by_side([otherwise, then], frame.size)
    chosen = choose(g, truth, options)
    if type(lists := options.runs.items) is not Lists:
        return chosen
    # As guards of the items, the condition and its negation keep their graded penalties.
    condition = expr.condition
    unless = core.Not(condition.span, BOOL, True, condition.free, condition)
    selected = _side_by_side([Written(unless, frame), Written(condition, frame)], frame.size).runs.items
    return one_of_lists(g, options.counts, lists, selected).unless(chosen.undefined)


def _side_by_side(columns: list[Column], size: int) -> Lists:
    order = np.arange(len(columns) * size).reshape(-1, size).T.ravel()
    return Lists(Runs(filled(size, len(columns)), join(columns).take(order) if columns else Linear(zeros(0))))


def _display(g: Context, expr: core.Display, frame: Frame) -> Column:
    items = [g.value(item, frame) for item in expr.items]
    if isinstance(expr.type, TupleType):
        undefined = arithmetic.either(g, [item.undefined for item in items])
        return Tuples([item.unless(None) for item in items]).unless(undefined)
    lists = _side_by_side(items, frame.size)
    if isinstance(expr.type, SetType):
        return gather(g, Table(frame, lists.counts, None, None), lists.runs.items, expr.variable)
    return lists
