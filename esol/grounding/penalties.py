"""Penalties of formulas, with negation pushed down to the literals (Definition 6)."""

from collections.abc import Sequence

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Mixed, Variables, merge
from esol.dag.operators import Op
from esol.dag.ragged import Array, zeros
from esol.grounding import constant_sets, popcounts
from esol.grounding.bindings import Table, expand
from esol.grounding.comparisons import OPPOSITE, compare, conjunction, conjunctions
from esol.grounding.context import Context
from esol.grounding.deferred import AllOf, Chosen, Holds, Written
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.lookups import each_option, pick
from esol.grounding.sets import compare_sets, membership
from esol.model import core
from esol.model.types import INT, SetType

Operands = Sequence[tuple[core.Expr, bool]]  # formulas, and whether each is negated


def penalty_of(g: Context, formula: core.Expr, frame: Frame, negated: bool, crisp: bool) -> Linear:
    match formula:
        case core.Not():
            return g.penalty(formula.formula, frame, not negated, crisp)
        case core.Connective():
            operands = [(operand, negated) for operand in formula.operands]
            return (_any if (formula.operator == "and") == negated else _all)(g, operands, frame, crisp)
        case core.Implies() if not negated and not formula.condition.variable:
            rows = np.flatnonzero(g.holds(formula.condition, frame))
            return Linear.of(frame.size, 0).put(rows, g.penalty(formula.consequence, frame.take(rows), False, crisp))
        case core.Implies():
            operands = [(formula.condition, not negated), (formula.consequence, negated)]
            return (_all if negated else _any)(g, operands, frame, crisp)
        case core.If():
            branches = g.branches(formula, frame)
            penalties = [g.penalty(branch, frame.take(rows), negated, crisp) for branch, rows in branches]
            return merge(penalties, [rows for _, rows in branches])
        case core.Fold():
            return _quantifier(g, formula, frame, negated, crisp)
        case core.Compare():
            return _comparison(g, formula, frame, negated, crisp)
        case core.Member():
            element, sets = g.value(formula.element, frame), g.value(formula.set, frame)
            penalty = membership(g, sets, element, formula.absent != negated, crisp)
            return arithmetic.literal(g, penalty, arithmetic.either(g, [element.undefined, sets.undefined]), negated)
    return penalty_of_column(g, g.value(formula, frame), negated, crisp)


def penalty_of_column(g: Context, formulas: Column, negated: bool, crisp: bool) -> Linear:
    if not len(formulas):
        return Linear(zeros(0))
    match formulas:
        case Linear():
            penalty = formulas.unless(None) if negated else formulas.complement()
        case Written():
            try:
                penalty = g.penalty(formulas.formula, formulas.frame, negated, crisp)
            except UndefinedConstant as undefined:  # it stands elsewhere, out of reach of the conditions here
                raise undefined.error from None
        case Holds(operands=[sets, elements]):
            penalty = membership(g, sets, elements, negated, crisp)
        case AllOf():
            parts = [penalty_of_column(g, part, negated, crisp) for part in formulas.operands]
            penalty = g.smallest(parts) if negated else conjunction(g, parts, crisp)
        case Chosen():
            penalty = pick(g, formulas, penalty_of_column(g, each_option(g, formulas)[1], negated, crisp))
        case _:
            assert isinstance(formulas, Mixed)
            penalty = formulas.each(lambda part, _: penalty_of_column(g, part.unless(None), negated, crisp))
    return arithmetic.literal(g, penalty, formulas.undefined, negated)


def _any(g: Context, operands: Operands, frame: Frame, crisp: bool) -> Linear:
    open_rows = np.ones(frame.size, bool)
    penalties = []
    for operand, negated in operands:
        penalty = g.penalty(operand, frame.where(open_rows), negated, crisp)
        penalties.append(_widen(penalty, open_rows))
        if not operand.variable:
            open_rows = open_rows & (penalties[-1].offset != 0)
    return g.smallest(penalties)


