"""Dates and times. A date is held as its ordinal, in which 1 is Monday 1 January of the year 1."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.core import Expr
from esol.model.problem import Given
from esol.model.types import CLOCK, DATE, INT, NAME, UNKNOWN, Type
from esol.model.unify import mismatch

_DAYS_IN_400_YEARS, _DAYS_IN_4_YEARS, _DAYS_IN_5_MONTHS = 146_097, 1461, 153
_DAYS_FROM_MARCH_TO_JANUARY = 306


def shifted(span: Span, terms: Sequence[Expr], signs: Sequence[int]) -> Expr:
    """A chain of `+` and `-` with a date in it."""
    if any(term.type is NAME for term in terms):
        terms = [nodes.spelled(term, DATE) for term in terms]
    terms = tuple(term if term.type is DATE else nodes.as_integer(term, "dates move by whole days") for term in terms)
    dates = sum(sign for term, sign in zip(terms, signs) if term.type is DATE)
    if dates not in (0, 1):
        hint = "a date plus or minus an integer is a date, and two dates differ by an integer"
        raise EsolError("dates cannot be added together" if dates > 1 else "a date cannot be negated", span, hint)
    return core.Add(*nodes.over(span, DATE if dates else INT, *terms), terms, tuple(signs))


def read(span: Span, function: str, text: Expr, names: Iterable[str]) -> Expr:
    """`date(text)` or `time(text)`. A name that is not written out is looked up among all those that spell one."""
    written, of = (DATE, DATE) if function == "date" else (CLOCK, INT)
    if text.type is written:
        return nodes.retyped(span, text, of)
    if text.type is not NAME and text.type is not UNKNOWN:
        raise mismatch(text, "a text in quotes", f'write `{function}("{nodes.SPELLINGS[written].example}")`')
    if isinstance(text, core.Constant):
        return nodes.held(span, nodes.spelling_of(text, written), of)
    parse = nodes.SPELLINGS[written].parse
    values = {name: value for name in names if (value := parse(name)) is not None}
    table = Given(function, span, of, (tuple(values),), list(values.values()))
    return nodes.index(span, of, nodes.declared(span, table, False), text)


def clock(span: Span, minutes: Expr) -> Expr:
    return nodes.retyped(span, nodes.as_integer(minutes, "a time is a whole number of minutes"), CLOCK)


@dataclass(frozen=True)
class _Integer:
    """Lets the calendar's formulas be written as arithmetic."""

    node: Expr

    def _operand(self, other: "_Integer | int") -> Expr:
        return other.node if isinstance(other, _Integer) else nodes.constant(self.node.span, other)

    def _add(self, other: "_Integer | int", sign: int) -> "_Integer":
        terms = (self.node, self._operand(other))
        return _Integer(core.Add(*nodes.over(self.node.span, INT, *terms), terms, (1, sign)))

    def _binary(self, operator: str, other: int) -> "_Integer":
        return _Integer(nodes.binary(self.node.span, INT, operator, self.node, self._operand(other)))

    def __add__(self, other: "_Integer | int") -> "_Integer":
        return self._add(other, 1)

    def __sub__(self, other: "_Integer | int") -> "_Integer":
        return self._add(other, -1)

    def __mul__(self, other: int) -> "_Integer":
        return self._binary("*", other)

    def __floordiv__(self, other: int) -> "_Integer":
        return self._binary("//", other)

    def __mod__(self, other: int) -> "_Integer":
        return self._binary("%", other)


def _years_and_days(ordinal: _Integer) -> tuple[_Integer, _Integer]:
    """Whole years since 1 March of the year 0, and the days left over. From March, a leap day comes last."""
    quarters = (ordinal + (_DAYS_FROM_MARCH_TO_JANUARY - 1)) * 4 + 3
    in_century = quarters % _DAYS_IN_400_YEARS // 4 * 4 + 3
    return quarters // _DAYS_IN_400_YEARS * 100 + in_century // _DAYS_IN_4_YEARS, in_century % _DAYS_IN_4_YEARS // 4


def _fifths(ordinal: _Integer) -> _Integer:
    """From March on, every five months have 153 days, so this counts a month as 153."""
    return _years_and_days(ordinal)[1] * 5 + 2


def _year(ordinal: _Integer) -> _Integer:
    years, days = _years_and_days(ordinal)
    return years + days // _DAYS_FROM_MARCH_TO_JANUARY


def _week(ordinal: _Integer) -> _Integer:
    """A week belongs to the year of its Thursday."""
    thursday = (ordinal - 1) // 7 * 7 + 4
    quarters = (thursday - 1) * 4 + 3
    days_since_january = (quarters % _DAYS_IN_400_YEARS // 4 * 4 + 3) % _DAYS_IN_4_YEARS // 4
    return days_since_january // 7 + 1


PARTS: dict[str, Callable[[_Integer], _Integer]] = {
    "weekday": lambda ordinal: (ordinal - 1) % 7 + 1,
    "week": _week,
    "day": lambda ordinal: _fifths(ordinal) % _DAYS_IN_5_MONTHS // 5 + 1,
    "month": lambda ordinal: (_fifths(ordinal) // _DAYS_IN_5_MONTHS + 2) % 12 + 1,
    "year": _year,
}


def part(span: Span, function: str, date: Expr) -> Expr:
    date = nodes.spelled(date, DATE)
    wanted: tuple[Type, ...] = (DATE, UNKNOWN)
    if date.type not in wanted:
        hint = "declare the data with `date` or `set of date`, or turn a name into one with `date(x)`"
        raise mismatch(date, "a date", hint)
    return PARTS[function](_Integer(nodes.retyped(span, date, INT))).node
