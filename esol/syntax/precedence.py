"""A flat run of operators and operands, folded into a tree by how tightly each binds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from esol.errors import EsolError, Span
from esol.limits import check_limit
from esol.syntax.tokens import Token, join
from esol.syntax.tree import Call, Chain, Name, Node, Subscript

RELATIONS = ("=", "!=", "<", "<=", ">", ">=", "in", "notin", "subset", "superset", "⊂", "⊃")
LOOSEST_FIRST = (
    ("<->",),
    ("->",),
    ("or",),
    ("and",),
    RELATIONS,
    ("union", "diff", "symdiff"),
    ("intersect",),
    ("..",),
    ("+", "-"),
    ("*", "/", "//", "%"),
    ("^",),
)
LEVELS = {operator: level for level, operators in enumerate(LOOSEST_FIRST) for operator in operators}

# The loosest operator that each kind of `Head` takes into its operand.
REACH_OF_COLON, REACH_OF_NOT, REACH_OF_MINUS = 0, LEVELS["="], LEVELS["^"]


class Head(NamedTuple):
    """What stands before its operand: `not`, `-`, `forall x in A:` or `if c then a else`."""

    span: Span
    reach: int
    apply: Callable[[Span, Node], Node]


class Suffix(NamedTuple):
    """`[i, j]` or `(a, b)` after an operand."""

    span: Span
    opener: str
    items: tuple[Node, ...]


def fold(run: Sequence[Node | Head | Suffix | Token]) -> Node:
    return _climb(list(reversed(run)), 0, 1)


def _climb(rest: list[Node | Head | Suffix | Token], loosest: int, depth: int) -> Node:
    """Take from the end of `rest` the longest expression with no operator looser than `loosest`."""
    left = _operand(rest, depth)
    while (level := _next_level(rest)) >= loosest:
        operands, operators = [left], []
        while _next_level(rest) == level:
            operator = rest.pop()
            assert isinstance(operator, Token)
            operators.append(operator)
            operands.append(_climb(rest, level + 1, depth))
        left = Chain(join(left.span, operands[-1].span), tuple(operands), tuple(operators))
    return left


def _next_level(rest: list[Node | Head | Suffix | Token]) -> int:
    return LEVELS[rest[-1].kind] if rest and isinstance(rest[-1], Token) else -1


def _operand(rest: list[Node | Head | Suffix | Token], depth: int) -> Node:
    first = rest.pop()
    if isinstance(first, Head):
        check_limit("nesting", depth, first.span)
        operand = _climb(rest, first.reach, depth + 1)
        return first.apply(join(first.span, operand.span), operand)
    assert isinstance(first, Node)
    while rest and isinstance(suffix := rest[-1], Suffix):
        rest.pop()
        first = _attach(first, suffix)
    return first


def _attach(target: Node, suffix: Suffix) -> Node:
    span = join(target.span, suffix.span)
    if suffix.opener == "[":
        return Subscript(span, target, suffix.items)
    if isinstance(target, Name):
        return Call(span, target, suffix.items)
    hint = "to multiply, write `*`"
    if isinstance(target, Call):
        hint = f"the expression comes first: `{target.function.text}(x[i] for i in 1..n)`"
    raise EsolError("an operator is missing before this `(`", suffix.span, hint)
