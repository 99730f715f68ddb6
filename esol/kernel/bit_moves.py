"""The moves that flip a given bit: alone if it is free, and otherwise with another of its group."""

from typing import Any

import cython
from cython.cimports.esol.kernel.glance import glance_at
from cython.cimports.esol.kernel.native import EXCHANGE, FLIP, SWAP, TRADE, lowest_bit, move_of, popcount
from cython.cimports.esol.kernel.picker import NOVEL, PLAIN


class BitMoves:
    """Where there are more than `breadth` partners, so many are drawn at random."""

    def __init__(self, picker: Any, kinds: Any, neighbours: Any, breadth: int) -> None:
        self.picker, self.kinds, self.breadth = picker, kinds, breadth
        self.position, self.engine, self.chance = self.picker.position, self.picker.engine, self.picker.chance
        self.scores, self.is_additive = self.position.scores, neighbours.additive
        self.kin_start, self.kin_members, self.kin_of = neighbours.kin_start, neighbours.kin_members, neighbours.kin_of
        self.kin_run_start, self.kin_word = neighbours.kin_run_start, neighbours.kin_word
        self.kin_mask, self.group_bits = neighbours.kin_mask, neighbours.group_bits

    def explore(self, bit: int) -> None:
        group = self.position.group_of[bit]
        if group < 0:
            if self.picker.aspires or not self.picker.bars_flip(bit):
                self.picker.offer(move_of(FLIP, bit, 0, 0, 0, 0), self.flip_price(bit), self.picker.bars_flip(bit))
                if self.kin_of[bit] >= 0 and self.kinds.wants(TRADE):
                    self._trades(bit)
            return
        first, end = self.position.group_start[group], self.position.filled[group]
        if self.engine.bit(bit):
            first, end = end, self.position.group_start[group + 1]
        if first == end:
            return
        swaps = self.kin_start.shape[0] > 1 and self.kinds.wants(SWAP)
        too_few_to_stage = not self.is_additive and min(end - first, self.breadth) < 8
        if swaps or self.scores is None or self.picker.mode == NOVEL or too_few_to_stage:
            self._probe_exchanges(bit, first, end - first, swaps)
        elif not self.is_additive:
            self._read_after_flip(bit, first, end - first)
        elif self.engine.bit(bit) and self.picker.mode == PLAIN and not self.picker.cost_weight and self.breadth > 1:
            self._sweep(bit, group)
        else:
            self._read_exchanges(bit, first, end - first)

    def flip_price(self, bit: int) -> float:
        if self.scores is not None and self.picker.mode != NOVEL:
            sign, cell = 1 - 2 * self.engine.bit(bit), self.scores.cell[bit]
            self.engine.work += 1
            return self.picker.price(sign * self.scores.strain[cell], sign * self.scores.cost[cell])
        return self._price(bit, -1)

    def _price(self, bit: int, other: int) -> float:
        """The price of all that is staged and one more flip, or two if `other` is a bit. The engine must be settled."""
        if self.misses < 64 and self.picker.mode != NOVEL:
            glance = glance_at(self.engine, bit, other)
            if glance.is_sound:
                self.misses -= self.misses > 0
                return self.picker.price(glance.strain, glance.cost - self.position.cost)
            self.misses += 2
        mark = self.engine.mark()
        self.engine.flip(bit)
        if other >= 0:
            self.engine.flip(other)
        price = self.picker.staged_price()
        self.engine.undo(mark)
        return price

    def _trades(self, bit: int) -> None:
        """Flip a free bit, and one of its kin the other way."""
        first = self.kin_start[self.kin_of[bit]]
        count = self.kin_start[self.kin_of[bit] + 1] - first
        before = self.engine.mark()
        self.engine.flip(bit)
        self.engine.settle()
        for k in range(min(count, self.breadth)):
            other = self.kin_members[first + (k if count <= self.breadth else self.chance.below(count))]
            if other == bit or other >= self.engine.graph.bits or self.position.group_of[other] >= 0:
                continue
            if self.engine.bit(other) == self.engine.bit(bit) and not self.picker.bars_flip(other):
                move = move_of(TRADE, bit, other, 0, 0, 0)
                self.picker.offer(move, self._price(other, -1), self.picker.bars_flip(bit))
        self.engine.undo(before)
        self.engine.work += min(count, self.breadth) >> 2

    def _read_exchange(self, leaving: int, entering: int) -> None:
        out, into = self.scores.cell[leaving], self.scores.cell[entering]
        strain, cost = (
            self.scores.strain[into] - self.scores.strain[out],
            self.scores.cost[into] - self.scores.cost[out],
        )
        move = move_of(EXCHANGE, leaving, entering, 0, 0, 0)
        self.picker.offer(move, self.picker.price(strain, cost), self.picker.bars_exchange(leaving, entering))

    def _read_exchanges(self, bit: int, first: int, count: int) -> None:
        for k in range(min(count, self.breadth)):
            other = self.position.slots[first + (k if count <= self.breadth else self.chance.below(count))]
            if self.engine.bit(bit):
                self._read_exchange(bit, other)
            else:
                self._read_exchange(other, bit)
        self.engine.work += 2 + (min(count, self.breadth) >> 1)

    def _read_after_flip(self, bit: int, first: int, count: int) -> None:
        """Where the two flips affect each other, stage the first in the scores too, and read the second."""
        is_set, before = self.engine.bit(bit), self.engine.mark()
        self.scores.foresee_flip(bit)
        self.engine.flip(bit)
        self.engine.settle()
        sign, strain, cost = 2 * is_set - 1, self.engine.strain, self.engine.cost() - self.position.cost
        most = 8 * self.breadth
        for k in range(min(count, most)):
            other = self.position.slots[first + (k if count <= most else self.chance.below(count))]
            cell = self.scores.cell[other]
            price = self.picker.price(strain + sign * self.scores.strain[cell], cost + sign * self.scores.cost[cell])
            if price <= self.picker.best_price:
                move = move_of(EXCHANGE, bit if is_set else other, other if is_set else bit, 0, 0, 0)
                self.picker.offer(move, price, self.picker.bars_exchange(bit, other))
            else:
                self.picker.probes += 1
        self.scores.foresee_flip(bit)
        self.engine.undo(before)
        self.engine.work += min(count, most) >> 2

    def _sweep(self, bit: int, group: int) -> None:
        """With no cost to weigh, an exchange for a set bit is priced by one subtraction, and few are worth offering."""
        strain, probes = cython.address(self.scores.strain[0]), self.picker.probes
        first, end = self.position.group_start[group], self.position.group_start[group + 1]
        own = strain[self.scores.cell[bit]]
        bar = own + self.picker.best_price
        for cell in range(first, end):
            if strain[cell] <= bar and not self.engine.bit(self.group_bits[cell]):
                move = move_of(EXCHANGE, bit, self.group_bits[cell], 0, 0, 0)
                self.picker.offer(move, strain[cell] - own, self.picker.bars_flip(self.group_bits[cell]))
                bar = own + self.picker.best_price
        self.picker.probes = probes + end - self.position.filled[group]
        self.engine.work += 3 + ((end - first) >> 3)

    def _probe_exchanges(self, bit: int, first: int, count: int, swaps: bool) -> None:
        is_set, rivals = self.engine.bit(bit), 1 + 4 * (self.breadth - 1) // min(count, self.breadth)
        before = self.engine.mark()
        self.engine.flip(bit)
        mark = self.engine.mark()
        for k in range(min(count, self.breadth)):
            other = self.position.slots[first + (k if count <= self.breadth else self.chance.below(count))]
            leaving = bit if is_set else other
            entering = other if is_set else bit
            barred = self.picker.bars_exchange(leaving, entering)
            if barred and not self.picker.aspires:
                continue
            move = move_of(EXCHANGE, leaving, entering, 0, 0, 0)
            if swaps and self.kin_of[entering] >= 0 and self.kin_of[entering] != self.kin_of[leaving]:
                self.engine.flip(other)
                self.picker.offer(move, self.picker.staged_price(), barred)
                self._swaps(leaving, entering, barred, rivals)
                self.engine.undo(mark)
            else:
                self.picker.offer(move, self._price(other, -1), barred)
        self.engine.undo(before)

    def _swaps(self, leaving: int, entering: int, barred: bool, most: int) -> None:
        """With an exchange staged, send about `most` of the entering bit's kin the other way, each in turn."""
        first, end = self.kin_run_start[self.kin_of[entering]], self.kin_run_start[self.kin_of[entering] + 1]
        present = -1
        for run in range(first, end):
            present += popcount(self.engine.words[self.kin_word[run]] & self.kin_mask[run])
        self.engine.work += (end - first) >> 1
        for run in range(first, end):
            members = self.engine.words[self.kin_word[run]] & self.kin_mask[run]
            while members:
                rival = 64 * self.kin_word[run] + lowest_bit(members)
                members &= members - 1
                if rival == entering or (present > most and self.chance.below(present) >= most):
                    continue
                opposite = self._counterpart(leaving, entering, rival)
                if opposite < 0 or self.engine.bit(opposite):
                    continue
                either = barred or self.picker.bars_flip(opposite)
                if self.picker.aspires or not either:
                    move = move_of(SWAP, leaving, entering, rival, opposite, 0)
                    self.picker.offer(move, self._price(rival, opposite), either)

    def _counterpart(self, leaving: int, entering: int, rival: int) -> int:
        """The bit of the rival's group that is kin to the leaving one, or -1. Regular layouts make it easy to guess."""
        group, kin, guess = self.position.group_of[rival], self.kin_of[leaving], leaving + rival - entering
        if group < 0 or group == self.position.group_of[leaving]:
            return -1
        if 0 <= guess < self.engine.graph.bits and self.position.group_of[guess] == group and self.kin_of[guess] == kin:
            return guess
        self.engine.work += (self.position.group_start[group + 1] - self.position.group_start[group]) >> 3
        for at in range(self.position.group_start[group], self.position.group_start[group + 1]):
            if self.kin_of[self.position.slots[at]] == kin:
                return self.position.slots[at]
        return -1
