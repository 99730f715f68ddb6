"""The kinds of move that a network's grids call for. Those that do not pay soon get little effort."""

from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any

import numpy as np

from esol.kernel.network.ejection_chains import EjectionChains
from esol.kernel.network.kempe_chains import KempeChains
from esol.kernel.network.records import Records
from esol.kernel.network.runs import Fills, Swaps
from esol.presolve.network.cells import Grid
from esol.presolve.network.network import Network
from esol.presolve.network.prices import Prices

_LENGTHS = ((2, 3), (4, 7), (8, 28))  # of runs: a weekend, a stint, and up to four weeks
_CORES = (2, 4, 8, 16)  # options beyond each cell's best, for each constraint
_LONGEST_CHAIN = 4
_MOST_COMBINATIONS = 1 << 20  # of a record's labels


def proposals(evaluator: Any, random: Any, network: Network, prices: Prices | None) -> dict[str, Any]:
    """By names that say what they are, for benchmarks."""
    found = {}
    for number, grid in enumerate(network.cells.grids):
        if len(network.movable(grid)):
            kinds = [*_of_grid(grid, network), *_of_cores(grid, network, prices)]
            found |= {f"{name} in {number}": kind(evaluator, random, network, grid) for name, kind in kinds}
    for fields in _records(network.cells.grids):
        found[f"records at {fields[0].first}"] = Records(evaluator, random, network, fields)
    return found


def _of_grid(grid: Grid, network: Network) -> Iterator[tuple[str, Any]]:
    axes = [axis for axis, length in enumerate(grid.shape) if length > 1]
    yield "changes", partial(Fills, axis=len(grid.shape) - 1, lengths=(1, 1))
    for axis in axes:
        yield f"swaps along {axis}", partial(Swaps, axis=axis, lengths=(1, 1), across=axis)
        for across in (other for other in axes if other != axis):
            yield (
                f"double swaps {axis} {across}",
                partial(Swaps, axis=axis, lengths=(1, min(3, grid.shape[axis])), across=across, times=2),
            )
        for shortest, longest in _LENGTHS if network.has_runs(grid, axis) else ():
            lengths = shortest, min(longest, grid.shape[axis])
            if shortest <= grid.shape[axis]:
                if shortest < _LENGTHS[-1][0]:
                    yield f"fills of {shortest} along {axis}", partial(Fills, axis=axis, lengths=lengths)
                for across in axes:
                    yield (
                        f"swaps of {shortest} {axis} {across}",
                        partial(Swaps, axis=axis, lengths=lengths, across=across),
                    )
    if network.first_rival[grid.first + prod(grid.shape)] > network.first_rival[grid.first]:
        yield "Kempe chains", KempeChains


def _of_cores(grid: Grid, network: Network, prices: Prices | None) -> Iterator[tuple[str, Any]]:
    if prices is None:
        if len(grid.shape) == 1 and grid.labels > 2:
            yield from ((f"chains of {length}", partial(EjectionChains, core=True, length=length)) for length in (2, 3))
        return
    ranked, options = np.sort(prices.reduced), network.first_option[[grid.first, grid.first + prod(grid.shape)]]
    for size in _CORES:
        core = prices.reduced <= ranked[min(len(ranked) - 1, network.cells.count + size * len(prices.rows))]
        for length in range(1, _LONGEST_CHAIN + 1) if core[slice(*options)].sum() > prod(grid.shape) else ():
            yield f"chains of {length} in core {size}", partial(EjectionChains, core=core, length=length)


def _records(grids: list[Grid]) -> Iterator[list[Grid]]:
    waiting = [grid for grid in grids if grid.axes]
    while waiting:
        fields = [grid for grid in waiting if _same_index(grid, waiting[0])]
        waiting = [grid for grid in waiting if not _same_index(grid, fields[0])]
        if len(fields) > 1 and prod(max(2, grid.labels) for grid in fields) <= _MOST_COMBINATIONS:
            yield fields


def _same_index(grid: Grid, other: Grid) -> bool:
    axes = zip(grid.axes or (), other.axes or ())
    return grid.shape == other.shape and all(list(ours) == list(theirs) for ours, theirs in axes)
