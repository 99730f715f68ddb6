"""All that the searches by propagation share, and never change."""

from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from esol.dag.operators import adds_inputs
from esol.dag.ragged import Array, spread
from esol.kernel.propagation.encoding import Encoder
from esol.kernel.propagation.inequalities import relax
from esol.kernel.propagation.network import Unsuitable
from esol.presolve.branching import branching_order

_MOST_ENTRIES = 12_000_000  # in a network, which then takes about a second to build, and 500 MB
_WIDEST_LABEL = 12  # a leaf with more values, outside a permutation, is taken for a time or an amount


class PropagationModel:
    def __init__(self, graph: Any, plan: Any, stop: Any) -> None:
        program, leaves = plan.program, plan.program.leaves
        self.program, self.network = program, Encoder(graph, plan, _MOST_ENTRIES, stop).network
        self.inequalities = relax(self.network, program)
        widths = program.terms.high[:leaves] - program.terms.low[:leaves]
        self.is_wide = ((widths >= _WIDEST_LABEL) & (plan.structure.permutation_of < 0)).astype(np.uint8)
        self.is_wide[plan.sequences.leaves()] = False
        self.is_derived = np.zeros(leaves, np.uint8)  # from the `next` leaves of its sequence
        self.is_derived[plan.sequences.leaves()] = True
        self.is_derived[spread(plan.sequences.next, plan.sequences.size + 1)] = False
        self.natural = self._natural_values(plan)
        self.branching = branching_order(plan, self.natural[1 : leaves + 1])

    def _natural_values(self, plan: Any) -> Array:
        """For each variable, the end that the cost presses it to, or else the value nearest 0."""
        bound = np.asarray(self.network.bound)[: 2 * self.network.variables]
        low, high, terms = bound[::2], -bound[1::2], self.program.terms
        pressure = np.zeros(len(low))
        reached, factor = np.array([self.program.cost]), np.ones(1)
        for _ in range(3):  # the sums under the cost are seldom deeper
            inputs = terms.inputs_of(reached)
            factor = factor.repeat(inputs.counts) * inputs.coef
            np.add.at(pressure, inputs.child + 1, factor)
            reached = np.unique(inputs.child[adds_inputs(terms.op[inputs.child])])
            factor = pressure[reached + 1]
        natural: Array = np.where(pressure > 0, low, np.where(pressure < 0, high, np.clip(0, low, high)))
        grouped = plan.structure.group_bits + 1
        natural[grouped[pressure[grouped] == 0]] = 1  # to set a bit settles its group; to clear one says little
        return natural


_models: WeakKeyDictionary[Any, PropagationModel | None] = WeakKeyDictionary()
_lock = Lock()


def model_of(graph: Any, plan: Any, stop: Any) -> PropagationModel | None:
    """Made once for all the workers. None if the program is unsuitable."""
    with _lock:
        if plan not in _models:
            try:
                _models[plan] = PropagationModel(graph, plan, stop)
            except Unsuitable:
                if stop[0]:
                    return None
                _models[plan] = None
        return _models[plan]
