"""Reads a sequence from the engine, and words a change to it as edits that keep all of its leaves in step."""

from typing import Any

import cython
import numpy as np


class Orders:
    """An order is a sequence's slots from place 1 on, with the end, slot 0, before and after them."""

    def __init__(self, state: Any, sequences: Any) -> None:
        self.state = state
        self.engine = self.state.engine
        blocks = sequences.size, sequences.bits, sequences.next, sequences.previous, sequences.position, sequences.item
        self.size, self.bits, self.next, self.previous, self.position, self.item = np.array(blocks, np.int32)
        longest = int(sequences.size.max(initial=0))
        self.old, self.stays = np.zeros(longest + 2, np.int32), np.zeros(longest + 1, np.uint8)

    def read(self, sequence: int, order: Any) -> int:
        """Fill in the order, and give its length."""
        length, order[0] = 0, 0
        while True:
            order[length + 1] = self.engine.nodes[self.next[sequence] + order[length]].value
            if not order[length + 1]:
                self.engine.scan(length)
                return length
            length += 1

    def _link(self, sequence: int, before: int, after: int) -> None:
        self.set(self.next[sequence], before, after)
        self.set(self.previous[sequence], after, before)

    def _place(self, sequence: int, slot: int, place: int) -> None:
        self.set(self.position[sequence], slot - 1, place)
        self.set(self.item[sequence], place - 1, slot)

    def splice(self, sequence: int, order: Any, length: int, first: int, end: int, piece: Any, count: int) -> None:
        """Add the edits that put a piece where the places from `first` up to `end` are. One move has one splice of a
        sequence at most."""
        before = order[first - 1]
        for at in range(count):
            self._link(sequence, before, piece[at])
            self.set(self.bits[sequence], piece[at] - 1, 1)
            self._place(sequence, piece[at], first + at)
            before, self.stays[piece[at]] = piece[at], True
        self._link(sequence, before, order[end])
        for at in range(first, end):
            if not self.stays[order[at]]:
                self._link(sequence, order[at], order[at])
                self.set(self.bits[sequence], order[at] - 1, 0)
                self.set(self.position[sequence], order[at] - 1, 0)
        for at in range(count):
            self.stays[piece[at]] = False
        shift = count - (end - first)
        if shift and max(self.position[sequence], self.item[sequence]) >= 0:
            for at in range(end, length + 1):
                self._place(sequence, order[at], at + shift)
            for at in range(length + shift, length):
                self.set(self.item[sequence], at, 0)
        self.engine.visit(count + 2)

    def write(self, sequence: int, slots: Any, count: int) -> None:
        """Add the edits that give a sequence these members."""
        old = cython.address(self.old[0])
        length = self.read(sequence, old)
        head, tail = 0, 0
        while head < min(length, count) and old[head + 1] == slots[head]:
            head += 1
        while head + tail < min(length, count) and old[length - tail] == slots[count - 1 - tail]:
            tail += 1
        self.splice(sequence, old, length, head + 1, length + 1 - tail, slots + head, count - head - tail)
