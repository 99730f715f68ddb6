"""The course of a search, as SVG."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from esol.search.outcome import Progress

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 500, 230, 76, 24, 14, 44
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
    wide = min(values) >= 0 and max(values) > 50 * max(min(values), 1)
    up = _logarithmic(min(values) or 0.3, max(values)) if wide else _linear(min(values), max(values), whole=True)
    ticks = [tick if tick >= 1 else 0 for tick in up.ticks] if wide else up.ticks

    def x(time: float) -> str:
        return f"{_LEFT + across.position(time) * (_WIDTH - _LEFT - _RIGHT):.1f}"

    def y(value: float) -> str:
        return f"{_HEIGHT - _BOTTOM - up.position(value) * (_HEIGHT - _TOP - _BOTTOM):.1f}"

    marks = [f'<path class="grid" d="M{_LEFT} {y(tick)}H{_WIDTH - _RIGHT}"/>' for tick in ticks]
    marks += [f'<text x="{_LEFT - 8}" y="{y(tick)}" dy="4" text-anchor="end">{_figure(tick)}</text>' for tick in ticks]
    marks += [f'<text x="{x(tick)}" y="{_HEIGHT - _BOTTOM + 18}">{tick:g}</text>' for tick in across.ticks]
    marks.append(f'<text x="{(_WIDTH + _LEFT - _RIGHT) // 2}" y="{_HEIGHT - 6}">seconds of search</text>')
    steps = "".join(f"H{x(time)}V{y(value)}" for time, value in points[1:])
    marks.append(f'<path class="course" d="M{x(times[0])} {y(values[0])}{steps}H{x(end)}"/>')
    for time, value in points if len(points) <= _MOST_DOTS else points[-1:]:
        marks.append(f'<circle cx="{x(time)}" cy="{y(value)}" r="3"><title>{value:,} at {time:.3g} s</title></circle>')
    svg = f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{title}" text-anchor="middle">'
    caption = f"<figcaption>{title}: {values[-1]:,}</figcaption>"
    return f'<figure class="{kind}">{caption}{svg}{"".join(marks)}</svg></figure>'


def _figure(tick: float) -> str:
    return f"{tick:,.0f}" if abs(tick) < 1e8 else f"{tick:.4g}"


def _linear(low: float, high: float, *, whole: bool) -> _Axis:
    rough = max((high - low) / 4, 1 if whole else 0, abs(high) / 1e12)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = unit * next(factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    ticks = [step * number for number in range(first, last + 1)]
    return _Axis(lambda value: (value - ticks[0]) / (ticks[-1] - ticks[0]), ticks)


def _logarithmic(low: float, high: float) -> _Axis:
    """Whatever is under the lowest power of ten is drawn at it."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    ticks = [10.0**power for power in range(first, last + 1, math.ceil((last - first) / 6))]
    return _Axis(lambda value: (math.log10(max(value, ticks[0])) - first) / (last - first), ticks)
