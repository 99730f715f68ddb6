"""A job shop, in the wide sense: constant precedences, machines, and a makespan or only deadlines."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.scheduling.machines import Machine
from esol.presolve.scheduling.paths import topological_order

NO_TAIL = -(2**56)  # the tail of a task that the makespan does not read
_MOST_TRIPLES = 1 << 27  # of tasks, whose set-up times are compared in about a tenth of a second


@dataclass(eq=False, repr=False)
class Shop:
    """The makespan is the greatest start plus tail. A deadline is a latest start."""

    release: Array
    deadline: Array
    tail: Array
    before: Array
    after: Array
    lag: Array
    machines: list[Machine]
    write: Callable[[Array, Array], None]  # puts these starts into a point of the program
    read: Callable[[Array], Array]  # numbers that put the tasks of each machine in the order that a point has them

    @property
    def is_searchable(self) -> bool:
        """Whether each order of the machines has earliest starts that follow from neighbours alone."""
        tasks = len(self.release)
        is_acyclic = len(topological_order(tasks, self.before, self.after)) == tasks
        return (
            bool(self.machines)
            and is_acyclic
            and not (self.lag < 0).any()
            and all(map(_has_no_shortcut, self.machines))
        )


def _has_no_shortcut(machine: Machine) -> bool:
    """Whether putting a task between two others never lets them come closer."""
    gaps, size = machine.gaps, len(machine.tasks)
    if size < 3 or machine.lengths is not None:
        return True
    shortest = np.where(np.eye(size, dtype=bool), gaps.max(), gaps).min(axis=1)
    if (gaps.max(axis=1) <= shortest + shortest.min()).all():
        return True
    return size**3 <= _MOST_TRIPLES and all((gaps[:, [via]] + gaps[via] >= gaps).all() for via in range(size))
