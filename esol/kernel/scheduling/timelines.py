"""The load of each resource over time, as steps, so that the unit of time costs nothing."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.string import memcpy, memmove

_SEGMENT = np.dtype([("begin", "i8"), ("load", "i8"), ("cause", "i4")], align=True)
_TIMELINE = np.dtype([(field, "i8") for field in ("first", "count", "reserved_first", "reserved_count")])
_FAR = 2**61  # each timeline begins at -_FAR, and ends with an empty segment at _FAR


class Timelines:
    """A calendar is a load that is reserved from the outset. If `mirrored`, time runs backwards."""

    def __init__(self, calendars: Any, uses: Any, mirrored: bool) -> None:
        parts = [np.zeros(0, _SEGMENT)]
        for changes, extra in calendars:
            loads = -np.append(extra[len(extra) - 1], extra[: len(changes)])
            part = np.zeros(len(changes) + 2, _SEGMENT)
            part["begin"] = np.concatenate([[-_FAR], -np.flip(changes) if mirrored else changes, [_FAR]])
            part["load"], part["cause"] = np.append(np.flip(loads) if mirrored else loads, 0), -1
            parts.append(part)
        lines = np.zeros(len(calendars), _TIMELINE)
        lines["reserved_count"] = list(map(len, parts[1:]))
        room = lines["reserved_count"] + 2 * uses + 2
        lines["first"], lines["reserved_first"] = (
            room.cumsum() - room,
            lines["reserved_count"].cumsum() - lines["reserved_count"],
        )
        self.lines, self.segments = lines, np.zeros(room.sum(), _SEGMENT)
        self.reserved = np.concatenate(parts).astype(_SEGMENT)
        self.clear()

    def clear(self) -> None:
        for resource in range(self.lines.shape[0]):
            line = cython.address(self.lines[resource])
            line.count = line.reserved_count
            source = cython.address(self.reserved[line.reserved_first])
            memcpy(cython.address(self.segments[line.first]), source, line.count * cython.sizeof(source[0]))
            self.work += line.count >> 2

    def _find(self, resource: int, time: int) -> int:
        """The segment that holds a time."""
        at, size = self.lines[resource].first, self.lines[resource].count
        while size > 1:
            half = size >> 1
            at += half if self.segments[at + half].begin <= time else 0
            size -= half
        return at

    def earliest(self, resource: int, begin: int, length: int, room: int) -> int:
        """The first time from `begin` on when the load stays within `room` for so long. A delay sets `cause`."""
        at = first = self._find(resource, begin)
        last = self.lines[resource].first + self.lines[resource].count - 2
        while at < last and self.segments[at].begin < begin + length:
            at += 1
            if self.segments[at - 1].load > room:
                begin, self.cause = self.segments[at].begin, self.segments[at].cause
        self.work += 6 + at - first
        return begin

    def take(self, resource: int, begin: int, end: int, demand: int, task: int) -> None:
        at = first = self._find(resource, begin)
        if self.segments[at].begin < begin:
            self._split(resource, at, begin)
            at = first = at + 1
        while self.segments[at].begin < end:
            if self.segments[at + 1].begin > end:
                self._split(resource, at, end)
            self.segments[at].load += demand
            at += 1
        self.segments[at].cause = task
        self._merge(resource, at)
        self._merge(resource, first)
        self.work += 12 + at - first

    def _split(self, resource: int, at: int, time: int) -> None:
        line, here = cython.address(self.lines[resource]), cython.address(self.segments[at])
        memmove(here + 1, here, (line.first + line.count - at) * cython.sizeof(here[0]))
        here[1].begin, here[1].cause = time, -1
        line.count += 1

    def _merge(self, resource: int, at: int) -> None:
        """Join a segment to the one before, if their loads are equal, so that a busy machine is one long step."""
        line, here = cython.address(self.lines[resource]), cython.address(self.segments[at])
        if here[-1].load == here.load:
            line.count -= 1
            memmove(here, here + 1, (line.first + line.count - at) * cython.sizeof(here[0]))
