"""The terms that a request adds to a model: pins, the count of changes, and a difference from known solutions.

They go into a copy of the model's terms, so that a model can be solved again and again, on any thread, and not grow.
"""

from dataclasses import replace

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Linear, join
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled
from esol.errors import Source, Span
from esol.grounding.frames import Frame
from esol.grounding.model import GroundModel
from esol.grounding.parts import Equation, Part
from esol.model import core
from esol.model.types import BOOL
from esol.search.listing import Listing

# An added requirement stands on no line of the model.
_NO_FORMULA = core.Constant(Span(Source("", ""), 0, 0), BOOL, False, frozenset(), True)


def forked(ground: GroundModel) -> GroundModel:
    terms = ground.terms.draft()
    terms.batches = list(ground.terms.batches)
    return replace(ground, terms=terms)


def requiring(ground: GroundModel, *parts: Part) -> GroundModel:
    return replace(ground, added=[*ground.added, *parts])


def pin_parts(ground: GroundModel, values: Array, known: Array) -> dict[Part, Array]:
    """Requirements with one row for each pinned leaf, and the places of those leaves in a point."""
    plain, ordered = _own_leaves(ground, known)
    parts = {}
    for places in (plain, ordered):
        if len(places):
            parts[part := _part(_differences(ground, places, values[places]))] = places
            if places is plain:  # presolve then replaces the leaves by their values
                leaves = Linear.of_terms(ground.layout.terms[places])
                part.equation = Equation(leaves, Linear(values[places]), part.penalty)
    return parts


def change_count(ground: GroundModel, near: Listing) -> Linear:
    """How many memberships, scalars and legs differ from the listed cells."""
    algebra, sequences = Algebra(ground.terms), ground.layout.sequences
    plain, _ = _own_leaves(ground, near.known)
    counts = [_differences(ground, plain, near.values[plain])]
    for sequence, order in near.orders():
        size, slots, following = int(sequences.size[sequence]), np.array(order, np.int64), sequences.next[sequence]
        if sequences.is_permutation[sequence]:
            members = Linear.of(1, size)
            counts.append(Linear.of(1, size - len(order)))
        else:
            bits = sequences.bits[sequence] + np.arange(size)
            members = algebra.total(filled(1, size), Linear.of_terms(ground.layout.terms[bits]))
            counts.append(_differences(ground, bits, near.values[bits]))
        # The legs that are new are as many as those that are gone, plus the growth in the number of legs.
        counts.append(_differences(ground, following + slots[:-1], slots[1:]).affine(2))
        counts.append(algebra.add([members.affine(1, -1)], Op.HINGE).affine(1, -max(len(order) - 1, 0)))
    summands = join(counts)
    return algebra.total(filled(1, len(summands)), summands)


def differing(ground: GroundModel, places: Array, points: list[Array]) -> Part:
    """The requirement to differ from each of the points, in at least one of these places."""
    algebra, values = Algebra(ground.terms), np.concatenate([point[places] for point in points])
    counts = algebra.total(filled(len(points), len(places)), _differences(ground, np.tile(places, len(points)), values))
    return _part(algebra.add([counts.complement()], Op.HINGE))


def at_most(ground: GroundModel, cost: Linear, value: int) -> Part:
    return _part(Algebra(ground.terms).subtract(cost.unless(None), Linear.of(1, value), Op.HINGE))


def _part(penalty: Linear) -> Part:
    return Part(_NO_FORMULA, False, Frame(len(penalty)), penalty)


def _differences(ground: GroundModel, places: Array, values: Array) -> Linear:
    """1 where a leaf does not have its value, and otherwise 0."""
    if not len(places):
        return Linear(values)
    return Algebra(ground.terms).subtract(Linear.of_terms(ground.layout.terms[places]), Linear(values), Op.NONZERO)


def _own_leaves(ground: GroundModel, known: Array) -> tuple[Array, Array]:
    """The known places that belong to no sequence, and those that hold a sequence's members and successors."""
    is_ordered = np.zeros(len(known), bool)
    is_ordered[ground.layout.sequences.leaves()] = True
    own = int(ground.layout.counts.sum())  # the rest follow from these
    return np.flatnonzero(known & ~is_ordered), np.flatnonzero((known & is_ordered)[:own])
