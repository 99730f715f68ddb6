"""The bound of every side, and the events that raised them since the root."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.records import literal_of
from cython.cimports.esol.kernel.propagation.trail import DECIDED

from esol.kernel.propagation.network import LITERAL

_NARROW = [(name, "i4") for name in ("side", "previous", "level", "cause", "reason", "seen")]
_EVENT = np.dtype([("bound", "i8"), ("old", "i8"), ("needed", "i8"), *_NARROW], align=True)
_LEVEL = np.dtype([("events", "i4"), ("citations", "i4"), ("cursor", "i4")])
_SPARE_EVENTS = 1 << 18  # bounds may creep a unit at a time, as under x < y < x; the search then starts afresh


class Trail:
    """Once it `is_full`, nothing more is deduced until the search has backed up."""

    def __init__(self, network: Any) -> None:
        bounds = np.asarray(network.bound)[: 2 * network.variables]
        self.bound, self.root_bound = bounds.copy(), bounds.copy()
        self.latest = np.full(len(bounds), -1, np.int32)
        capacity = 8 * network.variables + _SPARE_EVENTS
        self.events, self.levels = np.empty(capacity, _EVENT), np.zeros(capacity + 2, _LEVEL)
        self.citations = np.empty(2 * capacity, LITERAL)

    def tighten(self, literal: Any, cause: int, reason: int) -> bool:
        """Make a literal hold. If it cannot, the answer is False, and `failure` says why it had to."""
        side = literal.side
        if literal.bound <= self.bound[side] or self.is_full:
            return True
        if self.fails(literal):
            self.failure.side, self.failure.bound = side, 1 - self.bound[side ^ 1]
            self.failure.cause, self.failure.reason = cause, reason
            return False
        event = cython.address(self.events[self.size])
        event.side, event.bound, event.old, event.previous = side, literal.bound, self.bound[side], self.latest[side]
        event.level, event.cause, event.reason, event.seen = self.level, cause, reason, False
        self.bound[side], self.latest[side] = literal.bound, self.size
        self.size += 1
        self.is_full = self.size == self.events.shape[0]
        return True

    def decide(self, literal: Any) -> None:
        """Begin a level with a literal that neither holds nor fails."""
        self.level += 1
        level = cython.address(self.levels[self.level])
        level.events, level.citations, level.cursor = self.size, self.cited, self.levels[self.level - 1].cursor
        self.tighten(literal, DECIDED, 0)

    def begin_citing(self) -> int:
        """A new reason: a header whose `side` counts the literals that follow it."""
        self.is_full |= self.cited + 1 >= self.citations.shape[0]
        if self.is_full:
            return 0
        self.citations[self.cited] = literal_of(0, 0)
        self.cited += 1
        return self.cited - 1

    def cite(self, reason: int, literal: Any) -> None:
        self.is_full |= self.cited == self.citations.shape[0]
        if literal.bound > self.root_bound[literal.side] and not self.is_full:
            self.citations[self.cited] = literal
            self.citations[reason].side += 1
            self.cited += 1

    def settle_root(self) -> None:
        """What holds at the root needs no reason, so its events are dropped."""
        for at in range(self.size):
            side = self.events[at].side
            self.root_bound[side], self.latest[side] = self.bound[side], -1
        self.size = self.cited = 0
