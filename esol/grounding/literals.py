"""Penalties of comparisons, of memberships, and of formulas that are held as values."""

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Mixed, Variables
from esol.dag.operators import Op
from esol.dag.ragged import zeros
from esol.grounding import constant_sets
from esol.grounding.comparisons import OPPOSITE, compare, conjunction
from esol.grounding.context import Context
from esol.grounding.deferred import AllOf, Chosen, Holds, Written
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.lookups import each_option, pick
from esol.grounding.sets import compare_sets, membership
from esol.model import core
from esol.model.types import SetType, is_integer, scale_of


def where_defined(g: Context, penalty: Linear, undefined: Linear | None, negated: bool, crisp: bool) -> Linear:
    """A literal is false where an operand is undefined, so its negation holds there."""
    if undefined is None:
        return penalty
    otherwise = Linear.of(len(penalty), 0 if negated else g.one(crisp))
    return arithmetic.switch(g, g.add([undefined], Op.POSITIVE), otherwise, penalty)


def member(g: Context, formula: core.Member, frame: Frame, negated: bool, crisp: bool) -> Linear:
    element, sets = g.value(formula.element, frame), g.value(formula.set, frame)
    penalty = g.in_units(membership(g, sets, element, formula.absent != negated, crisp), crisp)
    return where_defined(g, penalty, arithmetic.either(g, [element.undefined, sets.undefined]), negated, crisp)


def comparison(g: Context, formula: core.Compare, frame: Frame, negated: bool, crisp: bool) -> Linear:
    left, right = g.value(formula.left, frame), g.value(formula.right, frame)
    relation, is_graded = OPPOSITE[formula.operator] if negated else formula.operator, formula.variable and not crisp
    if isinstance(formula.left.type, SetType):
        penalty = g.in_units(compare_sets(g, formula.operator, left, right, negated, not is_graded), crisp)
    elif is_graded and is_integer(formula.left.type):
        distance = _relax(g, formula, frame, compare(g, relation, left, right, False))
        penalty = g.in_units(distance, crisp, 1 if relation == "!=" else scale_of(formula.left.type))
    else:
        penalty = g.in_units(compare(g, relation, left, right, True), crisp)
    return where_defined(g, penalty, arithmetic.either(g, [left.undefined, right.undefined]), negated, crisp)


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


def penalty_of_column(g: Context, formulas: Column, negated: bool, crisp: bool) -> Linear:
    if not len(formulas):
        return Linear(zeros(0))
    match formulas:
        case Linear():
            penalty = g.in_units(formulas.unless(None) if negated else formulas.complement(), crisp)
        case Written():
            try:
                penalty = g.penalty(formulas.formula, formulas.frame, negated, crisp)
            except UndefinedConstant as undefined:  # it stands elsewhere, out of reach of the conditions here
                raise undefined.error from None
        case Holds(operands=[sets, elements]):
            penalty = g.in_units(membership(g, sets, elements, negated, crisp), crisp)
        case AllOf():
            parts = [penalty_of_column(g, part, negated, crisp) for part in formulas.operands]
            penalty = g.smallest(parts) if negated else conjunction(g, parts, crisp)
        case Chosen():
            penalty = pick(g, formulas, penalty_of_column(g, each_option(g, formulas)[1], negated, crisp))
        case _:
            assert isinstance(formulas, Mixed)
            penalty = formulas.each(lambda part, _: penalty_of_column(g, part.unless(None), negated, crisp))
    return where_defined(g, penalty, formulas.undefined, negated, crisp)
