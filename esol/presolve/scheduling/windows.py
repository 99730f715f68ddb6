"""Turns the roots on one time alone into the windows in which that task may start.

They are tried at every time, so any wording will do: breaks, shifts that no task may span, starts on the hour.
"""

from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, zeros
from esol.dag.terms import Terms
from esol.limits import check_time
from esol.presolve.scheduling.sampling import sample, spans_under

_MOST_EVALUATIONS = 1 << 26  # of a term at a time; they take about a third of a second
_MOST_AT_ONCE = 1 << 23  # for one task, whose values are all held at once


class Windows(NamedTuple):
    """Task after task, in order of time. A task that has none may start at any time."""

    counts: Array
    opens: Array
    closes: Array  # the last time in each


def find_windows(program: Program, times: Array, roots: Array) -> tuple[Windows, Array]:
    """The windows, and the roots that they replace. A domain with gaps gives windows too."""
    terms = program.terms
    sole = _sole_leaves(program)[roots] if len(roots) else zeros(0)
    counts, opens, closes, replaced = zeros(len(times)), [zeros(0)], [zeros(0)], [zeros(0)]
    allowance = _MOST_EVALUATIONS
    for task in np.flatnonzero(np.isin(times, sole) | (terms.param[times] > 0)).tolist():
        check_time()
        leaf = times[task]
        own = roots[sole == leaf]
        under, width = terms.under(own), int(terms.high[leaf] - terms.low[leaf]) + 1
        values = terms.table(terms.param[leaf]) if terms.param[leaf] else None
        effort = len(under) * (width if values is None else len(values))
        if len(own) and effort <= min(allowance, _MOST_AT_ONCE):
            allowance -= effort
            tried = terms.low[leaf] + np.arange(width) if values is None else values
            if (allowed := _allowed(terms, under, own, leaf, tried)) is not None and len(allowed):
                values = allowed
                replaced.append(own)
        if values is not None:
            breaks = np.flatnonzero(np.diff(values) > 1)
            opens.append(values[np.append(0, breaks + 1)])
            closes.append(values[np.append(breaks, -1)])
            counts[task] = len(breaks) + 1
    return Windows(counts, np.concatenate(opens), np.concatenate(closes)), np.concatenate(replaced)


def _sole_leaves(program: Program) -> Array:
    """For each term, the only leaf under it, or -1."""
    spans = spans_under(program, np.arange(program.leaves))
    return np.full(program.terms.size, -1) if spans is None else np.where(spans[0] == spans[1], spans[0], -1)


def _allowed(terms: Terms, under: Array, roots: Array, leaf: int, times: Array) -> Array | None:
    """The times at which the roots hold; or None if they use an operator that has no rule here."""
    values = sample(terms, under[terms.op[under] > Op.SCALAR], {leaf: times})
    if values is None:
        return None
    allowed: Array = times[~np.any([values[root] for root in roots.tolist()], axis=0)]
    return allowed
