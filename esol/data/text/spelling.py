"""Yes and no, lists and tuples, as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from esol.data.faults import Misfit, show

_YES = ["true", "yes", "y", "t", "x", "1", "1.0", "on", "✓", "✔", "☑", "✅", "ja", "oui", "sí", "wahr", "vrai"]
_NO = ["false", "no", "n", "f", "-", "0", "0.0", "off", "☐", "nein", "non", "falsch", "faux"]
TRUTHS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
PADDING = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"
_MOST_PIECES_IN_A_NAME = 12  # a longer run of pieces is not tried as one member


def tidy(text: str) -> str:
    """Text without its padding, and with each accented letter as one character."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.strip(PADDING))


def folded(text: str) -> str:
    """Without case, and with full-width letters as plain ones."""
    return text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).casefold()


def parse_bool(text: str) -> bool:
    if text.casefold() not in TRUTHS:
        raise Misfit(f"expected yes or no, but found {show(text)}", "write yes or no, true or false, or 1 or 0")
    return TRUTHS[text.casefold()]


def are_ticks(texts: Iterable[str]) -> bool:
    return all(not text or text.casefold() in TRUTHS for text in texts)


def split_list(text: str, is_member: Callable[[str], bool] | None = None) -> list[str]:
    """The members written in one cell: `a, b`, `a; b`, `{a, b}`, `1 2 3` or `(1, a), (2, b)`.

    Form tools join ticked options with commas and do not quote them. So a separator in brackets does not count, and
    pieces are joined again where `is_member` knows them as one.
    """
    if text and is_member and is_member(text):
        return [text]
    if text[:1] + text[-1:] in ("{}", "[]"):
        text = text[1:-1].strip()
    if text.startswith("(") and re.fullmatch(r"(?:\([^()]*\)[\s,;]*)+", text):
        return re.findall(r"\([^()]*\)", text)
    outside = re.sub(r"\([^()\n]*\)|\[[^\[\]\n]*\]", lambda found: "_" * len(found[0]), text)
    separator = next((separator for separator in ";\n|," if separator in outside), None)
    if separator is None:
        return text.split() if all(word.lstrip("-").isdecimal() for word in text.split()) else [text]
    pieces, start = [], 0
    for piece in outside.split(separator):
        pieces.append(text[start : start + len(piece)])
        start += len(piece) + 1
    if is_member and not all(is_member(tidy(piece)) for piece in pieces):
        pieces = _rejoined(pieces, separator, is_member)
    if separator == "\n":
        pieces = [piece.rstrip(PADDING + ",") for piece in pieces]
    return [piece for piece in map(tidy, pieces) if piece]


def _rejoined(pieces: list[str], separator: str, is_member: Callable[[str], bool]) -> list[str]:
    """Each longest run of pieces that spells a member becomes one."""
    joined, start = [], 0
    while start < len(pieces):
        ends = range(min(len(pieces), start + _MOST_PIECES_IN_A_NAME), start + 1, -1)
        end = next((end for end in ends if is_member(tidy(separator.join(pieces[start:end])))), start + 1)
        joined.append(separator.join(pieces[start:end]))
        start = end
    return joined


def split_tuple(text: str) -> list[str]:
    """The parts of `(1, Ann)` or `1, Ann`."""
    return [tidy(part) for part in text.removeprefix("(").removesuffix(")").split(",")]
