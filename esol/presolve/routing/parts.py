"""Takes a sum apart, and evaluates its parts for each vehicle that they concern."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, owners, spread, starts, zeros
from esol.dag.terms import Terms


class Parts(NamedTuple):
    term: Array
    coef: Array

    def of(self, chosen: Array) -> "Parts":
        return Parts(self.term[chosen], self.coef[chosen])


def summands(terms: Terms, whole: int, splits: Callable[[Array], Array]) -> tuple[Parts, int]:
    """The parts that a term adds up, and the constant. A sum among them is taken apart too, if `splits` says so."""
    sums, constant, found = Parts(np.array([whole]), filled(1, 1)), 0, []
    while len(sums.term):
        inputs = terms.inputs_of(sums.term)
        factor = sums.coef.repeat(inputs.counts)
        constant += int(terms.param[sums.term] @ sums.coef + inputs.offset @ factor)
        parts = Parts(inputs.child, inputs.coef * factor)
        is_sum = np.isin(terms.op[parts.term], (Op.SUM, Op.CLAMP)) & splits(parts.term)
        found.append(parts.of(~is_sum))
        sums = parts.of(is_sum)
    return Parts(*map(np.concatenate, zip(*found))), constant


def for_each_vehicle(vehicle: Array, vehicles: int) -> tuple[Array, Array]:
    """Rows and vehicles: each row with its own vehicle, or with every one if it has none in particular."""
    counts = np.where(vehicle < 0, vehicles, 1)
    return owners(counts), spread(np.maximum(vehicle, 0), counts)


def totals(keys: Array, values: Array, size: int) -> Array:
    """The sum of the rows of values that have each key."""
    if len(keys) and (np.diff(keys) <= 0).any():
        order = np.argsort(keys, kind="stable")
        keys, counts = np.unique(keys, return_counts=True)
        values = np.add.reduceat(values[order], starts(counts))
    result = np.zeros((size, *values.shape[1:]), np.int64)
    result[keys] = values
    return result


def first_alike(signatures: Array) -> Array:
    """For each row, the first that equals it."""
    seen: dict[bytes, int] = {}
    return np.array([seen.setdefault(row.tobytes(), at) for at, row in enumerate(signatures)] or zeros(0))
