"""The cells of a `let` that reads itself. Each is worked out when it is read, and one on a cycle is undefined."""

from collections.abc import Callable
from dataclasses import dataclass

from esol.model.core import Expr
from esol.model.problem import Let
from esol.reference.terms import Undefined
from esol.values import Value


@dataclass(eq=False, repr=False)
class Recurrent(Expr):
    """One cell of a recurrence."""

    let: Let
    number: int


class _Needs(Exception):
    """Puts a cell off until another is known, since a chain may be longer than Python's stack."""

    def __init__(self, number: int) -> None:
        self.number = number


class Recurrence:
    """The cells of one `let` under one assignment."""

    def __init__(self, evaluate: Callable[[int], Value]) -> None:
        self._evaluate = evaluate
        self._values: dict[int, Value] = {}  # None where undefined
        self._path: dict[int, None] = {}  # in order: each cell waits for the one after it
        self._leads_to: dict[int, set[int]] = {}  # for a cell on a cycle, those of the path that it reads in the end

    def read(self, number: int) -> Value:
        if not self._path and number not in self._values:
            self._solve(number)
        if self._path:
            if number not in self._values and number not in self._path:
                raise _Needs(number)
            reached = {cell for cell in (number, *self._leads_to.get(number, ())) if cell in self._path}
            if reached:
                self._leads_to.setdefault(next(reversed(self._path)), set()).update(reached)
                raise Undefined
        if self._values[number] is None:
            raise Undefined
        return self._values[number]

    def _solve(self, number: int) -> None:
        self._path = {number: None}
        try:
            while self._path:
                try:
                    value = self._evaluate(next(reversed(self._path)))
                except _Needs as needs:
                    self._path[needs.number] = None
                    continue
                except Undefined:
                    value = None
                done = self._path.popitem()[0]
                self._values[done] = None if done in self._leads_to else value
                for reached in self._leads_to.values():
                    reached |= self._leads_to[done] if done in reached else set()
        finally:
            self._path = {}
