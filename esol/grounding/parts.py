"""Splits a constraint at its outer `forall`s and `and`s, into the parts that are weighted and explained one by one."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Variables
from esol.dag.memory import is_large
from esol.grounding import constant_sets, popcounts
from esol.grounding.bindings import expand
from esol.grounding.comparisons import compare
from esol.grounding.connectives import has_constant_part
from esol.grounding.deferred import Combined
from esol.grounding.domains import domain
from esol.grounding.encoding import is_scalar
from esol.grounding.frames import Frame
from esol.grounding.grounder import Grounder
from esol.grounding.quantifiers import instances
from esol.grounding.sets import membership
from esol.model import core
from esol.model.problem import Constraint
from esol.model.types import NAME, SetType


@dataclass(eq=False, repr=False)
class Equation:
    """`left = right` in each row. Either side may turn out to be a variable that the other defines."""

    left: Linear
    right: Linear
    penalty: Linear


@dataclass(eq=False, repr=False)
class Part:
    """A formula, or its negation, that must hold in each row of a frame."""

    formula: core.Expr
    negated: bool
    frame: Frame
    penalty: Linear
    # Another wording for the search, if the part is an equation: it holds when these all do.
    equation: Equation | None = None
    conditions: list[Linear] = field(default_factory=list)


def parts_of(g: Grounder, constraint: Constraint) -> list[Part]:
    with g.outermost() as frame, g.building(constraint.span), g.counting_in(constraint.unit):
        parts = list(split(g, constraint.formula, frame))
    if is_large(g.terms.size):
        g.forget()
        frame.memo.clear()
        for part in parts:
            part.frame.memo.clear()
            part.penalty.shrink()
    return parts


def split(g: Grounder, formula: core.Expr, frame: Frame, negated: bool = False) -> Iterator[Part]:
    if not frame.size:
        return
    match formula:
        case core.Not():
            yield from split(g, formula.formula, frame, not negated)
        case core.Connective() if _is_plain_conjunction(formula, negated):
            for operand in formula.operands:
                yield from split(g, operand, frame, negated)
        case core.Implies() if not negated and not formula.condition.variable:
            yield from split(g, formula.consequence, frame.where(g.holds(formula.condition, frame)))
        case core.If():
            for branch, rows in g.branches(formula, frame):
                yield from split(g, branch, frame.take(rows), negated)
        case core.Fold() if (formula.kind == "forall") != negated:
            yield from _split_quantifier(g, formula, frame, negated)
        case _:
            yield _whole(g, formula, frame, negated)


def _is_plain_conjunction(formula: core.Connective, negated: bool) -> bool:
    guarded = any(has_constant_part(operand, negated) for operand in formula.operands[:-1])
    return (formula.operator == "and") != negated and not guarded and _equivalents(formula) is None


def _equivalents(formula: core.Expr) -> tuple[core.Expr, core.Expr] | None:
    """The two sides of `<->`."""
    match formula:
        case core.Connective(operator="and", operands=[core.Implies() as there, core.Implies() as back]):
            if there.condition is back.consequence and there.consequence is back.condition:
                return there.condition, there.consequence
    return None


def _split_quantifier(g: Grounder, fold: core.Fold, frame: Frame, negated: bool) -> Iterator[Part]:
    with g.building(fold.span):
        count = popcounts.of_fold(g, fold, fold.body, not negated, frame)
        table = None if count is not None else expand(g, fold, frame, prune=True)
        if table is None or table.undefined is not None:
            yield Part(fold, negated, frame, g.penalty(fold, frame, negated))
        elif table.guard is None:
            yield from split(g, fold.body, table.frame, negated)
        else:
            yield Part(fold.body, negated, table.frame, instances(g, table, fold.body, negated, False))


def _whole(g: Grounder, formula: core.Expr, frame: Frame, negated: bool) -> Part:
    part = Part(formula, negated, frame, g.penalty(formula, frame, negated))
    if negated or not formula.variable:
        return part
    with g.building(formula.span):
        if (sides := _equivalents(formula)) is not None:
            left, right = (g.penalty(side, frame, True, True) for side in sides)
            if (g.is_literal(left) | g.is_literal(right)).all():
                part.equation = _equate(g, left, right, True)
        elif isinstance(formula, core.Compare) and formula.operator == "=":
            ours, theirs = g.value(formula.left, frame), g.value(formula.right, frame)
            if is_scalar(formula.left.type):
                part.equation = _equate(g, ours, theirs, formula.left.type == NAME)
            elif isinstance(formula.left.type, SetType) and Variables in (type(ours), type(theirs)):
                part.equation = _equate_members(g, ours, theirs)
            undefined = arithmetic.either(g, [ours.undefined, theirs.undefined])
            part.conditions = [] if undefined is None else [undefined]
    return part


def _equate(g: Grounder, left: Column, right: Column, crisp: bool) -> Equation:
    assert isinstance(left, Linear) and isinstance(right, Linear)
    return Equation(left.unless(None), right.unless(None), compare(g, "=", left, right, crisp))


def _equate_members(g: Grounder, left: Column, right: Column) -> Equation | None:
    rows, elements = constant_sets.members(g, domain(g, Combined("union", [left, right])))
    if not len(rows):
        return None
    ours, theirs = (membership(g, side.take(rows), elements, True, True) for side in (left, right))
    return _equate(g, ours, theirs, False)
