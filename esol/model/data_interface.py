"""What the model layer tells the data readers, and what it gets back.

    data = open_data(signatures, layers, problem.names)  # reads the files
    found = data.fetch(name, indices, parts)             # once for each `given`, in order of declaration
    problem.warnings += data.warnings                    # after the last fetch

`signatures` describes every `given` of the model, imported ones too: a table is understood by the names that the
model has, and a `set` that nothing lists takes the members seen in the relations and arrays declared after it.

`layers` runs from the lowest priority to the highest, and the highest layer that holds a name supplies it.

`names` is the rank of each name. `fetch` adds the new names of what it returns, in the order read.

`fetch(name, indices, parts)` takes the members of each index, and for each of the signature's `parts` the members
that it must lie in, or None for any. It returns `Fetched`, or None if no layer holds the name. A value that is
missing, of the wrong type or outside its set raises an `EsolError` at its place in the data. A `given` whose value
comes from elsewhere, such as `-D`, need not be fetched.
"""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeAlias

from esol.errors import EsolWarning, Span
from esol.model.origins import UnusedColumn
from esol.model.types import Type
from esol.values import Members, Value


class Kind(Enum):
    """What one cell of a `given` holds."""

    INT = "int"
    BOOL = "bool"
    MEMBER = "member"  # `given boss: Staff`
    SET = "set"


class Part(NamedTuple):
    """The type written for a member, or for one part of a tuple."""

    set_name: str | None = None  # where the type is the bare name of a set
    is_int: bool = False  # where the type is `int`


class Signature(NamedTuple):
    """A `given` as written.

    `parts` is empty for `int`, `bool` and a bare `set`. It has one entry for a member and for `set of T`, and one
    for each T of `set of (T, T, ...)`.
    """

    name: str
    span: Span
    kind: Kind
    indices: tuple[str | None, ...] = ()  # each index's name, where it is the bare name of a set
    parts: tuple[Part, ...] = ()
    has_default: bool = False


class DataFile(NamedTuple):
    path: Path
    span: Span | None = None  # of the `data` statement, if one names the file


Layer: TypeAlias = DataFile | Mapping[str, Any]


class Fetched(NamedTuple):
    cells: Sequence[Value]  # flat, last index fastest: ints, bools, elements, or ordered `Members`
    type: Type  # of one cell


class DataSource(Protocol):
    warnings: list[EsolWarning]

    def fetch(self, name: str, indices: Sequence[Members], parts: Sequence[Members | None]) -> Fetched | None: ...

    def finish(self) -> list[UnusedColumn]: ...


OpenData: TypeAlias = Callable[[Sequence[Signature], Sequence[Layer], dict[str, int]], DataSource]
