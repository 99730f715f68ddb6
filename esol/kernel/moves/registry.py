"""Every kind of move. A test fails for a subclass of `Neighbourhood` that is not here."""

from importlib import import_module
from typing import Any

import numpy as np

from esol.dag.ragged import Array

# Each leaf has one basic kind, the last here that supports it, and that kind is always tried.
BASIC = ("bits.BitMoves", "scalars.ScalarMoves", "permutations.PermutationMoves", "sequences.SequenceMoves")
# These are tried as well, as often as they have paid.
COMPOUND = (
    "scalar_pairs.Trades",
    "scalar_pairs.Shifts",
    "rearrangements.Cycles",
    "rearrangements.Reversals",
    "rearrangements.Rotations",
)


def neighbourhoods() -> list[Any]:
    """The classes, the basic ones first."""
    paths = (path.rsplit(".", 1) for path in BASIC + COMPOUND)
    return [getattr(import_module(f"esol.kernel.moves.{module}"), name) for module, name in paths]


def kinds_of_leaves(plan: Any) -> Array:
    """For each leaf, a word with a bit for each class that has moves for it."""
    kinds, shared = np.zeros(plan.program.leaves, np.uint32), np.ones(plan.program.leaves, bool)
    for index, neighbourhood in enumerate(neighbourhoods()):
        supported = neighbourhood.supports(plan)
        if index < len(BASIC):
            kinds[supported], shared[supported] = 1 << index, not neighbourhood.exclusive
        else:
            kinds[supported & shared] |= 1 << index
    return kinds
