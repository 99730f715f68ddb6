"""A `let` array that reads its own cells. `dag/recurrences.py` describes the terms of one that cannot be unrolled."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, join
from esol.dag.growth import largest_cell
from esol.dag.operators import Op
from esol.dag.ragged import filled, peak, starts, tally, zeros
from esol.errors import EsolError
from esol.grounding.context import Context, Reader
from esol.grounding.encoding import is_scalar
from esol.grounding.frames import Frame
from esol.grounding.hoisting import Hoisted
from esol.grounding.unrolling import Unroller, cell_values
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.constants import cell_name
from esol.model.problem import Let
from esol.model.types import BOOL, NAME

# Where no smaller bound can be proved, a cell past this is undefined. It leaves room for sums and weights below 2^62.
_WIDEST = 2**40
_WIDEST_FACTOR = 2**30  # in its place, where cells are multiplied by each other or by large numbers


def recurrence(g: Context, let: Let, frame: Frame) -> Column:
    """The cells of a `let`, where `frame` has a row for each."""
    for node, below in bottom_up(let.body):
        if (isinstance(node, core.Declared) and node.declaration is let) or not g.self_referring.isdisjoint(below):
            g.self_referring.add(node)
    unroller = Unroller(g, let, frame)
    g.hoisted.append(Hoisted(frame))
    try:
        with _reading(g, let, unroller):
            cells = unroller.cells()
    finally:
        g.hoisted.pop()
    if cells is not None:
        return cells
    if let.body.variable and (let.type is BOOL or is_scalar(let.type)):
        return _solved(g, let, frame)
    if unroller.stuck is not None and not let.body.variable:
        raise _circular(let, unroller.stuck)
    message = f"variables decide which cells of `{let.name}` are read, so they must be numbers, names or formulas"
    raise EsolError(message, let.span, "use one array for each part of a tuple, and an array of formulas for a set")


def _circular(let: Let, cell: int) -> EsolError:
    hint = "give the first cell a value of its own with `if`"
    return EsolError(f"`{cell_name(let.name, let.user_indices, cell)}` depends on itself", let.span, hint)


@contextmanager
def _reading(g: Context, let: Let, reader: Reader) -> Iterator[None]:
    g.readers[let] = reader
    try:
        yield
    finally:
        del g.readers[let]


class _Body:
    """The body of each cell over READ terms, on the assumption that every cell lies in `low..high`."""

    needs_guards = True

    def __init__(self, g: Context, let: Let, frame: Frame, low: int, high: int) -> None:
        self._g, self._let, self._frame, self.low, self.high = g, let, frame, low, high
        self.reads, self.readers = np.zeros(0, np.int32), zeros(0)
        with _reading(g, let, self):
            self.values = cast(Linear, cell_values(g, let, frame.take(np.arange(frame.size))))
        lows, highs = g.bounds(self.values)
        self.least, self.most = int(lows.min()), int(highs.max())

    def read(self, target: Linear, frame: Frame) -> Column:
        g, size = self._g, frame.size
        conditions = [g.truth(guard) for guard in frame.guards(self._frame)]
        if target.undefined is not None:
            conditions.append(g.add([target.undefined], Op.ZERO))
        if conditions:
            target = arithmetic.switch(g, g.smallest(conditions), target.unless(None), Linear.of(size, -1))
        serials = g.terms.size + np.arange(size)  # so that no two reads are taken for one
        reads = g.make_each(Op.READ, [target], filled(size, self.low), filled(size, self.high + 1), serials)
        self.reads, self.readers = (
            np.append(self.reads, reads.term),
            np.append(self.readers, frame.rows_in(self._frame)),
        )
        return self.meaning(reads)

    def meaning(self, cells: Linear) -> Linear:
        """What the values of reads or cells stand for. An undefined formula is false."""
        if self._let.type is BOOL:
            return self._g.add([cells.affine(1, -1)], Op.ZERO)
        return cells.unless(self._g.add([cells.affine(1, -self.high)], Op.HINGE))


def _bounded_body(g: Context, let: Let, frame: Frame) -> _Body:
    if let.type is BOOL:
        return _Body(g, let, frame, 0, 1)
    if let.type is NAME:
        return _Body(g, let, frame, 0, len(g.problem.names) - 1)
    seed = _Body(g, let, frame, 0, 0)
    needed = min(4 * let.size * peak(np.array([seed.least, seed.most])), 2**61)
    try:
        return _body_within(g, let, frame, seed, max(needed, _WIDEST))
    except EsolError:  # an overflow: any other error has been raised by now
        return _body_within(g, let, frame, seed, max(needed, _WIDEST_FACTOR))


def _body_within(g: Context, let: Let, frame: Frame, seed: _Body, widest: int) -> _Body:
    wide = _Body(g, let, frame, 0, widest) if seed.least >= 0 else None
    if wide is None or wide.least < 0:
        wide = _Body(g, let, frame, -widest, widest)
    largest = int(min(largest_cell(g.terms, wide.reads, wide.values) + 1, widest)) if len(wide.reads) else widest
    return _Body(g, let, frame, max(wide.least, -largest), min(wide.most, largest))


def _solved(g: Context, let: Let, frame: Frame) -> Linear:
    body, size = _bounded_body(g, let, frame), let.size
    order = np.argsort(body.readers, kind="stable")
    reads, counts = body.reads[order], tally(body.readers, size)
    low, high, results = filled(size, body.low), filled(size, body.high + 1), body.values
    if results.undefined is not None:
        results = arithmetic.switch(g, results.undefined, Linear(high), results.unless(None))
    places = np.insert(size + np.arange(len(reads)), starts(counts), np.arange(size))
    inputs = join([results, Linear.of_terms(reads)]).take(places)
    cells = g.make(Op.CELL, counts + 1, inputs, low, high, g.terms.size + np.arange(size))
    whole = g.make(Op.RECURRENCE, filled(1, size), cells, zeros(1), filled(1, 1))
    return body.meaning(g.make_each(Op.SOLVED, [cells, whole.take(zeros(size))], low, high))
