"""Tells which scalars of a program are times, and which terms depend on them."""

from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, row_any, row_maxima, tally
from esol.dag.terms import Terms

NARROWEST = 64  # values of a time; with fewer, as in a timetable, the general moves do about as well
_DEEPEST_SUM = 4  # an end is a start plus a duration, so few sums lie between a comparison and its times
_LONGEST_SUM = 64  # a longer one is a total of something else
_DEEPEST_PROGRAM = 64  # each level costs a pass over all the inputs, and schedules are shallow
_LATEST = 2**48  # so that no sum of times and lags can overflow


class Comparisons(NamedTuple):
    """A row for each scalar in each test: a sum that is compared with 0, or with other sums by a minimum."""

    test: Array
    leaves: Array
    later: Array  # it is subtracted
    alike: Array  # how many scalars of the test are on its side
    is_pair: Array  # the test has a scalar on each side, and at most one more, which may be a duration
    is_sole: Array
    is_inner: Array  # the test need not hold: it is part of a formula, or a bit can switch it off
    eligible: Array  # a mask over all terms, of the scalars that count


def find_comparisons(program: Program, free: Array) -> Comparisons | None:
    """Only the scalars that the mask `free` allows count."""
    terms = program.terms
    eligible = np.zeros(terms.size, bool)
    eligible[: program.leaves] = free
    eligible &= (terms.op == Op.SCALAR) & (terms.low > -_LATEST) & (terms.high < _LATEST)
    if eligible.sum() < 2:
        return None
    is_option = tally(terms.inputs_of(np.flatnonzero(terms.op == Op.MIN)).child, terms.size) > 0
    tests = np.flatnonzero(np.isin(terms.op, (Op.HINGE, Op.POSITIVE, Op.ABS)) | (is_option & (terms.op == Op.SUM)))
    if not len(tests):
        return None
    is_inner = (tally(terms.child, terms.size)[tests] > 0) | _has_big_m(terms, tests, eligible)
    rows, leaves, later = _compared(terms, tests, eligible)
    laters, earliers = tally(rows[later], len(tests))[rows], tally(rows[~later], len(tests))[rows]
    is_pair, alike = (laters > 0) & (earliers > 0) & (laters + earliers <= 3), np.where(later, laters, earliers)
    return Comparisons(tests[rows], leaves, later, alike, is_pair, laters + earliers == 1, is_inner[rows], eligible)


def find_times(program: Program, free: Array) -> Array:
    """The free scalars that are compared now as the earlier and now as the later, and those linked to these."""
    compared, terms = find_comparisons(program, free), program.terms
    if compared is None or not compared.is_inner.any():
        return np.zeros(0, np.int64)
    test, leaves, op = compared.test, compared.leaves, terms.op[compared.test]
    counted = compared.is_inner & (compared.is_pair | (compared.is_sole & (op == Op.POSITIVE)))
    is_time = np.ones(program.leaves, bool)
    for side in (compared.later, ~compared.later):
        is_time &= tally(leaves[counted & (side | (op == Op.ABS))], program.leaves) > 0
    if not is_time.any():
        return np.zeros(0, np.int64)
    _add_peers(terms, compared, is_time)
    linked = np.flatnonzero((program.weight[test] > 0) & (op == Op.HINGE) & compared.is_pair)
    row, leaves, joins = np.unique(test[linked], return_inverse=True)[1], leaves[linked], compared.alike[linked] == 1
    while True:
        touched = tally(row[is_time[leaves]], len(row)) > 0
        found = leaves[joins & touched[row] & ~is_time[leaves]]
        if not len(found):
            return np.flatnonzero(is_time)
        is_time[found] = True


def _add_peers(terms: Terms, compared: Comparisons, is_time: Array) -> None:
    """A task that has no rival is known by standing beside others in a maximum, such as the makespan."""
    leaf_of = np.full(terms.size, -1)
    scalars = np.flatnonzero((terms.op == Op.SCALAR) & (terms.high - terms.low >= NARROWEST) & compared.eligible)
    leaf_of[scalars] = scalars
    sums = np.flatnonzero(compared.is_sole & (terms.op[compared.test] == Op.SUM))
    leaf_of[compared.test[sums]] = leaf_of[compared.leaves[sums]]
    options = terms.inputs_of(np.flatnonzero(terms.op == Op.MIN))
    leaves = np.where(options.coef != 0, leaf_of[options.child], -1)
    has_time = row_any((leaves >= 0) & is_time[leaves], options.counts)
    is_time[leaves[(leaves >= 0) & has_time[options.rows]]] = True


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
