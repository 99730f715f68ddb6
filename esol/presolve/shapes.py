"""The shapes of the model's arrays, which presolve carries through so that moves can follow rows and runs."""

from collections.abc import Sequence
from typing import NamedTuple

from esol.grounding.model import GroundModel
from esol.model.types import SetType
from esol.values import Members


class Shape(NamedTuple):
    indices: tuple[Members, ...]
    domains: Sequence[Members] | None  # of a set variable: one for all the cells, or one for each


def shapes_of(ground: GroundModel) -> list[Shape]:
    """One for each `find`, in the order of their leaves."""
    finds = ground.layout.finds
    return [Shape(find.indices, find.domains if isinstance(find.type, SetType) else None) for find in finds]
