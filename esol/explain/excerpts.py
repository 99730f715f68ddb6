"""Lines of the user's model, as a terminal shows them."""

from esol.errors import LONGEST_LINE, Span, shown_line

_MOST_LINES = 4


def statement_lines(span: Span) -> list[tuple[int, str]]:
    """The first few lines of a statement, with their numbers."""
    lines = span.text.split("\n", _MOST_LINES)
    shown = [shown_line(line if len(line) <= LONGEST_LINE else line[:LONGEST_LINE] + "...") for line in lines]
    return list(enumerate([*shown[:_MOST_LINES], *["    ..."] * (len(lines) > _MOST_LINES)], span.place.line))
