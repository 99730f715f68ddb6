"""Reads a program as times under precedences, disjunctions and capacities, and whatever else is left."""

from dataclasses import dataclass

import numpy as np

from esol.dag.columns import Linear
from esol.dag.program import Program
from esol.dag.ragged import Array, zeros
from esol.presolve.scheduling.clauses import read_clauses
from esol.presolve.scheduling.forms import Reader
from esol.presolve.scheduling.links import (
    Disjunctions,
    OrderBits,
    Precedences,
    find_links,
    merge_disjunctions,
    pair_order_bits,
)
from esol.presolve.scheduling.loads import read_checks
from esol.presolve.scheduling.machines import Machine, as_disjunctions, find_machines
from esol.presolve.scheduling.resources import Resource, find_resources
from esol.presolve.scheduling.times import depending_on
from esol.presolve.scheduling.windows import Windows, find_windows


@dataclass(eq=False, repr=False)
class Outline:
    reader: Reader
    precedences: Precedences
    machines: list[Machine]
    disjunctions: Disjunctions  # but for those of the machines
    resources: list[Resource]
    windows: Windows
    order_bits: OrderBits
    tails: tuple[Array, Linear] | None  # if the cost rises with the greatest time plus tail: the tasks, and their tails
    unread: Array  # the roots on times that are none of these
    untimed: Array  # the other roots


def read_outline(program: Program, times: Array, free: Array) -> Outline | None:
    """`free` is a mask of the leaves that may each change alone. Gives None unless some tasks compete."""
    if len(times) < 2 or (timed := depending_on(program.terms, times)) is None:
        return None
    reader = Reader(program, times, timed)
    roots, untimed = program.roots[timed[program.roots]], program.roots[~timed[program.roots]]
    resources: list[Resource] = []
    if (checks := read_checks(reader, roots)) is not None:
        resources, checked = find_resources(reader, checks)
        roots = np.setdiff1d(roots, checked)
    clauses = read_clauses(reader, reader.forms(Linear.of_terms(roots)))
    precedences, disjunctions, sources, is_read = find_links(reader, clauses)
    windows, replaced = find_windows(program, times, roots[~is_read])
    unread = np.setdiff1d(roots[~is_read], replaced)

    is_spare = free.copy()
    switches = (precedences.guard.coef != 0) | (precedences.lag.coef != 0)
    if switches.any():
        under = program.terms.under(np.append(np.setdiff1d(program.roots, roots[sources[switches]]), program.cost))
        inputs = program.terms.inputs_of(under)
        is_spare[inputs.child[(inputs.child < program.leaves) & (inputs.coef != 0)]] = False
    precedences, recorded, order_bits = pair_order_bits(reader, precedences, is_spare)
    unary = [as_disjunctions(reader, resource) for resource in resources]
    resources = [resource for resource, pairs in zip(resources, unary) if pairs is None]
    disjunctions = Disjunctions.joined([disjunctions, recorded, *filter(None, unary)])
    if not resources and not ((disjunctions.first != reader.origin) & (disjunctions.second != reader.origin)).any():
        return None
    plain, disjunctions = merge_disjunctions(disjunctions, reader.origin)
    machines = find_machines(len(times), plain)
    tails = _tails(reader, program.cost)
    return Outline(reader, precedences, machines, disjunctions, resources, windows, order_bits, tails, unread, untimed)


def _tails(reader: Reader, cost: int) -> tuple[Array, Linear] | None:
    """A cost is a makespan if a bound on it is just a deadline for each of some tasks."""
    parts = reader.inputs(np.array([cost]))[1]
    timed = np.flatnonzero(reader.is_timed(parts))
    if len(timed) != 1:
        return None if len(timed) else (zeros(0), Linear(zeros(0)))
    top = Linear(zeros(1), parts.term[timed], np.sign(parts.coef[timed]))
    clauses = read_clauses(reader, reader.forms(top), uses_bounds=False)
    atoms = clauses.atoms
    if not len(atoms.clause) or (clauses.sizes > 1).any() or (atoms.after != reader.origin).any():
        return None
    return atoms.before, atoms.lag
