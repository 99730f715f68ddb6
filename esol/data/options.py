"""The user's choices about how files are read."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

DATE_ORDERS = ("dmy", "mdy")
DUPLICATES = ("first", "last")


@dataclass(frozen=True)
class ReadOptions:
    """What the user has settled where a file could be read in two ways."""

    encoding: str | None = None  # of a file that is not Unicode
    dates: str | None = None  # whether the day or the month comes first in 3/1/2027
    duplicates: str | None = None  # which of two rows with one key counts

    def __post_init__(self) -> None:
        for name, choices in (("dates", DATE_ORDERS), ("duplicates", DUPLICATES)):
            if getattr(self, name) not in (None, *choices):
                raise ValueError(f"`{name}` must be {choices[0]!r} or {choices[1]!r}, not {getattr(self, name)!r}")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise ValueError(f"there is no encoding called {self.encoding!r}") from None


_options: ContextVar[ReadOptions] = ContextVar("read_options", default=ReadOptions())  # noqa: B039 (it is frozen)


@contextmanager
def reading(options: ReadOptions) -> Iterator[None]:
    token = _options.set(options)
    try:
        yield
    finally:
        _options.reset(token)


def current_options() -> ReadOptions:
    return _options.get()
