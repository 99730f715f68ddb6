"""The DAG, as flat arrays."""

from copy import copy
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from esol.dag import loops
from esol.dag.hashing import TermIndex
from esol.dag.memory import is_large, untouched
from esol.dag.operators import Op
from esol.dag.ordering import children_first
from esol.dag.ragged import Array, narrowed, owners, starts, wide, zeros

_TERM_FIELDS = ("op", "param", "first", "count", "low", "high")
_INPUT_FIELDS = ("child", "coef", "offset")
NOTHING = 0  # the term 0, a constant 0, which constant views name as their child


class Inputs(NamedTuple):
    """The inputs of some terms, term after term."""

    counts: Array
    child: Array
    coef: Array
    offset: Array

    @property
    def rows(self) -> Array:
        return owners(self.counts)

    def of(self, chosen: Array) -> "Inputs":
        """The inputs of the terms that a mask picks."""
        kept = chosen.repeat(self.counts)
        return Inputs(self.counts[chosen], self.child[kept], self.coef[kept], self.offset[kept])


def _with_room(values: Array, size: int, dtype: type | None = None) -> Array:
    """A longer copy. Most parameters, offsets and lower bounds are 0, and in a large array those take no memory."""
    room = untouched(size, dtype or values.dtype)
    _put(values, room[: len(values)])
    return room


def _put(values: Array, room: Array) -> None:
    if values.dtype == room.dtype == np.int64 and is_large(len(values)):
        loops.copy_nonzero(values, room)
    else:
        room[:] = values


