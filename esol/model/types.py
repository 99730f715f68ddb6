"""The types of expressions."""

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias


class Basic(Enum):
    INT = "a number"
    BOOL = "a formula"
    NAME = "a name"
    UNKNOWN = "nothing"  # the members of an empty set or list; it agrees with every type


INT, BOOL, NAME, UNKNOWN = Basic.INT, Basic.BOOL, Basic.NAME, Basic.UNKNOWN


@dataclass(frozen=True)
class TupleType:
    parts: tuple["Type", ...]  # element types: INT, NAME or tuples of them


@dataclass(frozen=True)
class SetType:
    item: "Type"  # an element type


@dataclass(frozen=True)
class ListType:
    """A list, or an array seen as the list of its cells."""

    item: "Type"


Type: TypeAlias = Basic | TupleType | SetType | ListType
