"""A handle on one decision variable."""

from dataclasses import dataclass, field

from esol.model.problem import Find
from esol.values import index_of


@dataclass(frozen=True, repr=False)
class Variable:
    """One set, sequence or scalar variable, from `Model.variable`. Use it as a key in moves."""

    _find: Find = field(compare=False)
    _cell: int = field(compare=False)
    _number: int
    _model: bytes  # its model's identity

    def __deepcopy__(self, memo: object) -> "Variable":
        return self

    @property
    def name(self) -> str:
        """The name of its `find`."""
        return self._find.name

    @property
    def index(self) -> tuple[object, ...]:
        """Its indices; none unless it is a cell of an array."""
        return index_of(self._find.user_indices, self._cell)

    def __repr__(self) -> str:
        return f"{self.name}[{', '.join(map(str, self.index))}]" if self.index else self.name
