"""Sequences as lists of stops, and a `show` of points as a map with the sequences drawn through them."""

import math
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from esol.model.problem import Find
from esol.model.types import NAME, SetType
from esol.model.units import to_user
from esol.render.markup import escape, left_out, table, view
from esol.render.views.arrays import Array
from esol.render.views.cells import CellWriter
from esol.render.views.colours import colours_of
from esol.render.views.grids import heading
from esol.render.views.spelling import label_text
from esol.values import Value

_WIDTH, _HEIGHT, _MARGIN = 760, 600, 36
_MOST_LABELLED = 80  # points; more get plain dots, with their names only on pointing
_LETTER, _LINE, _RADIUS = 6.2, 12, 8.5  # of a label and of a numbered stop, in the map's units
_MOST_IN_KEY = 24
_MOST_ITINERARIES, _MOST_STOPS = 24, 40

_Point = tuple[float, float]
_Box = tuple[float, float, float, float]


class Route(NamedTuple):
    name: str
    stops: list[Value]
    before: list[Value] | None  # if it has changed
    ends: tuple[Value, ...]  # where it starts and finishes, or neither
    is_closed: bool
    colour: str

    def path(self, stops: list[Value]) -> list[Value]:
        if not stops:
            return []
        return [self.ends[0], *stops, self.ends[1]] if self.ends else stops + stops[:1] * self.is_closed


def routes_of(array: Array) -> list[Route]:
    find = array.declaration
    assert isinstance(find, Find) and isinstance(find.type, SetType)
    indices = product(*(axis.members for axis in array.indices))
    names = [", ".join(map(label_text, index)) or array.name for index in indices]
    ends = [tuple(to_user(end, find.type.item) for end in pair) for pair in find.ends] or [()] * len(names)
    colours = colours_of(names)
    return [
        Route(name, stops, array.before.get(at), ends[at], find.closed, colours[name])
        for at, (name, stops) in enumerate(zip(names, array.cells))
    ]


def has_itineraries(array: Array) -> bool:
    """Whether there are few enough stops to give each a line."""
    lengths = [len(stops) for stops in array.cells if stops]
    return bool(lengths) and len(lengths) <= _MOST_ITINERARIES and max(lengths) <= _MOST_STOPS and not array.conflicts


def itineraries(array: Array, of_stops: Sequence[Array]) -> str:
    """A list for each sequence. `of_stops` have a value for each member, such as its time of arrival."""
    writers, lists = list(map(CellWriter, of_stops)), []
    heads = "".join(f"<th{' class=number' * one.is_numeric}>{heading(one.array.name)}</th>" for one in writers)
    prefix = "".join(f"{heading(axis.name)} " for axis in array.indices[:1] if isinstance(axis.members[0], int))
    for route in routes_of(array):
        old_legs, rows = set(pairwise([None, *(route.stops if route.before is None else route.before)])), []
        for place, (previous, stop) in enumerate(pairwise([None, *route.stops]), 1):
            mark = ' class="changed"' * ((previous, stop) not in old_legs)
            cells = "".join(one.td(one.array.indices[0].places[stop]) for one in writers)
            rows.append(f'<td class="number faint">{place}</td><td{mark}>{escape(label_text(stop))}</td>{cells}')
        name = f'<i class="swatch" {route.colour}></i>{prefix}{escape(route.name)}'
        lists += [f"<div>{table([f'<th colspan=2>{name}</th>{heads}'], rows)}</div>"] * bool(rows)
    return view(heading(array.name), f'<div class="views">{"".join(lists)}</div>')


def route_map(points: Array, finds: Sequence[Array], most_points: int) -> str:
    """North is up, and both directions have one scale."""
    members = points.indices[0].members
    known = {member: (float(cell[0]), float(cell[1])) for member, cell in zip(members, points.cells) if cell}
    if not known or len(known) > most_points:
        return view(heading(points.name), left_out(len(known), "point", "")) if known else ""
    places, height = _projected(known)
    drawn = [one for one in finds if one.values and all(member in known for member in one.values.members)]
    routes = [route for one in drawn if _is_sequence(one) for route in routes_of(one)]
    is_labelled = len(known) <= _MOST_LABELLED
    marks = [_links(one, places) for one in drawn if one.kind is NAME and len(one.indices) == 1]
    marks += [_line(route.path(route.before), places, 'class="former"') for route in routes if route.before]
    marks += [_line(route.path(route.stops), places, f'class="route" {route.colour}') for route in routes]
    marks += _stops(routes, places, is_labelled)
    marks += _labels(places, height) if is_labelled else []
    label = f"A map of {len(known):,} points"
    svg = f'<svg class="map" viewBox="0 0 {_WIDTH} {height:.0f}" role="img" aria-label="{label}">{"".join(marks)}</svg>'
    used = [route for route in routes if route.stops]
    key = [f'<span><i class="swatch" {route.colour}></i>{escape(route.name)}</span>' for route in used]
    key = key * (1 < len(key) <= _MOST_IN_KEY) + ["<span>Dashed: as it was</span>"] * any(one.before for one in routes)
    return view(heading(points.name), svg + f'<p class="key">{"".join(key)}</p>' * bool(key), "plane")


