"""The moves that give a member of a pool another seat."""

from typing import Any

from cython.cimports.esol.kernel.native import CYCLE, RESEAT, ROTATE, clamp, move_of
from cython.cimports.libc.math import llround


class PoolMoves:
    def __init__(self, picker: Any, kinds: Any, breadth: int) -> None:
        self.picker, self.kinds, self.breadth = picker, kinds, breadth
        self.position, self.engine, self.chance = self.picker.position, self.picker.engine, self.picker.chance

    def explore(self, leaf: int, wish: int) -> None:
        pool = self.position.pool_of[leaf]
        first, last = self.position.seat_start[pool], self.position.seat_start[pool + 1] - 1
        if last - first <= self.breadth:
            for seat in range(first, last + 1):
                self._reseat(leaf, seat)
        else:
            # Seats are in order of value, so a wish says roughly how far along to look.
            span = max(1, self.position.seats[last] - self.position.seats[first])
            reach = llround(clamp(wish, -span, span) * ((last - first + 0.0) / span)) if wish else 0
            for k in range(self.breadth >> 3 if reach and self.breadth > 8 else self.breadth):
                if reach and self.chance.below(8):
                    seat = self.chance.stride(max(reach, -reach)) if k else reach
                    seat = self.position.place[leaf] + (seat if (seat > 0) == (reach > 0) else -seat)
                else:
                    seat = first + self.chance.below(last - first + 1)
                self._reseat(leaf, clamp(seat, first, last))
                if self.picker.is_content():
                    return
        if self.position.pool_start[pool + 1] - self.position.pool_start[pool] > 2:
            for kind in range(CYCLE, ROTATE + 1):
                if self.kinds.wants(kind):
                    self._rearrange(leaf, kind)

    def _reseat(self, leaf: int, seat: int) -> None:
        ours, theirs, other = self.engine.nodes[leaf].value, self.position.seats[seat], self.position.holder[seat]
        self.engine.work += 1
        if ours == theirs:
            return
        barred = self.picker.bars(leaf, theirs) or (other >= 0 and self.picker.bars(other, ours))
        if barred and not self.picker.aspires:
            return
        mark = self.engine.mark()
        self.engine.assign(leaf, theirs)
        if other >= 0:
            self.engine.assign(other, ours)
        self.picker.offer(move_of(RESEAT, leaf, seat, 0, 0, 0), self.picker.staged_price(), barred)
        self.engine.undo(mark)

    def _rearrange(self, leaf: int, kind: int) -> None:
        first = self.position.pool_start[self.position.pool_of[leaf]]
        count = self.position.pool_start[self.position.pool_of[leaf] + 1] - first
        rank = self.position.rank[leaf]
        for k in range(min(count, self.breadth) if count <= self.breadth else max(1, self.breadth >> 3)):
            if count <= self.breadth:
                other = self.position.pool_members[first + k]
            elif kind == CYCLE:
                other = self.position.pool_members[first + self.chance.below(count)]
            else:  # a probe costs as much as its span is long
                other = self.position.pool_members[
                    clamp(rank + self.chance.stride(min(count, 512)), first, first + count - 1)
                ]
            third = self.position.pool_members[first + self.chance.below(count)]
            length = self.position.rank[other] - rank
            if length and (third != leaf and third != other if kind == CYCLE else max(length, -length) > 1):
                self.picker.probe(move_of(kind, leaf, other, third, 0, 0))
