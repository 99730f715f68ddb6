"""Dates and times of day, as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from functools import cache

from esol.data.faults import Misfit, show

_LONGEST_DATE = 60
_CENTURY_PIVOT = 69  # a year of two digits below this is 20xx, as in POSIX
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# In English, German, French, Spanish, Italian, Dutch and Portuguese, without accents.
_MONTHS = (
    "january januar janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_TIME_OF_DAY = r"(?:t|,? )(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?) ?(?:z|utc|gmt)?(?:[-+]\d\d?(?::?\d\d)?)?$"
_WEEKDAY = r"([a-z]{2,10})\.?,? "
_YEAR_FIRST = r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)[.日]?|(\d{4})(\d\d)(\d\d)"
_YEAR_LAST = r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?"
_MONTH = r"(?P<month>[a-z]{3,10})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_GAP = r"(?:,? (?:of |de )?|[-/,]?)"
_WITH_A_WORD = (_DAY + _GAP + _MONTH + _GAP + _YEAR, _MONTH + _GAP + _DAY + r"(?:,? |[-/,])" + _YEAR)
_CLOCK = r"(-?)(\d{1,9})(?:( ?h ?|[:.])(\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.? ?m\.?|(h|hrs?|uhr|m|min))?"


def _plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    if text.isascii():
        return " ".join(text[:_LONGEST_DATE].lower().split())
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_DATE].casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def _core(text: str) -> tuple[str, str, str]:
    """A date's weekday, the date itself, and its time of day."""
    plain, weekday = _plain(text), ""
    clock = re.search(_TIME_OF_DAY, plain)
    plain = plain[: clock.start()] if clock else plain
    if (start := re.match(_WEEKDAY, plain)) and not _month(start[1]):
        weekday, plain = start[1], plain[start.end() :]
    return weekday, plain, clock[1] if clock else ""


@cache
def _months() -> dict[str, int]:
    """Every name of a month, and every start of one that is no other's."""
    found: dict[str, int] = {}
    for number, names in enumerate(_MONTHS, 1):
        for start in {name[:length] for name in names.split() for length in range(3, len(name) + 1)}:
            found[start] = 0 if start in found else number
    return found


def _month(word: str) -> int:
    return _months().get(word, 0)


def parse_date(text: str, order: Callable[[str], str | None]) -> date:
    """`order` takes the mark between the numbers of a date such as 3/1/2027, and gives "dmy", "mdy" or None."""
    weekday, plain, _ = _core(text)
    year, month, day = _numbers(text, plain, order)
    try:
        found = date(int(year) + (0 if len(year) > 2 else 2000 if int(year) < _CENTURY_PIVOT else 1900), month, day)
    except ValueError:
        raise Misfit(f"{show(text)} is not in the calendar") from None
    named = [name for name in _WEEKDAYS if len(weekday) > 2 and name.startswith(weekday)]
    if named and named[0] != _WEEKDAYS[found.weekday()]:
        raise Misfit(f"{show(text)} is read as {found}, which is a {_WEEKDAYS[found.weekday()].capitalize()}")
    return found


def _numbers(text: str, plain: str, order: Callable[[str], str | None]) -> tuple[str, int, int]:
    if match := re.fullmatch(_YEAR_FIRST, plain):
        year, month, day = filter(None, match.groups())
        return year, int(month), int(day)
    if match := re.fullmatch(_YEAR_LAST, plain):
        first, second, chosen = int(match[1]), int(match[3]), order(match[2])
        shown = _order_shown(first, second)
        if shown and chosen and shown != chosen:
            way = "day" if chosen == "dmy" else "month"
            raise Misfit(f"{show(text)} is no date with the {way} first", "write all the dates of a column one way")
        if not shown and not chosen and first != second:
            hint = "say which comes first with --dates dmy or --dates mdy (in Python, dates=), or write 2027-03-01"
            raise Misfit(f"{show(text)} is ambiguous, and no other cell tells the day from the month", hint)
        return (match[4], first, second) if (shown or chosen) == "mdy" else (match[4], second, first)
    for pattern in _WITH_A_WORD:
        if (match := re.fullmatch(pattern, plain)) and _month(match["month"]):
            return match["year"], _month(match["month"]), int(match["day"])
    is_serial = re.fullmatch(r"[345]\d{4}", plain)
    hint = "format the cell as a date" if is_serial else "write a date with its year, as 2027-03-01 or 1 Mar 2027"
    raise Misfit(f"expected a date, but found {show(text)}", hint)


def _order_shown(first: int, second: int) -> str | None:
    return "dmy" if first > 12 >= second else "mdy" if second > 12 >= first else None


def orders_shown(texts: Iterable[str]) -> set[str]:
    """The orders implied by the dates that read only one way, such as 25/3/2027, also in a list or a range."""
    shown = set()
    for text in set(texts):
        for match in re.finditer(rf"(?<![\d./]){_YEAR_LAST}(?!\d)", text):
            shown.add(_order_shown(int(match[1]), int(match[3])))
    return {order for order in shown if order}


def has_time_of_day(text: str) -> bool:
    return ":" in text and not re.fullmatch(r"[0:.]*|12[0:.]* ?am", _core(text)[2])


def is_date(text: str) -> bool:
    try:
        parse_date(text, lambda mark: next(iter(orders_shown([text])), "dmy"))
    except Misfit:
        return False
    return True


def parse_time(text: str) -> int:
    """Minutes from midnight, or the minutes of a duration."""
    plain = _plain(text).replace("−", "-")
    match = re.fullmatch(_CLOCK, {"noon": "12:00", "midday": "12:00"}.get(plain, plain))
    sign, hours, mark, minutes, seconds, half, unit = match.groups("") if match else [""] * 7
    if unit in ("m", "min") and not mark:
        return int(sign + hours)
    is_clear = half or unit == "uhr" or (mark != "." and (mark or unit))  # 7.30 may be 7.3 hours
    if not is_clear or int(minutes or 0) > 59 or (half and (sign or int(hours) > 12)):
        raise Misfit(f"expected a time, but found {show(text)}", "write hours and minutes, as 07:30 or 7:30 pm")
    if float(seconds or 0):
        raise Misfit(f"{show(text)} has seconds, but a time is a whole number of minutes")
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    return (60 * hour + int(minutes or 0)) * (-1 if sign else 1)


def is_time(text: str) -> bool:
    try:
        parse_time(text)
    except Misfit:
        return False
    return True


def moment_text(value: date | time | timedelta) -> str:
    """A date, time or duration from a workbook or from Python, in ISO's spelling and to the nearest second."""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else str(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    total = round(value.total_seconds())
    minutes, seconds = divmod(abs(total), 60)
    return f"{'-' * (total < 0)}{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
