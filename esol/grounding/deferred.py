"""Sets and formulas that depend on variables. They become terms only once it is known what is asked of them."""

from collections.abc import Sequence

from esol.dag.columns import Column, Linear, Lists
from esol.dag.ragged import Array
from esol.grounding.frames import Frame
from esol.model.core import Expr


class Composite(Column):
    """A column made of others, row by row."""

    def __init__(self, *operands: Column) -> None:
        self.operands = operands

    def __len__(self) -> int:
        return len(self.operands[0])

    def _take(self, rows: Array) -> "Composite":
        return type(self)(*(operand.take(rows) for operand in self.operands))


class Between(Composite):
    """The set `low..high`."""


class Gathered(Composite):
    """The set of the items of a list."""


class Holds(Composite):
    """The formula that a set holds an element."""


class AllOf(Composite):
    """A conjunction of formulas."""


class Combined(Column):
    """`union`, `intersect`, `diff` or `symdiff` of two sets."""

    def __init__(self, operator: str, operands: Sequence[Column]) -> None:
        self.operator, self.operands = operator, operands

    def __len__(self) -> int:
        return len(self.operands[0])

    def _take(self, rows: Array) -> "Combined":
        return Combined(self.operator, [operand.take(rows) for operand in self.operands])


class Chosen(Column):
    """The set or formula that a variable index, counted from 0, picks."""

    def __init__(self, index: Linear, options: Lists) -> None:
        self.index, self.options = index, options

    def __len__(self) -> int:
        return len(self.index)

    def _take(self, rows: Array) -> "Chosen":
        return Chosen(self.index.take(rows), self.options.take(rows))


class Written(Column):
    """A formula as the model words it."""

    def __init__(self, formula: Expr, frame: Frame) -> None:
        self.formula, self.frame = formula, frame

    def __len__(self) -> int:
        return self.frame.size

    def _take(self, rows: Array) -> "Written":
        return Written(self.formula, self.frame.take(rows))
