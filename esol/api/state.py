"""An assignment that a program moves through by hand."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

import numpy as np

from esol.api.arguments import expect
from esol.api.term import Term
from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.data.solutions import read_value, solution_to_python
from esol.errors import EsolError
from esol.kernel.engine.manual_search import ManualSearch
from esol.model.types import SetType, TupleType

if TYPE_CHECKING:
    from esol.api.model import Model

Move = Mapping[Variable, Any]
_FOREVER = 2**62


class State:
    """A value for every variable, with the penalty and the conflicts kept up to date. `Model.state` makes one."""

    def __init__(self, model: "Model", point: Array, known: Array, seed: int) -> None:
        self._model, self._layout = model, model._ground.layout
        graph, self._outputs = model._exact
        self._leaf = graph.program.number[self._layout.terms]
        self._search = ManualSearch(graph, seed)
        self._point: Array = np.where(known, point, self._search.draw()[self._leaf])
        self._search.engine.load(self._point[np.argsort(self._leaf)])
        self._terms: WeakSet[Term] = WeakSet()
        self._moves = 0
        self._tabu_until = np.zeros(len(self._layout.counts), np.int64)

    def __repr__(self) -> str:
        return f"State(penalty={self.penalty}, objective={self.objective})"

    @property
    def penalty(self) -> int:
        """The sum of weight × penalty over the `require`s."""
        return int(self._search.engine.penalty)

    @property
    def objective(self) -> int | None:
        """None if the model has neither an objective nor a `prefer`, or if it is undefined here."""
        cost, undefined = self._search.engine.values(self._outputs).tolist()
        ground = self._model._ground
        return None if ground.cost is None or undefined else int(ground.sign * cost)

    @property
    def solution(self) -> dict[str, Any]:
        """All the values, in the shape of `Result.solution`."""
        return solution_to_python(self._model._problem, self._layout.assignment(self._point))

    def value(self, variable: Variable) -> Any:
        """An integer, a name, a bool, a tuple or a set."""
        leaves = self._leaves(variable)
        if not isinstance(variable._find.type, SetType):
            return self._layout.decode(variable._find, variable._cell, self._point[leaves].tolist())
        first = int(self._leaf[leaves.start]) if leaves.stop > leaves.start else 0
        bits = self._search.engine.bits[first : first + leaves.stop - leaves.start]
        return set(self._layout.decode(variable._find, variable._cell, bits))

    def conflict(self, variable: Variable) -> int:
        """A bound on how far the penalty can fall when this variable alone changes."""
        leaves = self._leaves(variable)
        return int(self._search.conflicts.of(variable._number)) if leaves.stop > leaves.start else 0

    def delta(self, move: Move) -> int:
        """The change in penalty that a move would make. Nothing moves."""
        leaves, values = self._changes(move)
        return int(self._search.probe(self._leaf[leaves], values, self._outputs)[0])

    def apply(self, move: Move, *, tabu: int = 0) -> None:
        """Give variables new values. `most_conflicting` passes them over for the next `tabu` moves."""
        if not isinstance(tabu, Integral) or tabu < 0:
            raise EsolError(f"`tabu` must be a whole number of moves, 0 or more, not {tabu!r}")
        leaves, values = self._changes(move)
        self._search.apply(self._leaf[leaves], values)
        self._point[leaves] = values
        self._moves += 1
        for variable in move:
            self._tabu_until[variable._number] = min(self._moves + int(tabu), _FOREVER)
        for term in self._terms:
            term._behind.update(leaves.tolist())

    def watch(self, expression: str) -> Term:
        """A number or a formula in the model's language, kept up to date for as long as you hold it."""
        expect("expression", expression, str, "the text of an expression")
        term = Term(self, expression)
        self._terms.add(term)
        return term

    def most_conflicting(self) -> Variable | None:
        """The variable with the highest conflict among those that are not tabu. Ties are broken at random."""
        number = self._search.conflicts.worst(self._tabu_until, self._moves)
        return None if number < 0 else self._model._variable(number)

    def best_value(self, variable: Variable) -> Any:
        """The other value that gives the least penalty plus cost, or None if there is no other.

        For a set, the choice is among the values that differ in one member.
        """
        leaves, find, cell = self._leaves(variable), variable._find, variable._cell
        if not isinstance(find.type, SetType):
            value = self._search.best_value(self._leaf[leaves.start])
            return None if value is None else self._layout.decode(find, cell, [value])
        position = self._search.best_flip(self._leaf[leaves])
        return None if position is None else self.value(variable) ^ {find.domain(cell)[position]}

    def best_swap(self, variable: Variable, among: Iterable[Variable]) -> Variable | None:
        """The scalar to trade values with for the least penalty plus cost, or None if none has a value to trade."""
        expect("among", among, Iterable, "a list of variables")
        others = list(among)
        starts = [self._leaves(other).start for other in (variable, *others)]
        for other in (variable, *others):
            _check_swap(variable, other)
        leaves = self._leaf[starts]
        position = self._search.best_swap(leaves[0], leaves[1:])
        return None if position is None else others[position]

    def _leaves(self, variable: Variable) -> slice:
        if not isinstance(variable, Variable) or variable._find not in self._layout.first_variable:
            raise EsolError(f"{variable!r} is not a variable of this model", hint="`model.variable(name)` gives one")
        return self._layout.leaves(variable._number)

    def _changes(self, move: Move) -> tuple[Array, Array]:
        if not isinstance(move, Mapping):
            raise EsolError(f"expected a move, but found {move!r}", hint="a move is a dict: {variable: value}")
        leaves: list[int] = []
        values: list[int] = []
        for variable, value in move.items():
            span, find, cell = self._leaves(variable), variable._find, variable._cell
            leaves += range(span.start, span.stop)
            values += self._layout.encode(find, cell, read_value(find, cell, value))
        return np.array(leaves, np.int64), np.array(values, np.int64)


def _check_swap(variable: Variable, other: Variable) -> None:
    ours, theirs = variable._find, other._find
    if isinstance(theirs.type, SetType) or theirs.type != ours.type:
        raise EsolError(f"`{other}` cannot be swapped: a swap needs scalar variables of one type")
    # The kernel holds a tuple as its position in the domain.
    if isinstance(ours.type, TupleType) and ours.domain(variable._cell) != theirs.domain(other._cell):
        raise EsolError(f"`{other}` cannot be swapped with `{variable}`: tuples need the same domain")
