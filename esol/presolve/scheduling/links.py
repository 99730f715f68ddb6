"""Sorts clauses into precedences and disjunctions."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import Array, starts, tally, zeros
from esol.presolve.scheduling.clauses import Clauses
from esol.presolve.scheduling.forms import Reader


class Precedences(NamedTuple):
    """While its guard is above 0, `after` starts at least `lag` later than `before`."""

    before: Array
    after: Array
    lag: Linear
    guard: Linear

    def take(self, rows: Array) -> "Precedences":
        return Precedences(self.before[rows], self.after[rows], self.lag.take(rows), self.guard.take(rows))


class Disjunctions(NamedTuple):
    """While its guard is above 0, `second` starts at least `ahead` later than `first`, or `behind` earlier."""

    first: Array
    second: Array
    ahead: Linear
    behind: Linear
    guard: Linear

    def take(self, rows: Array) -> "Disjunctions":
        views = (view.take(rows) for view in (self.ahead, self.behind, self.guard))
        return Disjunctions(self.first[rows], self.second[rows], *views)

    @staticmethod
    def joined(parts: list["Disjunctions"]) -> "Disjunctions":
        first, second, *views = zip(*parts)
        return Disjunctions(np.concatenate(first), np.concatenate(second), *(join(list(view)) for view in views))


class OrderBits(NamedTuple):
    """Bits that only record which way a disjunction went: each is 1 just if its precedence holds."""

    bit: Array
    before: Array
    after: Array
    lag: Array


def find_links(reader: Reader, clauses: Clauses) -> tuple[Precedences, Disjunctions, Array, Array]:
    """Also gives the condition that each precedence came from, and a mask of the conditions that are wholly read."""
    atoms, sizes = clauses.atoms, clauses.sizes
    first = starts(sizes)
    pairs = np.flatnonzero(sizes == 2)
    one, other = atoms.take(first[pairs]), atoms.take(first[pairs] + 1)
    is_known = sizes < 2
    is_known[pairs] = (one.before == other.after) & (one.after == other.before)
    is_read = clauses.is_read.copy()
    is_read[clauses.source[~is_known]] = False
    disjunctions = Disjunctions(one.before, one.after, one.lag, other.lag, clauses.guard.take(pairs))
    singles = np.flatnonzero(sizes < 2)
    # A clause with no atom is one that the origin would meet only by following itself.
    at = np.where(sizes[singles] == 1, first[singles], len(atoms.clause))
    before, after = (np.append(tasks, reader.origin)[at] for tasks in (atoms.before, atoms.after))
    precedences = Precedences(before, after, join([atoms.lag, Linear.of(1, 1)]).take(at), clauses.guard.take(singles))
    forbids = reader.bounds(one.lag)[1] + reader.bounds(other.lag)[1] > 1
    return precedences, disjunctions.take(np.flatnonzero(is_known[pairs] & forbids)), clauses.source[singles], is_read


def pair_order_bits(reader: Reader, arcs: Precedences, is_spare: Array) -> tuple[Precedences, Disjunctions, OrderBits]:
    """Two opposite precedences, of which a spare bit switches on one or the other, are a disjunction."""
    lag, guard = arcs.lag, arcs.guard
    by_guard, by_lag = (guard.coef != 0) & (lag.coef == 0), (lag.coef != 0) & (guard.coef == 0)
    switch = np.where(by_guard, guard.term, lag.term)
    slope = np.where(by_guard, guard.coef, lag.coef)
    spare = np.zeros(reader.terms.size, bool)
    spare[: len(is_spare)] = is_spare & (reader.terms.op[: len(is_spare)] == Op.BIT)
    is_off_at_least = np.where(by_guard, guard.offset, lag.offset) + np.minimum(slope, 0) <= 0
    rows = np.flatnonzero((by_guard | by_lag) & spare[switch] & is_off_at_least)
    rows = rows[tally(switch[rows], len(spare))[switch[rows]] == 2]
    rows = rows[np.lexsort((slope[rows] < 0, switch[rows]))]
    on, off = rows[::2], rows[1::2]
    opposite = (arcs.before[on] == arcs.after[off]) & (arcs.after[on] == arcs.before[off])
    opposite &= (slope[on] > 0) & (slope[off] < 0)
    on, off = on[opposite], off[opposite]
    longest = reader.bounds(lag)[1]
    before, after = arcs.before[on], arcs.after[on]
    found = Disjunctions(before, after, Linear(longest[on]), Linear(longest[off]), Linear.of(len(on), 1))
    left = np.setdiff1d(np.arange(len(switch)), np.append(on, off))
    return arcs.take(left), found, OrderBits(switch[on], before, after, longest[on])


def merge_disjunctions(pairs: Disjunctions, origin: int) -> tuple[Disjunctions, Disjunctions]:
    """The constant disjunctions that forbid two tasks to start together, as one for each pair; and the others."""
    is_plain = (pairs.ahead.coef | pairs.behind.coef | pairs.guard.coef) == 0
    is_plain &= (pairs.ahead.offset > 0) & (pairs.behind.offset > 0) & (np.maximum(pairs.first, pairs.second) < origin)
    plain = pairs.take(np.flatnonzero(is_plain))
    if not len(plain.first):
        return plain, pairs
    is_turned = plain.first > plain.second
    first, second = np.minimum(plain.first, plain.second), np.maximum(plain.first, plain.second)
    index = RowIndex(np.stack([first, second]).T)
    lags = []
    for ours, theirs in ((plain.ahead, plain.behind), (plain.behind, plain.ahead)):
        longest = zeros(len(index.first))
        np.maximum.at(longest, index.inverse, np.where(is_turned, theirs.offset, ours.offset))
        lags.append(Linear(longest))
    merged = Disjunctions(first[index.first], second[index.first], lags[0], lags[1], Linear.of(len(index.first), 1))
    return merged, pairs.take(np.flatnonzero(~is_plain))
