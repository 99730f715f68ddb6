"""Hash tables over NumPy's buffers (compiled): sorting to find equal rows would cost more than the grounding."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.dag.hashing import mix, prefetch


class RowIndex:
    """The distinct rows of a matrix: row `first[k]` is the k-th distinct one, and `inverse` maps each row to its k."""

    first: Any
    inverse: Any

    def __init__(self, rows: Any) -> None:
        self.rows = rows
        self.slots = np.zeros(2 << len(rows).bit_length(), np.int32)  # a row + 1, or 0 where free
        self._fill()

    def _slot(self, rows: Any, row: int) -> int:
        mask = self.slots.shape[0] - 1
        code = mix(0, 1)
        for column in range(rows.shape[1]):
            code = mix(code, rows[row, column])
        slot = (code >> 20) & mask
        while self.slots[slot]:
            for column in range(rows.shape[1]):
                if self.rows[self.slots[slot] - 1, column] != rows[row, column]:
                    break
            else:
                break
            slot = (slot + 1) & mask
        return slot

    def _fill(self) -> None:
        first = np.empty(self.rows.shape[0], np.int64)
        inverse = np.empty(self.rows.shape[0], np.int64)
        distinct = 0
        for row in range(self.rows.shape[0]):
            slot = self._slot(self.rows, row)
            if self.slots[slot]:
                inverse[row] = inverse[self.slots[slot] - 1]
            else:
                self.slots[slot] = row + 1
                first[distinct] = row
                inverse[row] = distinct
                distinct += 1
        self.first, self.inverse = np.asarray(first)[:distinct], np.asarray(inverse)

    def find(self, queries: Any) -> Any:
        """The first row equal to each query, or -1."""
        found = np.empty(queries.shape[0], np.int64)
        for row in range(queries.shape[0]):
            found[row] = self.slots[self._slot(queries, row)] - 1
        return np.asarray(found)


class TermIndex:
    """Makes equal terms one."""

    def __init__(self) -> None:
        self.slots = np.zeros(64, np.uint64)  # 32 bits of hash above the term + 1, or 0 where free
        self.used = 0

    def _reserve(self, more: int) -> None:
        if 3 * (self.used + more) < 2 * self.slots.shape[0]:
            return
        old = self.slots
        self.slots = np.zeros(1 << int(2 * (self.used + more)).bit_length(), np.uint64)
        mask = self.slots.shape[0] - 1
        for position in range(old.shape[0]):
            if old[position]:
                slot = (old[position] >> 32) & mask
                while self.slots[slot]:
                    slot = (slot + 1) & mask
                self.slots[slot] = old[position]

    def add(self, terms: Any, op: int, param: Any, counts: Any, child: Any, coef: Any, offset: Any) -> Any:
        """Each row's term. New ones go at the end of `terms`, which must have the room."""
        self._reserve(counts.shape[0])
        ops, params, firsts, sizes = terms.op, terms.param, terms.first, terms.count
        children, coefs, offsets = terms.child, terms.coef, terms.offset
        size, end = terms.size, terms.inputs
        found = np.empty(counts.shape[0], np.int32)
        mask = self.slots.shape[0] - 1
        tags = np.zeros(counts.shape[0] + 16, np.uint32)  # worked out first, so that slots can be fetched ahead
        start = 0
        for row in range(counts.shape[0]):
            code = mix(op, param[row])
            for at in range(start, start + counts[row]):
                code = mix(mix(mix(code, child[at]), coef[at]), offset[at])
            tags[row] = code >> 32
            start += counts[row]
        start = 0
        for row in range(counts.shape[0]):
            prefetch(cython.address(self.slots[tags[row + 16] & mask]))
            tag = tags[row]
            slot = tag & mask
            same = False
            while self.slots[slot]:
                term = (self.slots[slot] - (tag << 32)) - 1
                if self.slots[slot] >> 32 == tag:
                    same = ops[term] == op and params[term] == param[row] and sizes[term] == counts[row]
                    for k in range(counts[row] if same else 0):
                        kept, at = firsts[term] + k, start + k
                        if children[kept] != child[at] or coefs[kept] != coef[at] or offsets[kept] != offset[at]:
                            same = False
                    if same:
                        break
                slot = (slot + 1) & mask
            if not same:
                term = size
                size += 1
                self.used += 1
                self.slots[slot] = tag << 32 | size
                ops[term], firsts[term], sizes[term] = op, end, counts[row]
                if param[row]:  # the room is zeroed, and a page takes no memory until it is written
                    params[term] = param[row]
                for at in range(start, start + counts[row]):
                    children[end], coefs[end] = child[at], coef[at]
                    if offset[at]:
                        offsets[end] = offset[at]
                    end += 1
            found[row] = term
            start += counts[row]
        terms.size, terms.inputs = size, end
        return np.asarray(found)
