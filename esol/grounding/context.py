"""What the rule for one kind of expression may ask of the grounder, which calls it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Protocol

import numpy as np

from esol.dag import arithmetic
from esol.dag.algebra import Algebra
from esol.dag.columns import Column, Linear
from esol.dag.ragged import Array, filled
from esol.dag.terms import Terms
from esol.errors import EsolError, Span
from esol.grounding.encoding import decode
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.hoisting import Hoisted
from esol.grounding.orders import OrderLeaves
from esol.model import core
from esol.model.problem import Declaration, Find, Problem
from esol.model.types import ListType, SetType, Type
from esol.model.units import to_user
from esol.values import element_key


class Leaves(NamedTuple):
    """The consecutive terms that hold a `find`. A scalar has one, and a set one for each possible member."""

    first: int
    counts: Array


class Cells(Protocol):
    """The declarations of a model, as columns."""

    def index_sets(self, array: Declaration) -> list[Column]: ...

    def leaves(self, find: Find) -> Leaves: ...

    def cells(self, declaration: Declaration) -> Column: ...


class Reader(Protocol):
    """Stands for the cells of a recurrence inside its own body."""

    needs_guards: bool  # whether it asks the frame for the conditions under which a cell is read

    def read(self, target: Linear, frame: Frame) -> Column:
        """The cells with these numbers."""


class Context(Algebra, ABC):
    declarations: Cells

    def __init__(self, problem: Problem) -> None:
        super().__init__(Terms())
        self.problem = problem
        self.unit = 1
        self.orders = OrderLeaves(self)
        self.readers: dict[Declaration, Reader] = {}  # for the recurrences that are being grounded
        self.hoisted: list[Hoisted] = []  # for those that are being unrolled
        self.self_referring: set[core.Expr] = set()  # the parts of their bodies that read their cells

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
    def building(self, span: Span, scale: int = 1) -> Iterator[None]:
        """Place errors at `span`, unless something inside it is more precise."""
        outer, self.at, self.scale = (self.at, self.scale), span, scale
        try:
            yield
        finally:
            self.at, self.scale = outer

    @contextmanager
    def counting_in(self, unit: int) -> Iterator[None]:
        """Ground penalties so that the user's 1 is this integer. It is above 1 where a formula compares decimals."""
        outer, self.unit = self.unit, unit
        try:
            yield
        finally:
            self.unit = outer

    def one(self, crisp: bool) -> int:
        """The penalty of a literal that is simply false."""
        return 1 if crisp else self.unit

    def in_units(self, penalty: Linear, crisp: bool, scale: int = 1) -> Linear:
        """A penalty that was worked out in steps of 1 / `scale`."""
        factor = self.one(crisp) // scale
        return penalty if factor <= 1 else arithmetic.scale(self, penalty, filled(len(penalty), factor))

    @contextmanager
    def outermost(self) -> Iterator[Frame]:
        """The frame of a whole statement. Nothing further out can rule out an undefined constant."""
        try:
            yield Frame(1)
        except UndefinedConstant as undefined:
            raise undefined.error from None

    def tracks_reads(self, expr: core.Expr) -> bool:
        """Whether it matters under which conditions this is evaluated, because it reads its own recurrence."""
        return expr in self.self_referring and any(reader.needs_guards for reader in self.readers.values())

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

    def text(self, column: Column, row: int, kind: Type) -> str:
        """A constant element, as a message spells it."""
        value = decode(self.problem.names, column.take(np.array([row])), kind)[0]
        return element_key(to_user(value, kind))

    def refuse(self, faulty: Array, frame: Frame, span: Span, message: Callable[[int], str]) -> None:
        """Report a constant that is undefined in the rows of a mask."""
        if not faulty.any():
            return
        rows = np.flatnonzero(faulty)
        known = [
            f"{local.name} = {self.text(frame.column(local), rows[0], local.type)}"
            for local in frame.locals
            if not local.variable and not isinstance(local.type, SetType | ListType)
        ]
        text = message(rows[0]) + (f" (when {', '.join(known)})" if known else "")
        raise UndefinedConstant(EsolError(text, span, "a `where` or `if` can rule this case out"), frame, rows)