class Terms:
    """Terms are numbers, up to `size`. The arrays have spare room beyond it. `low` and `high` bound every value."""

    def __init__(self) -> None:
        self.size, self.inputs = 1, 0
        self.op: Array = np.array([Op.SUM], np.uint8)
        self.param, self.first, self.low, self.high = zeros(1), zeros(1), zeros(1), zeros(1)
        self.count: Array = np.zeros(1, np.int32)
        self.child: Array = np.zeros(0, np.int32)
        self.coef, self.offset = zeros(0), zeros(0)
        self.tables = zeros(1)  # constant tables, each after its length
        self.batches: list[tuple[Op, int, int]] = []  # runs of terms that have one operator and no child among them
        self._index = TermIndex()
        self._known_tables: dict[bytes, int] = {}
        self._packed: dict[str, Array] = {}

    if not TYPE_CHECKING:  # for mypy it would make every misspelt field right

        def __getattr__(self, field):
            """Widens a packed array again, when anything but the recheck asks for it."""
            if field not in self.__dict__.get("_packed", ()):
                raise AttributeError(field)
            setattr(self, field, self._copy_of(field))
            del self._packed[field]
            return self.__dict__[field]

    def stored(self, field: str) -> Array:
        """An array as it is kept, which may be in narrower integers."""
        stored: Array = self._packed[field] if field in self._packed else getattr(self, field)
        return stored

    def _copy_of(self, field: str) -> Array:
        used, room = (self.size, len(self.op)) if field in _TERM_FIELDS else (self.inputs, len(self.child))
        return _with_room(self.stored(field)[:used], room, np.int64 if field in self._packed else None)

    def __getstate__(self) -> dict[str, object]:
        """What a cluster's worker needs: it reads terms, and adds none."""
        return {**self.__dict__, "_index": None}

    def _reserve(self, terms: int, inputs: int) -> None:
        for fields, used, more in ((_TERM_FIELDS, self.size, terms), (_INPUT_FIELDS, self.inputs, inputs)):
            if used + more > len(getattr(self, fields[0])):
                for field in fields:
                    setattr(self, field, _with_room(getattr(self, field)[:used], 2 * (used + more)))

    def add_leaves(self, op: Op, low: Array, high: Array, param: Array | int = 0) -> Array:
        self._reserve(len(low), 0)
        new = slice(self.size, self.size + len(low))
        self.op[new], self.high[new] = op, high
        _put(np.broadcast_to(param, len(low)), self.param[new])
        _put(low, self.low[new])
        self.size = new.stop
        return np.arange(new.start, new.stop, dtype=np.int32)

    def add(self, op: Op, param: Array, inputs: Inputs, low: Array, high: Array) -> Array:
        """One term for each row: the one that exists, where there is one."""
        self._reserve(len(param), len(inputs.child))
        before = self.size
        counts, child = inputs.counts.astype(np.int64, copy=False), inputs.child.astype(np.int32, copy=False)
        found: Array = self._index.add(self, op, param, counts, child, inputs.coef, inputs.offset)
        if self.size > before:
            if self.size - before == len(found):
                _put(low, self.low[before : self.size])
                self.high[before : self.size] = high
            else:
                new = np.flatnonzero(found >= before)
                self.high[found[new]] = high[new]
                new = new[low[new] != 0]
                self.low[found[new]] = low[new]
            self.batches.append((op, before, self.size))
        return found

    def add_table(self, entries: Array) -> int:
        key = _digest(entries) if len(entries) > 1024 else entries.tobytes()
        if key not in self._known_tables:
            self._known_tables[key] = len(self.tables) + 1
            self.tables = np.concatenate([self.tables, [len(entries)], entries])
        return self._known_tables[key]

    def table(self, start: int) -> Array:
        return self.tables[start : start + self.tables[start - 1]]

    def inputs_of(self, terms: Array) -> Inputs:
        counts = self.count[terms]
        size = counts.sum()
        inputs = Inputs(counts, np.empty(size, np.int32), np.empty(size, np.int64), untouched(size, np.int64))
        loops.gather_inputs(self, wide(np.flatnonzero(terms) if terms.dtype == bool else terms), *inputs[1:])
        return inputs

    def bounds(self, term: Array, coef: Array, offset: Array) -> tuple[Array, Array]:
        """The least and the greatest value of each view `coef * term + offset`."""
        if not len(term) == len(coef) == len(offset):
            raise ValueError("the parts of the views differ in length")
        ends = np.empty((2, len(term)), np.int64)
        loops.fill_bounds(self, term.astype(np.int32, copy=False), wide(coef), wide(offset), ends)
        return ends[0], ends[1]

    def under(self, tops: Array) -> Array:
        """The terms that `tops` depend on, themselves included, each after its children."""
        order: Array = children_first(self, tops.astype(np.int32, copy=False), np.zeros(0, np.int32))
        return order

    def stop_sharing(self) -> None:
        """Free the index, and pack what only the recheck will read. Later terms are shared only among themselves."""
        self._index = TermIndex()
        for field, used in ("first", self.size), ("coef", self.inputs):
            self._packed[field] = narrowed(self.stored(field)[:used])
            self.__dict__.pop(field, None)

    def draft(self) -> "Terms":
        """A copy for passes to rewrite. Its new terms are shared only among themselves."""
        twin = copy(self)
        for field in _TERM_FIELDS + _INPUT_FIELDS:
            setattr(twin, field, self._copy_of(field))
        twin._packed = {}
        twin.batches, twin._index, twin._known_tables = [], TermIndex(), dict(self._known_tables)
        return twin

    def redefine(self, terms: Array, op: Op | Array, param: Array, inputs: Inputs) -> None:
        """Give terms of a draft another wording, with the same values."""
        self._reserve(0, len(inputs.child))
        new = slice(self.inputs, self.inputs + len(inputs.child))
        self.child[new], self.coef[new], self.offset[new] = inputs.child, inputs.coef, inputs.offset
        self.op[terms], self.param[terms] = op, param
        self.first[terms], self.count[terms] = new.start + starts(inputs.counts), inputs.counts
        self.inputs = new.stop


def _digest(entries: Array) -> bytes:
    from hashlib import blake2b  # it loads OpenSSL, which most runs can do without

    return blake2b(np.ascontiguousarray(entries, np.int64).data).digest()
