"""Every term's value, from scratch and in bulk: the recheck of what the passes and the kernel found."""

from esol.dag.columns import Linear
from esol.dag.operators import VALUE, Batch, Op
from esol.dag.ragged import Array, zeros
from esol.dag.recurrences import Recurrence
from esol.dag.terms import Terms


class Values:
    """The value of each term as it was grounded, when the terms `leaves` have these values."""

    def __init__(self, terms: Terms, leaves: Array, leaf_values: Array) -> None:
        self._values = zeros(terms.size)
        self._values[leaves] = leaf_values
        for op, start, stop in terms.batches:
            self._values[start:stop] = VALUE[op](Batch(terms, self._values, slice(start, stop)))
            if op == Op.RECURRENCE:
                Recurrence(terms, start).solve(self._values)

    def of(self, column: Linear) -> Array:
        values: Array = self._values[column.term] * column.coef + column.offset
        return values
