"""A colour for each shift, job or vehicle. It is a hue and a saturation; the style sheet chooses the lightness."""

from collections.abc import Sequence

from esol.values import Value

_HUES = (210, 32, 275, 145, 350, 182, 55, 320, 95, 240, 12, 165)  # neighbours in this list are far apart on the wheel
_GOLDEN_ANGLE = 137.5  # spreads any number of further hues evenly
_GREY = "0 0%"
_NAMED = {
    **{"red": "0 75%", "orange": "28 90%", "yellow": "52 90%", "green": "135 60%", "blue": "215 80%"},
    **{"purple": "280 60%", "pink": "325 75%", "brown": "22 40%", "white": _GREY, "grey": _GREY, "gray": _GREY},
}
_IDLE = {"off", "rest", "free", "none", "idle", "-", ""}


def is_idle(member: Value) -> bool:
    """Whether a name says that nothing is on, so that a grid is clearer if it fades."""
    return isinstance(member, str) and member.lower() in _IDLE


def colours_of(members: Sequence[Value]) -> dict[Value, str]:
    """Each member's `style` attribute. Where all are named after colours, they get those."""
    busy = [member for member in members if not is_idle(member)]
    colours = [_NAMED.get(str(member).lower()) for member in busy]
    if None in colours or len(set(colours)) < len(busy):
        colours = [
            f"{_HUES[at] if at < len(_HUES) else round(at * _GOLDEN_ANGLE) % 360} 70%" for at in range(len(busy))
        ]
    chosen = dict(zip(busy, colours))
    return {member: f'style="--c:{chosen.get(member, _GREY)}"' for member in members}
