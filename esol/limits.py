"""How large a model and its data may be, and when work on them must stop."""

import gc
import os
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

from esol.errors import EsolError, Place, Span


class Limit(NamedTuple):
    default: int
    help: str


# `--max-NAME` raises each one, as does `ESOL_MAX_NAME` in the environment, which reaches Python and MiniZinc too.
LIMITS = {
    "file-size": Limit(256_000_000, "bytes in one data file"),
    "model-size": Limit(500_000, "bytes in one model file"),
    "nesting": Limit(100, "levels of nesting in one expression"),
    "imports": Limit(32, "levels of imports"),
    "constant-size": Limit(20_000_000, "members of one set or cells of one array"),
    "terms": Limit(50_000_000, "ground terms"),
    "memory": Limit(4_000, "megabytes for the ground model"),
}


class OutOfTime(BaseException):
    """The time limit has passed. A timer may raise it anywhere, so `except Exception` must not take it for a fault."""


@dataclass(frozen=True)
class Budget:
    raised: Mapping[str, int] = field(default_factory=dict)
    deadline: float = float("inf")  # on the clock of time.monotonic
    stop: threading.Event | None = None  # setting it is like reaching the deadline

    @property
    def is_spent(self) -> bool:
        return time.monotonic() > self.deadline or (self.stop is not None and self.stop.is_set())


_budget: ContextVar[Budget] = ContextVar("budget", default=Budget())  # noqa: B039 (it is frozen)


@contextmanager
def within(budget: Budget) -> Iterator[None]:
    token = _budget.set(budget)
    try:
        yield
    finally:
        _budget.reset(token)


@contextmanager
def without_collections() -> Iterator[None]:
    """For making very many objects that have no cycles, which the collector would scan again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def current_budget() -> Budget:
    return _budget.get()


def limit(name: str) -> int:
    raised = _budget.get().raised
    return raised[name] if name in raised else max(LIMITS[name].default, _from_environment(name))


def _from_environment(name: str) -> int:
    variable = f"ESOL_MAX_{name.upper().replace('-', '_')}"
    digits = os.environ.get(variable, "").replace(",", "").replace("_", "") or "0"
    if not digits.isdecimal() or len(digits) > 18:
        raise EsolError(f"{variable} must be a whole number of at most 18 digits, not `{os.environ[variable]}`")
    return int(digits)


def check_limit(name: str, amount: float, at: Span | Place | None) -> None:
    """Refuse `amount` if it is past the limit. Call this before spending the memory."""
    if amount > _budget.get().raised.get(name, LIMITS[name].default) and amount > limit(name):
        message = f"this needs {int(amount):,} {LIMITS[name].help}, and the limit is {limit(name):,}"
        raise EsolError(message, at, f"--max-{name} raises the limit")


def check_time() -> None:
    """Long loops call this often enough for the time limit to act within a second."""
    if _budget.get().is_spent:
        raise OutOfTime
