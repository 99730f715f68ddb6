"""Finds the kind of schedule that a program is, if it is one."""

from typing import Protocol, TypeAlias

import numpy as np

from esol.dag.program import Program
from esol.dag.sequences import Sequences
from esol.presolve.scheduling.flow_shop import FlowShop, find_flow_shop, flow_shop_of_network
from esol.presolve.scheduling.modes import find_flexible_shop
from esol.presolve.scheduling.schedule import Schedule, find_schedule
from esol.presolve.scheduling.sequenced import Orders, read_network, with_start_times
from esol.presolve.scheduling.shop import Shop, find_shop
from esol.presolve.scheduling.times import find_times
from esol.presolve.structure import Structure

Scheduling: TypeAlias = FlowShop | Shop | Schedule | None  # the most special kind that fits


class Presolved(Protocol):
    program: Program
    structure: Structure

    @property
    def sequences(self) -> Sequences: ...


def recognise_schedule(plan: Presolved) -> Scheduling:
    program, structure, sequences = plan.program, plan.structure, plan.sequences
    if (flow_shop := find_flow_shop(program, structure, sequences)) is not None:
        return flow_shop
    if len(sequences):
        return _with_sequences(program, sequences)
    free = (structure.group_of < 0) & (structure.permutation_of < 0)
    schedule = find_schedule(program, find_times(program, free), free)
    return schedule and (find_shop(schedule) or find_flexible_shop(schedule, structure) or schedule)


def _with_sequences(program: Program, sequences: Sequences) -> Scheduling:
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
