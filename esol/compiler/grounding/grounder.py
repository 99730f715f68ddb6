"""Dispatches on expressions, and evaluates each only once for each distinct binding of what it mentions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

import numpy as np

from esol.compiler.algebra import Algebra
from esol.compiler.columns import Column, Linear
from esol.compiler.grounding.declarations import Declarations
from esol.compiler.grounding.encoding import decode
from esol.compiler.grounding.expressions import value_of
from esol.compiler.grounding.formulas import penalty_of, penalty_of_column
from esol.compiler.grounding.frames import Frame, UndefinedConstant
from esol.compiler.ragged import Array, zeros
from esol.compiler.terms import Terms
from esol.errors import EsolError, Span
from esol.limits import check_time
from esol.model import core
from esol.model.problem import Problem
from esol.model.types import ListType, SetType
from esol.values import Value

AnyColumn = TypeVar("AnyColumn", bound=Column)
_LARGEST_REMEMBERED = 100_000  # rows; larger columns would hold too much memory for too long


class Grounder(Algebra):
    def __init__(self, problem: Problem) -> None:
        super().__init__(Terms())
        self.problem = problem
        self.declarations = Declarations(self)
        self._closed = Frame(1)

    @contextmanager
    def building(self, span: Span) -> Iterator[None]:
        """Place errors at `span`, unless something inside it is more precise."""
        outer, self.at = self.at, span
        try:
            yield
        finally:
            self.at = outer

    @contextmanager
    def outermost(self) -> Iterator[Frame]:
        """The frame of a whole statement. Nothing further out can rule out an undefined constant."""
        try:
            yield Frame(1)
        except UndefinedConstant as undefined:
            raise undefined.error from None

    def constant(self, expr: core.Expr) -> Value:
        with self.outermost() as frame:
            return decode(self.problem.names, self.value(expr, frame), expr.type)[0]

    def value(self, expr: core.Expr, frame: Frame) -> Column:
        return self._once(expr, frame, None, lambda inner: value_of(self, expr, inner))

    def number(self, expr: core.Expr, frame: Frame) -> Linear:
        column = self.value(expr, frame)
        assert isinstance(column, Linear)
        return column

    def penalty(self, formula: core.Expr, frame: Frame, negated: bool = False, crisp: bool = False) -> Linear:
        """The penalty of a formula or its negation. A crisp one is 1 wherever the true one is above 0."""
        return self._once(formula, frame, (negated, crisp), lambda at: penalty_of(self, formula, at, negated, crisp))

    def truth(self, formulas: Column) -> Linear:
        return penalty_of_column(self, formulas, True, True)

    def holds(self, formula: core.Expr, frame: Frame) -> Array:
        """Where a formula that is not variable holds."""
        holds: Array = self.penalty(formula, frame, False, True).offset == 0
        return holds

    def branches(self, choice: core.If, frame: Frame) -> list[tuple[core.Expr, Array]]:
        """Each branch of an `if` on a constant, with the rows that take it."""
        holds = self.holds(choice.condition, frame)
        return [(choice.then, np.flatnonzero(holds)), (choice.otherwise, np.flatnonzero(~holds))]

    def refuse(self, faulty: Array, frame: Frame, span: Span, message: Callable[[int], str]) -> None:
        """Report a constant that is undefined in the rows of a mask."""
        if not faulty.any():
            return
        rows = np.flatnonzero(faulty)
        known = [
            f"{local.name} = {decode(self.problem.names, frame.column(local).take(rows[:1]), local.type)[0]}"
            for local in frame.locals
            if not local.variable and not isinstance(local.type, SetType | ListType)
        ]
        text = message(rows[0]) + (f" (when {', '.join(known)})" if known else "")
        raise UndefinedConstant(EsolError(text, span, "a `where` or `if` can rule this case out"), frame, rows)

    def _once(self, expr: core.Expr, frame: Frame, mode: object, ground: Callable[[Frame], AnyColumn]) -> AnyColumn:
        if not frame.size:
            return cast(AnyColumn, Linear(zeros(0)))
        key = (expr, mode)
        if key in frame.memo:
            return cast(AnyColumn, frame.memo[key])
        check_time()
        with self.building(expr.span):
            if frame is self._closed or not _is_costly(expr) or (expr.free and expr.free.issuperset(frame.locals)):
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
    return isinstance(expr, core.Fold) or (isinstance(expr, core.Unary) and expr.function != "abs")