def _all(g: Context, operands: Operands, frame: Frame, crisp: bool) -> Linear:
    open_rows = np.ones(frame.size, bool)
    penalties = []
    for operand, negated in operands:
        # Rows that a constant has decided still add their penalties, but for those that it guards from an error.
        rows = open_rows if crisp else np.ones(frame.size, bool)
        while True:
            try:
                penalties.append(_widen(g.penalty(operand, frame.where(rows), negated, crisp), rows))
                break
            except UndefinedConstant as undefined:
                faulty = undefined.mask_in(frame)
                if (faulty & open_rows).any():
                    if not (faulty & ~open_rows).any():
                        raise
                    g.penalty(operand, frame.where(open_rows), negated, crisp)  # words the error for a row at fault
                rows = rows & ~faulty
        if not operand.variable:
            open_rows = open_rows & (penalties[-1].offset == 0)
    return conjunction(g, penalties, crisp)


def _widen(penalty: Linear, rows: Array) -> Linear:
    return penalty if len(penalty) == len(rows) else Linear.of(len(rows), 0).put(np.flatnonzero(rows), penalty)


def _quantifier(g: Context, fold: core.Fold, frame: Frame, negated: bool, crisp: bool) -> Linear:
    universal = (fold.kind == "forall") != negated
    if universal and (failures := popcounts.of_fold(g, fold, fold.body, not negated, frame)) is not None:
        return g.add([failures], Op.POSITIVE) if crisp else failures
    table = expand(g, fold, frame)
    if universal:
        penalty = conjunctions(g, table.counts, instances(g, table, fold.body, negated, crisp), crisp)
    else:
        body = g.penalty(fold.body, table.frame, negated, crisp)
        if table.guard is not None and len(body):
            body = conjunction(g, [penalty_of_column(g, table.guard, False, crisp), body], crisp)
        penalty = g.least(table.counts, body, 1)
    return arithmetic.literal(g, penalty, table.undefined, negated)


def instances(g: Context, table: Table, body: core.Expr, negated: bool, crisp: bool) -> Linear:
    """The penalty of each row of a universal quantifier."""
    penalty = g.penalty(body, table.frame, negated, crisp)
    if table.guard is None:
        return penalty
    rows = np.flatnonzero(penalty.coef | penalty.offset)
    if not len(rows):
        return penalty
    guard = table.guard.take(rows)
    escapes = [
        penalty_of_column(g, part, True, crisp) for part in (guard.operands if type(guard) is AllOf else [guard])
    ]
    return penalty.put(rows, g.smallest([*escapes, penalty.take(rows)]))


def _comparison(g: Context, formula: core.Compare, frame: Frame, negated: bool, crisp: bool) -> Linear:
    left, right = g.value(formula.left, frame), g.value(formula.right, frame)
    crisp = crisp or not formula.variable
    if isinstance(formula.left.type, SetType):
        penalty = compare_sets(g, formula.operator, left, right, negated, crisp)
    else:
        relation = OPPOSITE[formula.operator] if negated else formula.operator
        penalty = compare(g, relation, left, right, crisp or formula.left.type != INT)
        penalty = penalty if crisp else _relax(g, formula, frame, penalty)
    return arithmetic.literal(g, penalty, arithmetic.either(g, [left.undefined, right.undefined]), negated)


def _relax(g: Context, formula: core.Compare, frame: Frame, penalty: Linear) -> Linear:
    """Definition 7 gives `|S| <= c` all of its penalty as conflict, even where no size of S would satisfy it."""
    size, bound = (formula.left, formula.right) if formula.left.variable else (formula.right, formula.left)
    if bound.variable or not size.variable or not isinstance(size, core.Unary) or size.function != "card":
        return penalty
    low, high = g.bounds(penalty)
    if not low.any() or not isinstance(sets := g.value(size.operand, frame), Variables):
        return penalty
    rows = np.flatnonzero((low > 0) & (constant_sets.sizes(sets.universe) > 0))
    inputs = [penalty.take(rows), Linear.of_terms(sets.first[rows].astype(np.int32))]
    return penalty.put(rows, g.make_each(Op.RELAXED, inputs, zeros(len(rows)), high[rows]))
