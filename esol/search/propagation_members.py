"""The search by propagation, for the programs that it can state."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import peak
from esol.presolve.pipeline import Plan
from esol.search.member import Member

_STATED = [op for op in Op if op <= Op.RECURRENCE and op not in (Op.POPCOUNT, Op.RELAXED)]
_LARGEST_VALUE = 2**55  # so that a bound, and a few added up, fit in 64 bits
_MOST_ENTRIES = 2_500_000
_MOST_ENTRIES_WITHOUT_ROOTS = 50_000  # there it can only add a proof, and only for a small model
_LONGEST_LIST = 1000  # a lookup whose index has more values gets no flags
_WORK_FOR_AN_ENTRY = 150  # local search first has about the time that stating the program will take
_LEAST_WAIT = 3_000_000  # and the time of importing this strategy, twice over

# Its effort over that of local search. On the MiniZinc Challenge it wins three chained models for each that it loses.
_RATIO_WITHOUT_ROOTS, _RATIO_IF_CHEAP, _RATIO_IF_CHAINED = 0.05, 0.2, 2


def members(plan: Plan) -> list[Member]:
    terms = plan.program.terms
    # Of sequences and recurrences, it knows those that presolve makes of a circuit.
    if len(plan.sequences) > len(plan.tours) or terms.size + terms.inputs > _MOST_ENTRIES:
        return []
    counts = np.bincount(terms.op, minlength=len(Op))
    if counts[Op.RECURRENCE] and not any(tour.is_always_defined for tour in plan.tours):
        return []
    if counts[_STATED].sum() < terms.size or max(peak(terms.low), peak(terms.high)) > _LARGEST_VALUE:
        return []
    entries = terms.size + terms.inputs + _flags(plan)
    ratio = _ratio(plan)
    if entries > (_MOST_ENTRIES if len(plan.program.roots) else _MOST_ENTRIES_WITHOUT_ROOTS):
        return []
    wait = _LEAST_WAIT + int(_WORK_FOR_AN_ENTRY * entries / min(ratio, 1))
    return [Member("auto", "propagation.strategy.Propagation", {}, 1, ratio=ratio, wait=wait)]


def _flags(plan: Plan) -> int:
    """About how many tests for equality the counts of values, the lookups and the tours need."""
    terms, structure = plan.program.terms, plan.structure
    histograms = terms.child[terms.first[terms.op == Op.COUNT_EQ]]
    pairs = terms.count[terms.op == Op.DISTINCT].astype(np.int64) ** 2
    seats = np.diff(structure.permutation_start).astype(np.int64) * np.diff(structure.slot_start)
    arcs = (plan.sequences.size + 1) ** 2 * (2 + 4 * int((terms.op == Op.RECURRENCE).sum()))
    indices = terms.child[terms.first[terms.op == Op.LOOKUP]]
    reach = terms.high[indices] - terms.low[indices]
    listed = np.where(reach < _LONGEST_LIST, reach, 0).sum()
    return 2 * int(listed + arcs.sum() + terms.count[histograms].sum(dtype=np.int64) + pairs.sum() + seats.sum())


def _ratio(plan: Plan) -> float:
    """Local search is at its best where moves are all legal or cheap to price, and at its worst in chained models."""
    if not len(plan.program.roots):
        return _RATIO_WITHOUT_ROOTS
    if plan.structure.cacheable:
        return _RATIO_IF_CHEAP
    return _RATIO_IF_CHAINED if np.isin(plan.program.terms.op, (Op.ELEMENT, Op.CLAMP)).any() else 1
