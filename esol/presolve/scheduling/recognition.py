"""Finds the kind of schedule that a program is, if it is one."""

from typing import Protocol, TypeAlias

from esol.dag.program import Program
from esol.presolve.scheduling.schedule import Schedule, find_schedule
from esol.presolve.structure import Structure

Scheduling: TypeAlias = Schedule | None


class Presolved(Protocol):
    program: Program
    structure: Structure


def recognise_schedule(plan: Presolved) -> Scheduling:
    return find_schedule(plan.program, (plan.structure.group_of < 0) & (plan.structure.permutation_of < 0))
