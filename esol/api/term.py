"""An expression that follows a state."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from esol.api.variable import Variable
from esol.errors import EsolError
from esol.grounding.programs import term_program
from esol.kernel.engine.gradients import Gradients
from esol.kernel.engine.graph import Graph
from esol.kernel.engine.manual_search import ManualSearch
from esol.model import nodes
from esol.model.build import check_expression
from esol.model.types import BOOL, INT, UNKNOWN

if TYPE_CHECKING:
    from esol.api.state import State


class Term:
    """A number with its gradients; a formula counts as 1 or 0. It catches up with the state only when it is read."""

    def __init__(self, state: "State", expression: str) -> None:
        ground = state._model._ground
        checked = check_expression(ground.problem, expression)
        if checked.type not in (INT, BOOL, UNKNOWN):
            raise EsolError("only a number or a formula can be watched", checked.span, "a set's size is `|S|`")
        with ground.grounder.outermost() as frame:
            program, self._outputs = term_program(ground, ground.grounder.number(nodes.as_number(checked), frame))
        self._state, self._expression, self._program = state, expression, program
        self._search = ManualSearch(Graph(program), 0)
        self._search.engine.load(state._point[np.argsort(state._leaf)])
        self._behind: set[int] = set()  # the leaves that have moved since it was last read
        self._gradients: dict[int, tuple[int, int]] | None = None

    def __repr__(self) -> str:
        return f"<Term {self._expression} = {self.value}>"

    def _catch_up(self) -> None:
        if self._behind:
            leaves = list(self._behind)
            self._search.apply(self._state._leaf[leaves], self._state._point[leaves])
            self._behind, self._gradients = set(), None

    @property
    def value(self) -> int | None:
        """None where it is undefined."""
        self._catch_up()
        value, undefined = self._search.engine.values(self._outputs).tolist()
        return None if undefined else int(value)

    def delta(self, move: Mapping[Variable, Any]) -> int | None:
        """The change that a move would make; None if it is undefined before or after. Nothing moves."""
        before = self.value
        leaves, values = self._state._changes(move)
        after, undefined = self._search.probe(self._state._leaf[leaves], values, self._outputs)[1].tolist()
        return None if before is None or undefined else int(after - before)

    def increase(self, variable: Variable) -> int:
        """A bound on how far it can rise when this variable alone changes; 0 where it is undefined."""
        return self._reach(variable)[1]

    def decrease(self, variable: Variable) -> int:
        """A bound on how far it can fall when this variable alone changes; 0 where it is undefined."""
        return self._reach(variable)[0]

    def _reach(self, variable: Variable) -> tuple[int, int]:
        self._state._leaves(variable)
        if (value := self.value) is None:
            return 0, 0
        if self._gradients is None:
            self._gradients = Gradients(self._search.engine).of(self._outputs[0])
        low, high = self._gradients.get(variable._number, (value, value))
        return value - low, high - value

    @property
    def variables(self) -> list[Variable]:
        """Those that it depends on, in the order of their declaration."""
        terms = self._program.terms
        leaves = terms.child[(terms.child < self._program.leaves) & (terms.coef != 0)]
        return [self._state._model._variable(number) for number in np.unique(self._program.owner[leaves]).tolist()]
