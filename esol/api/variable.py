"""A handle on one decision variable."""

from dataclasses import dataclass

from esol.data.lookup import index_of
from esol.model.problem import Find


@dataclass(frozen=True, repr=False)
class Variable:
    """One set or scalar variable, from `Model.variable`. Use it as a key in moves."""

    _find: Find
    _cell: int
    _number: int

    @property
    def name(self) -> str:
        """The name of its `find`."""
        return self._find.name

    @property
    def index(self) -> tuple[object, ...]:
        """Its indices; none unless it is a cell of an array."""
        return index_of(self._find.indices, self._cell)

    def __repr__(self) -> str:
        return f"{self.name}[{', '.join(map(str, self.index))}]" if self.index else self.name
