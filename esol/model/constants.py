"""The values of the constant expressions that declarations need: index sets, domains, defaults and weights."""

import math
from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.limits import check_limit
from esol.model import core, nodes
from esol.model.analysis import bottom_up, check_extent
from esol.model.core import Expr
from esol.model.expressions import check
from esol.model.problem import Given, Let
from esol.model.scope import CheckedProblem
from esol.model.types import ListType, SetType, TupleType
from esol.syntax import tree
from esol.values import Members, Value, element_key, index_of


class Constants:
    """Reads plain values itself, and has the problem's `evaluate` work out the rest."""

    def __init__(self, problem: CheckedProblem) -> None:
        self.problem = problem
        self._lets: dict[Let, Value] = {}

    def value(self, expression: Expr, role: str) -> Value:
        """`role` says what the value is for, as in "an index set"."""
        require_constant(expression, role)
        return self._value(check_extent(expression))

    def set(self, node: tree.Node, role: str) -> tuple[Expr, Members]:
        expression = nodes.as_set(check(self.problem, node))
        return expression, self.value(expression, role)

    def _value(self, expression: Expr) -> Value:
        match expression:
            case core.Constant():
                return expression.value
            case core.Declared(declaration=Given(indices=(), cells=cells)):
                return cells[0]
            case core.Declared(declaration=Let(indices=(), type=SetType()) as let):
                if let not in self._lets:
                    self._lets[let] = self._value(let.body)
                return self._lets[let]
            case core.Binary(operator=".."):
                return range(self._value(expression.left), self._value(expression.right) + 1)
            case core.Display(type=ListType()):
                return [self._value(item) for item in expression.items]
            case core.Display(type=TupleType()):
                return tuple(self._value(item) for item in expression.items)
        return self.problem.value_of(expression)


def require_constant(expression: Expr, role: str) -> None:
    if expression.variable:
        culprit = next(node for node, below in bottom_up(expression) if node.variable and not below)
        raise EsolError(f"{role} must not depend on variables", culprit.span, "state it with `require` instead")


def size_of(members: Members) -> int:
    """`len` overflows on the widest ranges."""
    return max(0, members.stop - members.start) if isinstance(members, range) else len(members)


def count_cells(indices: Sequence[Members], at: Span) -> int:
    sizes = [size_of(members) for members in indices]
    check_limit("constant-size", max([math.prod(sizes), *sizes]), at)
    return math.prod(sizes)


def cell_name(name: str, indices: Sequence[Members], cell: int) -> str:
    keys = list(map(element_key, index_of(indices, cell)))
    return f"{name}[{', '.join(keys)}]" if keys else name
