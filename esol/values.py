"""Plain values, as data files, the model layer and solutions hold them."""

from collections.abc import Sequence
from typing import Any, TypeAlias

Element: TypeAlias = "int | str | tuple[Element, ...]"

# A constant set: its members in order, each once. Integers go by value, names by where they were first declared
# or read, tuples part by part. A run of integers may be a `range` (step 1), so that 10^9 of them cost nothing.
Members: TypeAlias = Sequence[Element]

# An element, a bool, or a set: `Members` in data, a `frozenset` in an assignment.
Value: TypeAlias = Any

LARGEST = 2**62  # no value of a model may pass this in size


def element_key(element: Element) -> str:
    """An element as the key of a JSON object: `3`, `Ann`, `(3, Ann)`."""
    if isinstance(element, tuple):
        return f"({', '.join(map(element_key, element))})"
    return str(element)


def index_of(indices: Sequence[Members], cell: int) -> tuple[Element, ...]:
    """The member of each index set that a cell stands at. The last index varies fastest."""
    index = []
    for members in reversed(indices):
        cell, position = divmod(cell, len(members))
        index.append(members[position])
    return tuple(reversed(index))
