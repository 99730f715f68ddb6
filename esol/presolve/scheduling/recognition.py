"""Finds the kind of schedule that a program is, if it is one. Most are none, and then load nothing more."""

from typing import TYPE_CHECKING, Protocol, TypeAlias

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.sequences import Sequences
from esol.presolve.scheduling.times import find_times
from esol.presolve.structure import Structure

if TYPE_CHECKING:
    from esol.presolve.scheduling.flow_shop import FlowShop
    from esol.presolve.scheduling.schedule import Schedule
    from esol.presolve.scheduling.shop import Shop

Scheduling: TypeAlias = "FlowShop | Shop | Schedule | None"  # the most special kind that fits


class Presolved(Protocol):
    program: Program
    structure: Structure

    @property
    def sequences(self) -> Sequences: ...


def recognise_schedule(plan: Presolved) -> Scheduling:
    program, structure, sequences = plan.program, plan.structure, plan.sequences
    has_order = len(sequences) > 0 or len(structure.permutation_members) > 0
    if has_order and (program.terms.op == Op.MIN).any():
        from esol.presolve.scheduling.kinds import with_orders

        if (found := with_orders(program, structure, sequences)) is not None:
            return found
    free = (structure.group_of < 0) & (structure.permutation_of < 0)
    if len(sequences) or len(times := find_times(program, free)) < 2:
        return None
    from esol.presolve.scheduling.kinds import with_times

    return with_times(program, structure, times, free)
