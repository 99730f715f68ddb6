"""What the rule for one kind of expression may ask of the grounder, which calls it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Protocol

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear
from esol.dag.ragged import Array
from esol.dag.terms import Terms
from esol.errors import EsolError, Span
from esol.grounding.encoding import decode
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.orders import OrderLeaves
from esol.model import core
from esol.model.problem import Declaration, Find, Problem
from esol.model.types import ListType, SetType


class Leaves(NamedTuple):
    """The consecutive terms that hold a `find`. A scalar has one, and a set one for each possible member."""

    first: int
    counts: Array


class Cells(Protocol):
    """The declarations of a model, as columns."""

    def index_sets(self, array: Declaration) -> list[Column]: ...

    def leaves(self, find: Find) -> Leaves: ...

    def cells(self, declaration: Declaration) -> Column: ...


class Context(Algebra, ABC):
    declarations: Cells

    def __init__(self, problem: Problem) -> None:
        super().__init__(Terms())
        self.problem = problem
        self.orders = OrderLeaves(self)

    @abstractmethod
    def value(self, expr: core.Expr, frame: Frame) -> Column:
        """What an expression is worth in each row of a frame."""

    @abstractmethod
    def penalty(self, formula: core.Expr, frame: Frame, negated: bool = False, crisp: bool = False) -> Linear:
        """The penalty of a formula or its negation. A crisp one is 1 wherever the true one is above 0."""

    @abstractmethod
    def truth(self, formulas: Column) -> Linear:
        """1 where a formula holds, and 0 elsewhere."""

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

    def number(self, expr: core.Expr, frame: Frame) -> Linear:
        column = self.value(expr, frame)
        assert isinstance(column, Linear)
        return column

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
