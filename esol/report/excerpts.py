"""Errors, warnings and lines of the user's model, as a terminal shows them."""

from dataclasses import replace

from esol.errors import EsolError, EsolWarning, Place, Span
from esol.report.words import Paint, Tone, printable, width_of

_LONGEST_LINE = 160
_MOST_LINES = 4


def fault_text(fault: EsolError | EsolWarning, paint: Paint) -> str:
    """As `str(fault)`, with no control characters, and with a very long line cut down to the part at fault."""
    tone: Tone = "bad" if isinstance(fault, EsolError) else "doubt"
    severity = paint(tone, "error:" if isinstance(fault, EsolError) else "warning:")
    start = f"{printable(str(fault.place))}: " if fault.place else ""
    lines = [f"{start}{severity} {paint('strong', printable(fault.message))}"]
    if fault.place and fault.place.excerpt:
        place = _narrowed(fault.place)
        before = _shown(place.excerpt[: place.column - 1].ljust(place.column - 1))
        marked = _shown(place.excerpt[place.column - 1 :][: place.width])
        marks = " " * width_of(before) + paint(tone, "^" * max(1, width_of(marked)))
        lines.append(paint("faint", f" {place.line} | ") + _shown(place.excerpt))
        lines.append(paint("faint", f" {' ' * len(str(place.line))} | ") + marks)
    if isinstance(fault, EsolError) and fault.hint:
        lines.append(f"{paint('good', 'hint:')} {printable(fault.hint)}")
    return "\n".join(lines)


def statement_lines(span: Span) -> list[tuple[int, str]]:
    """The first few lines of a statement, with their numbers."""
    lines = span.text.split("\n", _MOST_LINES)
    shown = [_shown(line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "...") for line in lines]
    return list(enumerate([*shown[:_MOST_LINES], *["    ..."] * (len(lines) > _MOST_LINES)], span.place.line))


def _narrowed(place: Place) -> Place:
    if len(place.excerpt) <= _LONGEST_LINE:
        return place
    start = max(0, place.column - 1 - _LONGEST_LINE // 4)
    stop, lead = start + _LONGEST_LINE // 2, "..." * bool(start)
    excerpt = lead + place.excerpt[start:stop] + "..." * (stop < len(place.excerpt))
    return replace(place, excerpt=excerpt, column=place.column - start + len(lead))


def _shown(line: str) -> str:
    return printable(line.expandtabs(1))
