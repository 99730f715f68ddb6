"""Counts over two set variables as one term, a popcount over their words."""

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear, Variables
from esol.dag.operators import Op
from esol.dag.ragged import zeros
from esol.grounding import constant_sets
from esol.grounding.context import Context
from esol.grounding.deferred import Combined
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model import core
from esol.model.types import SetType

# Bit 2a + b tells whether an element counts, where a and b are its memberships of the two sets.
_TRUTH_TABLES = {"intersect": 0b1000, "diff": 0b0100, "symdiff": 0b0110, "union": 0b1110}


def of_combination(algebra: Algebra, sets: Combined) -> Linear | None:
    return _overlap(algebra, sets.operands[0], sets.operands[1], _TRUTH_TABLES[sets.operator])


def _overlap(algebra: Algebra, left: Column, right: Column, truth: int) -> Linear | None:
    if not (isinstance(left, Variables) and isinstance(right, Variables)):
        return None
    size = constant_sets.sizes(left.universe)
    if not ((left.universe_id == right.universe_id) & (left.first != right.first) & (size > 0)).all():
        return None
    mirrored = truth & 0b1001 | truth >> 1 & 0b0010 | truth << 1 & 0b0100
    param = 16 * size + np.where(left.first < right.first, truth, mirrored)
    ends = [end(left.first, right.first).astype(np.int32) for end in (np.minimum, np.maximum)]
    return algebra.make_each(Op.POPCOUNT, [Linear.of_terms(end) for end in ends], zeros(len(size)), size, param)


def of_fold(g: Context, fold: core.Fold, body: core.Expr, negated: bool, frame: Frame) -> Linear | None:
    """How many bindings make `body`, or its negation, true, if that only asks for two memberships."""
    binder = fold.clauses[0]
    if len(fold.clauses) > 1 or not isinstance(binder, core.Binder) or not isinstance(binder.pattern, core.Local):
        return None
    tests = _memberships(body, negated, binder.pattern)
    if tests is None or not isinstance(binder.source.type, SetType) or len(tests) + binder.source.variable != 2:
        return None
    if binder.source.variable:
        tests.append((binder.source, True))
    source = g.value(binder.source, frame)
    try:
        left, right = (g.value(tested, frame) for tested, _ in tests)
    except UndefinedConstant:  # no error if there is nothing to range over
        return None
    if not isinstance(left, Variables) or left.undefined is not None or right.undefined is not None:
        return None
    if not binder.source.variable and not _equal(g, source, left.universe):
        return None
    return _overlap(g, left, right, 1 << 2 * tests[0][1] + tests[1][1])


def _equal(algebra: Algebra, left: Column, right: Column) -> bool:
    if not (constant_sets.sizes(left) == constant_sets.sizes(right)).all():
        return False
    ours, theirs = constant_sets.listed(algebra, left), constant_sets.listed(algebra, right)
    _, distinct = np.unique(ours.ids * len(theirs.runs.counts) + theirs.ids, return_index=True)
    return not constant_sets.sizes(
        constant_sets.combine(algebra, "diff", ours.take(distinct), theirs.take(distinct))
    ).any()


def _memberships(formula: core.Expr, negated: bool, local: core.Local) -> list[tuple[core.Expr, bool]] | None:
    """The formula as a conjunction of tests on `local`: each set, and whether it must hold `local`."""
    match formula:
        case core.Not():
            return _memberships(formula.formula, not negated, local)
        case core.Member(element=core.Bound() as element) if element.local is local and local not in formula.set.free:
            return [(formula.set, formula.absent == negated)]
        case core.Connective() if (formula.operator == "or") == negated:
            parts = [_memberships(operand, negated, local) for operand in formula.operands]
        case core.Implies() if negated:
            parts = [_memberships(formula.condition, False, local), _memberships(formula.consequence, True, local)]
        case _:
            return None
    return None if None in parts else [test for part in parts for test in part or ()]
