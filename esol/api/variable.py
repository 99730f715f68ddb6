"""A handle on one decision variable."""

from dataclasses import dataclass

from esol.model.problem import Find
from esol.values import index_of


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
