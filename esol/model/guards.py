"""Conditions. A constant on the left rules out what is undefined to its right, even beside a variable condition."""

from collections.abc import Iterator, Sequence

from esol.errors import Span
from esol.model import core, nodes
from esol.model.analysis import children, may_be_undefined, written_size
from esol.model.core import Expr
from esol.model.nodes import Clause
from esol.model.types import BOOL

_LARGEST_REPEATED = 5000  # nodes; each `else if` of a chain that is split doubles its size


def conditional(span: Span, condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    condition = nodes.as_formula(condition)
    (then, otherwise), of = nodes.alike([then, otherwise], "both branches of an `if` are of one type")
    if of is BOOL and condition.variable:
        negated = nodes.negation(condition.span, condition)
        cases = [implication(span, condition, then), implication(span, negated, otherwise)]
        return nodes.connective(span, "and", cases)
    if (parts := split(condition, "and")) and _is_worth_splitting(then, otherwise):
        condition, then = parts[0], conditional(span, parts[1], then, otherwise)
    elif (parts := split(condition, "or")) and _is_worth_splitting(otherwise, then):
        condition, otherwise = parts[0], conditional(span, parts[1], then, otherwise)
    return core.If(*nodes.over(span, of, condition, then, otherwise), condition, then, otherwise)


def implication(span: Span, condition: Expr, consequence: Expr) -> Expr:
    if (parts := split(condition, "and")) and may_be_undefined(consequence):
        return nodes.implies(span, parts[0], nodes.implies(span, parts[1], consequence))
    return nodes.implies(span, condition, consequence)


def connective(span: Span, operator: str, operands: Sequence[Expr]) -> Expr:
    *guards, last = operands
    opened = [part for guard in guards for part in split(guard, operator) or [guard]]
    return nodes.connective(span, operator, [*opened, last])


def guarded_choice(clauses: list[Clause], body: Expr) -> tuple[list[Clause], Expr]:
    """`exists x where c: φ` as `exists x: c and φ`, which has the same penalty, if a constant in c must guard φ."""
    last = clauses[-1]
    if isinstance(last, core.Where) and split(last.condition, "and") and may_be_undefined(body):
        return clauses[:-1], connective(body.span, "and", [last.condition, body])
    return clauses, body


def split(condition: Expr, operator: str) -> tuple[Expr, Expr] | None:
    """A variable `and` (or `or`) as the constants that open it and the rest, if there are any such constants."""
    if not condition.variable:
        return None
    if isinstance(condition, core.Not) and (parts := split(condition.formula, "or" if operator == "and" else "and")):
        return nodes.negation(parts[0].span, parts[0]), nodes.negation(parts[1].span, parts[1])
    operands = list(_operands(condition, operator))
    count = next(at for at, operand in enumerate(operands) if operand.variable) if len(operands) > 1 else 0
    return (_joined(operands[:count], operator), _joined(operands[count:], operator)) if count else None


def constant_paths(root: Expr, clauses: Sequence[Clause] = ()) -> Iterator[tuple[Expr, Sequence[Clause]]]:
    """The nodes that are evaluated under every assignment, each with the binders and conditions that lead to it."""
    yield root, clauses
    match root:
        case core.If():
            steps = [(root.condition, []), (root.then, [root.condition]), (root.otherwise, [_not(root.condition)])]
        case core.Implies():
            steps = [(root.condition, []), (root.consequence, [root.condition])]
        case core.Connective():
            passed = [one if root.operator == "and" else _not(one) for one in root.operands]
            steps = [(operand, passed[:at]) for at, operand in enumerate(root.operands)]
        case core.Fold():
            for clause in root.clauses:
                part = clause.source if isinstance(clause, core.Binder) else clause.condition
                yield from constant_paths(part, clauses)
                if part.variable:
                    return
                clauses = [*clauses, clause]
            steps = [(root.body, [])]
        case core.Index(target=core.Display() | core.Fold()):  # only one of the items is read
            steps = [(index, []) for index in root.indices]
        case core.Unary(function="domain" | "length"):
            steps = []
        case _:
            steps = [(child, []) for child in children(root)]
    for child, conditions in steps:
        if not any(condition.variable for condition in conditions):
            yield from constant_paths(child, [*clauses, *map(core.Where, conditions)])


def _not(formula: Expr) -> Expr:
    return nodes.negation(formula.span, formula)


def _operands(formula: Expr, operator: str) -> Iterator[Expr]:
    if isinstance(formula, core.Connective) and formula.operator == operator:
        for operand in formula.operands:
            yield from _operands(operand, operator)
    else:
        yield formula


def _joined(operands: Sequence[Expr], operator: str) -> Expr:
    first, last = operands[0].span, operands[-1].span
    is_in_order = first.source is last.source and first.start <= last.start
    return nodes.connective(Span(first.source, first.start, last.end) if is_in_order else first, operator, operands)


def _is_worth_splitting(guarded: Expr, repeated: Expr) -> bool:
    return may_be_undefined(guarded) and written_size(repeated) <= _LARGEST_REPEATED
