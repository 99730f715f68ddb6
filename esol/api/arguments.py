"""Refuses an argument of the wrong type by its name, before it can fail somewhere deep in the solver."""

import reprlib
from numbers import Integral, Real
from typing import Any

from esol.errors import EsolError


def expect(name: str, value: object, kind: Any, what: str, hint: str = "") -> None:
    # To Python a bool is a number, but no argument here is meant as one.
    if not isinstance(value, kind) or isinstance(value, bool):
        raise EsolError(f"`{name}` must be {what}, not {reprlib.repr(value)}", hint=hint)


def whole_number(name: str, value: Any) -> int:
    """As a plain `int`, since NumPy's overflow."""
    expect(name, value, Integral, "a whole number")
    return int(value)


def seconds(name: str, value: Any) -> float:
    expect(name, value, Real, "a number of seconds")
    return float(value)
