"""Refuses an argument of the wrong type by its name, before it can fail somewhere deep in the solver."""

import inspect
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from esol.errors import EsolError
from esol.model.problem import Problem

_PLAIN_FUNCTION = "`solve` calls it and does not wait; to reach an event loop, call `loop.call_soon_threadsafe` in it"


def expect(name: str, value: object, kind: Any, what: str, hint: str = "") -> None:
    # To Python a bool is a number, but no argument here is meant as one.
    if not isinstance(value, kind) or isinstance(value, bool):
        raise _refusal(name, value, what, hint)


def _refusal(name: str, value: object, what: str, hint: str = "") -> EsolError:
    return EsolError(f"`{name}` must be {what}, not {reprlib.repr(value)}", hint=hint)


def whole_number(name: str, value: Any) -> int:
    """As a plain `int`, since NumPy's overflow."""
    expect(name, value, Integral, "a whole number")
    return int(value)


def seconds(name: str, value: Any) -> float:
    expect(name, value, Real, "a number of seconds")
    return float(value)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise _refusal(name, value, "True or False")
    return value


def target(value: Any, problem: Problem) -> int | Decimal:
    """A fraction is taken only where the objective can have one."""
    if isinstance(value, Integral) or not any(level.scale > 1 for level in problem.levels[:1]):
        return whole_number("target", value)
    if not isinstance(value, float | Decimal) or not math.isfinite(value):
        raise _refusal("target", value, "a finite number")
    return Decimal(str(value))


def several(name: str, values: Any, kind: Any, what: str) -> list[Any]:
    """One alone needs no list."""
    if values is None or isinstance(values, kind):
        return [] if values is None else [values]
    if not isinstance(values, Iterable) or isinstance(values, Mapping | bytes):
        raise _refusal(name, values, what)
    listed = list(values)
    if not all(isinstance(value, kind) for value in listed):
        raise _refusal(name, listed, what)
    return listed


def event(name: str, value: Any) -> Any:
    """The events of `multiprocessing` serve too."""
    if not callable(getattr(value, "is_set", None)):
        raise _refusal(name, value, "a `threading.Event`")
    return value


def callback(name: str, function: Any) -> Callable[[Any], object]:
    """The body of an `async` function or a generator would never run, and its result would count as true."""
    expect(name, function, Callable, "a function")
    refusal = EsolError(f"`{name}` must be a plain function, not an `async` one or a generator", hint=_PLAIN_FUNCTION)
    tests = inspect.iscoroutinefunction, inspect.isgeneratorfunction, inspect.isasyncgenfunction
    if any(test(function) for test in tests):
        raise refusal

    def call(argument: Any) -> object:
        answer = function(argument)
        if inspect.iscoroutine(answer) or inspect.isgenerator(answer):
            answer.close()
        elif not inspect.isasyncgen(answer):
            return answer
        raise refusal

    return call
