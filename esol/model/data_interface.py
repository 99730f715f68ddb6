"""What the model layer tells the data readers, and what it gets back.

    data = open_data(signatures, layers, problem.names)  # reads the files
    found = data.fetch(name, indices, parts, default)    # once for each `given`, in order of declaration
    problem.unused_columns = data.finish()               # after the last fetch
    problem.warnings += data.warnings

`signatures` describes every `given` of the model, imported ones too: a table is understood by the names that the
model has, and a `set` that nothing lists takes the members seen in the relations and arrays declared after it.

`layers` runs from the lowest priority to the highest, and the highest layer that holds a name supplies it.

`names` is the rank of each name. `fetch` adds the new names of what it returns, in the order read.

`fetch` takes the members of each index, and for each of the signature's `parts` the members that it must lie in, or
None for any. It returns `Fetched`, or None if no layer holds the name. A value that is missing, of the wrong type or
outside its set raises an `EsolError` at its place in the data. A `given` whose value comes from `-D` is not fetched.
`derived` names, for each of those sets that is a `let`, the `given`s that it is worked out from.

Values cross this interface as the user knows them, as `Decimal` and `date`. The model layer turns those into integers.
"""

from collections.abc import Callable, Mapping, Sequence, Set
from enum import Enum
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

from esol.errors import EsolWarning, Span
from esol.model.origins import Origin, UnusedColumn
from esol.values import Members, Value

TypeWord: TypeAlias = Literal["int", "decimal", "date", "time"]


class Kind(Enum):
    """What one cell of a `given` holds."""

    BOOL = "bool"
    ELEMENT = "element"  # `given pay: decimal`, `given boss: Staff`
    SET = "set"


class Part(NamedTuple):
    """The type written for an element, or for one part of a tuple."""

    set_name: str | None = None  # where the type is the bare name of a set
    word: TypeWord | None = None


class Signature(NamedTuple):
    """A `given` as written.

    `parts` is empty for `bool` and a bare `set`. It has one entry for an element and for `set of T`, and one for each
    T of `set of (T, T, ...)`.
    """

    name: str
    span: Span
    kind: Kind
    indices: tuple[str | None, ...] = ()  # each index's name, where it is the bare name of a set
    parts: tuple[Part, ...] = ()
    has_default: bool = False
    header: str | None = None  # the last text after `from`
    table: str | None = None  # the sheet or file, if `from` has two texts

    @property
    def word(self) -> TypeWord | None:
        """The type of the elements, if it is one of the built-in ones."""
        return self.parts[0].word if len(self.parts) == 1 else None

    @property
    def is_lone_set(self) -> bool:
        return self.kind is Kind.SET and not self.indices

    @property
    def is_relation(self) -> bool:
        return self.is_lone_set and len(self.parts) > 1


class DataFile(NamedTuple):
    path: Path
    span: Span | None = None  # of the `data` statement, if one names the file


Layer: TypeAlias = DataFile | Mapping[str, Any]
Default: TypeAlias = Callable[[], Sequence[Value]]  # works out the default of every cell


class Fetched(NamedTuple):
    cells: Sequence[Value]  # flat, last index fastest: bools, elements, or ordered `Members`
    origin: Origin


class DataSource(Protocol):
    warnings: list[EsolWarning]

    def fetch(
        self,
        name: str,
        indices: Sequence[Members],
        parts: Sequence[Members | None],
        default: Default | None,
        derived: Mapping[str, Set[str]] = ...,
    ) -> Fetched | None: ...

    def spells(self, word: TypeWord, text: str) -> bool:
        """Whether a table's cell with this text would be a decimal, a date or a time."""

    def read_word(self, word: TypeWord, text: Span, others: Sequence[str]) -> Value:
        """A decimal, date or time in `-D`, spelt as in a table whose column also holds `others`."""

    def hint_for_missing(self, name: str) -> str:
        """What the tables hold that may have been meant for a `given` with no value, or ""."""

    def finish(self) -> list[UnusedColumn]: ...


OpenData: TypeAlias = Callable[[Sequence[Signature], Sequence[Layer], dict[str, int]], DataSource]
