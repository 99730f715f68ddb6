"""Between the model's points and the values of CP-SAT's variables."""

import numpy as np

from esol.dag.ragged import Array
from esol.exact.translation.reader import Reader


class Leaves:
    """Each of `variables` is a leaf, or says that a leaf has a certain value. Other leaves are of no account."""

    def __init__(self, reader: Reader, leaves: Array, left_out: set[int]) -> None:
        entries = []
        for place, term in enumerate(leaves.tolist()):
            for variable in reader.values[term].coefs if term in reader.values else ():
                if variable in left_out:
                    entries += [(place, at, value, 1) for value, at in reader.encodings.literals[variable].items()]
                else:
                    entries.append((place, variable, 0, 0))
        self.places, self.variables, self._stands_for, is_literal = np.array(entries, np.int64).reshape(-1, 4).T
        self._is_literal = is_literal.astype(bool)
        self._lowest: Array = reader.dag.terms.low[leaves]

    def point(self, values: Array) -> Array:
        point = self._lowest.copy()
        decisive = ~self._is_literal | (values == 1)
        point[self.places[decisive]] = np.where(self._is_literal, self._stands_for, values)[decisive]
        return point

    def values(self, point: Array) -> Array:
        at_leaf = point[self.places]
        return np.where(self._is_literal, at_leaf == self._stands_for, at_leaf)
