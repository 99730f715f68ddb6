"""For each term, what a change in its value must touch. `kernel/engine/native.pxd` declares the same records."""

from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np

from esol.dag.linking import Linker, fill_pairs, fill_runs, find_runs, order_entries
from esol.dag.memory import untouched
from esol.dag.operators import Op, adds_inputs
from esol.dag.ordering import group_by
from esol.dag.ragged import Array, owners, row_maxima, row_minima, spread, starts, tally, zeros
from esol.dag.terms import Terms
from esol.limits import check_time


class Kind(IntEnum):
    """What a signal does to its target. The build writes the kernel's enum from this."""

    RECOMPUTE = 0
    LEAST = auto()  # wakes a MIN, if this input was or has become the least
    OPTION = auto()  # wakes an ELEMENT, if its index is `slot`
    COUNTED = auto()  # moves the input `slot` between the bins of the histogram `target`
    POPCOUNTS = auto()  # visits `slot` popcounts from `target` on
    SILENT = auto()  # nothing: the target is the RECURRENCE that made the change


_ADDEND = np.dtype([("coef", "i8"), ("target", "i4")], align=True)
_RUN = np.dtype([("mask", "u8"), ("invert", "u8"), ("word", "i4"), ("first", "i4")], align=True)
_PAIR = np.dtype([("target", "i4"), ("coef", "i4")], align=True)
# How each operator hears of a change in an input, as `Linker` numbers the ways.
_ROLES = np.where(adds_inputs(np.arange(len(Op))), 1, 2).astype(np.uint8)
_ROLES[[Op.AND, Op.COUNT_EQ, Op.POPCOUNT]] = 0


def _rows(size: int) -> Array:
    return np.empty((2, size), np.int32)


def _records(**fields: Array) -> Array:
    dtype = np.dtype([(name, values.dtype) for name, values in fields.items()], align=True)
    records = np.empty(len(next(iter(fields.values()))), dtype)
    for name, values in fields.items():
        records[name] = values
    return records


def _short(values: Array) -> Array:
    return values.astype(np.int32, copy=False)


@dataclass(eq=False, repr=False)
class Wiring:
    wires: Array  # where each term's addends, signals and runs start
    addends: Array  # a sum gains `coef` times the change
    signals: Array
    # A bit's partners in products, one word of them to a run, so that a mask finds those that are true.
    runs: Array
    pairs: Array  # for each partner in each run: the sum that gains `coef` when the bit is set
    partners: Array  # the partner's bit, or its complement (~) if it is negated
    popcounts: Array  # a popcount gains `together` or `alone` when the bit is set, as the bit `shift` further on is set
    histograms: Array
    bins: Array  # a histogram's values in order, each with the sum that gains `coef` for an input of that value
    histogram_of: Array  # for each HISTOGRAM, whose parameter becomes the slot of its first input
    slot_term: Array  # the child in each slot
    widest: int  # the most terms that one change can touch directly


def wire(terms: Terms, bits: int, watched: Array) -> Wiring:
    """An AND or COUNT_EQ that only feeds sums is bypassed: its inputs are wired straight to those sums."""
    _wire_recurrences(terms)
    linker = Linker(terms, _ROLES)
    only_added, added_once = linker.only_added()
    is_product, is_count = terms.op == Op.AND, terms.op == Op.COUNT_EQ
    bypassed = ((is_product & only_added) | (is_count & added_once)) & ~watched
    addend_start, passed, signalled = linker.count_links(bypassed.view(np.uint8))
    addends, through, signalling = np.empty(addend_start[-1], _ADDEND), _rows(passed), _rows(signalled)
    linker.fill_links(bypassed.view(np.uint8), addend_start, addends["coef"], addends["target"], through, signalling)
    addend_start, (at, parent), child = addend_start[:-1], signalling, terms.child[signalling[0]]

    def feeds(is_of_kind: Array) -> tuple[Array, Array, Array]:
        """Terms of one kind, with the sums that they add to and by how much. One that is kept adds to itself."""
        place, target = through.compress(is_of_kind[terms.child[through[0]]], axis=1)
        kept = _short(np.flatnonzero(is_of_kind & ~bypassed))
        factor = np.append(_short(terms.coef[place]), np.ones(len(kept), np.int32))
        return np.append(terms.child[place], kept), np.append(target, kept), factor

    check_time()
    run_start, runs, pairs, partners, degree = _wire_products(linker, bits, *feeds(is_product))
    histograms, bins, histogram_of, slot_term = _wire_histograms(terms, *feeds(is_count))
    popcounts, senders, popcount_signals = _wire_popcounts(terms)
    order, signal_start = group_by(np.concatenate([child, senders]), terms.size)
    signals = _records(**_signals(terms, parent, at, histogram_of))
    signals = np.concatenate([signals, popcount_signals], dtype=signals.dtype)[order]
    run_start = np.concatenate([run_start, np.full(terms.size - bits, len(runs), np.int32)])
    wires = _records(addend=addend_start, signal=signal_start, run=run_start)
    widest = (
        np.diff(addend_start).max() + 2 * np.diff(signal_start).max() + degree + popcount_signals["slot"].max(initial=0)
    )
    return Wiring(
        wires,
        addends,
        signals,
        runs,
        pairs,
        partners,
        popcounts,
        histograms,
        bins,
        histogram_of,
        slot_term,
        int(widest),
    )


