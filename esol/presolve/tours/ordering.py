"""Replaces each circuit's successors by a sequence of its legs."""

from dataclasses import replace

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, zeros
from esol.dag.sequences import Sequences
from esol.presolve.draft import Draft, Tour
from esol.presolve.tours.carrying import Carrier, look_up
from esol.presolve.tours.circuits import Circuit, find_circuits
from esol.presolve.tours.links import find_quantities


def order_tours(draft: Draft) -> bool:
    changed, is_always_defined = False, not (draft.terms.op[: draft.terms.size] == Op.RECURRENCE).any()
    for circuit in find_circuits(draft):
        _order(draft, _anchored(draft, circuit), is_always_defined)
        changed = True
    return changed


def _anchored(draft: Draft, circuit: Circuit) -> Circuit:
    """The first leg becomes the sequence's two ends. It should be a depot, where what is carried starts afresh."""
    merit = (circuit.heads != circuit.tails).astype(np.int64)
    for quantity in find_quantities(draft, circuit):
        merit += len(quantity.links) * Carrier(draft, circuit, quantity).breaks
    order = np.argsort(np.arange(len(merit)) != merit.argmax(), kind="stable")
    allowed = circuit.allowed[np.ix_(order, order)]
    return replace(circuit, heads=circuit.heads[order], tails=circuit.tails[order], allowed=allowed)


def _order(draft: Draft, circuit: Circuit, is_always_defined: bool) -> None:
    terms, size = draft.terms, len(circuit.heads)
    quantities = find_quantities(draft, circuit)
    following = terms.add_leaves(Op.SCALAR, zeros(size), filled(size, size - 1))
    preceding = terms.add_leaves(Op.SCALAR, zeros(size), filled(size, size - 1)) if quantities else following[:0]
    findings, values = draft.findings, circuit.values()
    findings.sequences = _with_one_more(findings.sequences, size - 1, following[0], preceding[0] if quantities else -1)
    findings.proxies += [(following, circuit.leaves), (preceding, filled(len(preceding), -1))]
    findings.tours.append(Tour(following, circuit.leaves, values, is_always_defined))
    for quantity in quantities:
        carriers = [Carrier(draft, circuit, quantity)]
        if quantity.is_equation and all(link.passes and not link.extras for link in quantity.links.values()):
            carriers.append(Carrier(draft, circuit, quantity, backwards=True))
        carrier = max(carriers, key=lambda carrier: carrier.reach(0))
        carrier.carry(Linear.of_terms(following if carrier.backwards else preceding), 0)
    weight = int(draft.weight[circuit.roots].max())
    draft.weight[circuit.roots] = 0
    _define_successors(draft, circuit, Linear.of_terms(following), weight)


def _with_one_more(sequences: Sequences, size: int, following: int, preceding: int) -> Sequences:
    entry = {"size": size, "is_permutation": True, "next": following, "previous": preceding}
    return Sequences(**{name: np.append(old, entry.get(name, -1)) for name, old in vars(sequences).items()})


def _define_successors(draft: Draft, circuit: Circuit, following: Linear, weight: int) -> None:
    """An arc that a domain rules out breaks a root, and gives the successor a value that the domain has."""
    values, size = circuit.values(), len(circuit.heads)
    is_barred = ~circuit.allowed & ~np.eye(size, dtype=bool)
    draft.require(look_up(draft, following, is_barred), weight)
    low, high = draft.terms.low[circuit.leaves], draft.terms.high[circuit.leaves]
    table: Array = np.where(is_barred, values[np.arange(size), circuit.allowed.argmax(axis=1)][:, None], values)
    views = following.affine(1, table[:, 0])  # a leg never follows itself, so its own entry is of no account
    rows = np.flatnonzero((np.diff(table, axis=1) != 1).any(axis=1))
    if len(rows):
        views = views.put(rows, look_up(draft, following.take(rows), np.clip(table, low[:, None], high[:, None])[rows]))
    draft.reword(circuit.leaves, views)
