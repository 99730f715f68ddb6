"""An assignment that a program moves through by hand."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from random import Random
from typing import Any
from weakref import WeakSet

import numpy as np

from esol.api.arguments import expect
from esol.api.space import Move, Space
from esol.api.term import Term
from esol.api.tracker import Tracker
from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.errors import EsolError
from esol.model.types import SetType, TupleType
from esol.model.units import amount, to_user
from esol.render.figures import as_objective
from esol.render.shapes import solution_to_python
from esol.values import Value

_FOREVER = 2**62


class State:
    """A value for every variable, with the penalty and the conflicts kept up to date. `Model.state` makes one.

    A copy has the same values and tabu marks, and moves on its own. Numbers are in the user's units.
    """

    def __init__(self, space: Space, point: Array, known: Array, seed: int) -> None:
        self._space, self._seed, self._random = space, seed, Random(seed)
        graph, self._outputs = space.graph
        self._tracker = Tracker(space.layout, graph, seed)
        self._search, self._leaf = self._tracker.search, self._tracker.leaf
        self._point: Array = np.where(known, point, self._drawn())
        self._tracker.load(self._point)
        self._scale = space.ground.problem.penalty_scale
        self._terms: WeakSet[Term] = WeakSet()
        self._moves = 0
        self._tabu_until = np.zeros(len(space.layout.counts), np.int64)

    def _drawn(self) -> Array:
        point: Array = self._search.draw()[self._leaf]
        sequences = self._space.layout.sequences
        sizes = zip(sequences.size.tolist(), sequences.is_permutation.tolist())
        lengths = [(size, size if is_whole else self._random.randint(0, size)) for size, is_whole in sizes]
        sequences.write(point, [self._random.sample(range(1, size + 1), length) for size, length in lengths])
        return point

    def __repr__(self) -> str:
        return f"State(penalty={self.penalty}, objective={self.objective})"

    def __reduce__(self) -> tuple[Any, ...]:
        own = self._point[: self._space.layout.counts.sum()].copy()
        return _restored, (self._space, own, self._seed, self._moves, self._tabu_until.copy())

    def __deepcopy__(self, memo: object) -> "State":
        return _restored(*self.__reduce__()[1])  # the model is shared, so that its variables fit the copy

    @property
    def penalty(self) -> Any:
        """The sum of weight × penalty over the `require`s."""
        return amount(self._search.engine.penalty, self._scale)

    @property
    def objective(self) -> Any:
        """That of the highest priority. None if there is neither an objective nor a `prefer`, or if it is undefined."""
        cost, undefined = self._search.engine.values(self._outputs).tolist()
        ground = self._space.ground
        return None if ground.cost is None or undefined else as_objective(ground.problem, cost)

    @property
    def solution(self) -> dict[str, Any]:
        """All the values, in the shape of `Result.solution`."""
        return solution_to_python(self._space.ground.problem, self._space.layout.assignment(self._point))

    def value(self, variable: Variable) -> Any:
        """A number, a date, a name, a bool, a tuple, a set, or for a sequence a list."""
        variable = self._space.own(variable)
        return _public(variable, self._tracker.value(variable))

    def conflict(self, variable: Variable) -> Any:
        """A bound on how far the penalty can fall when this variable alone changes."""
        number = self._space.own(variable)._number
        return amount(self._search.conflicts.of(number) if self._space.layout.counts[number] else 0, self._scale)

    def delta(self, move: Move) -> Any:
        """The change in penalty that a move would make. Nothing moves."""
        return amount(self._tracker.probe(self._space.read(move), self._outputs)[0], self._scale)

    def apply(self, move: Move, *, tabu: int = 0) -> None:
        """Give variables new values. `most_conflicting` passes them over for the next `tabu` moves."""
        if not isinstance(tabu, Integral) or tabu < 0:
            raise EsolError(f"`tabu` must be a whole number of moves, 0 or more, not {tabu!r}")
        changes = self._space.read(move)
        self._tracker.apply(changes)
        self._moves += 1
        for variable in changes:
            self._tabu_until[variable._number] = min(self._moves + int(tabu), _FOREVER)
        for term in self._terms:
            term._behind.update(changes)

    def watch(self, expression: str) -> Term:
        """A number or a formula in the model's language, kept up to date for as long as you hold it."""
        expect("expression", expression, str, "the text of an expression")
        term = Term(self, self._space, self._point, expression)
        self._terms.add(term)
        return term

    def most_conflicting(self) -> Variable | None:
        """The variable with the highest conflict among those that are not tabu. Ties are broken at random."""
        number = self._search.conflicts.worst(self._tabu_until, self._moves)
        return None if number < 0 else self._space.variable(number)

    def best_value(self, variable: Variable) -> Any:
        """The other value that gives the least penalty plus cost, or None if there is no other.

        For a set, the choice is among the values that differ in one member. For a sequence, it is among those that
        move, add or remove one.
        """
        variable = self._space.own(variable)
        find, cell, leaves = variable._find, variable._cell, self._leaf[self._space.layout.leaves(variable._number)]
        if find.is_sequence:
            return _public(variable, self._best_order(variable))
        if not isinstance(find.type, SetType):
            value = self._search.best_value(leaves[0])
            return None if value is None else _public(variable, self._space.layout.decode(find, cell, [value]))
        at = self._search.best_flip(leaves)
        return None if at is None else _public(variable, self._tracker.value(variable) ^ {find.domain(cell)[at]})

    def _best_order(self, variable: Variable) -> Value:
        def price(order: Value) -> tuple[int, float]:
            change, (cost, _) = self._tracker.probe({variable: order}, self._outputs)
            return change + cost, self._random.random()

        return min(_other_orders(variable, self._tracker.value(variable)), key=price, default=None)

    def best_swap(self, variable: Variable, among: Iterable[Variable]) -> Variable | None:
        """The scalar to trade values with for the least penalty plus cost, or None if none has a value to trade."""
        expect("among", among, Iterable, "a list of variables")
        others = list(among)
        owned = list(map(self._space.own, (variable, *others)))
        for other in owned:
            _check_swap(owned[0], other)
        leaves = self._leaf[self._space.layout.first_leaf[[other._number for other in owned]]]
        position = self._search.best_swap(leaves[0], leaves[1:])
        return None if position is None else others[position]


