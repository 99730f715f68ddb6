"""The course of a search, as SVG."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from esol.search.outcome import Progress
from esol.words import amount_text

_WIDTH, _HEIGHT, _RIGHT, _TOP, _BOTTOM = 500, 230, 24, 14, 44
_LETTER = 8  # the width of a figure
_MOST_POINTS = 500
_MOST_DOTS = 40


class _Axis(NamedTuple):
    position: Callable[[float], float]  # from 0 to 1
    ticks: list[float]


def course_plots(history: Sequence[Progress], seconds: float) -> str:
    """One plot for the way to the first solution, and one for the solutions."""
    penalties = [(record.seconds, _plain(record.penalty)) for record in history]
    solved = next((at for at, (_, penalty) in enumerate(penalties) if not penalty), None)
    objectives = [
        (one.seconds, _plain(one.objective)) for one in history if not one.penalty and one.objective is not None
    ]
    plots = []
    if penalties and (solved != 0 or not objectives):
        end = seconds if solved is None else 0.0
        plots.append(_plot("Least penalty so far", "penalty", penalties[: None if solved is None else solved + 1], end))
    if objectives:
        plots.append(_plot("Best objective so far", "objective", objectives, seconds))
    return "".join(plots)


def _plain(number: int | Decimal) -> float:
    return float(number) if isinstance(number, Decimal) else number


def _plot(title: str, kind: str, points: Sequence[tuple[float, float]], end: float) -> str:
    points = [*points[: -1 : math.ceil(len(points) / _MOST_POINTS)], points[-1]]
    times, values = [time for time, _ in points], [value for _, value in points]
    end = max(end, times[-1], 1e-6)
    early = len(times) > 2 and times[len(times) // 2] < end / 20
    across = _logarithmic(max(times[0], end / 1e6), end) if early else _linear(0, end, whole=False)
    whole = all(value % 1 == 0 for value in values)
    wide = min(values) >= 0 and max(values) > 50 * max(min(values), 1)
    up = _logarithmic(min(values) or 0.3, max(values)) if wide else _linear(min(values), max(values), whole=whole)
    ticks = [tick if tick >= 1 else 0 for tick in up.ticks] if wide else up.ticks
    labels = [tick_text(tick, (tick or 1) if wide else ticks[1] - ticks[0]) for tick in ticks]
    left = _LETTER * (max(map(len, labels)) + 2)

    def x(time: float) -> str:
        return f"{left + across.position(time) * (_WIDTH - left - _RIGHT):.1f}"

    def y(value: float) -> str:
        return f"{_HEIGHT - _BOTTOM - up.position(value) * (_HEIGHT - _TOP - _BOTTOM):.1f}"

    marks = [f'<path class="rule" d="M{left} {y(tick)}H{_WIDTH - _RIGHT}"/>' for tick in ticks]
    marks += [
        f'<text x="{left - 8}" y="{y(tick)}" dy="4" text-anchor="end">{label}</text>'
        for tick, label in zip(ticks, labels)
    ]
    marks += [f'<text x="{x(tick)}" y="{_HEIGHT - _BOTTOM + 18}">{_seconds(tick)}</text>' for tick in across.ticks]
    marks.append(f'<text x="{(_WIDTH + left - _RIGHT) // 2}" y="{_HEIGHT - 6}">seconds of search</text>')
    steps = "".join(f"H{x(time)}V{y(value)}" for time, value in points[1:])
    marks.append(f'<path class="course" d="M{x(times[0])} {y(values[0])}{steps}H{x(end)}"/>')
    for time, value in points if len(points) <= _MOST_DOTS else points[-1:]:
        tip = f"<title>{_figure(value)} at {_seconds(time)} s</title>"
        marks.append(f'<circle cx="{x(time)}" cy="{y(value)}" r="3">{tip}</circle>')
    svg = f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{title}" text-anchor="middle">'
    caption = f"<figcaption>{title}: {_figure(values[-1])}</figcaption>"
    return f'<figure class="{kind}">{caption}{svg}{"".join(marks)}</svg></figure>'


def _figure(value: float) -> str:
    return amount_text(value if isinstance(value, int) else Decimal(repr(value)).normalize())


def _seconds(time: float) -> str:
    return f"{Decimal(f'{time:.3g}'):,f}"


def round_ticks(low: float, high: float, most: int, *, whole: bool) -> list[float]:
    """About `most` steps of 1, 2 or 5 times a power of ten, which reach over both ends."""
    rough = max((high - low) / most, 1 if whole else 0, max(abs(low), abs(high)) / 1e12) or 1
    unit = 10.0 ** math.floor(math.log10(rough))
    step = unit * next(factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    first = math.floor(round(low / step, 9))  # 0.6 / 0.05 falls just short of 12
    return [step * number for number in range(first, max(math.ceil(round(high / step, 9)), first + 1) + 1)]


def tick_text(tick: float, step: float) -> str:
    """In full, with as many places as tell it from its neighbours. Whole millions and billions are named."""
    for name, size in (("billion", 1e9), ("million", 1e6)):
        if tick and step >= size:
            return f"{tick / size:,.0f} {name}"
    return f"{tick:,.{max(0, -math.floor(math.log10(step) + 0.01))}f}"


def _linear(low: float, high: float, *, whole: bool) -> _Axis:
    ticks = round_ticks(low, high, 4, whole=whole)
    return _Axis(lambda value: (value - ticks[0]) / (ticks[-1] - ticks[0]), ticks)


def _logarithmic(low: float, high: float) -> _Axis:
    """Whatever is under the lowest power of ten is drawn at it."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    ticks = [10.0**power for power in range(first, last + 1, math.ceil((last - first) / 6))]
    return _Axis(lambda value: (math.log10(max(value, ticks[0])) - first) / (last - first), ticks)
