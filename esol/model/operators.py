"""Check a chain of operators whose operands are already checked."""

from collections.abc import Callable, Sequence
from typing import Any

from esol.errors import EsolError, Span
from esol.limits import check_limit
from esol.model import core, nodes
from esol.model.core import Expr
from esol.model.nodes import as_formula, as_number, as_set, over
from esol.model.types import BOOL, INT, NAME, ListType, SetType, Type
from esol.model.unify import mismatch
from esol.syntax.precedence import RELATIONS

_ASSOCIATIVE = ("*", "union", "intersect", "symdiff")
_INCLUSIONS = {"subset": "<=", "superset": ">=", "⊂": "<", "⊃": ">"}

# The span of the operands from one position to another, both included.
Between = Callable[[int, int], Span]


def check_chain(operators: Sequence[str], operands: Sequence[Expr], between: Between) -> Expr:
    first, span = operators[0], between(0, len(operators))
    if first in ("and", "or"):
        return nodes.connective(span, first, [as_formula(operand) for operand in operands])
    if first in ("+", "-"):
        terms = tuple(map(as_number, operands))
        return core.Add(*over(span, INT, *terms), terms, (1, *(1 if sign == "+" else -1 for sign in operators)))
    if first in RELATIONS:
        links = [_relation(between(at, at + 1), sign, *operands[at : at + 2]) for at, sign in enumerate(operators)]
        return nodes.connective(span, "and", links)
    if first in ("->", "^"):
        check_limit("nesting", len(operators), span)
        right = operands[-1]
        for at in reversed(range(len(operators))):
            right = _binary(between(at, len(operators)), first, operands[at], right)
        return right
    return _from_the_left(operators, operands, between)


def negative(span: Span, operand: Expr) -> Expr:
    operand = as_number(operand)
    if isinstance(operand, core.Constant):
        return nodes.constant(span, -int(operand.value))
    return core.Add(*over(span, INT, operand), (operand,), (-1,))


def _from_the_left(operators: Sequence[str], operands: Sequence[Expr], between: Between) -> Expr:
    """A run of one associative operator becomes a balanced tree, so that a long one is not deep."""

    def balanced(run: Sequence[Expr], operator: str, starts: Sequence[int], last: int) -> Expr:
        if len(run) == 1:
            return run[0]
        half = (len(run) + 1) // 2
        left = balanced(run[:half], operator, starts[:half], starts[half] - 1)
        return _binary(between(starts[0], last), operator, left, balanced(run[half:], operator, starts[half:], last))

    left, start = operands[0], 0
    for at, operator in enumerate(operators):
        if operator not in _ASSOCIATIVE or at + 1 == len(operators) or operators[at + 1] != operator:
            left = balanced([left, *operands[start + 1 : at + 2]], operator, [0, *range(start + 1, at + 2)], at + 1)
            start = at + 1
    return left


def _binary(span: Span, operator: Any, left: Expr, right: Expr) -> Expr:
    of: Type
    if operator in ("->", "<->"):
        left, right = as_formula(left), as_formula(right)
        forth = nodes.implies(span, left, right)
        return forth if operator == "->" else nodes.connective(span, "and", [forth, nodes.implies(span, right, left)])
    if operator in ("union", "intersect", "diff", "symdiff"):
        left, right = as_set(left), as_set(right)
        of = nodes.agree(right, left.type, "the members of a set are all of one type")
    else:
        left, right = as_number(left), as_number(right)
        of = SetType(INT) if operator == ".." else INT
    if operator == "^" and right.variable:
        raise EsolError("an exponent must not depend on variables", right.span)
    return core.Binary(*over(span, of, left, right), operator, left, right)


def _relation(span: Span, operator: Any, left: Expr, right: Expr) -> Expr:
    if operator in ("in", "notin"):
        if isinstance(left.type, SetType):
            raise mismatch(left, "a number, a name or a tuple", "write `subset` to compare two sets")
        left, right = nodes.as_element(left), as_set(right)
        nodes.agree(left, nodes.item_type(right), "it is looked for in a set of those")
        return core.Member(*over(span, BOOL, left, right), left, right, operator == "notin")
    if operator in _INCLUSIONS:
        operator, left, right = _INCLUSIONS[operator], as_set(left), as_set(right)
    elif not isinstance(left.type, SetType) and not isinstance(right.type, SetType):
        for side in (left, right):
            if isinstance(side.type, ListType):
                raise mismatch(side, "a single value", "compare the items one by one: `forall i in 1..n: a[i] ...`")
    hint = "the two sides of a comparison are of one type"
    if {left.type, right.type} == {INT, NAME}:
        hint = "a name is not a number: look its number up in an array, as in `size[x]`"
    elif SetType in (type(left.type), type(right.type)) and INT in (left.type, right.type):
        hint = "the size of a set is `|S|`, and membership is `x in S`"
    (left, right), _ = nodes.alike([nodes.reified(left), nodes.reified(right)], hint)
    return core.Compare(*over(span, BOOL, left, right), operator, left, right)
