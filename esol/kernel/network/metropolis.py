"""Accepts or rejects moves at one temperature, and keeps a weight for each constraint."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import lowest_bit
from cython.cimports.esol.kernel.network.clashes import Clashes
from cython.cimports.esol.kernel.network.evaluator import CONSTRAINTS, COST
from cython.cimports.esol.kernel.network.metropolis import BURST
from cython.cimports.esol.kernel.network.proposal import Proposal
from cython.cimports.libc.math import INFINITY, M_LN2, fabs, log, pow

_WORK_OF_A_DRAW = cython.declare(cython.int, 12)  # in units of one addition to a node
_DECAY_PERIOD = cython.declare(cython.int, 32)  # reviews between decays, which visit every constraint
_MOST_AGE = cython.declare(cython.double, 8.0)  # times the usual rise, for a constraint that stays violated
_ROUNDING = cython.declare(cython.double, 1e-6)  # of the floor: what is left of a row's violation once it is mended
_FEWEST_ROWS = 6  # components of the constraints, for each to be a small part of the whole
_HEAVIEST = cython.declare(cython.double, 1e9)  # times its least weight; more would lose the cost in rounding


class Metropolis:
    """At each review, a violated constraint's weight is multiplied by `rise`, and every weight by `fall`.
    The rise grows by as much again for each `patience` reviews that the constraint has stayed violated.
    Reviews are `review_period` of work apart. A cell's standing still counts for no more than `horizon`.

    A share `focus` of the bursts begin their moves in a component that has a violated constraint. They have the
    `mending_temperature`, and count the cost times `mending_care`.

    `bias` is empty, or gives each entry an amount that counts like its cost when a move is judged.
    """

    def __init__(self, evaluator: Any, random: Any, network: Any) -> None:
        self.evaluator, self.random, self.component_of_node = evaluator, random, network.component_of_node
        self.violated, self.violated_at, self.filed = np.zeros((3, self.evaluator.first_cost_node), np.int32)
        self.best, self.best_cost = np.zeros(network.cells.count, np.int32), INFINITY
        self.rise, self.fall, self.temperature, self.patience = 1, 1, 1, 1
        # With a kept permutation every cell is every other's rival, and the moves that clash are hardly drawn.
        has_rivals = len(network.rivals) > network.cells.count and not network.wiring.is_kept.any()
        self.has_rows = len(np.unique(network.component_of_node)) > _FEWEST_ROWS
        self.clashes, self.counts_clashes = Clashes(evaluator, network), has_rivals and not self.has_rows
        self.mending_temperature = self.mending_care = 1
        clocks = max(self.evaluator.first_cost_node, network.cells.count + 1)
        self.violated_since, self.violated_in = np.zeros((2, clocks), np.int64)
        self.bias, self.changed_at = np.zeros(0), np.zeros(network.cells.count, np.int64)
        for at in range(256):
            self.logarithms[at] = -log((at + 256.5) / 512)

    @property
    def work(self) -> int:
        return self.evaluator.work

    def values(self) -> Any:
        return np.array(self.evaluator.value)

    def best_values(self) -> Any:
        self._save()
        return np.array(self.best)

    def reset_weights(self, units: Any, floor: float) -> None:
        """Each constraint's weight becomes its unit times the floor, and never falls below that."""
        self.units, self.floor = units, floor
        for root in range(self.evaluator.first_cost_node):
            self.evaluator.nodes[root].weight = floor * self.units[root]
        self._weigh()

    def scale(self, floor: float) -> None:
        """Move the floor, and every weight with it."""
        for root in range(self.evaluator.first_cost_node):
            self.evaluator.nodes[root].weight *= floor / self.floor
        self.floor = floor
        self._weigh()

    def load(self, values: Any) -> None:
        self._save()
        self.cost = self.evaluator.load(np.ascontiguousarray(values, np.int32))
        if self.counts_clashes:
            self.clashes.load()
        for root in range(self.evaluator.first_cost_node):
            if self.evaluator.nodes[root].weight:
                self._file(root)
        if not self.violations and self.cost < self.best_cost:
            self.best_cost, self.is_best_unsaved = self.cost, True

    def run(self, proposals: Any, odds: Any, work: int, bursts: int) -> int:
        """Draw bursts of moves, each of one kind, for about so much work or so many bursts. Returns how many."""
        kinds = cython.declare(cython.p_void[256])
        shares, kind = np.cumsum(odds) / np.sum(odds) * 256 - self.random.fraction(), 0
        for at in range(256):
            while kind < shares.shape[0] - 1 and shares[kind] < at:
                kind += 1
            kinds[at] = cython.cast(cython.p_void, proposals[kind])
        done, end = 0, self.evaluator.work + work
        with cython.nogil:
            while done < bursts and self.evaluator.work < end:
                self._try(cython.cast(Proposal, kinds[self.random.below(256)]), BURST)
                done += 1
        return done

    def survey(self, proposal: Any, draws: int) -> Any:
        """A row for each allowed move of so many: the constraints' change and work, the cost's, and its conflict."""
        rows = np.zeros((draws, 5))
        return rows[: self._survey(proposal, rows)]

    def _survey(self, proposal: Any, rows: Any) -> int:
        count = 0
        for _ in range(rows.shape[0]):
            self.evaluator.edit_count = 0
            if proposal.draw() and self.evaluator.edit_count:
                began = self.evaluator.work
                violation = self.evaluator.stage(CONSTRAINTS, INFINITY)
                self.evaluator.undo()
                middle = self.evaluator.work
                cost = self.evaluator.stage(COST, INFINITY) + (self._bias() if self.bias.shape[0] else 0)
                self.evaluator.undo()
                rows[count, 0], rows[count, 1] = violation, middle - began
                rows[count, 2], rows[count, 3] = cost, self.evaluator.work - middle
                rows[count, 4] = self.evaluator.conflict()
                count += 1
        return count

    def _exponential(self) -> float:
        """Times the temperature, the most that a move may lose. Drawing it first lets evaluation stop early."""
        word = self.random.word()
        return M_LN2 * lowest_bit(word | 1 << 30) + self.logarithms[word >> 56]

    def _bias(self) -> float:
        total = 0
        for at in range(self.evaluator.edit_count):
            edit = self.evaluator.edits[at]
            first = self.evaluator.first_entry[edit.cell]
            total += self.bias[first + edit.new] - self.bias[first + edit.old]
        return total

    def _try(self, proposal: Any, draws: int) -> None:
        began = self.evaluator.work
        temperature, care, row = self.temperature, 1.0, -1
        screens = self.counts_clashes and proposal.is_small
        if self.violations and self.random.fraction() < self.focus:
            row = self.component_of_node[self.violated[self.random.below(self.violations)]]
            proposal.focus(row)
            temperature, care = self.mending_temperature, self.mending_care
        for _ in range(draws):
            self.evaluator.edit_count = 0
            if not proposal.draw() or not self.evaluator.edit_count:
                continue
            if care < 1 and self.evaluator.edits[self.evaluator.edit_count - 1].component != row:
                continue  # the heat that mends one row must not spread to another
            bias = self._bias() if self.bias.shape[0] else 0
            threshold = temperature * self._exponential() - care * bias
            if screens and self.floor * self.clashes.added() > threshold + care * proposal.saving:
                continue
            conflict = self.evaluator.conflict() if self.violations else 0
            cost = violation = INFINITY
            if proposal.costs_first:
                cost = self.evaluator.stage(COST, INFINITY)
                if care * cost <= threshold + conflict:
                    violation = self.evaluator.stage(CONSTRAINTS, threshold - care * cost + conflict)
            else:
                violation = self.evaluator.stage(CONSTRAINTS, threshold + care * proposal.saving + conflict)
                if violation <= threshold + care * proposal.saving:
                    cost = self.evaluator.stage(COST, INFINITY)
            if care * cost + violation <= threshold:
                proposal.flux += fabs(care * (cost + bias) + violation)
                proposal.reach += self._ages()
                self._accept(cost)
                if care < 1 and self.evaluator.broken[row] < _ROUNDING * self.floor:
                    temperature, care = self.temperature, 1.0
            else:
                self.evaluator.undo()
        self.evaluator.work += _WORK_OF_A_DRAW * draws
        proposal.focus(-1)
        proposal.drawn += draws
        proposal.work += self.evaluator.work - began
        if self.evaluator.work >= self.next_review:
            self._review()

    def _ages(self) -> float:
        """How long the cells of the move in hand had stood still, in all. They are then marked as changed."""
        total = 0
        for at in range(self.evaluator.edit_count):
            total += min(self.evaluator.work - self.changed_at[self.evaluator.edits[at].cell], self.horizon)
            self.changed_at[self.evaluator.edits[at].cell] = self.evaluator.work
        return total

    def _clock(self, root: int) -> int:
        """In a roster a stubborn violation hops from rule to rule of one row, so there it is the row that ages."""
        return self.component_of_node[root] if self.has_rows else root

    def _file(self, root: int) -> None:
        value = max(self.evaluator.nodes[root].total, 0)
        if value == self.filed[root]:
            return
        self.evaluator.broken[self.component_of_node[root]] += self.evaluator.nodes[root].weight * (
            value - self.filed[root]
        )
        if not self.filed[root]:
            self.violated[self.violations], self.violated_at[root] = root, self.violations
            if not self.violated_in[self._clock(root)]:
                self.violated_since[self._clock(root)] = self.reviews
            self.violated_in[self._clock(root)] += 1
            self.violations += 1
        elif not value:
            self.violations -= 1
            self.violated_in[self._clock(root)] -= 1
            last = self.violated[self.violations]
            self.violated[self.violated_at[root]], self.violated_at[last] = last, self.violated_at[root]
        self.filed[root] = value

    def _save(self) -> None:
        """The best point is copied only when the search is about to leave it."""
        if self.is_best_unsaved:
            self.is_best_unsaved = False
            for cell in range(self.best.shape[0]):
                self.best[cell] = self.evaluator.value[cell]
            self.evaluator.work += self.best.shape[0] >> 3

    def _accept(self, cost_change: float) -> None:
        for at in range(self.evaluator.changes):
            root = self.evaluator.trail[at].node
            if root < self.evaluator.first_cost_node and self.evaluator.nodes[root].weight:
                self._file(root)
        if self.violations or cost_change > 0:
            self._save()
        for at in range(self.evaluator.edit_count if self.counts_clashes else 0):
            self.clashes.shift(self.evaluator.edits[at].cell, self.evaluator.edits[at].old, -1)
            self.clashes.shift(self.evaluator.edits[at].cell, self.evaluator.edits[at].new, 1)
        self.evaluator.commit()
        self.cost += cost_change
        if not self.violations and self.cost < self.best_cost:
            self.best_cost, self.is_best_unsaved = self.cost, True

    def _review(self) -> None:
        self.reviews += 1
        self.next_review = self.evaluator.work + self.review_period
        for at in range(self.violations):
            root = self.violated[at]
            node = cython.address(self.evaluator.nodes[root])
            age = min((self.reviews - self.violated_since[self._clock(root)]) / self.patience, _MOST_AGE)
            factor = 1 + (self.rise - 1) * (1 + age) if node.weight < _HEAVIEST * self.floor * self.units[root] else 1
            self.evaluator.broken[self.component_of_node[root]] += node.weight * (factor - 1) * self.filed[root]
            node.weight *= factor
        if not self.reviews % _DECAY_PERIOD:
            factor = pow(self.fall, _DECAY_PERIOD)
            for root in range(self.evaluator.first_cost_node):
                node = cython.address(self.evaluator.nodes[root])
                node.weight = max(node.weight * factor, self.floor * self.units[root])
            self._weigh()

    def _weigh(self) -> None:
        self.evaluator.broken[:] = 0
        for at in range(self.violations):
            root = self.violated[at]
            self.evaluator.broken[self.component_of_node[root]] += self.evaluator.nodes[root].weight * self.filed[root]
        self.evaluator.work += self.evaluator.first_cost_node >> 1
