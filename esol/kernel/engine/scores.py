"""What setting each bit would do to the weighted violation and the cost, kept up to date so that a probe is one read.

It suits programs in which every term sits straight on the bits: `Structure.cacheable` says which.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import ABS, AND, SUM, mask_of, popcount


class Scores:
    """`weighted_violation` and `cost` hold the change from 0 to 1, whichever the bit is now, at the bit's `cell`.

    The cells of a group lie together, in the order of `Structure.group_bits`, so that it is scanned in one sweep.
    """

    def __init__(self, engine: Any, structure: Any) -> None:
        self.engine, self.cell, self.partner_cell = engine, structure.cell, structure.partner_cell
        self.graph = self.engine.graph
        program = self.graph.program
        wiring = program.wiring
        self.weighted_violation, self.cost = np.zeros(self.graph.bits), np.zeros(self.graph.bits, np.int64)
        self.cost_factor, self.reach = np.zeros(
            (2, self.graph.size), np.int64
        )  # its factor in the cost; its longest step
        self.partners = wiring.partners
        firsts = np.append(wiring.runs["first"], len(wiring.pairs)).astype(np.int32)
        self.edge_start = firsts[wiring.wires["run"][: self.graph.bits + 1]]
        self.pull = np.zeros(len(wiring.pairs), np.float32)  # what the partner's score gains when the bit is set
        first = self.graph.first[self.graph.cost]
        for at in range(first, first + self.graph.count[self.graph.cost]):
            if self.graph.child[at] < self.graph.bits:
                self.cost[self.cell[self.graph.child[at]]] += self.graph.coef[at]
            else:
                self.cost_factor[self.graph.child[at]] += self.graph.coef[at]
        for bit in range(self.graph.bits):
            self._start_pairs(bit)
        for term in range(self.graph.bits, self.graph.size):
            if self.graph.op[term] != AND and term != self.graph.cost:
                for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
                    self.reach[term] = max(self.reach[term], self.graph.coef[at], -self.graph.coef[at])
                self._credit(
                    term, self.engine.nodes[term].weight, self.cost_factor[term], 0, self.engine.nodes[term].total, -1
                )

    def _start_pairs(self, bit: int) -> None:
        for edge in range(self.edge_start[bit], self.edge_start[bit + 1]):
            pair, partner = self.graph.pairs[edge], self.partners[edge]
            lit = self.engine.bit(partner) if partner >= 0 else 1 - self.engine.bit(~partner)
            if pair.target == self.graph.cost:
                self.cost_has_pairs = True
                self.cost[self.cell[bit]] += pair.coef * lit
            else:
                self.pull[edge] = self.engine.nodes[pair.target].weight * (pair.coef if partner >= 0 else -pair.coef)
                self.weighted_violation[self.cell[bit]] += self.pull[edge] * (lit if partner >= 0 else -lit)

    def _effect(self, term: int, total: int, coef: int, is_set: int) -> int:
        """The term's value with one input's bit set, less its value with that bit clear."""
        total -= coef * is_set
        return self.graph.shape(term, total + coef) - self.graph.shape(term, total)

    def _credit(self, term: int, weight: float, cost_factor: int, old: int, new: int, spared: int) -> None:
        """Add each input's effect at the new total, less that at the old if a bit is `spared` for being the cause."""
        coef = if_clear = if_set = 0
        for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
            if self.graph.coef[at] != coef:  # seldom, in a count or a clause
                coef = self.graph.coef[at]
                if_clear, if_set = self._effect(term, new, coef, 0), self._effect(term, new, coef, 1)
                if spared >= 0:
                    if_clear -= self._effect(term, old, coef, 0)
                    if_set -= self._effect(term, old, coef, 1)
            bit = self.graph.child[at]
            if bit != spared:
                effect = if_set if self.engine.bit(bit) else if_clear
                self.weighted_violation[self.cell[bit]] += weight * effect
                if cost_factor:
                    self.cost[self.cell[bit]] += cost_factor * effect
        self.engine.scan(self.graph.count[term])

    def foresee_flip(self, bit: int) -> None:
        """Call just before the engine flips the bit."""
        direction = change = 1 - 2 * self.engine.bit(bit)
        for at in range(self.graph.wires[bit].addend, self.graph.wires[bit + 1].addend):
            term = self.graph.addends[at].target
            if term != self.graph.cost:
                total = self.engine.nodes[term].total
                self._foresee_sum(term, bit, total, total + change * self.graph.addends[at].coef)
        for edge in range(self.edge_start[bit], self.edge_start[bit + 1]):
            self.weighted_violation[self.partner_cell[edge]] += direction * self.pull[edge]
        self.engine.scan((self.edge_start[bit + 1] - self.edge_start[bit]) >> 1)
        if self.cost_has_pairs:
            for edge in range(self.edge_start[bit], self.edge_start[bit + 1]):
                if self.graph.pairs[edge].target == self.graph.cost:
                    partner = self.partners[edge]
                    sign = change if partner >= 0 else -change
                    self.cost[self.partner_cell[edge]] += sign * self.graph.pairs[edge].coef

    def _foresee_sum(self, term: int, bit: int, old: int, new: int) -> None:
        op, reach = self.graph.op[term], self.reach[term]
        if op == SUM or (op <= ABS and (min(old, new) >= reach or max(old, new) <= -reach)):
            return  # no single flip reaches the bend, before or after
        weight = 0 if self.engine.weighs_total(term) else self.engine.nodes[term].weight
        self._credit(term, weight, self.cost_factor[term], old, new, bit)

    def foresee_weight(self, term: int, weight: float) -> None:
        """Call just before a term's weight is set."""
        if self.engine.weighs_total(term):
            for at in range(self.graph.first[term], self.graph.first[term] + self.graph.count[term]):
                rise = weight - self.engine.nodes[term].weight
                self.weighted_violation[self.cell[self.graph.child[at]]] += rise * self.graph.coef[at]
            self.engine.scan(self.graph.count[term])
            return
        if self.graph.op[term] != AND:
            self._credit(term, weight - self.engine.nodes[term].weight, 0, 0, self.engine.nodes[term].total, -1)
            return
        for side in range(2):
            ours, theirs = self.graph.first[term] + side, self.graph.first[term] + 1 - side
            bit, partner = self.graph.child[ours], self.graph.child[theirs]
            for at in range(self.graph.wires[bit].run, self.graph.wires[bit + 1].run):
                run = self.graph.runs[at]
                if run.word == partner >> 6 and run.mask & mask_of(partner):
                    edge = run.first + popcount(run.mask & (mask_of(partner) - 1))
                    if self.graph.pairs[edge].target == term:
                        sign = -1 if self.graph.offset[theirs] else 1
                        pull = weight * self.graph.pairs[edge].coef * sign
                        change = pull
                        change -= self.pull[edge]
                        self.weighted_violation[self.cell[bit]] += change * sign * self.engine.literal(theirs)
                        self.pull[edge] = pull
        self.engine.visit(8)
