"""How a model's author would branch, as in a search annotation of MiniZinc. It only guides the search."""

from enum import IntEnum
from typing import NamedTuple

from esol.dag.ragged import Array


class Pick(IntEnum):
    """Which of a run's open variables comes next."""

    FIRST = 0
    NARROWEST = 1
    LOWEST = 2  # the one that can be least
    HIGHEST = 3


class Advice(NamedTuple):
    leaves: Array  # places in a point of the model
    pick: Pick
    from_the_top: bool  # the highest value is tried first
