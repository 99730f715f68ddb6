"""Numbers, yes and no, lists and headers, as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from esol.data.faults import Misfit, show
from esol.values import LARGEST

TRUTHS = {
    **dict.fromkeys(
        ["true", "yes", "y", "t", "x", "1", "1.0", "on", "✓", "✔", "ja", "oui", "sí", "wahr", "vrai"], True
    ),
    **dict.fromkeys(["false", "no", "n", "f", "-", "0", "0.0", "off", "nein", "non", "falsch", "faux"], False),
}
PADDING = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"
WHOLE_UNITS = "esol counts in whole numbers; use a smaller unit, such as cents or minutes"

# `re` compiles each of these when it is first used, which a file of plain integers never does.
_EITHER_WAY = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_NUMBER = r"([-+]?)(\d+|[1-9]\d{0,2}(?:[%s '’]\d{2,3})*[%s '’]\d{3})(?:[%s](\d*))?(?:[eE]([-+]?\d{1,3}))?"
_WITH_DECIMAL_MARK = {".": _NUMBER % (",", ",", "."), ",": _NUMBER % (".", ".", ",")}


class Exact(str):
    """The text of a cell that a workbook stores as a number, so its point is surely a decimal point."""


def tidy(text: str) -> str:
    """Text without its padding, and with each accented letter as one character."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.strip(PADDING))


def header_key(text: str) -> str:
    """What is left of a header or a name without its case, spaces, punctuation and a unit in brackets."""
    words = text.partition("(")[0].partition("[")[0]
    return "".join(filter(str.isalnum, words.casefold()))


def within_range(number: int) -> int:
    if abs(number) > LARGEST:
        raise Misfit(f"{show(number)} is too large: integers may not pass 2^62")
    return number


def parse_int(text: str, thousands_mark: Callable[[], str] = str) -> int:
    """`thousands_mark` is asked only about the likes of 1.234, and gives "" if the file does not settle it."""
    if len(text) < 19 and text.isdecimal():
        return int(text)
    plain = unicodedata.normalize("NFKC", text).replace("−", "-") if text.isprintable() else " ".join(text.split())
    marks = ".,"
    if isinstance(text, Exact):
        marks = "."
    elif re.fullmatch(_EITHER_WAY, plain):
        if not thousands_mark():
            hint = "write it with no thousands separator and no decimals"
            raise Misfit(f"{show(text)} is ambiguous: {show(plain[-4])} may mark thousands or decimals", hint)
        marks = marks.replace(thousands_mark(), "")
    match = next(filter(None, (re.fullmatch(_WITH_DECIMAL_MARK[mark], plain) for mark in marks)), None)
    if not match or len(plain) > 100 or "²" in text or "³" in text:
        raise Misfit(f"expected an integer, but found {show(text)}")
    sign, whole, decimals, exponent = match.groups("")
    digits, shift = int(sign + re.sub(r"\D", "", whole) + decimals), int(exponent or 0) - len(decimals)
    number, rest = divmod(digits * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    if rest:
        hint = f"if {show(plain[-4])} marks thousands, omit it" if re.fullmatch(_EITHER_WAY, plain) else WHOLE_UNITS
        raise Misfit(f"expected an integer, but found the fraction {text}", hint)
    return within_range(number)


def as_int(text: str, thousands_mark: Callable[[], str] = str) -> int | None:
    try:
        return parse_int(text, thousands_mark) if text[-1:].isdecimal() and not text[0].isalpha() else None
    except Misfit:
        return None


def thousands_marks_shown(texts: Iterable[str]) -> set[str]:
    """The thousands marks implied by the numbers that read only one way, such as 12.5 and 1.234.567."""
    shown = set()
    for text in texts:
        if ("." in text or "," in text) and not isinstance(text, Exact) and not re.fullmatch(_EITHER_WAY, text):
            shown |= {other for mark, other in (".,", ",.") if re.fullmatch(_WITH_DECIMAL_MARK[mark], text)}
    return shown


def parse_bool(text: str) -> bool:
    if text.casefold() not in TRUTHS:
        raise Misfit(f"expected yes or no, but found {show(text)}", "write yes or no, true or false, or 1 or 0")
    return TRUTHS[text.casefold()]


def split_list(text: str) -> list[str]:
    """The members written in one cell: `a, b`, `a; b`, `{a, b}`, `1 2 3` or `(1, a), (2, b)`."""
    if text[:1] + text[-1:] in ("{}", "[]"):
        text = text[1:-1].strip()
    if text.startswith("(") and re.fullmatch(r"(?:\([^()]*\)[\s,;]*)+", text):
        return re.findall(r"\([^()]*\)", text)
    separator = next((separator for separator in ";\n|," if separator in text), None)
    if separator is None and not all(word.lstrip("-").isdecimal() for word in text.split()):
        return [text]
    return [piece for piece in map(tidy, text.split(separator)) if piece]


def split_tuple(text: str) -> list[str]:
    """The parts of `(1, Ann)` or `1, Ann`."""
    return [tidy(part) for part in text.removeprefix("(").removesuffix(")").split(",")]
