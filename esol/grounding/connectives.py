"""The penalties of the operands of `and`, `or` and `->`. A constant on the left guards the right from errors."""

import numpy as np

from esol.dag.columns import Linear, merge
from esol.dag.ragged import Array
from esol.grounding.context import Context
from esol.grounding.deferred import Written
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model import core, nodes


def is_conjunction(formula: core.Connective | core.Implies, negated: bool) -> bool:
    return (isinstance(formula, core.Connective) and formula.operator == "and") != negated


def _operands(formula: core.Connective | core.Implies, negated: bool) -> list[tuple[core.Expr, bool]]:
    """Each operand, and whether it is negated."""
    if isinstance(formula, core.Implies):
        return [(formula.condition, not negated), (formula.consequence, negated)]
    return [(operand, negated) for operand in formula.operands]


def has_constant_part(formula: core.Expr, negated: bool = False) -> bool:
    """Whether constants alone could make a formula, or its negation, false."""
    if isinstance(formula, core.Not):
        return has_constant_part(formula.formula, not negated)
    if formula.variable and isinstance(formula, core.Connective | core.Implies):
        parts = (has_constant_part(operand, inverted) for operand, inverted in _operands(formula, negated))
        return any(parts) if is_conjunction(formula, negated) else all(parts)
    return not formula.variable


def fails_by_constants(g: Context, formula: core.Expr, frame: Frame, negated: bool = False) -> Array:
    """The rows in which the constant operands of a formula, or of its negation, already make it false."""
    if not formula.variable:
        holds = g.holds(formula, frame)
        return holds if negated else ~holds
    if isinstance(formula, core.Not):
        return fails_by_constants(g, formula.formula, frame, not negated)
    fails = np.zeros(frame.size, bool)
    if not isinstance(formula, core.Connective | core.Implies) or not has_constant_part(formula, negated):
        return fails
    if is_conjunction(formula, negated):
        for operand, inverted in _operands(formula, negated):
            fails[~fails] = fails_by_constants(g, operand, frame.where(~fails), inverted)
        return fails
    fails = ~fails
    for operand, inverted in _operands(formula, negated):
        fails[fails] = fails_by_constants(g, operand, frame.where(fails), inverted)
    return fails


def disjuncts(
    g: Context, formula: core.Connective | core.Implies, frame: Frame, negated: bool, crisp: bool
) -> list[Linear]:
    """Each is 0 in the rows that an earlier one's constants have made true."""
    if isinstance(formula, core.Implies) and not formula.condition.variable:  # it only selects rows, and caps nothing
        holds = g.holds(formula.condition, frame)
        return [_widen(g.penalty(formula.consequence, frame.where(holds), False, crisp), holds)]
    operands, open_rows, penalties = _operands(formula, negated), np.ones(frame.size, bool), []
    for at, (operand, inverted) in enumerate(operands):
        inner = _reached(g, operands, at, frame.where(open_rows), False)
        penalties.append(_widen(g.penalty(operand, inner, inverted, crisp), open_rows))
        if at + 1 < len(operands) and has_constant_part(operand, not inverted):
            if operand.variable:
                open_rows[open_rows] = ~fails_by_constants(g, operand, inner, not inverted)
            else:
                open_rows &= penalties[-1].offset != 0
    return penalties


def conjuncts(
    g: Context, formula: core.Connective | core.Implies, frame: Frame, negated: bool, crisp: bool
) -> list[Linear]:
    """Rows that an earlier one's constants have made false still add theirs, but for those that would be an error."""
    operands, open_rows, penalties = _operands(formula, negated), np.ones(frame.size, bool), []
    for at, (operand, inverted) in enumerate(operands):
        rows = open_rows if crisp or operand in g.self_referring else np.ones(frame.size, bool)
        while True:
            try:
                inner = _reached(g, operands, at, frame.where(rows), True)
                penalties.append(_widen(g.penalty(operand, inner, inverted, crisp), rows))
                break
            except UndefinedConstant as undefined:
                faulty = undefined.mask_in(frame)
                if (faulty & open_rows).any():
                    if not (faulty & ~open_rows).any():
                        raise
                    g.penalty(operand, frame.where(open_rows), inverted, crisp)  # words the error for a row at fault
                rows = rows & ~faulty
        if at + 1 < len(operands) and has_constant_part(operand, inverted):
            if operand.variable:
                open_rows[open_rows] = ~fails_by_constants(g, operand, frame.where(open_rows), inverted)
            else:
                open_rows &= penalties[-1].offset == 0
    return penalties


def _reached(g: Context, operands: list[tuple[core.Expr, bool]], at: int, frame: Frame, goes_on_if: bool) -> Frame:
    """A recurrence reads its cells in an operand only while those before it leave the answer open."""
    if g.tracks_reads(operands[at][0]):
        for earlier, inverted in operands[:at]:
            frame = frame.under(
                Written(earlier if inverted != goes_on_if else nodes.negation(earlier.span, earlier), frame)
            )
    return frame


def _widen(penalty: Linear, rows: Array) -> Linear:
    return penalty if len(penalty) == len(rows) else Linear.of(len(rows), 0).put(np.flatnonzero(rows), penalty)


def branch(g: Context, choice: core.If, frame: Frame, negated: bool, crisp: bool) -> Linear:
    """The penalty of the branch that a constant condition takes."""
    branches = g.branches(choice, frame)
    penalties = [g.penalty(taken, frame.take(rows), negated, crisp) for taken, rows in branches]
    return merge(penalties, [rows for _, rows in branches])
