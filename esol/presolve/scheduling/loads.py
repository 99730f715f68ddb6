"""Reads roots of the form "at this moment, the tasks that are running demand at most so much"."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Linear, join
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, row_all, row_any, row_maxima, row_sums, tally, zeros
from esol.presolve.scheduling.clauses import Atoms, read_clauses, split_product
from esol.presolve.scheduling.forms import Forms, Reader

_LOADS_IN_A_BATCH = 1 << 14  # so that the working arrays fit in the cache
_MOST_FACTORS = 3  # a demand, a presence, and one to spare


class Loads(NamedTuple):
    """The tasks that a check counts. A side that the domains decide is missing."""

    task: Array
    demand: Linear
    has_begin: Array
    begin: Array  # the task counts if its time plus this is at most the anchor's
    has_end: Array
    end: Linear  # and if its time plus this is later than the anchor's


class Checks(NamedTuple):
    """Each looks at a moment that is fixed relative to its `anchor`, a task or the origin."""

    root: Array
    anchor: Array
    room: Linear  # what its loads may add up to
    counts: Array
    loads: Loads


def read_checks(reader: Reader, roots: Array) -> Checks | None:
    terms = reader.terms
    sums = _unguarded(reader, roots)
    rows = np.flatnonzero(terms.op[sums] == Op.HINGE)
    counts, items = reader.inputs(sums[rows])
    timed = reader.is_timed(items)
    rows = rows[row_any(timed, counts) & row_all(~timed | (reader.task_of[items.term] < 0), counts)]
    if not len(rows):
        return None
    filling = terms.count[sums[rows]].cumsum() // _LOADS_IN_A_BATCH
    batches = [_read(reader, roots[part], sums[part]) for part in np.split(rows, np.flatnonzero(np.diff(filling)) + 1)]
    *fields, loads = zip(*batches)
    return Checks(*map(_joined, fields), Loads._make(map(_joined, zip(*loads))))  # type: ignore[call-arg]


def _joined(parts: Sequence[Any]) -> Any:
    return join(parts) if isinstance(parts[0], Linear) else np.concatenate(parts)


def _read(reader: Reader, roots: Array, sums: Array) -> Checks:
    terms = reader.terms
    counts, items = reader.inputs(sums)
    room = reader.untimed_total(counts, items).affine(-1, -terms.param[sums])
    timed = reader.is_timed(items)
    counts, items = row_sums(timed, counts), items.take(np.flatnonzero(timed))
    demand, runs = _demands(reader, items.affine(1, -items.offset))
    room = room.affine(1, -row_sums(np.minimum(items.coef, 0) * (terms.high[items.term] == 1), counts))
    low, high = reader.bounds(runs)
    is_sound = (low == 0) & (high == 1) & (reader.bounds(demand)[0] >= 0)
    is_sound = row_all(is_sound, counts).repeat(counts)
    item, conditions = _conjuncts(reader, np.flatnonzero(is_sound), runs)
    clauses = read_clauses(reader, conditions)
    is_sound[item[~clauses.is_read]] = False
    clauses = clauses._replace(source=item[clauses.source])
    sizes, has_guard = clauses.sizes, clauses.guard.coef != 0
    is_sound[clauses.source[sizes + has_guard != 1]] = False
    if has_guard.any():  # a task may also count only if it is present
        absence = reader.greatest(
            tally(clauses.source[has_guard], len(runs)), clauses.guard.take(np.flatnonzero(has_guard))
        )
        demand = arithmetic.product(reader, demand, reader.add([absence], Op.POSITIVE).complement())
    atoms = clauses.atoms._replace(clause=clauses.source[clauses.atoms.clause])
    anchor = _anchors(reader, atoms, owners(counts)[atoms.clause], len(roots))
    loads, is_paired = _loads(atoms, anchor.repeat(counts), demand)
    is_read = row_all(is_sound & is_paired, counts)
    kept, at = np.flatnonzero(is_read), np.flatnonzero(is_read.repeat(counts))
    loads = Loads._make(field.take(at) for field in loads)
    return Checks(roots[kept], anchor[kept], room.take(kept), counts[kept], loads)


def _conjuncts(reader: Reader, rows: Array, runs: Linear) -> tuple[Array, Forms]:
    """Conditions that say that these rows' tests are 1, each with its row. Most are an `and` of two comparisons, which
    is taken apart here in a third of the time that rewriting it as clauses would take.
    """
    terms, runs = reader.terms, runs.take(rows)
    is_bare = (runs.coef == 1) & (runs.offset == 0)
    at = np.flatnonzero(is_bare & (terms.op[runs.term] == Op.HINGE) & (terms.param[runs.term] == -1))
    counts, parts = reader.inputs(runs.term[at])
    is_pair = (counts == 2) & row_all(
        (parts.coef == 1) & (terms.op[parts.term] == Op.POSITIVE) & reader.is_timed(parts), counts
    )
    at, tests, is_other = at[is_pair], parts.term[is_pair.repeat(counts)], np.ones(len(rows), bool)
    is_other[at] = False
    others = np.flatnonzero(is_other)
    forms = [reader.inside(tests).affine(filled(len(tests), -1), 1), reader.forms(runs.take(others).complement())]
    item = rows[np.append(at.repeat(2), others)]
    order = np.argsort(item, kind="stable")
    return item[order], Forms.joined(forms).take(order)


def _unguarded(reader: Reader, roots: Array) -> Array:
    """A check at the start of an optional task may be made only if it is present. A capacity implies it anyway."""
    rows = np.flatnonzero(reader.terms.op[roots] == Op.MIN)
    counts, options = reader.inputs(roots[rows])
    timed = reader.is_timed(options)
    is_plain = (row_sums(timed, counts) == 1) & row_all(~timed | ((options.coef > 0) & (options.offset == 0)), counts)
    sums = roots.copy()
    sums[rows[is_plain]] = options.term[timed & is_plain.repeat(counts)]
    return sums


def _demands(reader: Reader, items: Linear) -> tuple[Linear, Linear]:
    """Each item as an untimed demand times a test. A subtracted test is its complement, less a constant."""
    terms = reader.terms
    is_turned = (items.coef < 0) & (terms.high[items.term] == 1)
    demand = Linear(np.where(is_turned, -items.coef, items.coef))
    runs = Linear(is_turned, items.term, 1 - 2 * is_turned.astype(np.int64))
    for _ in range(_MOST_FACTORS):
        is_bare = (runs.coef > 0) & (runs.offset == 0)
        products = np.flatnonzero(is_bare & (terms.op[runs.term] == Op.PRODUCT))
        rows, factor, test = split_product(reader, runs.term[products])
        demand, runs = _factor_out(reader, demand, runs, products[rows], factor, test)
        switches = np.flatnonzero(is_bare & (terms.op[runs.term] == Op.ELEMENT) & (terms.count[runs.term] == 3))
        inputs = reader.inputs(runs.term[switches])[1]
        test, otherwise, factor = (inputs.take(3 * np.arange(len(switches)) + place) for place in range(3))
        rows = np.flatnonzero(((otherwise.coef | otherwise.offset) == 0) & ~reader.is_timed(factor))
        demand, runs = _factor_out(reader, demand, runs, switches[rows], factor.take(rows), test.take(rows))
    return demand, runs


def _factor_out(
    reader: Reader, demand: Linear, runs: Linear, rows: Array, factor: Linear, test: Linear
) -> tuple[Linear, Linear]:
    if not len(rows):
        return demand, runs
    size = np.where((test.offset == 0) & (test.coef > 0), test.coef, 1)
    scaled = arithmetic.product(reader, demand.take(rows), factor.affine(runs.coef[rows] * size))
    return demand.put(rows, scaled), runs.put(rows, Linear(test.offset, test.term, test.coef // size))


def _anchors(reader: Reader, atoms: Atoms, check: Array, checks: int) -> Array:
    """The task that all of a check's atoms name. With one load there are two, and the load is the one that begins."""
    anchor, counts = filled(checks, reader.origin), tally(check, checks)
    if not len(check):
        return anchor
    longest = np.flatnonzero(atoms.lag.offset == row_maxima(atoms.lag.offset, counts)[check])
    sample = zeros(checks)
    sample[check[longest]] = longest
    for tasks in (atoms.before[sample], atoms.after[sample], filled(checks, reader.origin)):
        is_common = row_all((atoms.before == tasks[check]) | (atoms.after == tasks[check]), counts)
        anchor = np.where(is_common, tasks, anchor)
    return anchor


def _loads(atoms: Atoms, anchor: Array, demand: Linear) -> tuple[Loads, Array]:
    """Also tells which items have at most one atom of each side, on one task."""
    size = len(anchor)
    begins = atoms.take(np.flatnonzero((atoms.after == anchor[atoms.clause]) & (atoms.lag.coef == 0)))
    ends = atoms.take(np.flatnonzero(atoms.before == anchor[atoms.clause]))
    has_begin, has_end = tally(begins.clause, size), tally(ends.clause, size)
    is_paired = (has_begin <= 1) & (has_end <= 1) & (has_begin + has_end == np.maximum(tally(atoms.clause, size), 1))
    task, begin, end = zeros(size), zeros(size), Linear(zeros(size), np.zeros(size, np.int32), zeros(size))
    task[begins.clause], begin[begins.clause] = begins.before, begins.lag.offset
    is_paired[ends.clause] &= (has_begin[ends.clause] == 0) | (task[ends.clause] == ends.after)
    task[ends.clause] = ends.after
    end.offset[ends.clause], end.coef[ends.clause] = 1 - ends.lag.offset, -ends.lag.coef
    end.term[ends.clause] = ends.lag.term
    return Loads(task, demand, has_begin > 0, begin, has_end > 0, end), is_paired
