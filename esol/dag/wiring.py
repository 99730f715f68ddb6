"""For each term, what a change in its value must touch. `kernel/engine/native.pxd` declares the same records."""

from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np

from esol.dag.operators import Op, adds_inputs
from esol.dag.ordering import group_by
from esol.dag.ragged import Array, interleave, owners, row_maxima, row_minima, spread, starts, tally, zeros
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
    parent = np.arange(terms.size, dtype=np.int32).repeat(terms.count)
    parent_op = terms.op.repeat(terms.count)
    at = np.flatnonzero((parent_op != Op.AND) & (parent_op != Op.COUNT_EQ) & (parent_op != Op.POPCOUNT))
    at = at[terms.coef[at] != 0]
    parent, parent_op, child, coef = parent[at], parent_op[at], terms.child[at], terms.coef[at]
    added = adds_inputs(parent_op)
    bypassed = (terms.op == Op.AND) | ((terms.op == Op.COUNT_EQ) & (tally(child, terms.size) == 1))
    bypassed &= ~watched
    bypassed[child[~added | (np.abs(coef) >= 2**31)]] = False
    through = bypassed[child]
    kept = np.flatnonzero(((terms.op == Op.AND) | (terms.op == Op.COUNT_EQ)) & ~bypassed).astype(np.int32)
    fed = np.concatenate([child[through], kept])
    target, factor = np.concatenate([parent[through], kept]), np.concatenate([coef[through], zeros(len(kept)) + 1])
    product = terms.op[fed] == Op.AND
    plain, counted = added & ~through, (fed[~product], target[~product], factor[~product])
    fed, target, factor = fed[product], target[product], _short(factor[product])
    plain_child, plain_addends = child[plain], _records(coef=coef[plain], target=parent[plain])
    parent, at, child = parent[~added], at[~added], child[~added]
    del parent_op, coef, added, through, plain, product
    run_start, runs, pairs, partners, degree = _wire_products(terms, bits, fed, target, factor)
    histograms, bins, histogram_of, slot_term = _wire_histograms(terms, *counted)

    order, addend_start = group_by(plain_child, terms.size)
    addends = plain_addends[order]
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
    terms: Terms, bits: int, products: Array, target: Array, factor: Array
) -> tuple[Array, Array, Array, Array, int]:
    at = terms.first[products]
    sides = [terms.child[at + side] ^ -_short(terms.offset[at + side]) for side in (0, 1)]  # ~bit where negated
    own, partner = interleave(sides), interleave(sides[::-1])
    del at, sides
    own_bit, partner_bit = np.maximum(own, ~own), np.maximum(partner, ~partner)
    order, bit_start = group_by(own_bit, bits)
    check_time()
    rank = own_bit[order].astype(np.int64) << 32 | partner_bit[order]
    if (rank[1:] < rank[:-1]).any():
        by_partner = group_by(partner_bit, bits)[0]
        order = by_partner[group_by(own_bit[by_partner], bits)[0]]
        rank = own_bit[order].astype(np.int64) << 32 | partner_bit[order]
    del own_bit, partner_bit
    run_key = rank >> 6
    if (rank[1:] == rank[:-1]).any():  # a mask holds a partner once, so repeats go to further runs on the same word
        repeat = np.arange(len(rank)) - np.searchsorted(rank, rank)
        layered = np.lexsort((repeat, run_key))
        order, rank = order[layered], rank[layered]
        run_key = np.cumsum(
            np.diff(rank >> 6, prepend=-1).astype(bool) | np.diff(repeat[layered], prepend=-1).astype(bool)
        )
    check_time()
    first = np.flatnonzero(np.append(len(rank) > 0, run_key[1:] != run_key[:-1]))
    word = _short((rank[first] & 0xFFFFFFFF) >> 6)
    partner, masks = partner[order], np.uint64(1) << (rank & 63).view(np.uint64)
    del run_key, rank
    mask, invert = (np.bitwise_or.reduceat(words, first) for words in (masks, masks * (partner < 0)))
    runs = _records(mask=mask, invert=invert, word=word, first=_short(first))
    del masks, mask, invert
    coef = factor[order >> 1]
    pairs = _records(target=target[order >> 1], coef=np.where(own[order] < 0, -coef, coef))
    return _short(np.searchsorted(first, bit_start)), runs, pairs, partner, int(np.diff(bit_start).max(initial=0))


def _wire_histograms(terms: Terms, counters: Array, target: Array, factor: Array) -> tuple[Array, Array, Array, Array]:
    histogram_terms = np.flatnonzero(terms.op == Op.HISTOGRAM)
    histogram_of = np.zeros(terms.size, np.int32)
    histogram_of[histogram_terms] = np.arange(len(histogram_terms))
    terms.param[histogram_terms] = starts(terms.count[histogram_terms])
    histogram, value = histogram_of[terms.child[terms.first[counters]]], terms.param[counters]
    order = np.lexsort((value, histogram))
    bins = _records(value=value[order], coef=factor[order], target=target[order], counter=counters[order])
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
