"""The order of names: as first declared or read, but those that spell dates or times go by calendar and clock."""

from collections.abc import Iterable

from esol.values import parse_clock, parse_iso_date

_Moment = tuple[int, int]  # an ordinal day and a minute; a time of day has day 0


class Names(dict[str, int]):
    """Each name's rank, from 0. The names themselves stand in that order."""

    renumberings = 0  # how often ranks have changed
    is_fixed = False  # once ranks are part of a ground model, new names can only go last


def add_names(names: dict[str, int], added: Iterable[str]) -> None:
    """Rank the new names. Old names may get new ranks, but keep their order among themselves."""
    new = [name for name in dict.fromkeys(added) if name not in names]
    if not any(map(_moment, new)) or getattr(names, "is_fixed", False):
        for name in new:
            names[name] = len(names)
        return
    order = list(names)
    for is_dated in (True, False):
        order, new = _merged(order, new, is_dated)
    order += new
    if order[: len(names)] != list(names) and isinstance(names, Names):
        names.renumberings += 1
    names.clear()
    names.update((name, rank) for rank, name in enumerate(order))


def _merged(old: list[str], new: list[str], is_dated: bool) -> tuple[list[str], list[str]]:
    """Put each new date, or each new time, before the first old one that is later. The rest stay new, in order."""

    def moment(name: str) -> _Moment | None:
        found = _moment(name)
        return found if found and bool(found[0]) == is_dated else None

    waiting = sorted(((found, name) for name in new if (found := moment(name))), reverse=True)
    order = []
    for name in old:
        if waiting and (found := moment(name)):
            while waiting and waiting[-1][0] < found:
                order.append(waiting.pop()[1])
        order.append(name)
    placed = set(order)
    return order, [waiting.pop()[1] if moment(name) else name for name in new if name not in placed]


def _moment(name: str) -> _Moment | None:
    """For `2027-03-01`, `07:30`, `7:30 pm`, and a date followed by a time."""
    if not name[:1].isdigit():
        return None
    if day := parse_iso_date(name[:10]):
        minute = parse_clock(name[11:]) if name[10:11] in (" ", "T") else None if name[10:] else 0
        return None if minute is None else (day.toordinal(), minute)
    minute = parse_clock(name)
    return None if minute is None else (0, minute)


def spells_a_moment(name: str) -> bool:
    return _moment(name) is not None
