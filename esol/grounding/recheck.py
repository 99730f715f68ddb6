"""Judges an assignment by the model as it was grounded, before any pass and apart from the kernel."""

from dataclasses import dataclass

from esol.dag.evaluation import Values
from esol.dag.ragged import Array
from esol.grounding.model import GroundModel


@dataclass(eq=False, repr=False)
class Checked:
    point: Array
    values: Values
    penalty: int
    cost: int | None  # None if there is no objective, or if it is undefined
    feasible: bool  # every value is in its domain, every `require` holds, and the objective is defined

    @property
    def rank(self) -> tuple[bool, int, int]:
        """Lower is better."""
        return not self.feasible, self.penalty, self.cost or 0


def recheck(ground: GroundModel, point: Array) -> Checked:
    values = Values(ground.terms, ground.layout.terms, point)
    is_valid = ground.layout.admits(ground.terms, point)
    penalty = sum(weight * int(values.of(part.penalty).sum()) for part, weight in ground.required())
    if ground.cost is None:
        return Checked(point, values, penalty, None, is_valid and not penalty)
    defined = ground.cost.undefined is None or not values.of(ground.cost.undefined)[0]
    cost = int(values.of(ground.cost)[0]) if defined else None
    return Checked(point, values, penalty, cost, is_valid and defined and not penalty)
