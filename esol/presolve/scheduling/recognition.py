"""Finds the kind of schedule that a program is, if it is one."""

from typing import Protocol, TypeAlias

import numpy as np

from esol.dag.program import Program
from esol.dag.sequences import Sequences
from esol.presolve.scheduling.flow_shop import FlowShop, find_flow_shop, flow_shop_of_network
from esol.presolve.scheduling.schedule import Schedule, find_schedule
from esol.presolve.scheduling.sequenced import Orders, read_network, with_start_times
from esol.presolve.scheduling.times import find_times
from esol.presolve.structure import Structure

Scheduling: TypeAlias = Schedule | FlowShop | None


class Presolved(Protocol):
    program: Program
    structure: Structure

    @property
    def sequences(self) -> Sequences: ...


def recognise_schedule(plan: Presolved) -> Scheduling:
    program, structure, sequences = plan.program, plan.structure, plan.sequences
    if (flow_shop := find_flow_shop(program, structure, sequences)) is not None:
        return flow_shop
    if not len(sequences):
        free = (structure.group_of < 0) & (structure.permutation_of < 0)
        return find_schedule(program, find_times(program, free), free)
    network = read_network(program, sequences)
    if network is None or not network.layers or (twin := with_start_times(program, network)) is None:
        return None
    is_plain = [layer.sequence for layer in network.layers] == list(range(len(sequences)))
    schedule = find_schedule(twin, np.arange(twin.leaves), np.ones(twin.leaves, bool), Orders(sequences, network))
    return schedule if schedule is None or is_plain else flow_shop_of_network(schedule, network, sequences)
