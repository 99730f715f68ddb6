"""The passes of `wiring.py` that visit every input (compiled), so that they need no array for each of their steps.

An *entry* is one side of a product of two bits: twice the product's place in a list, plus 0 or 1.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.dag.linking import ADDS, NEEDS_VALUE, ONCE, UNWIRED


class Linker:
    """`role` says how each operator hears of its inputs: not by a wire of its own (0), by adding (1), or by signals."""

    def __init__(self, terms: Any, role: Any) -> None:
        self.size, self.op, self.role = terms.size, terms.op, role
        self.first, self.count = terms.first, terms.count
        self.child, self.coef, self.offset = terms.child, terms.coef, terms.offset
        self.uses = np.zeros(self.size, np.uint8)  # 0, 1, or 2 for more; plus NEEDS_VALUE
        self._count_uses()

    def _count_uses(self) -> None:
        for term in range(self.size):
            role = self.role[self.op[term]]
            for at in range(self.first[term], self.first[term] + self.count[term]):
                if role != UNWIRED and self.coef[at]:
                    uses = self.uses[self.child[at]]
                    uses += (uses & 3) < 2
                    if role != ADDS or not -0x7FFFFFFF <= self.coef[at] <= 0x7FFFFFFF:
                        uses |= NEEDS_VALUE
                    self.uses[self.child[at]] = uses

    def only_added(self) -> Any:
        """Which terms only feed sums, with small coefficients; and which feed just one."""
        return np.asarray(self.uses) < NEEDS_VALUE, np.asarray(self.uses) == ONCE

    def count_links(self, bypassed: Any) -> Any:
        """Where each term's addends start, from the second place on; how many inputs are bypassed; how many signal."""
        start = np.zeros(self.size + 2, np.int32)
        passed = signalled = 0
        for term in range(self.size):
            role = self.role[self.op[term]]
            for at in range(self.first[term], self.first[term] + self.count[term]):
                if role == UNWIRED or not self.coef[at]:
                    continue
                if role != ADDS:
                    signalled += 1
                elif bypassed[self.child[at]]:
                    passed += 1
                else:
                    start[self.child[at] + 2] += 1
        for term in range(self.size):
            start[term + 2] += start[term + 1]
        return np.asarray(start), passed, signalled

    def fill_links(self, bypassed: Any, start: Any, coefs: Any, targets: Any, through: Any, signals: Any) -> None:
        """Fills the addends, and moves `start` down a place. The other two take each input's place and its parent."""
        passed = signalled = 0
        for term in range(self.size):
            role = self.role[self.op[term]]
            for at in range(self.first[term], self.first[term] + self.count[term]):
                if role == UNWIRED or not self.coef[at]:
                    continue
                if role != ADDS:
                    signals[0, signalled], signals[1, signalled] = at, term
                    signalled += 1
                elif bypassed[self.child[at]]:
                    through[0, passed], through[1, passed] = at, term
                    passed += 1
                else:
                    place = start[self.child[at] + 1]
                    coefs[place], targets[place] = self.coef[at], term
                    start[self.child[at] + 1] += 1

    def literals(self, products: Any) -> Any:
        """The bit of each entry, or its complement (~) if it is negated."""
        literals = np.empty(2 * products.shape[0], np.int32)
        for entry in range(literals.shape[0]):
            at = self.first[products[entry >> 1]] + (entry & 1)
            literals[entry] = ~self.child[at] if self.offset[at] else self.child[at]
        return np.asarray(literals)


def _bit(literal: int) -> int:
    return max(literal, ~literal)


def order_entries(literals: Any, bits: int) -> Any:
    """The entries by their own bit and then by their partner, with those partners; and where each bit's start."""
    start, size = np.zeros(bits + 2, np.int32), literals.shape[0]
    for entry in range(size):
        start[_bit(literals[entry]) + 2] += 1
    for bit in range(bits):
        start[bit + 2] += start[bit + 1]
    # Each bit is a partner as often as it has one, so both sorts have the same counts.
    cursor, by_partner = np.array(start), np.empty(size, np.int32)
    for entry in range(size):
        key = _bit(literals[entry ^ 1]) + 1
        by_partner[cursor[key]] = entry
        cursor[key] += 1
    order, partners = np.empty(size, np.int32), np.empty(size, np.int32)
    for at in range(size):
        entry = by_partner[at]
        key = _bit(literals[entry]) + 1
        order[start[key]], partners[start[key]] = entry, literals[entry ^ 1]
        start[key] += 1
    return np.asarray(order), np.asarray(partners), np.asarray(start)[: bits + 1]


def find_runs(order: Any, partners: Any, start: Any, degree: int) -> Any:
    """Which entries open a run, and each bit's first run.

    A mask holds a partner once, so its repeats are moved back, into further runs on the same word.
    """
    opens, run_start = np.zeros(order.shape[0], np.uint8), np.empty(start.shape[0], np.int32)
    spare, runs = np.empty((2, degree), np.int32), 0
    for bit in range(start.shape[0] - 1):
        run_start[bit], at = runs, start[bit]
        while at < start[bit + 1]:
            end, taken, left, last = at, at, 0, _bit(partners[at])
            while end < start[bit + 1] and _bit(partners[end]) >> 6 == last >> 6:
                if end > at and _bit(partners[end]) == last:
                    spare[0, left], spare[1, left], left = order[end], partners[end], left + 1
                else:
                    order[taken], partners[taken], last = order[end], partners[end], _bit(partners[end])
                    taken += 1
                end += 1
            for repeat in range(left):
                order[taken + repeat], partners[taken + repeat] = spare[0, repeat], spare[1, repeat]
            opens[at], at, runs = 1, taken, runs + 1
    run_start[start.shape[0] - 1] = runs
    return np.asarray(opens), np.asarray(run_start)


def fill_runs(partners: Any, opens: Any, mask: Any, invert: Any, word: Any, first: Any) -> None:
    run, one = -1, 1
    for at in range(partners.shape[0]):
        partner = _bit(partners[at])
        if opens[at]:
            run += 1
            mask[run], invert[run], word[run], first[run] = 0, 0, partner >> 6, at
        mask[run] |= one << (partner & 63)
        invert[run] |= one << (partner & 63) if partners[at] < 0 else 0


def fill_pairs(literals: Any, target: Any, factor: Any, order: Any, targets: Any, coefs: Any) -> None:
    for at in range(order.shape[0]):
        entry = order[at]
        targets[at], coefs[at] = target[entry >> 1], -factor[entry >> 1] if literals[entry] < 0 else factor[entry >> 1]