def _restored(space: Space, own: Array, seed: int, moves: int, tabu_until: Array) -> State:
    point = space.layout.extended(own)
    state = State(space, point, np.ones(len(point), bool), seed + moves)
    state._moves, state._tabu_until = moves, tabu_until
    return state


def _public(variable: Variable, held: Value) -> Any:
    find = variable._find
    value = to_user(held, find.type)
    if value is None or not isinstance(find.type, SetType):
        return value
    return list(value) if find.is_sequence else set(value)


def _other_orders(variable: Variable, order: tuple[Value, ...]) -> Iterator[tuple[Value, ...]]:
    for member in variable._find.domain(variable._cell):
        rest = tuple(other for other in order if other != member)
        if len(rest) < len(order) and not variable._find.permutation:
            yield rest
        yield from (new for at in range(len(rest) + 1) if (new := (*rest[:at], member, *rest[at:])) != order)


def _check_swap(variable: Variable, other: Variable) -> None:
    ours, theirs = variable._find, other._find
    if isinstance(theirs.type, SetType) or theirs.type != ours.type:
        raise EsolError(f"`{other}` cannot be swapped: a swap needs scalar variables of one type")
    # The kernel holds a tuple as its position in the domain.
    if isinstance(ours.type, TupleType) and ours.domain(variable._cell) != theirs.domain(other._cell):
        raise EsolError(f"`{other}` cannot be swapped with `{variable}`: tuples need the same domain")
