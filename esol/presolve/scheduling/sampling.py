"""Evaluates a few terms at many points at once, to learn what they compute whatever their wording."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import SHAPES, Op, divide
from esol.dag.program import Program
from esol.dag.ragged import Array, row_maxima, row_minima, zeros
from esol.dag.terms import Terms

_POINTS = 256  # at which a value must be the same to count as constant
_DEEPEST = 24  # each level costs a pass over all the inputs, and the formulas of a schedule are short


def sample(terms: Terms, under: Array, given: dict[int, Array], clamps: bool = True) -> dict[int, Array] | None:
    """The values of terms that are listed children first; or None if one is neither given nor has a rule here."""
    values, size = dict(given), len(next(iter(given.values())))
    for term in under.tolist():
        if term in values:
            continue
        op, param, first = Op(terms.op[term]), terms.param[term], terms.first[term]
        inputs = [
            values[terms.child[at]] * terms.coef[at] + terms.offset[at]
            if terms.coef[at]
            else terms.offset[at].repeat(size)
            for at in range(first, first + terms.count[term])
        ]
        if op in SHAPES:
            values[term] = SHAPES[op](sum(inputs, param.repeat(size)))
        elif op == Op.CLAMP:
            total = sum(inputs, param.repeat(size))
            values[term] = np.clip(total, terms.low[term], terms.high[term]) if clamps else total
        elif op == Op.MIN:
            values[term] = np.minimum.reduce(inputs)
        elif op in (Op.PRODUCT, Op.AND):
            values[term] = inputs[0] * inputs[1]
        elif op in (Op.QUOTIENT, Op.REMAINDER):
            values[term] = divide(op, *inputs)
        elif op == Op.LOOKUP:
            values[term] = terms.table(param).take(inputs[0], mode="clip")
        elif op == Op.ELEMENT:
            values[term] = np.array(inputs[1:])[np.clip(inputs[0], 0, len(inputs) - 2), np.arange(size)]
        else:
            return None
    return values


def settled(terms: Terms, views: Linear) -> Linear:
    """The same views, as constants where they come out the same at many random points, as `x - x` does."""
    rows = np.flatnonzero(views.coef)
    if not len(rows):
        return views
    under, random, given = terms.under(views.term[rows]), np.random.default_rng(0), {-1: zeros(_POINTS)}
    for leaf in under[terms.op[under] <= Op.SCALAR].tolist():
        table = terms.table(terms.param[leaf]) if terms.param[leaf] else None
        low, high = terms.low[leaf], terms.high[leaf]
        given[leaf] = random.integers(low, high + 1, _POINTS) if table is None else random.choice(table, _POINTS)
    if (values := sample(terms, under, given)) is None:
        return views
    found = np.array([values[term] for term in views.term[rows].tolist()])
    is_fixed = np.ptp(found, axis=1) == 0
    return views.put(rows[is_fixed], Linear((found[:, 0] * views.coef[rows] + views.offset[rows])[is_fixed]))


def terms_between(terms: Terms, tops: list[int], floor: Op) -> list[int]:
    """The terms under `tops`, children first, down to leaves and to terms with the operator `floor`."""
    found, waiting = set(tops), list(tops)
    while waiting:
        term = waiting.pop()
        if terms.op[term] != floor:
            at = slice(terms.first[term], terms.first[term] + terms.count[term])
            children = set(terms.child[at][terms.coef[at] != 0].tolist()) - found
            found |= children
            waiting += children
    return sorted(found)


def spans_under(program: Program, labels: Array) -> tuple[Array, Array] | None:
    """For each term, the least and the greatest label of the leaves under it; or None if the program is too deep."""
    terms, leaves = program.terms, program.leaves
    least, most = np.full(terms.size, leaves), np.full(terms.size, -1)
    least[:leaves] = most[:leaves] = labels
    varies = terms.coef != 0
    for _ in range(_DEEPEST):
        lower = row_minima(np.where(varies, least[terms.child], leaves), terms.count, leaves)[leaves:]
        higher = row_maxima(np.where(varies, most[terms.child], -1), terms.count, -1)[leaves:]
        if (lower == least[leaves:]).all() and (higher == most[leaves:]).all():
            return least, most
        least[leaves:], most[leaves:] = lower, higher
    return None
