"""A round trip in an array, whose parts can be reversed."""

from typing import Any

import numpy as np

_LOG_LENGTH = 4096  # a kick and its repair take a few dozen reversals


class Tour:
    """The trip runs through `order` in the `direction` 1 or -1. Reversals are logged, so that they can be undone."""

    def __init__(self, order: Any) -> None:
        self.size, self.direction = len(order), 1
        self.order, self.place = np.array(order, np.int32), np.argsort(order).astype(np.int32)
        self.log: Any = np.zeros((_LOG_LENGTH, 3), np.int32)

    def nodes(self, first: int) -> Any:
        order = np.asarray(self.order)[:: self.direction]
        return np.roll(order, -int(np.argmax(order == first)))

    def _reverse_places(self, low: int, count: int) -> None:
        high = (low + count - 1) % self.size
        for _ in range(count >> 1):
            ours, theirs = self.order[low], self.order[high]
            self.order[low], self.order[high], self.place[ours], self.place[theirs] = theirs, ours, high, low
            low, high = low + 1 if low + 1 < self.size else 0, high - 1 if high else self.size - 1
        self.work += 2 + (count >> 2)

    def reverse(self, first: int, last: int) -> None:
        """The part from one node on to another. If the rest is shorter, that is reversed, and the direction too."""
        count, low = self.ahead(first, last) + 1, self.place[first if self.direction > 0 else last]
        self.log[self.logged, 2] = 1
        if 2 * count > self.size:
            low, count = (low + count) % self.size, self.size - count
            self.direction, self.log[self.logged, 2] = -self.direction, -1
        self.log[self.logged, 0], self.log[self.logged, 1] = low, count
        self.logged += 1
        self._reverse_places(low, count)

    def undo(self, logged: int) -> None:
        while self.logged > logged:
            self.logged -= 1
            self._reverse_places(self.log[self.logged, 0], self.log[self.logged, 1])
            self.direction *= self.log[self.logged, 2]