def _signals(terms: Terms, parent: Array, at: Array, histogram_of: Array) -> dict[str, Array]:
    op, position = terms.op[parent], at - terms.first[parent]
    counted = op == Op.HISTOGRAM
    kind = np.select(
        [op == Op.MIN, (op == Op.ELEMENT) & (position > 0), counted, op == Op.RECURRENCE],
        [Kind.LEAST, Kind.OPTION, Kind.COUNTED, Kind.SILENT],
    )
    return {
        "coef": terms.coef[at],
        "offset": terms.offset[at],
        "target": np.where(counted, histogram_of[parent], parent),
        "slot": _short(np.where(counted, terms.param[parent] + position, position - 1)),
        "kind": _short(kind),
    }


def _wire_products(
    linker: Linker, bits: int, products: Array, target: Array, factor: Array
) -> tuple[Array, Array, Array, Array, int]:
    literals = linker.literals(products)
    order, partners, start = order_entries(literals, bits)
    degree = int(np.diff(start).max(initial=0))
    opens, run_start = find_runs(order, partners, start, degree)
    check_time()
    pairs = np.empty(len(order), _PAIR)
    fill_pairs(literals, target, factor, order, pairs["target"], pairs["coef"])
    del literals, order
    runs = np.empty(run_start[-1], _RUN)
    fill_runs(partners, opens, runs["mask"], runs["invert"], runs["word"], runs["first"])
    return run_start, runs, pairs, partners, degree


def _wire_histograms(terms: Terms, counters: Array, target: Array, factor: Array) -> tuple[Array, Array, Array, Array]:
    histogram_terms = np.flatnonzero(terms.op == Op.HISTOGRAM)
    histogram_of = untouched(terms.size, np.int32)
    histogram_of[histogram_terms] = np.arange(len(histogram_terms))
    terms.param[histogram_terms] = starts(terms.count[histogram_terms])
    histogram, value = histogram_of[terms.child[terms.first[counters]]], terms.param[counters]
    order = np.lexsort((value, histogram))
    bins = _records(
        value=value[order], coef=factor[order].astype(np.int64), target=target[order], counter=counters[order]
    )
    sizes = tally(histogram, len(histogram_terms))
    lowest = row_minima(bins["value"], sizes)
    dense = row_maxima(bins["value"], sizes) - lowest == sizes - 1
    histograms = _records(
        lowest=lowest,
        first=_short(starts(sizes)),
        size=_short(sizes),
        dense=_short(dense),
        histogram_term=_short(histogram_terms),
    )
    return histograms, bins, histogram_of, terms.inputs_of(histogram_terms).child


def _wire_recurrences(terms: Terms) -> None:
    """The parameter of a CELL becomes its RECURRENCE, and that of a READ its CELL."""
    for op, skipped in (Op.RECURRENCE, 0), (Op.CELL, 1):
        parents = np.flatnonzero(terms.op == op)
        counts = terms.count[parents] - skipped
        terms.param[terms.child[spread(terms.first[parents] + skipped, counts)]] = parents.repeat(counts)


def _wire_popcounts(terms: Terms) -> tuple[Array, Array, Array]:
    """All the bits of a set share one list of its popcounts."""
    counted = np.flatnonzero(terms.op == Op.POPCOUNT)
    sets = [terms.child[terms.first[counted] + side] for side in (0, 1)]
    size, truth = np.divmod(terms.param[counted], 16)
    case = [(truth >> at & 1).astype(np.int8) for at in range(4)]
    own = np.concatenate(sets)
    order = np.argsort(own, kind="stable")
    popcounts = _records(
        target=_short(np.tile(counted, 2)),
        shift=np.concatenate(sets[::-1]) - own,
        alone=np.concatenate([case[2] - case[0], case[1] - case[0]]),
        together=np.concatenate([case[3] - case[1], case[3] - case[2]]),
    )[order]
    first = np.flatnonzero(np.diff(own[order], prepend=-1))
    sizes = np.tile(size, 2)[order[first]]
    rows, none = owners(sizes), zeros(int(sizes.sum()))
    counts = np.diff(first, append=len(own))
    signals = _records(
        coef=none,
        offset=none,
        target=_short(first[rows]),
        slot=_short(counts[rows]),
        kind=_short(none + Kind.POPCOUNTS),
    )
    return popcounts, _short(spread(own[order[first]], sizes)), signals
