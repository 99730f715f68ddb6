"""What every kind of data source provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from esol.data.lookup import Lookup, cell_name
from esol.data.text.notation import Notation
from esol.errors import EsolWarning
from esol.model.data_interface import Default, Signature
from esol.model.origins import Origin
from esol.values import Value


class Request(NamedTuple):
    """The sets that one `given` is read against."""

    indices: list[Lookup]
    parts: list[Lookup | None]
    default: Default | None
    replaced: Collection[str]  # the sets that a higher layer has overridden
    warnings: list[EsolWarning]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.indices))


class Sighting(NamedTuple):
    """Members of a set, met while reading something else."""

    values: list[Any]
    as_text: bool  # they are keys or table cells, so "3" may be the number
    notation: Notation
    origin: Origin


class Offer(ABC):
    """One source's value for one `given`, not yet checked."""

    signature: Signature
    is_guess = False  # it counts only for a `given` that has no other source and no default
    is_from_a_table = False
    is_the_subject = False  # its table is named after it

    @abstractmethod
    def read(self, request: Request) -> tuple[list[Value], Origin]:
        """The cells. A set is a sequence of elements of one type, in the order read and perhaps with repeats."""

    @abstractmethod
    def sightings(self, set_name: str) -> list[Sighting]:
        """What stands where the signature has this set. Faults are passed over here, and left to `read`."""

    def columns(self) -> list[int]:
        """The columns of its table that it would read."""
        return []


def absence_text(name: str, request: Request, absent: Sequence[int]) -> str:
    """The warning for cells that the data does not even mention."""
    more = f" and {len(absent) - 1:,} more are" if len(absent) > 1 else " is"
    return f"{cell_name(name, request.indices, absent[0])}{more} not listed, so the default is used"
