"""Where each leaf stands along the model's index sets, so that a neighbourhood can be some nurses or some days."""

from collections.abc import Iterable

import numpy as np

from esol.dag.ragged import Array, filled, spread
from esol.grounding.layout import Layout
from esol.model.types import SetType
from esol.values import Element

_MOST_AXES = 8


def axes_of(layout: Layout) -> list[Array]:
    """Arrays that are indexed by equal sets share an axis, and so do the sets that draw their members from one."""
    axes: dict[tuple[Element, ...], Array] = {}

    def axis(members: Iterable[Element]) -> Array:
        return axes.setdefault(tuple(members), filled(len(layout.terms), -1))

    for find, first in layout.first_variable.items():
        leaves = np.flatnonzero((first <= layout.owner) & (layout.owner < first + find.size))
        if not len(leaves) or len(axes) >= _MOST_AXES:
            continue
        if find.indices:
            places = np.unravel_index(layout.owner[leaves] - first, [len(members) for members in find.indices])
            for members, place in zip(find.indices, places):
                axis(members)[leaves] = place
        if isinstance(find.type, SetType):
            members_in_order = [member for cell in range(find.size) for member in find.domain(cell)]
            rank = {member: at for at, member in enumerate(sorted(set(members_in_order)))}
            if find.is_sequence:
                leaves = _successors(layout, first, find.size)
            axis(rank)[leaves] = [rank[member] for member in members_in_order]
    return [places for members, places in axes.items() if len(members) > 1]


def _successors(layout: Layout, first_variable: int, variables: int) -> Array:
    """The `next` leaf of each member of these sequences."""
    sequences = layout.sequences
    chosen = (first_variable <= sequences.variable) & (sequences.variable < first_variable + variables)
    return spread(sequences.next[chosen] + 1, sequences.size[chosen])
