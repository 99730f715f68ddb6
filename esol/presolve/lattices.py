"""The integer solutions of linear equations, as one solution and a basis of short steps between solutions."""

from typing import NamedTuple

import numpy as np

from esol.dag.ragged import Array
from esol.limits import check_time

_LOVASZ = 0.9  # how much shorter a vector must be, for a swap; nearer 1 is slower, and gives shorter vectors
_MOST_STEPS = 3000  # rounding could keep the reduction from ending; any basis that it stops at is still a basis


class Lattice(NamedTuple):
    """The solutions are `origin + z @ basis`, for all integer z."""

    origin: Array
    basis: Array


def solve_in_integers(matrix: Array, totals: Array, near: Array) -> Lattice | None:
    """Its origin is near a given point. None if there is no solution. The arrays hold Python's integers.

    Each equation in turn is eliminated by Euclid's algorithm on the basis, as in Hermite's normal form, and the
    basis is then reduced again (Aardal, Hurkens and Lenstra).
    """
    origin, basis = near.astype(object), np.eye(matrix.shape[1], dtype=np.int64).astype(object)
    for row, total in zip(matrix.astype(object), totals.tolist()):
        effects, missing = basis @ row, total - origin @ row
        while np.count_nonzero(effects) > 1:
            pivot = min(np.flatnonzero(effects), key=lambda at: abs(effects[at]))
            times = (2 * effects + effects[pivot]) // (2 * effects[pivot])
            times[pivot] = 0
            basis, effects = basis - np.outer(times, basis[pivot]), effects - times * effects[pivot]
        for pivot in np.flatnonzero(effects):
            times, missing = divmod(missing, effects[pivot])
            origin, basis = origin + times * basis[pivot], _reduced(np.delete(basis, pivot, axis=0))
        if missing:
            return None
        for _ in range(3 if len(basis) else 0):  # each round takes off as much as floating point can see
            origin = (
                origin
                - np.array([round(z) for z in coordinates(basis) @ (origin - near).astype(float)], object) @ basis
            )
    return Lattice(origin, basis)


def coordinates(basis: Array) -> Array:
    """The matrix that takes a step between solutions to its z."""
    inverse: Array = np.linalg.pinv(basis.astype(float).T, rcond=1e-14)
    return inverse


def _reduced(basis: Array) -> Array:
    """The reduction of Lenstra, Lenstra and Lovász. Its steps are exact, and only their choice is in floating point."""
    at = 1
    for _ in range(_MOST_STEPS):
        if at >= len(basis):
            break
        check_time()
        lengths: Array = np.asarray(np.linalg.qr(basis[: at + 1].astype(float).T, mode="r"))
        if not np.diagonal(lengths)[:at].all():
            break
        for other in reversed(range(at)):
            if times := round(lengths[other, at] / lengths[other, other]):
                basis[at] -= times * basis[other]
                lengths[:, at] -= float(times) * lengths[:, other]
        if _LOVASZ * lengths[at - 1, at - 1] ** 2 > lengths[at - 1, at] ** 2 + lengths[at, at] ** 2:
            basis[[at - 1, at]] = basis[[at, at - 1]]
            at = max(at - 1, 1)
        else:
            at += 1
    return basis
