"""Integers, decimals and amounts of money, as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

from esol.data.faults import Misfit, show
from esol.values import LARGEST, PLACES

EXACT_IN_A_SPREADSHEET = 10**15
USE_DECIMAL = "declare the `given` as `decimal`"
_LONGEST_NUMBER = 100
_ROUNDING = Context(prec=2 * _LONGEST_NUMBER, rounding=ROUND_HALF_UP)

# `re` compiles each of these when it is first used, which a file of plain integers never does.
_EITHER_WAY = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_NUMBER = r"([-+]?)(\d+|[1-9]\d{0,2}(?:[%s '’]\d{2,3})*[%s '’]\d{3})(?:[%s](\d*))?(?:[eE]([-+]?\d{1,3}))?"
_WITH_DECIMAL_MARK = {".": _NUMBER % (",", ",", "."), ",": _NUMBER % (".", ".", ",")}
_CURRENCY = (
    r"[A-Z]{0,2}[$¢£¤¥֏؋৳฿\u20a0-\u20c0]|(?i:eur|usd|gbp|chf|jpy|cny|inr|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|brl|mxn|zar"
    r"|kr\.?|zł|kč|ft\b(?<=Ft)|s?fr\.|rs\.?)|円|元"
)
_AMOUNT = rf"([-+]?) ?(?:{_CURRENCY})? ?([-+]?)([\d.,](?:[\d.,'’ ]*\d)?[.,]?)(?:(?<=[.,])[-–]+)? ?(%|{_CURRENCY})?"


class Exact(str):
    """The text of a cell that a workbook or a frame stores as a number, so its point is surely a decimal point."""


def within_range(number: int) -> int:
    if abs(number) > LARGEST:
        raise Misfit(f"{show(number)} is too large: integers may not pass 2^62")
    return number


def rounded(number: Decimal) -> Decimal:
    """To `PLACES` places, with halves away from zero."""
    if not number.is_finite():
        raise Misfit(f"expected a number, but found {number}")
    if not -LARGEST <= number <= LARGEST:
        raise Misfit(f"{number:.6g} is too large: numbers may not pass 2^62")
    short = number.quantize(Decimal(1).scaleb(-PLACES), context=_ROUNDING)
    return number if short == number and int(number.as_tuple().exponent) in range(-PLACES, 1) else short


def parse_number(text: str, thousands_mark: Callable[[], str] = str, wanted: str = "a number") -> Decimal:
    """`thousands_mark` is asked only about the likes of 1.234, and gives "" if the file does not settle it."""
    bare, is_percentage = _bare(text)
    marks = ".,"
    if isinstance(text, Exact):
        marks = "."
    elif re.fullmatch(_EITHER_WAY, bare):
        # Nobody writes a thousand per cent with a separator, and pounds and dollars have commas between thousands.
        thousands = ".,".replace(bare[-4], "") if is_percentage else thousands_mark()
        if not thousands and re.match(r"-?[$£]", text):
            thousands = ","
        if not thousands:
            hint = "write it with no thousands separator, or with other than three decimal places"
            raise Misfit(f"{show(text)} is ambiguous: {show(bare[-4])} may mark thousands or decimals", hint)
        marks = marks.replace(thousands, "")
    match = next(filter(None, (re.fullmatch(_WITH_DECIMAL_MARK[mark], bare) for mark in marks)), None)
    if not match or "²" in text or "³" in text:
        raise Misfit(f"expected {wanted}, but found {show(text)}")
    sign, whole, decimals, exponent = match.groups("")
    digits = re.sub(r"\D", "", whole) + decimals
    return Decimal(f"{sign}{digits}E{int(exponent or 0) - len(decimals) - 2 * is_percentage}")


def _bare(text: str) -> tuple[str, bool]:
    """A number without its currency or per cent sign, and whether it had the latter."""
    if len(text) > _LONGEST_NUMBER:
        return "", False
    if text.isascii() and text[:1].isdecimal() and text.replace(".", "").replace(",", "").isdecimal():
        return text, False
    plain = " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())
    if plain[:1] + plain[-1:] == "()":  # as accountants write a loss
        plain = "-" + plain[1:-1]
    amount = re.fullmatch(_AMOUNT, plain)
    if not amount:
        return plain, False
    lacks_zero = re.match(r"[.,]\d", amount[3])
    return amount[1] + amount[2] + "0" * bool(lacks_zero) + amount[3], amount[4] == "%"


def parse_int(text: str, thousands_mark: Callable[[], str] = str) -> int:
    if len(text) < 19 and text.isdecimal():
        return int(text)
    number = parse_number(text, thousands_mark, "an integer")
    if text.endswith("%"):  # 100% could be meant as 1 or as 100
        raise Misfit(f"expected an integer, but found {show(text)}", f"{USE_DECIMAL}, and 15% is read as 0.15")
    if number != int(number):
        hint = f"if {show(text[-4])} marks thousands, omit it" if re.fullmatch(_EITHER_WAY, text) else USE_DECIMAL
        raise Misfit(f"expected an integer, but found the fraction {text}", hint)
    return within_range(int(number))


def as_int(text: str, thousands_mark: Callable[[], str] = str) -> int | None:
    """The integer that a text of unknown type spells. An amount such as £5 may be a name, so it is none."""
    if not text[-1:].isdecimal() or not text.lstrip("-+−")[:1].isdecimal():
        return None
    try:
        return parse_int(text, thousands_mark)
    except Misfit:
        return None


def is_number(text: str) -> bool:
    bare = _bare(text)[0]
    return any(re.fullmatch(pattern, bare) for pattern in _WITH_DECIMAL_MARK.values())


def thousands_marks_shown(texts: Iterable[str]) -> set[str]:
    """The thousands marks implied by the numbers that read only one way, such as 12.5 and 1.234.567."""
    shown = set()
    for text in {text for text in texts if ("." in text or "," in text) and not isinstance(text, Exact)}:
        if not re.fullmatch(_EITHER_WAY, bare := _bare(text)[0]):
            shown |= {other for mark, other in (".,", ",.") if re.fullmatch(_WITH_DECIMAL_MARK[mark], bare)}
    return shown
