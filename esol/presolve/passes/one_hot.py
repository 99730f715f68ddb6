"""One-hot encoding: a scalar that is mostly tested for equality becomes one bit for each value."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.hashing import RowIndex
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, row_all, spread, starts, tally, zeros
from esol.dag.terms import Inputs
from esol.presolve.draft import Cardinalities, Draft
from esol.presolve.passes.definitions import definable
from esol.presolve.passes.permutations import keep_permutations

_WIDEST = 256
_MOST_TERMS = 6_000_000


def encode_one_hot(draft: Draft) -> bool:
    terms = draft.terms
    if not (terms.op[: terms.size] == Op.SCALAR).any():
        return False
    eligible = definable(draft) & (terms.op[: terms.size] == Op.SCALAR)
    if not eligible.any():
        return False
    size = _sizes(draft)
    eligible &= (size > 1) & (size <= _WIDEST)
    live = draft.live()
    tests = _equality_tests(draft, live, eligible)
    uses = tally(terms.inputs_of(tests).child, terms.size)
    keep_permutations(draft, uses <= 1)  # where the permutation is the only such test, swaps do better than bits
    live, eligible = draft.live(), eligible & definable(draft)
    uses = tally(terms.inputs_of(_equality_tests(draft, live, eligible)).child, terms.size)
    others = tally(terms.inputs_of(live[terms.op[live] != Op.LOOKUP]).child, terms.size) - uses
    chosen = eligible & (uses > 0) & (uses >= others)
    tests = _equality_tests(draft, live, chosen)
    if not chosen.any() or size[terms.inputs_of(tests[terms.count[tests] > 1]).child].sum() > _MOST_TERMS:
        return False
    encoder = _Encoder(draft, np.flatnonzero(chosen), size[chosen])
    equalities = tests[terms.op[tests] == Op.ZERO]
    encoder.constants(equalities[terms.count[equalities] == 1])
    encoder.pairs(equalities[terms.count[equalities] == 2])
    counters, lookups = (live[terms.op[live] == op] for op in (Op.COUNT_EQ, Op.LOOKUP))
    encoder.counters(counters[np.isin(terms.child[terms.first[counters]], tests)])
    encoder.lookups(lookups[chosen[terms.child[terms.first[lookups]]]])
    encoder.finish()
    return True


def _sizes(draft: Draft) -> Array:
    terms, used = draft.terms, slice(draft.terms.size)
    table = terms.param[used] * (terms.op[used] == Op.SCALAR)
    sizes: Array = np.where(table > 0, terms.tables[table - 1], terms.high[used] - terms.low[used] + 1)
    return sizes


def _equality_tests(draft: Draft, live: Array, allowed: Array) -> Array:
    terms = draft.terms
    tests = live[((terms.op[live] == Op.ZERO) & (terms.count[live] <= 2)) | (terms.op[live] == Op.HISTOGRAM)]
    inputs = terms.inputs_of(tests)
    plain = (allowed[inputs.child] & (np.abs(inputs.coef) == 1)) | (
        (inputs.coef == 0) & (terms.op[tests] == Op.HISTOGRAM)[inputs.rows]
    )
    found: Array = tests[row_all(plain, inputs.counts)]
    return found


class _Encoder:
    def __init__(self, draft: Draft, scalars: Array, sizes: Array) -> None:
        terms = draft.terms
        self._draft, self._scalars, self._sizes = draft, scalars, sizes
        self._owner = scalars.repeat(sizes)
        rank, table = spread(zeros(len(sizes)), sizes), terms.param[self._owner]
        self._values = np.where(table > 0, terms.tables[table + rank * (table > 0)], terms.low[self._owner] + rank)
        self._index = RowIndex(np.stack([self._owner, self._values]).T)
        # The bits of one value lie side by side, as those of one set do.
        self._bits = np.empty(len(rank), np.int32)
        self._bits[np.lexsort((self._owner, self._values))] = terms.add_leaves(
            Op.BIT, zeros(len(rank)), filled(len(rank), 1)
        )

    def _is(self, scalars: Array, values: Array) -> Linear:
        found = self._index.find(np.stack([scalars, values]).T)
        return Linear(zeros(len(found)), self._bits[found], (found >= 0).astype(np.int64))

    def _each_value(self, scalars: Array) -> tuple[Array, Array]:
        which = np.searchsorted(self._scalars, scalars)
        return self._sizes[which], spread(starts(self._sizes)[which], self._sizes[which])

    def constants(self, tests: Array) -> None:
        inputs = self._draft.terms.inputs_of(tests)
        self._draft.reword(tests, self._is(inputs.child, -self._draft.terms.param[tests] * inputs.coef))

    def pairs(self, tests: Array) -> None:
        if not len(tests):
            return
        draft, inputs = self._draft, self._draft.terms.inputs_of(tests)
        counts, at = self._each_value(inputs.child[::2])
        rows = owners(counts)
        wanted = -(draft.terms.param[tests][rows] + inputs.coef[::2][rows] * self._values[at]) * inputs.coef[1::2][rows]
        both = draft.smallest([Linear.of_terms(self._bits[at]), self._is(inputs.child[1::2][rows], wanted)])
        draft.reword(tests, draft.total(counts, both))

    def counters(self, counters: Array) -> None:
        if not len(counters):
            return
        draft, terms = self._draft, self._draft.terms
        inputs = terms.inputs_of(terms.child[terms.first[counters]])
        wanted = terms.param[counters].repeat(inputs.counts) - inputs.offset
        fixed = np.flatnonzero(inputs.coef == 0)
        matches = self._is(inputs.child, wanted * inputs.coef).put(fixed, Linear(wanted[fixed] == 0))
        draft.reword(counters, draft.total(inputs.counts, matches))

    def lookups(self, lookups: Array) -> None:
        if not len(lookups):
            return
        terms = self._draft.terms
        inputs = terms.inputs_of(lookups)
        counts, at = self._each_value(inputs.child)
        rows = owners(counts)
        table = terms.param[lookups][rows]
        index = np.clip(inputs.coef[rows] * self._values[at] + inputs.offset[rows], 0, terms.tables[table - 1] - 1)
        self._weigh(lookups, counts, at, terms.tables[table + index])

    def _weigh(self, sums: Array, counts: Array, at: Array, values: Array) -> None:
        terms = self._draft.terms
        above = values - terms.low[sums].repeat(counts)
        terms.redefine(sums, Op.SUM, terms.low[sums], Inputs(counts, self._bits[at], above, zeros(len(at))))

    def finish(self) -> None:
        self._weigh(self._scalars, self._sizes, np.arange(len(self._bits)), self._values)
        findings = self._draft.findings
        findings.cardinalities.append(Cardinalities(self._sizes, self._bits, filled(len(self._sizes), 1)))
        findings.added.append((self._bits, self._owner, self._values))
        findings.one_hot_scalars.append(self._scalars)
