"""Tries the kinds of schedule, the most special first."""

import numpy as np

from esol.dag.program import Program
from esol.dag.ragged import Array
from esol.dag.sequences import Sequences
from esol.presolve.scheduling.flow_shop import FlowShop, find_flow_shop, flow_shop_of_network
from esol.presolve.scheduling.modes import find_flexible_shop
from esol.presolve.scheduling.schedule import Schedule, find_schedule
from esol.presolve.scheduling.sequenced import Orders, read_network, with_start_times
from esol.presolve.scheduling.shop import Shop, find_shop
from esol.presolve.structure import Structure


def with_times(program: Program, structure: Structure, times: Array, free: Array) -> Shop | Schedule | None:
    """For a model whose variables are the times."""
    schedule = find_schedule(program, times, free)
    return schedule and (find_shop(schedule) or find_flexible_shop(schedule, structure) or schedule)


def with_orders(program: Program, structure: Structure, sequences: Sequences) -> FlowShop | Shop | Schedule | None:
    """For a model whose variables are the orders, and whose times follow from them."""
    if (flow_shop := find_flow_shop(program, structure, sequences)) is not None:
        return flow_shop
    network = read_network(program, sequences)
    if network is None or not network.layers or (twin := with_start_times(program, network)) is None:
        return None
    schedule = find_schedule(twin, np.arange(twin.leaves), np.ones(twin.leaves, bool), Orders(sequences, network))
    if schedule is None:
        return None
    shop = find_shop(schedule)
    if [layer.sequence for layer in network.layers] == list(range(len(sequences))):
        return shop or schedule
    return shop and flow_shop_of_network(shop, network, sequences)
