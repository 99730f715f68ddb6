"""A complete search for a small repair of a plan, which comes before the local search and mostly saves it."""

from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.operators import Op
from esol.dag.program import as_roots, as_terms, assemble
from esol.dag.ragged import Array, zeros
from esol.dag.terms import NOTHING
from esol.kernel.engine.graph import Graph
from esol.kernel.repair import Repair
from esol.search.request import Request

_WORK = 60_000_000  # about a quarter of a second; what takes longer is better left to the local search


class Repaired(NamedTuple):
    least: int  # no solution has fewer changes
    point: Array | None  # one that has so many
    is_best: bool  # of those, at every level


def repair(request: Request, start: Array) -> Repaired | None:
    """`start` serves for the leaves that are not listed. None where a leaf cannot change alone, as in a sequence."""
    ground, near, pins = request.searched, request.near, request.pins
    terms, layout = ground.terms, ground.layout
    # The cells of a recurrence read one another by other ways than their inputs.
    if near is None or len(layout.sequences) or (terms.op[: terms.size] > Op.RELAXED).any():
        return None
    point, price = near.over(start), near.known.astype(np.int8)
    if pins is not None:
        point, price[pins.known] = pins.over(point), -1
    forced = int((point != near.values)[near.known].sum())
    required = [part.penalty for part, _ in request.ground.required()]
    required += [] if ground.cost is None or ground.cost.undefined is None else [ground.cost.undefined]
    roots = as_roots(terms, join([Linear(zeros(0)), *required]), 1)[0]
    levels = np.array([as_terms(terms, level)[0] for level in ground.levels], np.int32)
    tops = np.append(NOTHING, levels).astype(np.int32)
    program = assemble(terms, layout.terms, layout.owner, roots, np.ones(len(roots), np.int64), tops)
    leaf = program.number[layout.terms]
    order = np.argsort(leaf)
    search = Repair(Graph(program), point[order], price[order], program.number[levels])
    found = search.run(_WORK)
    # A free leaf changes only where it must, though another value might cost less.
    is_best = found is not None and not search.is_cut_short and bool(price.all())
    return Repaired(forced + search.least, None if found is None else found[leaf], is_best)
