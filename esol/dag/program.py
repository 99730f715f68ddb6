"""What the kernel runs: the terms that matter, renumbered and wired for propagation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esol.dag import loops
from esol.dag.columns import Linear
from esol.dag.memory import give_back, untouched
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, starts, zeros
from esol.dag.terms import Inputs, Terms
from esol.dag.wiring import Wiring, wire
from esol.limits import check_time


@dataclass(eq=False, repr=False)
class Program:
    """Bits come first, then scalars, then each other term after its children."""

    terms: Terms
    number: Array  # what each term of the source is called here, or -1
    bits: int
    leaves: int
    roots: Array  # the terms that must be 0
    weight: Array  # of each term; 0 unless it is a root
    cost: int  # the term to minimise
    owner: Array  # the variable that each leaf is part of
    variables: int
    watched: Array  # the terms whose values must be kept

    @cached_property
    def wiring(self) -> Wiring:
        """Made on first use, so that the source of the terms can be freed before it."""
        return wire(self.terms, self.bits, self.watched)


def as_terms(terms: Terms, views: Linear) -> Array:
    """A term of its own, and not a leaf, for each view."""
    found = views.term.copy()
    rows = np.flatnonzero((views.coef != 1) | (views.offset != 0) | (terms.op[views.term] <= Op.SCALAR))
    if len(rows):
        views = views.take(rows)
        varying = views.coef != 0
        inputs = Inputs(varying, views.term[varying], views.coef[varying], zeros(int(varying.sum())))
        found[rows] = terms.add(Op.SUM, views.offset, inputs, *terms.bounds(views.term, views.coef, views.offset))
    return found


def as_roots(terms: Terms, penalties: Linear, weight: Array | int) -> tuple[Array, Array]:
    """The terms and weights of the penalties that can be above 0."""
    weights = filled(len(penalties), 1) * weight
    rows = np.flatnonzero(penalties.coef | penalties.offset)
    if len(rows) < len(penalties):
        penalties, weights = penalties.take(rows), weights[rows]
    factor = np.where((penalties.offset == 0) & (penalties.coef > 1), penalties.coef, 1)
    if (factor > 1).any():
        penalties, weights = Linear(penalties.offset, penalties.term, penalties.coef // factor), weights * factor
    return as_terms(terms, penalties), weights


def assemble(
    source: Terms, leaves: Array, owner: Array, roots: Array, weights: Array, tops: Array, consume: bool = False
) -> Program:
    """The program that keeps `roots` and `tops` up to date. The first top is its cost. All `leaves` stay, in order.

    To `consume` the source is to free each of its arrays once it has been read.
    """
    inner = source.under(np.concatenate([roots, tops]))
    inner = inner[source.op[inner] > Op.SCALAR]
    by_kind = np.argsort(source.op[leaves], kind="stable")
    order = np.concatenate([leaves[by_kind], inner], dtype=np.int64)
    del inner
    number = np.full(source.size, -1, np.int32)
    number[order] = np.arange(len(order))
    check_time()
    terms, inputs = Terms(), source.inputs_of(order)
    terms.size, terms.inputs, terms.tables = len(order), len(inputs.child), source.tables
    terms.child, terms.coef, terms.offset = number[inputs.child], inputs.coef, inputs.offset
    if consume:
        del source.child, source.coef, source.offset, source.first, source.count
        give_back(terms.size)
    for field in ("op", "param", "low", "high"):
        values = getattr(source, field)
        setattr(terms, field, values[order] if field == "op" else untouched(len(order), np.int64))
        if field != "op":
            loops.gather_nonzero(values, order, getattr(terms, field))
        del values
        if consume:
            delattr(source, field)
    terms.count, terms.first = inputs.counts, starts(inputs.counts)
    weight = untouched(terms.size, np.int64)
    np.add.at(weight, number[roots], weights)
    watched = weight > 0
    watched[number[tops]] = True
    bits, variables = int((terms.op == Op.BIT).sum()), int(owner.max(initial=-1)) + 1
    check_time()
    return Program(
        terms,
        number,
        bits,
        len(leaves),
        np.flatnonzero(weight).astype(np.int32),
        weight,
        int(number[tops[0]]),
        owner[by_kind].astype(np.int32),
        variables,
        watched,
    )
