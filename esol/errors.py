"""Faults in a user's model, data or command, and the places where they stand."""

from dataclasses import dataclass, replace

from esol.words import Paint, Tone, coloured, plain, printable, width_of

LONGEST_LINE = 160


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

        return fault_text(self, coloured).split("\n")

    def _repr_html_(self) -> str:
        from html import escape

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


def fault_text(fault: EsolError | EsolWarning, paint: Paint) -> str:
    """As `str(fault)`, with no control characters, and with a very long line cut down to the part at fault."""
    tone: Tone = "bad" if isinstance(fault, EsolError) else "warning"
    severity = paint(tone, "error:" if isinstance(fault, EsolError) else "warning:")
    start = f"{printable(str(fault.place))}: " if fault.place else ""
    lines = [f"{start}{severity} {paint('strong', printable(fault.message))}"]
    if fault.place and fault.place.excerpt:
        place = _narrowed(fault.place)
        before = shown_line(place.excerpt[: place.column - 1].ljust(place.column - 1))
        marked = shown_line(place.excerpt[place.column - 1 :][: place.width])
        marks = " " * width_of(before) + paint(tone, "^" * max(1, width_of(marked)))
        lines.append(paint("faint", f" {place.line} | ") + shown_line(place.excerpt))
        lines.append(paint("faint", f" {' ' * len(str(place.line))} | ") + marks)
    if isinstance(fault, EsolError) and fault.hint:
        lines.append(f"{paint('good', 'hint:')} {printable(fault.hint)}")
    return "\n".join(lines)


def _narrowed(place: Place) -> Place:
    if len(place.excerpt) <= LONGEST_LINE:
        return place
    start = max(0, place.column - 1 - LONGEST_LINE // 4)
    stop, lead = start + LONGEST_LINE // 2, "..." * bool(start)
    excerpt = lead + place.excerpt[start:stop] + "..." * (stop < len(place.excerpt))
    return replace(place, excerpt=excerpt, column=place.column - start + len(lead))


def shown_line(line: str) -> str:
    return printable(line.expandtabs(1))
