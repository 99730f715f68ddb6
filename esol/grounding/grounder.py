"""Dispatches on expressions, and evaluates each only once for each distinct binding of what it mentions."""

from collections.abc import Callable
from typing import TypeVar, cast

import numpy as np

from esol.dag.columns import Column, Linear
from esol.dag.ragged import zeros
from esol.grounding.context import Context
from esol.grounding.declarations import Declarations
from esol.grounding.encoding import decode
from esol.grounding.expressions import value_of
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.literals import penalty_of_column
from esol.grounding.penalties import penalty_of
from esol.limits import check_time
from esol.model import core
from esol.model.problem import Problem
from esol.model.types import ListType, SetType, scale_of
from esol.values import Value

AnyColumn = TypeVar("AnyColumn", bound=Column)
_LARGEST_REMEMBERED = 100_000  # rows; larger columns would hold too much memory for too long


class Grounder(Context):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.declarations = Declarations(self)
        self._closed = Frame(1)

    def constant(self, expr: core.Expr) -> Value:
        with self.outermost() as frame:
            return decode(self.problem.names, self.value(expr, frame), expr.type)[0]

    def forget(self) -> None:
        """Free what was remembered of expressions that mention no local."""
        self._closed.memo.clear()

    def value(self, expr: core.Expr, frame: Frame) -> Column:
        return self._once(expr, frame, None, lambda inner: value_of(self, expr, inner))

    def penalty(self, formula: core.Expr, frame: Frame, negated: bool = False, crisp: bool = False) -> Linear:
        mode = negated, 0 if crisp else self.unit
        return self._once(formula, frame, mode, lambda at: penalty_of(self, formula, at, negated, crisp))

    def truth(self, formulas: Column) -> Linear:
        return penalty_of_column(self, formulas, True, True)

    def _once(self, expr: core.Expr, frame: Frame, mode: object, ground: Callable[[Frame], AnyColumn]) -> AnyColumn:
        if not frame.size:
            return cast(AnyColumn, Linear(zeros(0)))
        key = (expr, mode)
        if key in frame.memo:
            return cast(AnyColumn, frame.memo[key])
        if self.hoisted and expr not in self.self_referring:
            for hoisted in self.hoisted:
                if (found := hoisted.find(expr, key, frame, ground)) is not None:
                    return cast(AnyColumn, found)
        check_time()
        with self.building(expr.span, scale_of((expr.left if isinstance(expr, core.Compare) else expr).type)):
            is_shared = _is_costly(expr) and expr not in self.self_referring  # each cell has reads of its own
            if frame is self._closed or not is_shared or (expr.free and expr.free.issuperset(frame.locals)):
                column = ground(frame)
            else:
                inner, inverse = frame.project(expr.free) if expr.free else (self._closed, zeros(frame.size))
                try:
                    column = (ground(inner) if expr.free else self._once(expr, inner, mode, ground)).take(inverse)
                except UndefinedConstant as undefined:
                    rows = np.flatnonzero(undefined.mask_in(inner)[inverse])
                    raise UndefinedConstant(undefined.error, frame, rows) from None
        if frame.size <= _LARGEST_REMEMBERED:
            frame.memo[key] = column
        return column


def _is_costly(expr: core.Expr) -> bool:
    """Whether a row takes more than constant work, so that it pays to look for equal rows."""
    if isinstance(expr, core.Binary | core.Display | core.If):
        return isinstance(expr.type, SetType | ListType)
    if isinstance(expr, core.Compare):
        return isinstance(expr.left.type, SetType)
    return isinstance(expr, core.Fold | core.Possible | core.Legs | core.Neighbour) or (
        isinstance(expr, core.Unary) and expr.function != "abs"
    )
