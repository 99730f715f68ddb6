"""Rewrites conditions on times as clauses, whose literals each compare two times or none.

A disjunction ends as the same clause whether it was worded with `or`, `->`, `not`, `abs`, `max` or reified tests.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, spread, starts, tally, zeros
from esol.limits import check_time
from esol.presolve.scheduling.forms import Forms, Reader

_MOST_ROUNDS = 128  # each opens one term of each clause, and a job that may not wait is a long chain of sums
_LONGEST_CLAUSE = 12  # a disjunction has two comparisons and a few guards
_MOST_GROWTH = 4  # literals for each input of the program, beyond which clauses are multiplying


class Atoms(NamedTuple):
    """Each says that the time of `before`, plus `lag`, is no later than that of `after`."""

    clause: Array
    before: Array
    after: Array
    lag: Linear

    def take(self, rows: Array) -> "Atoms":
        return Atoms(self.clause[rows], self.before[rows], self.after[rows], self.lag.take(rows))


class Clauses(NamedTuple):
    """A clause holds if one of its atoms does, or if its guard is 0 or less."""

    source: Array  # the condition that each is part of
    guard: Linear
    atoms: Atoms  # in order of clause
    is_read: Array  # of each condition; the others have no clauses

    @property
    def sizes(self) -> Array:
        return tally(self.atoms.clause, len(self.source))


class _Opened(NamedTuple):
    """What replaces some literals: each new literal is in one `part` of the conjunction that replaces its `row`."""

    row: Array
    part: Array
    literal: Forms


def read_clauses(reader: Reader, conditions: Forms, uses_bounds: bool = True) -> Clauses:
    """Each condition, like each literal, says that its form is 0 or less."""
    is_read = np.ones(len(conditions.rest), bool)
    source = clause = np.arange(len(is_read))
    literals = conditions
    for round_number in range(_MOST_ROUNDS + 1):
        check_time()
        is_shut = (literals.coef != 0) & (reader.task_of[literals.term] < 0)
        has_shut = reduce(np.logical_or, is_shut.T)
        is_late = round_number == _MOST_ROUNDS or len(clause) > _MOST_GROWTH * reader.terms.inputs
        is_read[source[clause[literals.too_wide | (has_shut & is_late)]]] = False
        is_read[source[tally(clause, len(source)) > _LONGEST_CLAUSE]] = False
        alive, possible = is_read[source], np.ones(len(clause), bool)
        if uses_bounds:
            low, high = reader.range_of(literals)
            alive[clause[high <= 0]], possible = False, low <= 0
        kept = np.flatnonzero(alive[clause] & possible)
        source, clause, literals = source[alive], (alive.cumsum() - 1)[clause[kept]], literals.take(kept)
        shut = np.flatnonzero(has_shut[kept])
        if not len(shut):
            break
        shut = shut[np.diff(clause[shut], prepend=-1) != 0]
        opened = _open(reader, literals.take(shut), is_shut[kept[shut]].argmax(axis=1))
        is_read[source[clause[shut[tally(opened.row, len(shut)) == 0]]]] = False
        source, clause, literals = _distribute(source, clause, literals, shut, opened)
    return _finish(reader, source, clause, literals, is_read)


def _distribute(
    source: Array, clause: Array, literals: Forms, shut: Array, opened: _Opened
) -> tuple[Array, Array, Forms]:
    """Copy each clause once for each part of what replaces its literal."""
    copies = filled(len(source), 1)
    np.maximum.at(copies, clause[shut[opened.row]], opened.part + 1)
    first, repeats = starts(copies), copies[clause]
    repeats[shut] = 0
    homes = np.append(spread(first[clause], repeats), first[clause[shut[opened.row]]] + opened.part)
    order = np.argsort(homes, kind="stable")
    picks = np.append(owners(repeats), len(clause) + np.arange(len(opened.row)))[order]
    return source.repeat(copies), homes[order], Forms.joined([literals, opened.literal]).take(picks)


def _open(reader: Reader, literals: Forms, slot: Array) -> _Opened:
    """Reword each literal without the term in its slot. One whose operator has no rule gets no replacement."""
    everyone = np.arange(len(slot))
    terms, factor = literals.term[everyone, slot], literals.coef[everyone, slot]
    literals.coef[everyone, slot] = 0
    found = [_Opened(zeros(0), zeros(0), literals.take(zeros(0)))]
    ops = reader.terms.op[terms]
    for op in np.unique(ops).tolist():
        rows = np.flatnonzero(ops == op)
        for each in _cases(reader, Op(op), terms[rows], factor[rows], literals.take(rows)):
            found.append(each._replace(row=rows[each.row]))
    replaced, parts, forms = zip(*found)
    return _Opened(np.concatenate(replaced), np.concatenate(parts), Forms.joined(forms))


def _cases(reader: Reader, op: Op, terms: Array, factor: Array, others: Forms) -> Iterator[_Opened]:
    """`factor * term + others <= 0`. A maximum is small if all its options are, and large if any is."""
    rows, first, ones = np.arange(len(terms)), zeros(len(terms)), filled(len(terms), 1)
    if op in (Op.SUM, Op.CLAMP, Op.HINGE, Op.ABS):  # other roots keep the sum of a CLAMP within its bounds
        inside = reader.inside(terms)
        yield _Opened(rows, first, reader.plus(others, inside.affine(factor)))
        if op in (Op.HINGE, Op.ABS):
            yield _Opened(
                rows, first + (factor > 0), others if op == Op.HINGE else reader.plus(others, inside.affine(-factor))
            )
    elif op == Op.POSITIVE:
        yield _Opened(rows, first, others.affine(ones, np.minimum(factor, 0)))
        yield _Opened(rows, ones, others.affine(ones, np.maximum(factor, 0)))
        yield _Opened(rows, ones, reader.inside(terms).affine(np.sign(factor), factor < 0))
    elif op == Op.MIN:
        counts, options = reader.inputs(terms)
        rows = owners(counts)
        literal = reader.plus(others.take(rows), reader.forms(options).affine(factor[rows]))
        yield _Opened(rows, spread(first, counts) * (factor[rows] < 0), literal)
    elif op == Op.ELEMENT:
        counts, inputs = reader.inputs(terms)
        index = inputs.take(starts(counts))
        counts_read = (counts - 1) * (~reader.is_timed(index) | (counts == 3))
        rows, rank = owners(counts_read), spread(first, counts_read)
        options = inputs.take(starts(counts)[rows] + 1 + rank)
        yield _Opened(rows, rank, reader.plus(others.take(rows), reader.forms(options).affine(factor[rows])))
        is_either = counts[rows] == 3
        at = np.flatnonzero(is_either)
        yield _Opened(rows[at], rank[at], reader.forms(index.take(rows[at]).affine(2 * rank[at] - 1, 1 - rank[at])))
        if len(at := np.flatnonzero(~is_either)):
            is_picked = reader.add([index.take(rows[at]).affine(1, -rank[at])], Op.ZERO)
            yield _Opened(rows[at], rank[at], Forms.untimed(is_picked))
    elif op == Op.PRODUCT:
        yield from _product_cases(reader, terms, factor, others)


def _product_cases(reader: Reader, terms: Array, factor: Array, others: Forms) -> Iterator[_Opened]:
    """The untimed factor must be 0 or 1; or, if the product stands alone so that only its sign matters, at least 0."""
    rows, switch, value = split_product(reader, terms)
    (low, high), (least, most) = reader.bounds(switch), reader.range_of(others.take(rows))
    usable = np.flatnonzero((low >= 0) & ((high <= 1) | ((least == 0) & (most == 0))))
    rows, switch, value = rows[usable], switch.take(usable), value.take(usable)
    on, off = zeros(len(rows)), filled(len(rows), 1)
    yield _Opened(rows, on, reader.plus(others.take(rows), reader.forms(value).affine(factor[rows])))
    yield _Opened(rows, on, Forms.untimed(switch))
    yield _Opened(rows, off, others.take(rows))
    yield _Opened(rows, off, Forms.untimed(switch.complement()))


def split_product(reader: Reader, products: Array) -> tuple[Array, Linear, Linear]:
    """The rows of the products that have an untimed factor, that factor, and the other."""
    factors = reader.inputs(products)[1]
    timed = reader.is_timed(factors).reshape(-1, 2)
    rows = np.flatnonzero(~timed.all(axis=1))
    return rows, factors.take(2 * rows + timed[rows, 0]), factors.take(2 * rows + ~timed[rows, 0])


def _finish(reader: Reader, source: Array, clause: Array, literals: Forms, is_read: Array) -> Clauses:
    rows, coef = np.arange(len(clause)), literals.coef
    plus, minus = np.maximum(reduce(np.maximum, coef.T), 0), np.maximum(-reduce(np.minimum, coef.T), 0)
    scale = np.maximum(plus, minus)
    is_difference = (sum(np.abs(coef).T) == plus + minus) & ((plus == minus) | (plus == 0) | (minus == 0))
    is_read[source[clause[~is_difference | ((scale > 1) & (literals.rest.coef != 0))]]] = False
    alive = is_read[source]
    before = np.where(plus > 0, reader.task_of[literals.term[rows, coef.argmax(axis=1)]], reader.origin)
    after = np.where(minus > 0, reader.task_of[literals.term[rows, coef.argmin(axis=1)]], reader.origin)
    lag = Linear(-(-literals.rest.offset // np.maximum(scale, 1)), literals.rest.term, literals.rest.coef)
    atoms = Atoms((alive.cumsum() - 1)[clause], before, after, lag)
    guards = atoms.take(np.flatnonzero(alive[clause] & (scale == 0)))
    guard = reader.least(tally(guards.clause, int(alive.sum())), guards.lag, 1)
    return Clauses(source[alive], guard, atoms.take(np.flatnonzero(alive[clause] & (scale > 0))), is_read)
