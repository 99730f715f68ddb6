"""One-way constraints: a variable that an equation defines leaves the search and becomes a term."""

import numpy as np

from esol.dag.columns import Linear, Listed, Runs, join
from esol.dag.operators import Op
from esol.dag.ordering import children_first
from esol.dag.ragged import Array, row_maxima, row_sums, spread, zeros
from esol.dag.terms import Inputs
from esol.grounding.lookups import locate
from esol.presolve.draft import Draft
from esol.presolve.passes.permutations import full_permutations


def definable(draft: Draft) -> Array:
    """Which terms are leaves that may be replaced. A popcount needs its bits to stay bits."""
    terms = draft.terms
    free: Array = terms.op[: terms.size] <= Op.SCALAR
    if (terms.op == Op.POPCOUNT).any():
        live = draft.live()
        popcounts = live[terms.op[live] == Op.POPCOUNT]
        sets, at = np.unique(terms.inputs_of(popcounts).child, return_index=True)
        free[spread(sets, terms.param[popcounts[at // 2]] >> 4)] = False
    free[draft.findings.sequences.leaves()] = False
    for permutation in draft.findings.permutations:
        free[permutation.members] = False
    for groups in draft.findings.cardinalities:
        free[groups.bits] = False
    return free


def define(draft: Draft, leaves: Array, values: Linear, weight: Array) -> Array:
    """Replace distinct leaves by values, except where that closes a cycle. Tells which were replaced."""
    terms = draft.terms
    if not len(leaves):
        return np.zeros(0, bool)
    definition = np.full(terms.size, -1, np.int32)
    definition[leaves] = values.term * (values.coef != 0)
    children_first(terms, leaves.astype(np.int32), definition)
    acyclic: Array = definition[leaves] >= 0
    leaves, values, weight = leaves[acyclic], values.take(np.flatnonzero(acyclic)), weight[acyclic]
    if not len(leaves):
        return acyclic
    low, high, table = terms.low[leaves], terms.high[leaves], terms.param[leaves]
    draft.require(draft.subtract(Linear(low), values, Op.HINGE), weight)
    draft.require(draft.subtract(values, Linear(high), Op.HINGE), weight)
    gapped = np.flatnonzero(table)
    if len(gapped):
        tables, ids = np.unique(table[gapped], return_inverse=True)
        counts = terms.tables[tables - 1]
        domains = Listed(Runs(counts, Linear(terms.tables[spread(tables, counts)])), ids)
        if (missing := locate(draft, domains, values.take(gapped)).undefined) is not None:
            draft.require(missing, weight[gapped])
    were_bits = (terms.op[leaves] == Op.BIT).any()
    least, most = draft.bounds(values)
    draft.reword(leaves, values)
    terms.op[leaves[(least < low) | (most > high)]] = Op.CLAMP  # its parents' bounds rest on its domain
    if were_bits:
        _demote_products(draft)
    return acyclic


def _demote_products(draft: Draft) -> None:
    """A product of what are no longer both bits is `max(0, a + b - 1)`."""
    terms = draft.terms
    products = np.flatnonzero(terms.op[: terms.size] == Op.AND)
    first = terms.first[products]
    products = products[(terms.op[terms.child[first]] != Op.BIT) | (terms.op[terms.child[first + 1]] != Op.BIT)]
    inputs = terms.inputs_of(products)
    plain = Inputs(inputs.counts, inputs.child, inputs.coef, zeros(len(inputs.child)))
    terms.redefine(products, Op.HINGE, row_sums(inputs.offset, inputs.counts) - 1, plain)


def _define_by_roots(draft: Draft, leaves: Array, values: Linear, roots: Array) -> bool:
    """Use the first root that is offered for each leaf."""
    first = np.unique(leaves, return_index=True)[1]
    roots, weights = roots[first], draft.weight[roots[first]]
    used = define(draft, leaves[first], values.take(first), weights)
    draft.weight[roots[used]] -= weights[used]  # the same term may have just been required again, for a domain
    return bool(used.any())


def define_subjects(draft: Draft) -> None:
    """`x = e`, `b <-> φ` and `C = A intersect B` define the variable on their left or, failing that, their right."""
    if not draft.equations:
        return
    left, right = join([each[0] for each in draft.equations]), join([each[1] for each in draft.equations])
    roots = np.concatenate([equation[2] for equation in draft.equations])
    for subject, other in ((left, right), (right, left)):
        free = definable(draft)
        offered = free[subject.term] & (np.abs(subject.coef) == 1) & (draft.weight[roots] > 0)
        if not offered.any():
            continue
        wanted = np.zeros(len(free), bool)
        wanted[subject.term[offered]] = True
        for members in full_permutations(draft):  # keeping one is worth more than defining a few of its members
            free[members] &= 2 * wanted[members].sum() >= len(members)
        rows = np.flatnonzero(offered & (free[subject.term] | (other.coef == 0)))
        values = other.take(rows).affine(subject.coef[rows], -subject.offset[rows] * subject.coef[rows])
        _define_by_roots(draft, subject.term[rows], values, roots[rows])


def fix_bits(draft: Draft) -> bool:
    """A root on one bit alone fixes it."""
    terms = draft.terms
    roots = draft.roots(Op.SUM)
    roots = roots[terms.count[roots] == 1]
    inputs = terms.inputs_of(roots)
    value = terms.param[roots] != 0
    usable = (terms.op[inputs.child] == Op.BIT) & (terms.param[roots] + inputs.coef * value == 0)
    if not usable.any():
        return False
    usable &= definable(draft)[inputs.child]
    return _define_by_roots(draft, inputs.child[usable], Linear(value[usable]), roots[usable])


def solve_linear_equations(draft: Draft) -> bool:
    """Solve a linear equation for a scalar that stands out: the widest, or alone on its side, or one of few."""
    terms = draft.terms
    roots = draft.roots(Op.ABS)
    inputs = terms.inputs_of(roots)
    unit = (terms.op[inputs.child] == Op.SCALAR) & (np.abs(inputs.coef) == 1)
    if not unit.any():
        return False
    counts, rows = inputs.counts, inputs.rows
    width = (terms.high[inputs.child] - terms.low[inputs.child]) * np.abs(inputs.coef).astype(float)
    width *= terms.op[inputs.child] <= Op.SCALAR
    widest = width == row_maxima(width, counts)[rows]
    positives = row_sums(inputs.coef > 0, counts)[rows]
    lone_sign = np.where(inputs.coef > 0, positives, counts[rows] - positives) == 1
    stands_out = widest & (lone_sign | (counts[rows] <= 3) | (row_sums(widest, counts)[rows] == 1))
    at = np.flatnonzero(unit & stands_out & definable(draft)[inputs.child])
    at = at[np.argsort(~lone_sign[at], kind="stable")]
    at = at[np.unique(rows[at], return_index=True)[1]]
    if not len(at):
        return False
    values = draft.rest_of_sum(roots[rows[at]], inputs.child[at]).affine(-inputs.coef[at])
    return _define_by_roots(draft, inputs.child[at], values, roots[rows[at]])
