"""What the moves need to know about the leaves of a program."""

from dataclasses import dataclass

import numpy as np

from esol.dag.operators import Op, adds_inputs
from esol.dag.ordering import group_by
from esol.dag.program import Program
from esol.dag.ragged import Array, filled, owners, row_all, row_sums, tally, zeros
from esol.presolve.draft import Findings

_FEWEST_USES_TO_CACHE = 5  # below this many terms for each bit, a probe is as cheap as keeping its score


def _short(parts: list[Array]) -> Array:
    return np.concatenate([zeros(0), *parts]).astype(np.int32)


def _offsets(counts: Array) -> Array:
    return np.append(0, counts.cumsum()).astype(np.int32)


def _label(members: Array, counts: Array, size: int) -> Array:
    label = np.full(size, -1, np.int32)
    label[members] = owners(counts)
    return label


@dataclass(eq=False, repr=False)
class Structure:
    """Each `_start` array has one more entry, for the end; each `_of` array gives -1 for a leaf that is in none."""

    group_start: Array
    group_bits: Array
    group_of: Array
    cardinality: Array
    permutation_start: Array
    permutation_members: Array
    permutation_of: Array
    slot_start: Array
    slots: Array
    # A swap class is the leaves with one longest sum, such as the items in a bin. A swap trades one for another.
    swap_class_start: Array
    swap_class_members: Array
    swap_class_of: Array
    swap_run_start: Array  # the same bits, as masks of words
    swap_word: Array
    swap_mask: Array
    cacheable: bool  # every flip's score can be kept
    additive: bool  # no term joins two bits of one group, so that an exchange's score is the sum of two
    cell: Array  # if cacheable, where each bit's score is kept, and that of each partner in the wiring
    partner_cell: Array
    unit: Array  # for each term, a power of two that brings its typical step below 4


def find_structure(program: Program, findings: Findings) -> Structure:
    terms, number = program.terms, program.number
    counts = _short([groups.counts for groups in findings.cardinalities])
    bits = number[_short([groups.bits for groups in findings.cardinalities])]
    group_of = _label(bits, counts, program.leaves)
    permutation_sizes = np.array([len(permutation.members) for permutation in findings.permutations], np.int64)
    members = number[_short([permutation.members for permutation in findings.permutations])]

    sums = np.flatnonzero(adds_inputs(terms.op))
    inputs = terms.inputs_of(sums)
    on_leaf = inputs.child < program.leaves
    rows, leaves = inputs.rows[on_leaf], inputs.child[on_leaf]
    grouped = group_of[leaves] >= 0
    places = np.sort(rows[grouped] << 32 | group_of[leaves[grouped]])
    entangled = np.zeros(len(sums), bool)  # it has two bits of one group
    entangled[places[1:][places[1:] == places[:-1]] >> 32] = True
    swap_class_of = _longest(tally(rows, len(sums)) * ~entangled, sums == program.cost, rows, leaves, group_of)
    order, swap_class_start = group_by(swap_class_of + 1, int(swap_class_of.max(initial=-1)) + 2)
    order, swap_class_start = order[swap_class_start[1] :], swap_class_start[1:] - swap_class_start[1]
    swap_bits = order[order < program.bits]
    first = np.flatnonzero(np.diff(swap_class_of[swap_bits].astype(np.int64) << 32 | swap_bits >> 6, prepend=-1))

    unit = np.ones(terms.size, np.float32)
    typical = row_sums(np.abs(inputs.coef).astype(float), inputs.counts) / np.maximum(inputs.counts, 1)
    unit[sums] = 2.0 ** -np.floor(np.log2(np.maximum(typical / 2, 1)))
    shapes = sums != program.cost
    flat = bool(row_all(inputs.child < program.bits, inputs.counts)[shapes].all())
    cacheable, cell, partner_cell = flat and _pays_to_cache(program), _short([]), _short([])
    if cacheable:
        cell = np.empty(program.bits, np.int32)
        cell[np.append(bits, np.flatnonzero(group_of < 0))] = np.arange(program.bits)
        partner_cell = np.append(cell, cell[::-1])[program.wiring.partners]  # ~bit counts from the end
    return Structure(
        _offsets(counts),
        bits,
        group_of,
        _short([groups.cardinality for groups in findings.cardinalities]),
        _offsets(permutation_sizes),
        members,
        _label(members, permutation_sizes, program.leaves),
        _offsets(np.array([len(permutation.slots) for permutation in findings.permutations], np.int64)),
        np.concatenate([zeros(0), *(permutation.slots for permutation in findings.permutations)]),
        swap_class_start,
        order,
        swap_class_of,
        _offsets(tally(swap_class_of[swap_bits[first]], len(swap_class_start) - 1)),
        swap_bits[first] >> 6,
        np.bitwise_or.reduceat(np.uint64(1) << (swap_bits & 63).astype(np.uint64), first),
        cacheable,
        cacheable and not entangled[shapes].any() and not _has_product_in_a_group(program, group_of),
        cell,
        partner_cell,
        unit,
    )


def _longest(lengths: Array, is_cost: Array, rows: Array, leaves: Array, group_of: Array) -> Array:
    """Number the leaves by their longest sum. The cost is a last resort, and only outside groups."""
    merit = np.where(is_cost, np.minimum(lengths, 1), lengths * (lengths > 1))
    bids = (merit[rows] * ~(is_cost[rows] & (group_of[leaves] >= 0))) << 32 | (len(lengths) - rows)
    best = zeros(len(group_of))
    np.maximum.at(best, leaves, bids)
    swap_class = filled(len(best), -1)
    swap_class[best >> 32 > 0] = np.unique(best[best >> 32 > 0], return_inverse=True)[1]
    return swap_class.astype(np.int32)


def _has_product_in_a_group(program: Program, group_of: Array) -> bool:
    terms = program.terms
    at = terms.first[terms.op == Op.AND]
    ours, theirs = group_of[terms.child[at]], group_of[terms.child[at + 1]]
    return bool(((ours == theirs) & (ours >= 0)).any())


def _pays_to_cache(program: Program) -> bool:
    terms, wiring = program.terms, program.wiring
    if program.bits < program.leaves or (terms.op > Op.AND).any() or program.weight[program.cost]:
        return False
    priced = terms.inputs_of(np.array([program.cost]))
    kept_apart = not program.weight[priced.child[terms.op[priced.child] == Op.AND]].any()
    exact = not len(priced.coef) or np.abs(priced.coef).max() < 2**31
    busy = len(wiring.addends) + len(wiring.pairs) >= _FEWEST_USES_TO_CACHE * program.bits
    return bool(busy and kept_apart and exact)
