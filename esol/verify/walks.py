"""Assignments and moves: how they are drawn, made simpler, and put into a solution's shape."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any, TypeAlias

from esol.model.constants import size_of
from esol.model.problem import Assignment, Problem
from esol.model.types import BOOL, SequenceType, SetType, Type
from esol.model.units import to_user
from esol.reference import Variable
from esol.values import Element, Members, Value, element_key

Move: TypeAlias = Mapping[Variable, Value]


@dataclass(frozen=True)
class Walk:
    start: Move  # of every variable
    moves: tuple[Move, ...]


@dataclass(frozen=True)
class Slot:
    """What is known of one variable."""

    index: tuple[Element, ...] = field(compare=False)  # equal slots can swap their values
    domain: Members
    type: Type
    is_permutation: bool = False

    @property
    def is_sequence(self) -> bool:
        return isinstance(self.type, SequenceType)

    @property
    def is_set(self) -> bool:
        return isinstance(self.type, SetType)

    @property
    def count(self) -> int:
        """How many values it has, or at least 2^64."""
        size = min(size_of(self.domain), 64)
        if self.is_sequence:
            return sum(math.perm(size, length) for length in range(size * self.is_permutation, size + 1))
        return 2**size if self.is_set else size_of(self.domain)

    def scalar(self, position: int) -> Value:
        return bool(self.domain[position]) if self.type is BOOL else self.domain[position]

    def listed(self, value: Value) -> list[Value]:
        """The members of a set or a sequence, in order."""
        return list(value) if self.is_sequence else [member for member in self.domain if member in value]

    def public(self, value: Value) -> Value:
        """A value as the API has it."""
        value = to_user(value, self.type)
        return list(value) if self.is_sequence else value

    def simplest(self) -> Value:
        if self.is_sequence:
            return tuple(self.domain) if self.is_permutation else ()
        return frozenset() if self.is_set else self.scalar(0)

    def draw(self, random: Random) -> Value:
        if not self.is_set:
            return self.scalar(random.choice([0, -1, *(random.randrange(self.count) for _ in range(6))]))
        density = random.choice([0, 0.05, 0.5, 0.5, 0.5, 0.95, 1])
        members = [member for member in self.domain if self.is_permutation or random.random() < density]
        return tuple(random.sample(members, len(members))) if self.is_sequence else frozenset(members)

    def draw_near(self, value: Value, random: Random) -> Value:
        """Mostly a flip or two of a set, at either end of the universe as often as in the middle."""
        if not self.is_set or not self.domain or random.random() < 0.25:
            return self.draw(random)
        if self.is_sequence:  # one member moves, enters or leaves
            member = random.choice(self.domain)
            rest = [other for other in value if other != member]
            if self.is_permutation or random.random() < 0.7:
                rest.insert(random.randint(0, len(rest)), member)
            return tuple(rest)
        positions = [0, -1, -2 % len(self.domain), *(random.randrange(len(self.domain)) for _ in range(3))]
        return value ^ {self.domain[position] for position in random.sample(positions, random.randint(1, 2))}


class Space:
    """The variables of a problem."""

    def __init__(self, problem: Problem) -> None:
        self.finds = problem.finds
        self.slots: dict[Variable, Slot] = {}
        for find in self.finds:
            for cell, index in enumerate(itertools.product(*find.user_indices)):
                self.slots[find.name, cell] = Slot(index, find.domain(cell), find.type, find.permutation)

    def draw_start(self, seed: int) -> Move:
        # A stream for each name, so that a variable keeps its value while the model around it shrinks.
        streams = {find.name: Random(f"{seed} {find.name}") for find in self.finds}
        return {variable: slot.draw(streams[variable[0]]) for variable, slot in self.slots.items()}

    def draw_walk(self, seed: int, length: int, start: Move | None = None) -> Walk:
        start = self.draw_start(seed) if start is None else start
        random, current, moves = Random(seed), dict(start), []
        for _ in range(length if self.slots else 0):
            moves.append(self._draw_move(current, random))
            current.update(moves[-1])
        return Walk(start, tuple(moves))

    def _draw_move(self, current: Move, random: Random) -> Move:
        chosen = random.sample(list(self.slots), min(len(self.slots), random.choice([1, 1, 2, 2, 4])))
        if len(chosen) == 2 and self.slots[chosen[0]] == self.slots[chosen[1]] and random.random() < 0.5:
            return {chosen[0]: current[chosen[1]], chosen[1]: current[chosen[0]]}
        return {variable: self.slots[variable].draw_near(current[variable], random) for variable in chosen}

    def simpler(self, walk: Walk) -> Iterator[Walk]:
        """Walks one step simpler than this one, the boldest first."""
        moves = walk.moves
        if moves:
            yield replace(walk, moves=moves[:-1])
            yield Walk({**walk.start, **moves[0]}, moves[1:])
        for at, move in enumerate(moves):
            fewer = [{other: move[other] for other in move if other != variable} for variable in move]
            for changed in itertools.chain(fewer, self._simpler_values(move)):
                yield replace(walk, moves=(*moves[:at], *filter(None, [changed]), *moves[at + 1 :]))
        for start in self._simpler_values(walk.start):
            yield replace(walk, start=start)

    def _simpler_values(self, values: Move) -> Iterator[Move]:
        for variable, value in values.items():
            slot = self.slots[variable]
            if value != slot.simplest():
                yield {**values, variable: slot.simplest()}
            if slot.is_set and not slot.is_permutation and len(value) > 1:
                members = slot.listed(value)
                for dropped in (members[::2], members[1::2], *([member] for member in members)):
                    yield {**values, variable: type(value)(member for member in members if member not in dropped)}

    def assignment(self, values: Move) -> Assignment:
        return {find.name: [values[find.name, cell] for cell in range(find.size)] for find in self.finds}

    def solution(self, values: Move, key: Callable[[Element], Any] = lambda element: element) -> dict[str, Any]:
        """Arrays as nested dictionaries keyed by element, and sets as lists in order."""
        solution: dict[str, Any] = {}
        for variable, value in values.items():
            slot = self.slots[variable]
            *path, last = variable[0], *map(key, slot.index)
            level = solution
            for step in path:
                level = level.setdefault(step, {})
            level[last] = to_user(slot.listed(value) if slot.is_set else value, slot.type)
        return solution

    def label(self, variable: Variable) -> str:
        index = self.slots[variable].index
        return f"{variable[0]}[{', '.join(map(element_key, index))}]" if index else variable[0]
