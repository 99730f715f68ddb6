"""Says what kind of schedule was found; or, if a model only looks like one, how to word it so that it is found."""

import numpy as np

from esol.dag.operators import Op
from esol.presolve.scheduling.flow_shop import FlowShop
from esol.presolve.scheduling.recognition import Presolved, Scheduling
from esol.presolve.scheduling.schedule import Schedule
from esol.presolve.scheduling.shop import Shop
from esol.presolve.scheduling.times import NARROWEST, find_comparisons

_FEWEST_TO_HINT = 3  # comparisons of a kind, which then hardly arise by chance
_ENDS = (
    "if these are start and end times, define each end as `start + duration`, with `let` or `=`. "
    "The search can then work on the order of the tasks, which is much faster"
)
_PEAK = (
    "if the objective is a resource's peak load, give `cumulative` a fixed capacity and try a few values. "
    "The search can then work on the order of the tasks, which is much faster"
)
_RECURRENCE = (
    "if these times follow from an order, define each with `let` as the `max` of what it waits for. "
    "The search can then work on the order alone, which is much faster"
)


def describe_schedule(plan: Presolved, found: Scheduling) -> list[str]:
    if found is None:
        return _hints(plan)
    if isinstance(found, FlowShop):
        jobs, machines = found.work.shape
        return [f"a flow shop of {jobs:,} jobs and {machines:,} machines: the search works on the order of the jobs"]
    schedule: Schedule = found.schedule if isinstance(found, Shop) else found
    kind = "a schedule" if schedule is found else "a shop"
    machines_text = f" on {len(found.machines):,} machines" if isinstance(found, Shop) else ""
    notes = [f"{kind} of {len(schedule.times):,} tasks{machines_text}: the search works on their order"]
    if schedule.unread:
        notes.append(
            "some rules on times are no precedence, disjunction, capacity or window, "
            f"so they are checked only once a schedule is built ({schedule.unread:,})"
        )
    return notes


def _hints(plan: Presolved) -> list[str]:
    program, terms = plan.program, plan.program.terms
    is_wide = (terms.high[: program.leaves] - terms.low[: program.leaves] >= NARROWEST) & (
        plan.structure.permutation_of < 0
    )
    is_wide[plan.sequences.leaves()] = False
    compared = find_comparisons(program, is_wide)
    if compared is None:
        return []
    inner = compared.is_pair & compared.is_inner
    has_both_roles = np.isin(compared.leaves[inner & compared.later], compared.leaves[inner & ~compared.later]).any()
    is_priced = np.isin(compared.test, terms.under(np.array([program.cost])))
    has_order = len(plan.sequences) > 0 or len(plan.structure.permutation_members) > 0
    signs = {
        _RECURRENCE: compared.is_pair & has_order,
        _ENDS: inner & (terms.op[compared.test] == Op.HINGE) & ~has_both_roles,
        _PEAK: inner & is_priced & (terms.op[compared.test] == Op.POSITIVE),
    }
    return [
        f"no schedule: {hint}" for hint, rows in signs.items() if len(np.unique(compared.test[rows])) >= _FEWEST_TO_HINT
    ][:1]