def _is_sequence(array: Array) -> bool:
    return isinstance(array.declaration, Find) and array.declaration.is_sequence


def _projected(known: dict[Value, _Point]) -> tuple[dict[Value, _Point], float]:
    xs, ys = zip(*known.values())
    wide, tall = max(xs) - min(xs), max(ys) - min(ys)
    scale = 1 / (max(wide / (_WIDTH - 4 * _MARGIN), tall / (_HEIGHT - 2 * _MARGIN)) or 1)
    left, west, north = (_WIDTH - scale * wide) / 2, min(xs), max(ys)
    places = {member: (left + scale * (x - west), _MARGIN + scale * (north - y)) for member, (x, y) in known.items()}
    return places, scale * tall + 2 * _MARGIN


def _line(path: Sequence[Value], places: dict[Value, _Point], attributes: str) -> str:
    points = " ".join("{:.1f},{:.1f}".format(*places[member]) for member in path if member in places)
    return points and f'<polyline {attributes} points="{points}"/>'


def _links(array: Array, places: dict[Value, _Point]) -> str:
    """From each place to the one that it has chosen, such as its successor or its warehouse."""
    pairs = zip(array.indices[0].members, array.cells)
    attributes = f'class="route" {colours_of([0])[0]}'
    return "".join(_line(pair, places, attributes) for pair in pairs if pair[0] in places)


def _stops(routes: Sequence[Route], places: dict[Value, _Point], is_numbered: bool) -> list[str]:
    """Depots come last, so that they lie on top."""
    visits = {stop: (route, place) for route in routes for place, stop in enumerate(route.stops, 1)}
    depots, marks = {end for route in routes for end in route.ends}, []
    for member in sorted(places, key=depots.__contains__):
        (x, y), name = places[member], escape(label_text(member))
        centre = f'cx="{x:.1f}" cy="{y:.1f}"'
        if member in depots:
            marks.append(f'<path class="depot" d="M{x - 7:.1f} {y - 7:.1f}h14v14h-14z"><title>{name}</title></path>')
        elif member not in visits:
            marks.append(f'<circle class="spot" {centre} r="{4 if is_numbered else 2}"><title>{name}</title></circle>')
        else:
            route, place = visits[member]
            tip = f"<title>{name}: stop {place} of {escape(route.name)}</title>"
            marks.append(
                f'<circle class="stop" {route.colour} {centre} r="{_RADIUS if is_numbered else 2.5}">{tip}</circle>'
            )
            marks += [f'<text class="order" x="{x:.1f}" y="{y + 3.5:.1f}">{place}</text>'] * is_numbered
    return marks


def _labels(places: dict[Value, _Point], height: float) -> list[str]:
    """Each name takes the first free side of its point, or is left out."""
    taken: list[_Box] = [(x - _RADIUS, y - _RADIUS, x + _RADIUS, y + _RADIUS) for x, y in places.values()]
    labels, gap = [], _RADIUS + 2
    for member, (x, y) in places.items():
        text = label_text(member)
        wide = _LETTER * len(text)
        sides = [(gap, -_LINE / 2), (-gap - wide, -_LINE / 2), (-wide / 2, -gap - _LINE), (-wide / 2, gap)]
        corners = product((gap / math.sqrt(2), -gap / math.sqrt(2) - wide), (-gap - _LINE, gap))
        for right, down in [*sides, *corners]:
            box = (x + right, y + down, x + right + wide, y + down + _LINE)
            if box[0] >= 0 and box[2] <= _WIDTH and box[3] <= height and not any(_meet(box, one) for one in taken):
                taken.append(box)
                labels.append(
                    f'<text class="name" x="{box[0] + wide / 2:.1f}" y="{box[3] - 2:.1f}">{escape(text)}</text>'
                )
                break
    return labels


def _meet(one: _Box, other: _Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
