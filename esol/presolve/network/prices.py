"""Lagrangian prices, where the cost and the constraints are all linear, as in knapsacks and generalised assignment.

An option whose reduced cost is high is in no good solution, so moves are drawn mostly from the rest: the *core*.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from esol.dag.ragged import Array, owners, row_minima, spread, zeros
from esol.presolve.network.network import Network

_ROUNDS = 600  # of the subgradient method
_PATIENCE = 12  # rounds without a better bound, after which the step is shortened
_MOST_WIRES = 300_000  # so that the rounds take about a second at most
_FEWEST_CELLS_PER_ROW = 2  # with more rows than this allows, the relaxation says little


class Prices(NamedTuple):
    reduced: Array  # for each option, what it adds to the bound; 0 for a cell's best
    rows: Array  # for each constraint's node, the price of a natural unit of its total
    values: Array  # each cell's best label
    bias: Array  # for each entry, the price of all that it adds to the constraints


def find_prices(network: Network, is_stopped: Callable[[], bool] = bool) -> Prices | None:
    wiring, counts = network.wiring, np.diff(network.first_option)
    rows = wiring.first_cost_node
    is_linear = rows == len(wiring.constants) and len(wiring.links) == 1 and wiring.weights[1:].all()
    is_linear = is_linear and (wiring.inner["first"] == wiring.inner["end"]).all()
    if not is_linear or len(wiring.wires) > _MOST_WIRES or not 1 < rows <= len(counts) / _FEWEST_CELLS_PER_ROW + 1:
        return None
    cell = owners(counts)
    entry = wiring.first_entry[cell] + network.options
    costs, hard = wiring.entries["cost"][wiring.first_entry[-1] + entry], wiring.entries[entry]
    wires, option = (
        wiring.wires[spread(hard["first"], hard["end"] - hard["first"])],
        owners(hard["end"] - hard["first"]),
    )
    row, unit = wires["node"].astype(np.int64), wiring.weights
    amount, constants = wires["amount"] * unit[row], wiring.constants * unit  # in natural units
    prices, direction, best, best_bound = np.zeros(rows), np.zeros(rows), np.zeros(rows), -np.inf
    step, waited = np.mean(costs - row_minima(costs, counts)[cell]) + 1e-9, 0

    def reduced_at(prices: Array) -> tuple[Array, Array, float]:
        priced = costs + np.bincount(option, amount * prices[row], len(costs))
        least, chosen = row_minima(priced, counts), zeros(len(counts))
        reduced = priced - least[cell]
        chosen[cell[reduced == 0]] = np.flatnonzero(reduced == 0)
        return reduced, chosen, float(least.sum() + prices @ constants)

    for _ in range(_ROUNDS):
        if is_stopped():
            return None
        _, chosen, bound = reduced_at(prices)
        waited += 1
        if bound > best_bound:
            best, best_bound, waited = prices, bound, 0
        elif waited >= _PATIENCE:
            step, waited = 0.6 * step, 0
        is_chosen = np.zeros(len(costs), bool)
        is_chosen[chosen] = True
        excess = constants + np.bincount(row, amount * is_chosen[option], rows)
        direction = 0.7 * direction + np.where((prices > 0) | (excess > 0), excess, 0)  # momentum damps the zigzag
        prices = np.maximum(0, prices + step * direction / (np.linalg.norm(direction) + 1e-12))
    if not best.any():
        return None
    reduced, chosen, _ = reduced_at(best)
    bias = np.zeros(wiring.first_entry[-1])
    bias[entry] = np.bincount(option, amount * best[row], len(costs))
    return Prices(reduced, best, network.options[chosen], bias)
