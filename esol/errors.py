"""Faults in a user's model, data or command, and the places where they stand."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Source:
    """A text that the user wrote, under the name by which they know it."""

    name: str
    text: str


@dataclass(frozen=True)
class Place:
    """A position to show: `line` and `column` count from 1, and `width` characters of `excerpt` are marked."""

    file: str
    line: int = 1
    column: int = 1
    excerpt: str = ""
    width: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class Span:
    """The characters `source.text[start:end]`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def place(self) -> Place:
        text = self.source.text
        first = text.rfind("\n", 0, self.start) + 1
        excerpt = text[first:].partition("\n")[0]
        width = max(1, min(self.end, first + len(excerpt)) - self.start)
        return Place(self.source.name, text.count("\n", 0, first) + 1, self.start - first + 1, excerpt, width)


class EsolError(Exception):
    """A fault in a model, its data or a request. Its text starts `FILE:LINE:COLUMN:` where it has a place."""

    def __init__(self, message: str, at: Span | Place | None = None, hint: str = "") -> None:
        self.message = message
        self.place = at.place if isinstance(at, Span) else at
        self.hint = hint
        super().__init__(message, self.place, hint)

    def __str__(self) -> str:
        return describe("error", self.message, self.place, self.hint)

    def _render_traceback_(self) -> list[str]:
        """IPython and Jupyter show this in place of a traceback through the compiler."""
        from esol.report.excerpts import fault_text
        from esol.report.words import coloured

        return fault_text(self, coloured).split("\n")

    def _repr_html_(self) -> str:
        from html import escape

        from esol.report.excerpts import fault_text
        from esol.report.words import plain

        return f'<pre style="border-left: 3px solid #e13c32; padding-left: 1em">{escape(fault_text(self, plain))}</pre>'


class EsolWarning(UserWarning):
    """Something in a model or its data that is legal, and probably not meant."""

    def __init__(self, message: str, at: Span | Place | None = None) -> None:
        self.message = message
        self.place = at.place if isinstance(at, Span) else at
        super().__init__(message, self.place)

    def __str__(self) -> str:
        return describe("warning", self.message, self.place)


def describe(severity: str, message: str, place: Place | None, hint: str = "") -> str:
    lines = [f"{place}: {severity}: {message}" if place else f"{severity}: {message}"]
    if place and place.excerpt:
        gutter = " " * len(str(place.line))
        lines.append(f" {place.line} | {place.excerpt.expandtabs(1)}")
        lines.append(f" {gutter} | {' ' * (place.column - 1)}{'^' * place.width}")
    if hint:
        lines.append(f"hint: {hint}")
    return "\n".join(lines)
