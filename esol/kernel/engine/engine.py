"""The engine: propagation, with the model's penalty and the list of violated roots kept as changes are committed."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import ABS, AND, CELL, COUNTED, HINGE, SUM, mask_of
from cython.cimports.esol.kernel.engine.recurrences import Recurrences
from cython.cimports.esol.kernel.engine.store import IDLE


class Engine(Recurrences):
    def __init__(self, graph: Any, point: Any = None) -> None:
        Recurrences.__init__(self, graph)
        self.violated = np.empty(self.graph.roots.shape[0], np.int32)
        self.violated_at = np.zeros(self.graph.size, np.int32)  # the position + 1, or 0
        for term in range(self.graph.leaves, self.graph.size):
            op = self.graph.op[term]
            if op == AND and not self.graph.weight[term] and self._is_top(term):
                continue  # nothing is kept for it, so its memory need never be touched
            node = cython.address(self.nodes[term])
            node.link, node.root, node.weight = IDLE, self.graph.weight[term] > 0, self.graph.weight[term]
            # Nothing waits on a top term, so it need not wait in the queue.
            node.direct = op in (SUM, HINGE, ABS, AND) and self._is_top(term)
            node.slope = 0 if op == HINGE or not node.direct else -1 if op == ABS else 1
        self.load(graph.program.terms.low[: self.graph.leaves] if point is None else point)

    def _is_top(self, term: int) -> bool:
        here, after = self.graph.wires[term], self.graph.wires[term + 1]
        return here.addend == after.addend and here.signal == after.signal

    def load(self, point: Any) -> None:
        """Give the leaves these values, and work out every term from scratch."""
        for bit in range(self.graph.bits):
            self.words[bit >> 6] ^= mask_of(bit) if self.bit(bit) != point[bit] else 0
        for leaf in range(self.graph.bits, self.graph.leaves):
            self.nodes[leaf].value = point[leaf]
        for term in range(self.graph.leaves, self.graph.size):
            if self.graph.op[term] != AND or self.graph.weight[term] or not self._is_top(term):
                self.evaluate(term)
        if self.lacks_rule:
            raise NotImplementedError("an operator has no rule in `Store.compute`")
        self.penalty = 0
        for at in range(self.graph.roots.shape[0]):
            root = self.graph.roots[at]
            self.penalty += self.graph.weight[root] * self.nodes[root].value
            self._file(root)
        if self.visits.shape[0]:
            for term in range(self.graph.leaves, self.graph.size):
                if self.graph.op[term] == CELL:
                    self.mark_stale(term)
            self.commit()

    def values(self, terms: Any) -> Any:
        values = np.empty(terms.shape[0], np.int64)
        for at in range(terms.shape[0]):
            values[at] = self.value(terms[at])
        return np.asarray(values)

    def penalty_change(self) -> int:
        """The exact change in the model's penalty since the last commit."""
        self.settle()
        change = 0
        for at in range(self.changes):
            term = self.trail[at].term
            if term >= self.graph.leaves and self.nodes[term].root and not self.nodes[term].seen:
                self.nodes[term].seen = True
                change += self.graph.weight[term] * (self.nodes[term].value - self.trail[at].value)
        for at in range(self.changes):
            if self.trail[at].term >= self.graph.leaves:
                self.nodes[self.trail[at].term].seen = False
        return change

    def _file(self, root: int) -> None:
        position = self.violated_at[root]
        if self.nodes[root].value and not position:
            self.violated[self.violations] = root
            self.violations += 1
            self.violated_at[root] = self.violations
        elif position and not self.nodes[root].value:
            self.violations -= 1
            last = self.violated[self.violations]
            self.violated[position - 1], self.violated_at[last] = last, position
            self.violated_at[root] = 0

    def commit(self) -> None:
        self.penalty += self.penalty_change()
        for change in range(self.changes):
            term = self.trail[change].term
            if term >= self.graph.leaves and self.nodes[term].root:
                self._file(term)
            for at in range(self.graph.wires[term].signal, self.graph.wires[term + 1].signal):
                signal = self.graph.signals[at]
                if signal.kind == COUNTED:
                    value = signal.coef * self.value(term) + signal.offset
                    self.refile(signal.slot, self.graph.bin_of(signal.target, value))
        self.visit(2 * self.changes + 4)
        self.changes, self.weighted_violation = 0, 0
