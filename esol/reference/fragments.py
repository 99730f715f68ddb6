"""The parts of the language on which the gradients are promised to be more than sound."""

from collections.abc import Iterable
from enum import IntEnum

from esol.model import core
from esol.model.types import SetType
from esol.reference.normal import AllOf, AnyOf, Comparison, Membership, Normal, NormalForms, Truth, WhereDefined
from esol.reference.recurrences import Recurrent
from esol.reference.sequences import HasLeg
from esol.reference.terms import Cell, Term


class Fragment(IntEnum):
    """Each includes those before it."""

    SET_LOGIC = 0  # conflicts equal those of Ågren, Flener and Pearson
    ARITHMETIC = 1  # gradients are no looser than those of Van Hentenryck and Michel
    GENERAL = 2


def fragment_of_formula(forms: NormalForms, formula: Normal) -> Fragment:
    match formula:
        case AllOf() | AnyOf():
            return max((fragment_of_formula(forms, part) for part in formula.parts), default=Fragment.SET_LOGIC)
        case WhereDefined():
            total = all(_is_total(forms, operand.term) for operand in formula.operands)
            return fragment_of_formula(forms, formula.formula) if total else Fragment.GENERAL
        case Truth() if isinstance(formula.formula.expr, HasLeg | Recurrent) and formula.formula.expr.variable:
            return Fragment.GENERAL
        case Truth():
            return Fragment.ARITHMETIC if formula.formula.expr.variable else Fragment.SET_LOGIC
        case Membership() if not formula.element.expr.variable and _is_atom(forms, formula.set):
            return Fragment.SET_LOGIC
        case Comparison() if forms.sized_variable(formula):
            return Fragment.SET_LOGIC
        case Comparison(numeric=True):
            return _arithmetic_over(forms, [formula.left, formula.right])
    return Fragment.GENERAL


def fragment_of_number(forms: NormalForms, term: Term) -> Fragment:
    if _is_atom(forms, term):
        return Fragment.ARITHMETIC
    term = forms.resolve(term)
    match expr := term.expr:
        case core.Add():
            return _arithmetic_over(forms, map(term.at, expr.operands))
        case core.Binary(operator="*"):
            return _arithmetic_over(forms, [term.at(expr.left), term.at(expr.right)])
        case core.Binary(operator="^", left=operand) | core.Unary(function="abs", operand=operand):
            return fragment_of_number(forms, term.at(operand))
        case core.Reify(formula=formula) | core.Unary(function="penalty", operand=formula):
            return max(Fragment.ARITHMETIC, fragment_of_formula(forms, forms.normal(term.at(formula))))
        case core.Fold() if (table := forms.table(term)).fixed and (table.rows or expr.kind == "sum"):
            return _arithmetic_over(forms, (row.term for row in table.rows))
    return Fragment.GENERAL


def _arithmetic_over(forms: NormalForms, operands: Iterable[Term]) -> Fragment:
    return max((fragment_of_number(forms, operand) for operand in operands), default=Fragment.ARITHMETIC)


def _is_total(forms: NormalForms, operand: Term) -> bool:
    """Whether a set is made of variables and constants alone. Other operands are judged in their literals."""
    operand = forms.resolve(operand)
    if not isinstance(operand.expr.type, SetType) or _is_atom(forms, operand):
        return True
    expr = operand.expr
    if not isinstance(expr, core.Binary) or expr.operator == "..":
        return False
    return _is_total(forms, operand.at(expr.left)) and _is_total(forms, operand.at(expr.right))


def _is_atom(forms: NormalForms, term: Term) -> bool:
    expr = forms.resolve(term).expr
    return isinstance(expr, Cell) or not expr.variable
