"""The user's names and values as text that is safe to show."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from esol.values import PLACES, Element

Tone = Literal["good", "bad", "warning", "strong", "faint"]
Paint = Callable[[Tone, str], str]

MOST_MEMBERS = 12  # of a set in a message

_CODES: dict[Tone, str] = {"good": "1;32", "bad": "1;31", "warning": "1;33", "strong": "1", "faint": "2"}
# What a terminal would obey, and not show: controls, line breaks, changes of direction and halves of characters.
_UNSHOWN = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
_LONGEST_FRACTION = 18  # places; no scale that is a power of ten has more
_NEEDS_QUOTES = re.compile(r'^-?$|^\s|\s$|[,"{}]|  ')


def plain(tone: Tone, text: str) -> str:
    return text


def coloured(tone: Tone, text: str) -> str:
    return f"\x1b[{_CODES[tone]}m{text}\x1b[0m"


def printable(text: str) -> str:
    return text if text.isprintable() else re.sub(_UNSHOWN, lambda found: ascii(found[0])[1:-1], text)


def width_of(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len  # slow to import, and most texts do without it

    return cell_len(text)


def number_text(number: int | Decimal) -> str:
    """A decimal in full, with no exponent. One that never ends, such as a third, is cut short."""
    if not isinstance(number, Decimal):
        return str(number)
    text = f"{number:f}"
    return f"{number:.{PLACES}f}" if len(text.partition(".")[2]) > _LONGEST_FRACTION else text


def amount_text(number: int | Decimal) -> str:
    """As `number_text`, with commas between the thousands."""
    return f"{Decimal(number_text(number)):,f}"


def element_text(element: "Element | Decimal | date") -> str:
    """A name is quoted only where it could be taken for several, or for none."""
    if isinstance(element, str):
        return printable(f'"{element}"' if _NEEDS_QUOTES.search(element) else element)
    if isinstance(element, tuple):
        return f"({', '.join(map(element_text, element))})"
    return number_text(element) if isinstance(element, Decimal) else str(element).lower()


def some_of(texts: Iterable[str], total: int, most: int) -> str:
    """The first few of `total` texts, and a count of the rest."""
    shown = [text for _, text in zip(range(most), texts)]
    return ", ".join(shown) + (f" and {total - len(shown):,} more" if total > len(shown) else "")


def set_text(members: Sequence[Element]) -> str:
    return f"{{{some_of(map(element_text, members), len(members), MOST_MEMBERS)}}}"


def one_line(text: str, most: int = 70) -> str:
    """A piece of a model, without its comments and line breaks."""
    bare = re.sub(r'("(?:[^"\\\n]|\\.)*")|#.*', lambda found: found[1] or "", text[: 10 * most])
    joined = " ".join(bare.split())
    return printable(joined if len(joined) <= most else joined[: most - 3] + "...")
