"""Tells which scalars of a program are times, and which terms depend on them."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, row_any, row_maxima, tally
from esol.dag.terms import Terms

_DEEPEST_SUM = 4  # an end is a start plus a duration, so few sums lie between a comparison and its times
_LONGEST_SUM = 64  # a longer one is a total of something else
_DEEPEST_PROGRAM = 64  # each level costs a pass over all the inputs, and schedules are shallow
_LATEST = 2**48  # so that no sum of times and lags can overflow


def find_times(program: Program, free: Array) -> Array:
    """The leaves, among those that a mask calls free, that are compared now as the earlier and now as the later."""
    terms = program.terms
    eligible = np.zeros(terms.size, bool)
    eligible[: program.leaves] = free
    eligible &= (terms.op == Op.SCALAR) & (terms.low > -_LATEST) & (terms.high < _LATEST)
    if eligible.sum() < 2:
        return np.zeros(0, np.int64)
    tests = np.flatnonzero((terms.op == Op.HINGE) | (terms.op == Op.POSITIVE) | (terms.op == Op.ABS))
    is_root = program.weight[tests] > 0
    is_inner = (tally(terms.child, terms.size)[tests] > 0) | _has_big_m(terms, tests, eligible)
    if not is_inner.any():
        return np.zeros(0, np.int64)
    rows, leaves, later = _compared(terms, tests, eligible)
    laters, earliers = tally(rows[later], len(tests))[rows], tally(rows[~later], len(tests))[rows]
    op = terms.op[tests[rows]]
    is_pair = (laters > 0) & (earliers > 0) & (laters + earliers <= 3)  # the third may be a duration
    counted = is_inner[rows] & (is_pair | ((laters + earliers == 1) & (op == Op.POSITIVE)))
    is_time = np.ones(terms.size, bool)
    for side in (later, ~later):
        is_time &= tally(leaves[counted & (side | (op == Op.ABS))], terms.size) > 0
    # A task that needs no resource is known only by its precedences.
    linked = is_root[rows] & (op == Op.HINGE) & is_pair
    joins = linked & (np.where(later, laters, earliers) == 1)
    while True:
        touched = tally(rows[linked & is_time[leaves]], len(tests)) > 0
        found = leaves[joins & touched[rows] & ~is_time[leaves]]
        if not len(found):
            return np.flatnonzero(is_time)
        is_time[found] = True


def _has_big_m(terms: Terms, tests: Array, eligible: Array) -> Array:
    """Which tests a bit can switch off, by adding a good part of their scalars' range."""
    inputs = terms.inputs_of(tests)
    width = row_maxima((terms.high - terms.low)[inputs.child] * eligible[inputs.child], inputs.counts)
    switch = row_maxima(np.abs(inputs.coef) * (terms.op[inputs.child] == Op.BIT), inputs.counts)
    found: Array = (width > 1) & (2 * switch >= width)
    return found


def _compared(terms: Terms, tests: Array, eligible: Array) -> tuple[Array, Array, Array]:
    """Each eligible leaf in each test's sum: the test's row, the leaf, and whether it is subtracted."""
    inputs = terms.inputs_of(tests)
    rows, child, sign = inputs.rows, inputs.child, np.sign(inputs.coef)
    opens = ((terms.op == Op.SUM) | (terms.op == Op.CLAMP)) & (terms.count <= _LONGEST_SUM)
    found = []
    for _ in range(_DEEPEST_SUM):
        at = np.flatnonzero(eligible[child] & (sign != 0))
        found.append((rows[at], child[at], sign[at] < 0))
        at = np.flatnonzero(opens[child])
        inputs = terms.inputs_of(child[at])
        rows, child = rows[at].repeat(inputs.counts), inputs.child
        sign = sign[at].repeat(inputs.counts) * np.sign(inputs.coef)
    rows, leaves, later = (np.concatenate(parts) for parts in zip(*found))
    return rows, leaves, later


def depending_on(terms: Terms, leaves: Array) -> Array | None:
    """A mask of the terms that the leaves reach; or None if the program is too deep to be a schedule."""
    reached = np.zeros(terms.size, bool)
    reached[leaves] = True
    varies = terms.coef != 0
    for _ in range(_DEEPEST_PROGRAM):
        found = row_any(reached[terms.child] & varies, terms.count) & ~reached
        if not found.any():
            return reached
        reached |= found
    return None
