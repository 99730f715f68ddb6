"""The model as the passes rewrite it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.program import as_roots
from esol.dag.ragged import Array, filled, zeros
from esol.dag.sequences import Sequences
from esol.dag.terms import NOTHING, Inputs, Terms
from esol.grounding.model import GroundModel
from esol.limits import check_time

_INPUTS_IN_A_BATCH = 1 << 17


class Cardinalities(NamedTuple):
    """Disjoint groups of bits, of each of which `cardinality` are set."""

    counts: Array
    bits: Array
    cardinality: Array


class Permutation(NamedTuple):
    """Scalars that each hold a different one of the slots, which are values in order, perhaps repeated."""

    members: Array
    slots: Array


class Tour(NamedTuple):
    """A circuit that is searched as a sequence."""

    following: Array  # the sequence's `next` leaves
    successors: Array  # the scalars that they replace
    values: Array  # of successor j when slot k follows, at [j, k]
    is_always_defined: bool  # every recurrence is carried along a tour, so no cell of one is ever undefined


class Basis(NamedTuple):
    """Scalars that solve some equations whatever the values of `steps`, the leaves that replace them."""

    steps: Array
    scalars: Array
    origin: Array  # the scalars' values where the steps are 0
    inverse: Array  # from the scalars, less the origin, to the steps


@dataclass(eq=False, repr=False)
class Findings:
    """What the moves will keep satisfied, so that it needs no root."""

    sequences: Sequences  # the model's, then any that passes add
    cardinalities: list[Cardinalities] = field(default_factory=list)
    permutations: list[Permutation] = field(default_factory=list)
    # Bits that passes added: each one's term, and the scalar and value that it stands for (-1 for a slack).
    added: list[tuple[Array, Array, Array]] = field(default_factory=list)
    one_hot_scalars: list[Array] = field(default_factory=list)  # the scalars that such bits replace
    # Scalars that passes added: each one's term, and the model's scalar that it stands in for, or -1.
    proxies: list[tuple[Array, Array]] = field(default_factory=list)
    tours: list[Tour] = field(default_factory=list)
    bases: list[Basis] = field(default_factory=list)


class Draft(Algebra):
    def __init__(self, ground: GroundModel) -> None:
        super().__init__(ground.terms.draft())
        self.findings = Findings(ground.layout.sequences.renumbered(ground.layout.terms))
        self.equations: list[tuple[Linear, Linear, Array]] = []  # the two sides, and the root that equates them
        self._weight = zeros(0)
        for part, weight in ground.required():
            for condition in part.conditions:
                self.require(condition, weight)
            if part.equation is None:
                self.require(part.penalty, weight)
                continue
            penalty = part.equation.penalty
            rows = np.flatnonzero(penalty.coef | penalty.offset)
            roots = self.require(penalty.take(rows), weight)
            self.equations.append((part.equation.left.take(rows), part.equation.right.take(rows), roots))
        cost = Linear.of(1, 0) if ground.cost is None else ground.cost
        if cost.undefined is not None:
            self.require(cost.undefined, 1)
        self.cost = int(self.terms.add_leaves(Op.SUM, *self.bounds(cost))[0])  # shared with nothing
        self.terms.redefine(
            np.array([self.cost]), Op.SUM, cost.offset, Inputs(filled(1, 1), cost.term, cost.coef, zeros(1))
        )

    @property
    def weight(self) -> Array:
        """Of each term; above 0 for the roots."""
        if len(self._weight) < self.terms.size:
            self._weight = np.concatenate([self._weight, zeros(len(self.terms.op) - len(self._weight))])
        return self._weight[: self.terms.size]

    def require(self, penalties: Linear, weight: Array | int) -> Array:
        roots, weights = as_roots(self.terms, penalties, weight)
        np.add.at(self.weight, roots, weights)
        return roots

    def roots(self, *ops: Op) -> Array:
        op = self.terms.op[: self.terms.size]
        chosen = op == ops[0]
        for other in ops[1:]:
            chosen |= op == other
        found = np.flatnonzero(chosen)
        return found[self.weight[found] > 0]

    def live(self) -> Array:
        """The terms in use, children first, but for leaves and products of bits, which are many and simple."""
        check_time()
        op = self.terms.op[: self.terms.size]
        others = np.flatnonzero(op != Op.AND)
        found = self.terms.under(np.append(others[self.weight[others] > 0], self.cost))
        return found.compress((op[found] > Op.SCALAR) & (op[found] != Op.AND) & (found != NOTHING))

    def batches(self, chosen: Array) -> list[Array]:
        """The same terms in order, in runs that are small enough for a pass's working arrays to stay small."""
        filling = self.terms.count[chosen].cumsum() // _INPUTS_IN_A_BATCH
        return np.split(chosen, np.flatnonzero(np.diff(filling)) + 1)

    def discard(self) -> None:
        self.terms, self._weight, self.equations = Terms(), zeros(0), []

    def views(self, inputs: Inputs) -> Linear:
        return Linear(inputs.offset, inputs.child, inputs.coef)

    def reword(self, terms: Array, views: Linear) -> None:
        """Make each term a plain sum that equals its view."""
        used = views.coef != 0
        inputs = Inputs(used.astype(np.int64), views.term[used], views.coef[used], zeros(int(used.sum())))
        self.terms.redefine(terms, Op.SUM, views.offset, inputs)

    def rest_of_sum(self, sums: Array, without: Array) -> Linear:
        """What each sum, or product of bits seen as `a + b - 1`, adds up to without one of its children."""
        inputs = self.terms.inputs_of(sums)
        views = Linear(inputs.offset, inputs.child, inputs.coef * (inputs.child != without.repeat(inputs.counts)))
        return self.total(inputs.counts, views).affine(1, self.terms.param[sums] - (self.terms.op[sums] == Op.AND))
