"""What the states of one model share: its variables, and its program as the language defines it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.data.solutions import read_value
from esol.errors import EsolError
from esol.grounding.model import GroundModel
from esol.grounding.programs import model_program
from esol.kernel.engine.graph import Graph
from esol.model.problem import Find
from esol.model.units import from_user
from esol.syntax.hints import did_you_mean
from esol.values import Value, element_key

Move = Mapping[Variable, Any]


class Space:
    def __init__(self, ground: GroundModel, identity: bytes) -> None:
        self.ground, self.layout, self._identity = ground, ground.layout, identity

    def __reduce__(self) -> tuple[Any, ...]:
        return Space, (self.ground, self._identity)

    @cached_property
    def graph(self) -> tuple[Any, Array]:
        """With the terms for the cost, and for whether that is undefined."""
        program, outputs = model_program(self.ground)
        return Graph(program), outputs

    def variable(self, number: int) -> Variable:
        return Variable(*self.layout.cell(number), number, self._identity)

    def named(self, name: str, index: Sequence[Any]) -> Variable:
        find, layout = self.ground.problem.declarations.get(name), self.layout
        if not isinstance(find, Find):
            hint = did_you_mean(name, [find.name for find in layout.finds])
            raise EsolError(f"the model has no variable called `{name}`", hint=hint)
        if len(index) != len(find.indices):
            raise EsolError(f"`{name}` takes {len(find.indices)} indices, not {len(index)}", find.span)
        cell = 0
        for members, kind, element in zip(find.indices, find.index_types, index):
            position = -1
            with suppress(ValueError):
                position = layout.position(members, from_user(element, kind))
            if position < 0:
                raise EsolError(f"`{name}` has no index {element_key(element)}", find.span)
            cell = cell * len(members) + position
        return Variable(find, cell, layout.first_variable[find] + cell, self._identity)

    def own(self, variable: Variable) -> Variable:
        """The same variable, even if it comes from a pickled copy of the model."""
        if not isinstance(variable, Variable) or variable._model != self._identity:
            raise EsolError(f"{variable!r} is not a variable of this model", hint="`model.variable(name)` gives one")
        return variable if variable._find in self.layout.first_variable else self.variable(variable._number)

    def read(self, move: Move) -> dict[Variable, Value]:
        """A move with its values as the model holds them. One outside its domain is refused."""
        if not isinstance(move, Mapping):
            raise EsolError(f"expected a move, but found {move!r}", hint="a move is a dict: {variable: value}")
        owned = zip(map(self.own, move), move.values())
        return {variable: read_value(variable._find, variable._cell, value) for variable, value in owned}
