"""Between the model's points and the values of CP-SAT's variables."""

from typing import Protocol

import numpy as np

from esol.dag.ragged import Array
from esol.dag.sequences import follow
from esol.exact.problem import Problem
from esol.exact.translation.reader import Reader


class StandIn(Protocol):
    """Variables of another kind that CP-SAT has in place of some leaves."""

    variables: Array
    places: Array  # for each, a leaf with which a neighbourhood frees it

    def values(self, point: Array) -> Array: ...

    def write(self, point: Array, values: Array) -> None: ...


class Leaves:
    """Each of `variables` is a leaf, says that a leaf has a certain value, or is a stand-in's.

    The leaves that have none are of no account.
    """

    def __init__(
        self,
        reader: Reader,
        problem: Problem,
        left_out: set[int],
        order_blocks: list[str | None],
        stand_ins: list[StandIn],
    ) -> None:
        entries = []
        for place, term in enumerate(problem.leaves.tolist()):
            for variable in reader.values[term].coefs if term in reader.values else ():
                if variable in left_out:
                    entries += [(place, at, value, 1) for value, at in reader.encodings.literals[variable].items()]
                else:
                    entries.append((place, variable, 0, 0))
        self._places, variables, self._stands_for, is_literal = np.array(entries, np.int64).reshape(-1, 4).T
        self._is_literal = is_literal.astype(bool)
        self._lowest: Array = problem.terms.low[problem.leaves]
        self._sequences, self._order_blocks, self._stand_ins = problem.sequences, order_blocks, stand_ins
        self.variables = np.concatenate([variables, *(each.variables for each in stand_ins)])
        self.places = np.concatenate([self._places, *(each.places for each in stand_ins)])

    def point(self, values: Array) -> Array:
        ends = np.cumsum([len(self._places), *(len(each.variables) for each in self._stand_ins)])
        own, *others = np.split(values, ends[:-1])
        point, decisive = self._lowest.copy(), ~self._is_literal | (own == 1)
        point[self._places[decisive]] = np.where(self._is_literal, self._stands_for, own)[decisive]
        self._sequences.write(point, [self._order(point, *entry) for entry in enumerate(self._order_blocks)])
        for stand_in, held in zip(self._stand_ins, others):
            stand_in.write(point, held)
        return point

    def values(self, point: Array) -> Array:
        at_leaf = point[self._places]
        own = np.where(self._is_literal, at_leaf == self._stands_for, at_leaf)
        return np.concatenate([own, *(each.values(point) for each in self._stand_ins)])

    def _order(self, point: Array, sequence: int, block: str | None) -> list[int]:
        """The slots of a sequence. If no block was translated but its bits, any order will do."""
        size = int(self._sequences.size[sequence])
        if block is None and self._sequences.is_permutation[sequence]:
            return list(range(1, size + 1))
        first = getattr(self._sequences, block or "bits")[sequence]
        values: list[int] = point[first : first + size + (block in ("next", "previous"))].tolist()
        match block:
            case "next":
                return follow(values)
            case "previous":
                return follow(values)[::-1]
            case "item":
                return [slot for slot in values if slot]
        return [slot for value, slot in sorted(zip(values, range(1, size + 1))) if value]
