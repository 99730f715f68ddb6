"""An expression that follows a state."""

from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from esol.api.space import Move, Space
from esol.api.tracker import Tracker
from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.errors import EsolError
from esol.grounding.layout import Layout
from esol.grounding.model import ground_variables
from esol.grounding.programs import term_program
from esol.kernel.engine.gradients import Gradients
from esol.kernel.engine.graph import Graph
from esol.model import nodes
from esol.model.build import check_expression
from esol.model.types import BOOL, DATE, UNKNOWN, is_number, scale_of
from esol.model.units import amount
from esol.values import Value


class _Followed(Protocol):
    def watch(self, expression: str) -> "Term": ...


class Term:
    """A number with its gradients; a formula counts as 1 or 0. It catches up with the state only when it is read."""

    def __init__(self, state: _Followed, space: Space, point: Array, expression: str) -> None:
        checked = check_expression(space.ground.problem, expression)
        if not is_number(checked.type) and checked.type not in (BOOL, UNKNOWN):
            hint = "count the days from a fixed date" if checked.type is DATE else "a set's size is `|S|`"
            raise EsolError("only a number or a formula can be watched", checked.span, hint)
        ground = ground_variables(space.ground.problem)  # its own terms, which are freed with it
        with ground.grounder.outermost() as frame:
            number = ground.grounder.number(nodes.as_number(checked), frame)
        layout = Layout(ground.grounder)
        self._program, self._outputs = term_program(replace(ground, layout=layout), number)
        self._state, self._space, self._expression, self._scale = state, space, expression, scale_of(checked.type)
        self._tracker = Tracker(layout, Graph(self._program), 0)
        self._tracker.load(layout.extended(point[: layout.counts.sum()].copy()))
        self._behind: dict[Variable, Value] = {}  # the moves since it was last read
        self._gradients: dict[int, tuple[int, int]] | None = None

    def __repr__(self) -> str:
        return f"<Term {self._expression} = {self.value}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self._state).watch, (self._state, self._expression)

    def _held(self) -> int | None:
        if self._behind:
            self._tracker.apply(self._behind)
            self._behind, self._gradients = {}, None
        value, undefined = self._tracker.search.engine.values(self._outputs).tolist()
        return None if undefined else int(value)

    @property
    def value(self) -> Any:
        """None where it is undefined."""
        held = self._held()
        return None if held is None else amount(held, self._scale)

    def delta(self, move: Move) -> Any:
        """The change that a move would make; None if it is undefined before or after. Nothing moves."""
        before = self._held()
        after, undefined = self._tracker.probe(self._space.read(move), self._outputs)[1]
        return None if before is None or undefined else amount(after - before, self._scale)

    def increase(self, variable: Variable) -> Any:
        """A bound on how far it can rise when this variable alone changes; 0 where it is undefined."""
        return amount(self._reach(variable)[1], self._scale)

    def decrease(self, variable: Variable) -> Any:
        """A bound on how far it can fall when this variable alone changes; 0 where it is undefined."""
        return amount(self._reach(variable)[0], self._scale)

    def _reach(self, variable: Variable) -> tuple[int, int]:
        number = self._space.own(variable)._number
        if (value := self._held()) is None:
            return 0, 0
        if self._gradients is None:
            self._gradients = Gradients(self._tracker.search.engine).of(self._outputs[0])
        low, high = self._gradients.get(number, (value, value))
        return value - low, high - value

    @property
    def variables(self) -> list[Variable]:
        """Those that it depends on, in the order of their declaration."""
        terms = self._program.terms
        leaves = terms.child[(terms.child < self._program.leaves) & (terms.coef != 0)]
        return list(map(self._space.variable, np.unique(self._program.owner[leaves]).tolist()))
