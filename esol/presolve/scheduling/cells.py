"""Reads a recurrence as tasks: each cell is the latest of some other cells plus lags, and of a constant."""

from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled
from esol.dag.sequences import Sequences
from esol.dag.terms import Terms
from esol.limits import check_time
from esol.presolve.scheduling.sampling import sample, terms_between

_MOST_READS = 64  # of one cell; each is tried with each slot


class Cell(NamedTuple):
    """A row for each slot that may come before the cell's member; or one row, if it reads no sequence."""

    leaf: int  # the `previous` leaf that it reads, or -1
    least: Array  # its value when all its reads are at their lowest
    target: Array  # for each read, the cell that it reads, or -1 if it is of no account
    lag: Array


def read_cells(terms: Terms, cells: Array, sequences: Sequences) -> list[Cell] | None:
    """The lags are measured by raising one read at a time, and then tried with all the reads raised."""
    blocks = zip(sequences.previous.tolist(), sequences.size.tolist())
    slots = {first + slot: size + 1 for first, size in blocks if first >= 0 for slot in range(1, size + 1)}
    random, found = np.random.default_rng(0), []
    for cell in cells.tolist():
        check_time()
        if (read := _read_cell(terms, cell, slots, random)) is None:
            return None
        found.append(read)
    return found


def _read_cell(terms: Terms, cell: int, slots: dict[int, int], random: "np.random.Generator") -> Cell | None:
    first = terms.first[cell]
    reads = terms.child[first + 1 : first + terms.count[cell]].tolist()
    views = [first, *terms.first[reads].tolist()]  # of the result, and of each target
    under = np.array(terms_between(terms, [int(terms.child[at]) for at in views if terms.coef[at]], Op.READ), np.int64)
    leaves = under[terms.op[under] <= Op.SCALAR].tolist()
    if len(leaves) > 1 or (leaves and leaves[0] not in slots) or len(reads) > _MOST_READS:
        return None
    rows, low, top = slots[leaves[0]] if leaves else 1, int(terms.low[cell]), int(terms.high[cell]) - 1
    raised = np.eye(len(reads), dtype=np.int64)
    trials = np.concatenate([filled(len(reads), low)[None], low + (top - low) * raised, low + (top - 1 - low) * raised])
    trials = np.concatenate([trials, random.integers(low, top + 1, (2, len(reads)))])
    given = {read: np.tile(trials[:, k], rows) for k, read in enumerate(reads)}
    given[leaves[0] if leaves else -1] = np.arange(rows).repeat(len(trials))
    if (values := sample(terms, under, given)) is None:
        return None
    nothing = filled(rows * len(trials), 0)
    result, *targets = (
        (values.get(terms.child[at], nothing) * terms.coef[at] + terms.offset[at]).reshape(rows, -1) for at in views
    )
    target = np.array([each[:, 0] for each in targets], np.int64).reshape(len(reads), rows).T
    highest, lower = result[:, 1 : 1 + len(reads)], result[:, 1 + len(reads) : 1 + 2 * len(reads)]
    target[highest != lower + 1] = -1
    lag = (highest - top) * (target >= 0)
    expected = np.where(target[:, None] >= 0, trials + lag[:, None], low).max(axis=2, initial=low)
    is_right = (np.maximum(expected, result[:, :1]) == result).all(axis=1)
    if leaves:  # no member comes before itself
        is_right[leaves[0] - max(leaf for leaf in range(leaves[0] - rows, leaves[0]) if leaf not in slots)] = True
    return Cell(leaves[0] if leaves else -1, result[:, 0], target, lag) if is_right.all() else None
