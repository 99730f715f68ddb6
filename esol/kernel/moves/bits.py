"""The moves that flip a given bit: alone if it is free, and otherwise with another of its group."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import EXCHANGE, FLIP, SWAP, TRADE, lowest_bit, move_of, popcount
from cython.cimports.esol.kernel.engine.simulation import simulate_flips
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood
from cython.cimports.esol.kernel.moves.selector import NOVEL, PLAIN

_MOST_MISSES = cython.declare(cython.int, 64)  # simulation is given up on a model where it is often unsound
_FEWEST_TO_STAGE = cython.declare(cython.int, 8)  # staging a flip in the scores costs about as much as so many probes


class BitMoves(Neighbourhood):
    def __init__(self, selector: Any, move_odds: Any, plan: Any, breadth: int, kind: int) -> None:
        Neighbourhood.__init__(self, selector, move_odds, plan, breadth, kind)
        structure = plan.structure
        self.scores, self.is_additive, self.group_bits = self.state.scores, structure.additive, structure.group_bits
        self.swap_class_start, self.swap_class_members = structure.swap_class_start, structure.swap_class_members
        self.swap_class_of, self.swap_run_start = structure.swap_class_of, structure.swap_run_start
        self.swap_word, self.swap_mask = structure.swap_word, structure.swap_mask

    @staticmethod
    def supports(plan: Any) -> Any:
        return np.arange(plan.program.leaves) < plan.program.bits

    def explore(self, bit: int, direction: int) -> None:
        group = self.state.group_of[bit]
        if group < 0:
            if self.selector.aspires or not self.selector.is_tabu_flip(bit):
                self.selector.offer(
                    move_of(FLIP, bit, 0, 0, 0, 0), self.flip_delta(bit), self.selector.is_tabu_flip(bit)
                )
                if self.swap_class_of[bit] >= 0 and self.move_odds.wants(TRADE):
                    self._trades(bit)
            return
        first, end = self.state.group_start[group], self.state.filled[group]
        if self.engine.bit(bit):
            first, end = end, self.state.group_start[group + 1]
        if first == end:
            return
        swaps = self.swap_class_start.shape[0] > 1 and self.move_odds.wants(SWAP)
        too_few_to_stage = not self.is_additive and min(end - first, self.breadth) < _FEWEST_TO_STAGE
        if swaps or self.scores is None or self.selector.mode == NOVEL or too_few_to_stage:
            self._probe_exchanges(bit, first, end - first, swaps)
        elif not self.is_additive:
            self._read_after_flip(bit, first, end - first)
        elif (
            self.engine.bit(bit) and self.selector.mode == PLAIN and not self.selector.cost_weight and self.breadth > 1
        ):
            self._sweep(bit, group)
        else:
            self._read_exchanges(bit, first, end - first)

    def flip_delta(self, bit: int) -> float:
        if self.scores is not None and self.selector.mode != NOVEL:
            sign, cell = 1 - 2 * self.engine.bit(bit), self.scores.cell[bit]
            self.engine.visit(1)
            return self.selector.delta(sign * self.scores.weighted_violation[cell], sign * self.scores.cost[cell])
        return self._delta(bit, -1)

    def _delta(self, bit: int, other: int) -> float:
        """The delta of all that is staged and one more flip, or two if `other` is a bit. The engine must be settled."""
        if self.misses < _MOST_MISSES and self.selector.mode != NOVEL:
            simulation = simulate_flips(self.engine, bit, other)
            if simulation.is_sound:
                self.misses -= self.misses > 0
                return self.selector.delta(simulation.weighted_violation, simulation.cost - self.state.cost)
            self.misses += 2
        mark = self.engine.mark()
        self.engine.flip(bit)
        if other >= 0:
            self.engine.flip(other)
        delta = self.selector.staged_delta()
        self.engine.undo(mark)
        return delta

    def _trades(self, bit: int) -> None:
        """Flip a free bit, and one of its swap class the other way."""
        first = self.swap_class_start[self.swap_class_of[bit]]
        count = self.swap_class_start[self.swap_class_of[bit] + 1] - first
        before = self.engine.mark()
        self.engine.flip(bit)
        self.engine.settle()
        for k in range(min(count, self.breadth)):
            other = self.swap_class_members[first + (k if count <= self.breadth else self.random.below(count))]
            if (
                other == bit
                or self.state.kinds_of[other] != self.state.kinds_of[bit]
                or self.state.group_of[other] >= 0
            ):
                continue
            if self.engine.bit(other) == self.engine.bit(bit) and not self.selector.is_tabu_flip(other):
                move = move_of(TRADE, bit, other, 0, 0, 0)
                self.selector.offer(move, self._delta(other, -1), self.selector.is_tabu_flip(bit))
        self.engine.undo(before)
        self.engine.scan(min(count, self.breadth))

    def _read_exchange(self, leaving: int, entering: int) -> None:
        out, into = self.scores.cell[leaving], self.scores.cell[entering]
        weighted_violation, cost = (
            self.scores.weighted_violation[into] - self.scores.weighted_violation[out],
            self.scores.cost[into] - self.scores.cost[out],
        )
        move = move_of(EXCHANGE, leaving, entering, 0, 0, 0)
        self.selector.offer(
            move, self.selector.delta(weighted_violation, cost), self.selector.is_tabu_exchange(leaving, entering)
        )

    def _read_exchanges(self, bit: int, first: int, count: int) -> None:
        for k in range(min(count, self.breadth)):
            other = self.state.arranged[first + (k if count <= self.breadth else self.random.below(count))]
            if self.engine.bit(bit):
                self._read_exchange(bit, other)
            else:
                self._read_exchange(other, bit)
        self.engine.scan(8 + 2 * min(count, self.breadth))

    def _read_after_flip(self, bit: int, first: int, count: int) -> None:
        """Where the two flips affect each other, stage the first in the scores too, and read the second."""
        is_set, before = self.engine.bit(bit), self.engine.mark()
        self.scores.foresee_flip(bit)
        self.engine.flip(bit)
        self.engine.settle()
        sign, weighted_violation, cost = (
            2 * is_set - 1,
            self.engine.weighted_violation,
            self.engine.cost() - self.state.cost,
        )
        most = 8 * self.breadth
        for k in range(min(count, most)):
            other = self.state.arranged[first + (k if count <= most else self.random.below(count))]
            cell = self.scores.cell[other]
            delta = self.selector.delta(
                weighted_violation + sign * self.scores.weighted_violation[cell], cost + sign * self.scores.cost[cell]
            )
            if delta <= self.selector.best_delta:
                move = move_of(EXCHANGE, bit if is_set else other, other if is_set else bit, 0, 0, 0)
                self.selector.offer(move, delta, self.selector.is_tabu_exchange(bit, other))
            else:
                self.selector.probes += 1
        self.scores.foresee_flip(bit)
        self.engine.undo(before)
        self.engine.scan(min(count, most))

    def _sweep(self, bit: int, group: int) -> None:
        """With no cost to weigh, an exchange for a set bit is priced by one subtraction, and few are worth offering."""
        weighted_violation, probes = cython.address(self.scores.weighted_violation[0]), self.selector.probes
        first, end = self.state.group_start[group], self.state.group_start[group + 1]
        own = weighted_violation[self.scores.cell[bit]]
        bar = own + self.selector.best_delta
        for cell in range(first, end):
            if weighted_violation[cell] <= bar and not self.engine.bit(self.group_bits[cell]):
                move = move_of(EXCHANGE, bit, self.group_bits[cell], 0, 0, 0)
                self.selector.offer(
                    move, weighted_violation[cell] - own, self.selector.is_tabu_flip(self.group_bits[cell])
                )
                bar = own + self.selector.best_delta
        self.selector.probes = probes + end - self.state.filled[group]
        self.engine.scan(12 + ((end - first) >> 1))

    def _probe_exchanges(self, bit: int, first: int, count: int, swaps: bool) -> None:
        is_set, rivals = self.engine.bit(bit), 1 + 4 * (self.breadth - 1) // min(count, self.breadth)
        before = self.engine.mark()
        self.engine.flip(bit)
        mark = self.engine.mark()
        for k in range(min(count, self.breadth)):
            other = self.state.arranged[first + (k if count <= self.breadth else self.random.below(count))]
            leaving = bit if is_set else other
            entering = other if is_set else bit
            tabu = self.selector.is_tabu_exchange(leaving, entering)
            if tabu and not self.selector.aspires:
                continue
            move = move_of(EXCHANGE, leaving, entering, 0, 0, 0)
            if (
                swaps
                and self.swap_class_of[entering] >= 0
                and self.swap_class_of[entering] != self.swap_class_of[leaving]
            ):
                self.engine.flip(other)
                self.selector.offer(move, self.selector.staged_delta(), tabu)
                self._swaps(leaving, entering, tabu, rivals)
                self.engine.undo(mark)
            else:
                self.selector.offer(move, self._delta(other, -1), tabu)
        self.engine.undo(before)

    def _swaps(self, leaving: int, entering: int, tabu: bool, most: int) -> None:
        """With an exchange staged, send about `most` of the entering bit's swap class the other way, each in turn."""
        first, end = (
            self.swap_run_start[self.swap_class_of[entering]],
            self.swap_run_start[self.swap_class_of[entering] + 1],
        )
        present = -1
        for run in range(first, end):
            present += popcount(self.engine.words[self.swap_word[run]] & self.swap_mask[run])
        self.engine.scan(2 * (end - first))
        for run in range(first, end):
            members = self.engine.words[self.swap_word[run]] & self.swap_mask[run]
            while members:
                rival = 64 * self.swap_word[run] + lowest_bit(members)
                members &= members - 1
                if rival == entering or (present > most and self.random.below(present) >= most):
                    continue
                opposite = self._counterpart(leaving, entering, rival)
                if opposite < 0 or self.engine.bit(opposite):
                    continue
                either = tabu or self.selector.is_tabu_flip(opposite)
                if self.selector.aspires or not either:
                    move = move_of(SWAP, leaving, entering, rival, opposite, 0)
                    self.selector.offer(move, self._delta(rival, opposite), either)

    def _counterpart(self, leaving: int, entering: int, rival: int) -> int:
        """The bit of the rival's group in the leaving bit's swap class, or -1. In a regular layout a guess finds it."""
        group, swap_class, guess = self.state.group_of[rival], self.swap_class_of[leaving], leaving + rival - entering
        if group < 0 or group == self.state.group_of[leaving]:
            return -1
        if (
            0 <= guess < self.engine.graph.bits
            and self.state.group_of[guess] == group
            and self.swap_class_of[guess] == swap_class
        ):
            return guess
        self.engine.scan((self.state.group_start[group + 1] - self.state.group_start[group]) >> 1)
        for at in range(self.state.group_start[group], self.state.group_start[group + 1]):
            if self.swap_class_of[self.state.arranged[at]] == swap_class:
                return self.state.arranged[at]
        return -1
