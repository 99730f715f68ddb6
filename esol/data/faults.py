"""Faults in values, and the words for them."""

import reprlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

MOST_WARNINGS = 10


class Misfit(Exception):
    """A value that does not fit. The reader that knows where the value stands turns this into an `EsolError`."""

    def __init__(self, message: str, hint: str = "", *, at_key: bool = False) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.at_key = at_key  # the fault is in the last key of the path, and not in its value
        self.path: list[Any] = []  # the keys and list positions that lead to the value

    def under(self, *steps: Any) -> "Misfit":
        self.path[:0] = steps
        return self


class Foreign(Misfit):
    """A value that is well formed, but is not among the members of its set."""


def show(value: Any) -> str:
    """A user's value for a message: short, and with control characters spelt out."""
    if isinstance(value, str):
        text = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in value[:60])
        return f'"{text}..."' if len(value) > 60 else f'"{text}"'
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 256:
        return "this number"
    if isinstance(value, Decimal | date):
        return str(value)
    if isinstance(value, tuple) and any(isinstance(part, Decimal | date) for part in value):
        return f"({', '.join(map(show, value))})"
    return "null" if value is None else reprlib.repr(value)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def unknown_names(unknown: Sequence[Any], known: Iterable[str], what: str) -> Iterator[str]:
    """A warning for each of the first few names that the model lacks; the last one counts the rest."""
    for number, name in enumerate(unknown[:MOST_WARNINGS], 1):
        rest = len(unknown) - number if number == MOST_WARNINGS else 0
        remark = f"nor is that of {counted(rest, 'other name')}" if rest else did_you_mean(name, known)
        yield f"the model has no {what} called {show(name)}, so its data is not used{remark and '; '}{remark}"


def closest(word: str, candidates: Iterable[str], cutoff: float = 0.7) -> str | None:
    import difflib

    folded = {candidate.casefold(): candidate for candidate in candidates}
    matches = difflib.get_close_matches(word.casefold(), folded, 1, cutoff)
    return folded[matches[0]] if matches else None


def did_you_mean(word: object, candidates: Iterable[str]) -> str:
    match = closest(word, candidates) if isinstance(word, str) else None
    return f"did you mean {show(match)}?" if match else ""
