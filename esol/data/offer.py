"""What every kind of data source provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Any, NamedTuple

from esol.data.lookup import Lookup
from esol.errors import EsolWarning
from esol.model.data_interface import Signature
from esol.values import Value


class Request(NamedTuple):
    """The sets that one `given` is read against."""

    indices: list[Lookup]
    parts: list[Lookup | None]
    replaced: Collection[str]  # the sets that a higher layer has overridden
    warnings: list[EsolWarning]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.indices))


class Sighting(NamedTuple):
    """Members of a set, met while reading something else."""

    values: list[Any]
    as_text: bool  # they are keys or table cells, so "3" may be the number


class Offer(ABC):
    """One source's value for one `given`, not yet checked."""

    signature: Signature

    @abstractmethod
    def read(self, request: Request) -> list[Value]:
        """The cells. A set is a sequence of elements of one type, in the order read and perhaps with repeats."""

    @abstractmethod
    def sightings(self, set_name: str) -> list[Sighting]:
        """What stands where the signature has this set. Faults are passed over here, and left to `read`."""
