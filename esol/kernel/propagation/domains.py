"""What is known of some terms' values in any solution, beyond their bounds."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, row_maxima, row_minima, tally

WIDEST_DIFFERENT = 1 << 14  # values, in an `all_different` that is propagated whole
LONGEST_LIST = 1000  # an index with more values is propagated by its bounds, with no flag for each
_MOST_VALUES = 20_000  # that are tried for an index, where a root on its lookup may rule most of them out
_VALUES_IN_ALL = 5_000_000  # that are tried, which takes about half a second
_VALUES_FOR_AN_INDEX = 1500  # what the calls for one index take, in the same unit


def index_values(program: Any, structure: Any) -> dict[int, Array]:
    """The values of gapped leaves, lookups and their indices. In an automaton most states are out of reach."""
    terms = program.terms
    found = {int(leaf): terms.table(terms.param[leaf]) for leaf in np.flatnonzero(terms.param[: program.leaves])}
    lookups = np.flatnonzero(terms.op == Op.LOOKUP)
    wanted = _required_entries(program)
    readers: dict[int, list[int]] = {}
    for lookup, index in zip(lookups.tolist(), terms.child[terms.first[lookups]].tolist()):
        readers.setdefault(index, []).append(lookup)

    def entries(lookup: int, values: Array) -> Array:
        at = terms.first[lookup]
        result: Array = terms.table(terms.param[lookup]).take(values * terms.coef[at] + terms.offset[at], mode="clip")
        return result

    left = _VALUES_IN_ALL
    for index, its_lookups in sorted(readers.items()):
        most = LONGEST_LIST if wanted.keys().isdisjoint(its_lookups) else _MOST_VALUES
        if left < 0 or terms.high[index] - 2 * most > terms.low[index]:
            continue
        values = _values(program, structure, found, index, most)
        left -= (_VALUES_FOR_AN_INDEX + (0 if values is None else len(values))) * len(its_lookups)
        if values is None:
            continue
        for lookup in its_lookups:
            if lookup in wanted:
                values = values[entries(lookup, values) == wanted[lookup]]
        if len(values) >= LONGEST_LIST:
            continue
        found[index] = values
        found.update((lookup, np.unique(entries(lookup, values))) for lookup in its_lookups)
    return found


def pure_indices(program: Any) -> Array:
    """The sums that nothing reads but lookups, and that stay within their tables."""
    terms = program.terms
    lookups = np.flatnonzero(terms.op == Op.LOOKUP)
    inputs = terms.inputs_of(lookups)
    ends = [bound[inputs.child] * inputs.coef + inputs.offset for bound in (terms.low, terms.high)]
    is_within = (np.minimum(*ends) >= 0) & (np.maximum(*ends) < terms.tables[terms.param[lookups] - 1])
    reads = tally(inputs.child[is_within], terms.size)
    is_pure = (reads > 0) & (reads == tally(terms.child[: terms.inputs], terms.size)) & (program.weight == 0)
    return np.flatnonzero(is_pure & np.isin(terms.op, (Op.SUM, Op.CLAMP)))


def _required_entries(program: Any) -> dict[int, int]:
    """The lookups that a root fixes."""
    terms, roots = program.terms, program.roots
    wanted = dict.fromkeys(roots[terms.op[roots] == Op.LOOKUP].tolist(), 0)
    sums = roots[np.isin(terms.op[roots], (Op.SUM, Op.ABS)) & (terms.count[roots] == 1)]
    inputs = terms.inputs_of(sums)
    is_unit = (np.abs(inputs.coef) == 1) & (terms.op[inputs.child] == Op.LOOKUP)
    values = -(terms.param[sums] + inputs.offset) * inputs.coef
    return wanted | dict(zip(inputs.child[is_unit].tolist(), values[is_unit].tolist()))


def _values(program: Any, structure: Any, found: dict[int, Array], term: int, most: int) -> Array | None:
    terms = program.terms

    def plain(term: int) -> Array | None:
        if term in found or int(terms.high[term]) - int(terms.low[term]) > most:
            return found.get(term)
        return np.arange(terms.low[term], terms.high[term] + 1)

    if terms.op[term] not in (Op.SUM, Op.CLAMP):
        return plain(term)
    inputs, sums = terms.inputs_of(np.array([term])), terms.param[term : term + 1]
    group = np.where(inputs.child < program.bits, structure.group_of[np.minimum(inputs.child, program.leaves - 1)], -1)
    group[np.append(structure.cardinality, 0)[group] != 1] = -1
    parts = [np.append(inputs.coef[group == each], 0) for each in np.unique(group[group >= 0])]
    for child, coef in zip(inputs.child[group < 0].tolist(), inputs.coef[group < 0].tolist()):
        if (values := plain(child)) is None:
            return plain(term)
        parts.append(coef * values)
    for part in parts:
        if len(sums) * len(part) > most or len(np.unique(inputs.child)) < len(inputs.child):
            return plain(term)
        sums = np.unique(np.add.outer(sums, part))
    sums = sums + inputs.offset.sum()
    result: Array = sums[(terms.low[term] <= sums) & (sums <= terms.high[term])]
    return result


class _Caps(NamedTuple):
    """The roots that cap the count of a value, in the histograms where every value has a cap."""

    roots: Array
    counters: Array
    histograms: Array
    most: Array
    spare: Array  # the sum of the histogram's caps, less its inputs
    low: Array  # the histogram's least value
    span: Array


def least_counts(program: Any) -> tuple[Array, Array]:
    """Counts of a value that cannot be 0, and their least: in a full `all_different`, every value is taken."""
    caps = _caps(program)
    is_forced = (caps.spare >= 0) & (caps.most > caps.spare)
    return caps.counters[is_forced], (caps.most - caps.spare)[is_forced]


def loose_all_differents(program: Any) -> Iterator[tuple[int, int, Array]]:
    """Each `all_different` on sums that has values to spare: its histogram, its least value, and its roots.

    The bounds of a sum move all the time, and flags for its values would cost more than they save.
    """
    terms, caps = program.terms, _caps(program)
    for histogram in np.unique(caps.histograms[(caps.spare > 0) & (caps.span <= WIDEST_DIFFERENT)]).tolist():
        rows, inputs = caps.histograms == histogram, terms.inputs_of(np.array([histogram]))
        is_sum = (terms.op[inputs.child] == Op.SUM) & (terms.count[inputs.child] <= 2)
        if (caps.most[rows] == 1).all() and 2 * is_sum.sum() > len(is_sum):
            yield histogram, int(caps.low[rows][0]), caps.roots[rows]


def _caps(program: Any) -> _Caps:
    terms, roots = program.terms, program.roots
    roots = roots[(terms.op[roots] == Op.HINGE) & (terms.count[roots] == 1)]
    at = terms.first[roots]
    roots = roots[(terms.op[terms.child[at]] == Op.COUNT_EQ) & (terms.coef[at] == 1) & (terms.offset[at] == 0)]
    counters = terms.child[terms.first[roots]]
    histograms, which = np.unique(terms.child[terms.first[counters]], return_inverse=True)
    inputs = terms.inputs_of(histograms)
    ends = [bound[inputs.child] * inputs.coef + inputs.offset for bound in (terms.low, terms.high)]
    low, high = row_minima(np.minimum(*ends), inputs.counts), row_maxima(np.maximum(*ends), inputs.counts)
    value = terms.param[counters]
    rows = np.unique(np.stack([which, value]), axis=1, return_index=True)[1]
    rows = rows[(low[which] <= value)[rows] & (value <= high[which])[rows]]
    counters, which, most = counters[rows], which[rows], -terms.param[roots[rows]]
    spare = np.bincount(which, most, len(histograms)).astype(np.int64) - inputs.counts
    span = high - low + 1
    columns = roots[rows], counters, histograms[which], most, spare[which], low[which], span[which]
    return _Caps(*(column[(tally(which, len(histograms)) == span)[which]] for column in columns))
