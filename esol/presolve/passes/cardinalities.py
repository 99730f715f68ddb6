"""Finds bits of which a fixed number must be set, which exchanges can keep satisfied."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, row_all, row_any, row_sums, spread, starts, tally, zeros
from esol.presolve.draft import Cardinalities, Draft

_ROUNDS = 6


class _Counts(NamedTuple):
    """Roots that hold the number of set bits among `bits` between `least` and `most`."""

    roots: Array
    counts: Array
    bits: Array
    least: Array
    most: Array


def _counting_roots(draft: Draft, roots: Array) -> _Counts:
    terms = draft.terms
    inputs = terms.inputs_of(roots)
    sign = np.sign(row_sums(inputs.coef, inputs.counts))
    plain = (terms.op[inputs.child] == Op.BIT) & (inputs.coef == sign.repeat(inputs.counts))
    chosen = row_all(plain, inputs.counts) & (inputs.counts > 1)
    roots, inputs, sign = roots[chosen], inputs.of(chosen), sign[chosen]
    shift = terms.param[roots] + row_sums(inputs.offset, inputs.counts) - (terms.op[roots] == Op.AND)
    exact = terms.op[roots] == Op.ABS
    least, most = (
        np.where(exact | (sign < 0), -shift * sign, 0),
        np.where(exact | (sign > 0), -shift * sign, inputs.counts),
    )
    return _Counts(roots, inputs.counts, inputs.child, least, most)


def _disjoint(counts: Array, bits: Array, rank: Array, wanted: Array, size: int) -> Array:
    """Some of the wanted rows that share no bit, those of lower rank first."""
    chosen, taken = np.zeros(len(counts), bool), np.zeros(size, bool)
    for _ in range(_ROUNDS):
        wanted = wanted & ~row_any(taken[bits], counts)
        if not wanted.any():
            break
        bids = np.where(wanted, rank, len(counts)).repeat(counts)
        best = filled(size, len(counts))
        np.minimum.at(best, bits, bids)
        chosen |= wanted & row_all(best[bits] == bids, counts)
        taken[bits[chosen.repeat(counts)]] = True
    return chosen


def merge_exclusions(draft: Draft) -> None:
    """Where every two of some bits exclude each other, one root counts them instead."""
    terms = draft.terms
    products = draft.roots(Op.AND)
    at = terms.first[products]
    negations = terms.offset[at] + terms.offset[at + 1]
    pairs, at = products[negations == 0], at[negations == 0]
    if not len(pairs):
        return
    ends = terms.child[at], terms.child[at + 1]
    clauses = _counting_roots(draft, np.append(draft.roots(Op.HINGE), products[negations == 2]))
    untried = (clauses.least == 1) & (clauses.counts * (clauses.counts - 1) <= 2 * len(pairs))
    for _ in range(_ROUNDS):
        if not untried.any():
            break
        tried = _disjoint(clauses.counts, clauses.bits, np.arange(len(untried)), untried, terms.size)
        untried &= ~tried
        label = filled(terms.size, -1)
        label[clauses.bits[tried.repeat(clauses.counts)]] = np.flatnonzero(tried).repeat(clauses.counts[tried])
        _merge_cliques(draft, pairs, ends, label)
    unmerged = draft.weight[pairs] > 0
    pairs, ends = pairs[unmerged], (ends[0][unmerged], ends[1][unmerged])
    label = np.arange(terms.size, dtype=np.int32)  # in a clique that stands apart, all have the same lowest neighbour
    np.minimum.at(label, ends[0], ends[1])
    np.minimum.at(label, ends[1], ends[0])
    crossing = label[ends[0]] != label[ends[1]]
    apart = np.bincount(label) > 2
    apart[label[ends[0][crossing]]] = apart[label[ends[1][crossing]]] = False
    _merge_cliques(draft, pairs, ends, np.where(apart[label], label, -1))


def _merge_cliques(draft: Draft, pairs: Array, ends: tuple[Array, Array], label: Array) -> None:
    """`label` sorts bits into candidates, or gives -1."""
    bits = np.flatnonzero(label >= 0)
    if not len(bits):
        return
    inside = np.flatnonzero((label[ends[0]] == label[ends[1]]) & (label[ends[0]] >= 0))
    ours, theirs = ends[0][inside].astype(np.int64), ends[1][inside].astype(np.int64)
    distinct = RowIndex(np.stack([np.minimum(ours, theirs), np.maximum(ours, theirs)]).T).first
    sizes = np.bincount(label[bits])
    whole = (2 * tally(label[ours[distinct]], len(sizes)) == sizes * (sizes - 1)) & (sizes > 1)
    if not whole.any():
        return
    merged = inside[whole[label[ours]]]
    weight = filled(len(sizes), 1)
    np.maximum.at(weight, label[ends[0][merged]], draft.weight[pairs[merged]])
    draft.weight[pairs[merged]] = 0
    bits = bits[whole[label[bits]]]
    members = Linear.of_terms(bits[np.argsort(label[bits], kind="stable")].astype(np.int32))
    members.offset[starts(sizes[whole])] = -1
    draft.require(draft.total(sizes[whole], members, Op.HINGE), weight[whole])


def keep_cardinalities(draft: Draft) -> None:
    """Keep disjoint groups: first "exactly one", then other exact counts, then "at most one", with a slack bit."""
    terms = draft.terms
    roots = draft.roots(Op.HINGE, Op.ABS)
    if (terms.count[roots] == 2).any():  # one half of an exact count of two bits may be worded as a product
        roots = np.append(roots, draft.roots(Op.AND))
    found = _counting_roots(draft, roots)
    found = _counting_roots(draft, found.roots[_shares_bits_with_a_count(draft, found)]) if len(found.roots) else found
    if not len(found.roots):
        return
    support = _supports(found)
    least, most = zeros(len(found.roots)), found.counts.astype(np.int64)
    np.maximum.at(least, support, found.least)
    np.minimum.at(most, support, found.most)
    taken = np.zeros(terms.size, bool)
    taken[draft.findings.sequences.leaves()] = True
    for earlier in draft.findings.cardinalities:
        taken[earlier.bits] = True
    exact = (least == most) & (most > 0) & (most < found.counts)
    wanted = (support == np.arange(len(support))) & (exact | ((least == 0) & (most == 1)))
    wanted &= ~row_any(taken[found.bits], found.counts)
    rank = np.argsort(np.argsort(np.where(exact, most > 1, 2), kind="stable"))
    chosen = _disjoint(found.counts, found.bits, rank, wanted, terms.size)
    draft.weight[found.roots[chosen[support]]] = 0
    loose = ~exact[chosen]
    slacks = terms.add_leaves(Op.BIT, zeros(int(loose.sum())), filled(int(loose.sum()), 1))
    counts = found.counts[chosen]
    bits = np.insert(found.bits[chosen.repeat(found.counts)], counts.cumsum()[loose], slacks)
    draft.findings.cardinalities.append(Cardinalities(counts + loose, bits, most[chosen]))
    draft.findings.added.append((slacks, filled(len(slacks), -1), zeros(len(slacks))))


def _shares_bits_with_a_count(draft: Draft, found: _Counts) -> Array:
    """A product of two bits is a group only beside a sum of the same two."""
    is_sum = draft.terms.op[found.roots] != Op.AND
    support = _supports(found)
    result: Array = (tally(support[is_sum], len(support)) > 0)[support]
    return result


def _supports(found: _Counts) -> Array:
    """For each row, an equal row that stands for all its like: the first with the same hash, if that is equal."""
    rows = owners(found.counts)
    ranked = rows << 32 | found.bits
    bits = (np.sort(ranked) if (ranked[1:] < ranked[:-1]).any() else ranked) & 0xFFFFFFFF
    index = RowIndex(np.stack([found.counts, row_sums(_scrambled(bits), found.counts)]).T)
    first = index.first[index.inverse]
    is_equal = row_all(bits == bits[spread(starts(found.counts)[first], found.counts)], found.counts)
    return np.where(is_equal, first, np.arange(len(first)))


def _scrambled(bits: Array) -> Array:
    scrambled = (bits.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    scrambled ^= scrambled >> np.uint64(29)
    hashes: Array = (scrambled * scrambled).view(np.int64)
    return hashes
