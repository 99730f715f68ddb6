"""Runs the passes, and gives the search its program."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from esol.dag.advice import Advice
from esol.dag.memory import give_back, is_large
from esol.dag.operators import Op
from esol.dag.program import Program, assemble
from esol.dag.ragged import Array, filled, zeros
from esol.dag.sequences import Sequences
from esol.dag.terms import NOTHING
from esol.grounding.model import GroundModel
from esol.presolve.draft import Basis, Draft, Tour
from esol.presolve.notes import describe
from esol.presolve.passes.bounds import narrow_scalars
from esol.presolve.passes.cardinalities import keep_cardinalities, merge_exclusions
from esol.presolve.passes.cliques import gather_cliques
from esol.presolve.passes.definitions import define_subjects, fix_bits, solve_linear_equations
from esol.presolve.passes.equations import follow_equations
from esol.presolve.passes.folding import refold
from esol.presolve.passes.implications import define_switches
from esol.presolve.passes.inlining import inline_sums
from esol.presolve.passes.one_hot import encode_one_hot
from esol.presolve.passes.permutations import keep_permutations
from esol.presolve.passes.popcounts import expand_popcounts
from esol.presolve.passes.splitting import split_roots
from esol.presolve.passes.tight_bounds import define_by_tight_bounds
from esol.presolve.routing.recognition import Routing, find_routing
from esol.presolve.routing.sharing import Sharing, find_sharing
from esol.presolve.scheduling.recognition import Scheduling, recognise_schedule
from esol.presolve.shapes import Shape, shapes_of
from esol.presolve.structure import Structure, find_structure

_MOST_ROUNDS = 24  # each round leaves a sound program, so stopping early costs only speed


@dataclass(eq=False, repr=False)
class Plan:
    """A program with the model's solutions and, at its best, the model's cost. Its penalties may differ."""

    program: Program
    structure: Structure
    origin: Array  # for each leaf, the model's leaf that it is or stands for a value of; -1 for a slack bit
    stands_for: Array  # that value, where `is_one_hot`
    is_one_hot: Array
    # Where the model's leaves are no longer all leaves: a program over the same leaves that works them out.
    decoder: Program | None
    outputs: Array  # the model's leaves, as terms of the decoder if there is one, or else of the program
    least_cost: int
    infeasible: bool
    notes: list[str]
    sharing: Sharing
    tours: list[Tour]
    bases: list[Basis]  # with their scalars as places in a point of the model
    shapes: list[Shape]
    scheduling: Scheduling = None
    routing: Routing | None = None
    advice: Sequence[Advice] = ()

    @property
    def sequences(self) -> Sequences:
        """As leaves of the program."""
        return self.sharing.sequences

    def leaves_for(self, values: Array, known: Array) -> tuple[Array, Array]:
        """The program's leaves, and which are known, for the same of the model's."""
        given, is_known = values[self.origin], (self.origin >= 0) & known[self.origin]
        for basis in self.bases:
            given[basis.steps] = np.rint(basis.inverse @ (values[basis.scalars] - basis.origin))
            is_known[basis.steps] = known[basis.scalars].all() and basis.scalars.min() >= 0
        for tour in self.tours:
            matches = tour.values == given[tour.following, None]
            given[tour.following] = matches.argmax(axis=1)
            is_known[tour.following] &= matches.any(axis=1)
        return np.where(self.is_one_hot, given == self.stands_for, given), is_known


def prepare(ground: GroundModel) -> Plan:
    if is_large(ground.terms.size):
        ground.terms.stop_sharing()
        give_back(ground.terms.size)
    draft = Draft(ground)
    expand_popcounts(draft)
    define_subjects(draft)
    _simplify(draft)
    for rewrite in (gather_cliques, _order_tours, narrow_scalars, follow_equations):
        if rewrite(draft):
            _simplify(draft)
    keep_permutations(draft, None)
    for rewrite in (solve_linear_equations, define_by_tight_bounds, define_switches, encode_one_hot):
        if rewrite(draft):
            _simplify(draft)
    merge_exclusions(draft)
    keep_cardinalities(draft)
    plan = _plan(ground, draft)
    plan.scheduling, plan.advice = recognise_schedule(plan), ground.advice
    plan.routing = find_routing(plan.program, plan.structure, plan.sharing)
    return plan


def _order_tours(draft: Draft) -> bool:
    if not (draft.terms.op[: draft.terms.size] == Op.ORBIT).any():
        return False
    from esol.presolve.tours.ordering import order_tours

    return order_tours(draft)


def _simplify(draft: Draft) -> None:
    for _ in range(_MOST_ROUNDS):
        changed = inline_sums(draft, draft.live())
        for batch in draft.batches(draft.live()):
            changed |= refold(draft, batch)
        changed |= split_roots(draft)
        if not (fix_bits(draft) or changed):
            return


def _plan(ground: GroundModel, draft: Draft) -> Plan:
    terms, findings, originals = draft.terms, draft.findings, ground.layout.terms
    free = np.flatnonzero(terms.op[originals] <= Op.SCALAR)
    entries = [*findings.added, *((proxies, scalars, zeros(len(scalars))) for proxies, scalars in findings.proxies)]
    added, scalars, values = (np.concatenate([zeros(0), *(entry[k] for entry in entries)]) for k in range(3))
    in_order = np.argsort(added)
    leaves = np.append(originals[free], added[in_order]).astype(np.int32)
    position = filled(terms.size + 1, -1)
    position[originals] = np.arange(len(originals))
    origin = np.append(free, position[scalars[in_order]])
    bases = [basis._replace(scalars=position[basis.scalars]) for basis in findings.bases]
    del position
    owner = np.arange(terms.size)  # for conflicts a group is one variable, as a scalar is
    for groups in findings.cardinalities:
        owner[groups.bits] = groups.bits[(groups.counts.cumsum() - 1).repeat(groups.counts)]
    owner = np.unique(owner[leaves], return_inverse=True)[1]
    roots = np.flatnonzero(draft.weight)
    roots = roots[terms.high[roots] > 0]
    notes, least_cost = describe(ground.layout, draft), int(terms.low[draft.cost])
    infeasible, weights = bool((terms.low[roots] > 0).any()), draft.weight[roots]
    draft.discard()
    decoder = None
    if len(free) < len(originals):
        decoder = assemble(terms, leaves, owner, zeros(0), zeros(0), np.append(NOTHING, originals))
    program = assemble(terms, leaves, owner, roots, weights, np.array([draft.cost]), consume=True)
    del terms, roots, weights
    give_back(program.terms.size)
    for each in filter(None, (program, decoder)):
        each.wiring  # noqa: B018 (it is made here, within the time limit)
    structure = find_structure(program, findings)
    give_back(program.terms.size)
    order = np.argsort(program.number[leaves])
    origin = origin[order]
    outputs = (decoder or program).number[originals]
    sharing = find_sharing(program, findings.sequences.renumbered(program.number), ground.layout)
    tours = [tour._replace(following=program.number[tour.following]) for tour in findings.tours]
    bases = [basis._replace(steps=program.number[basis.steps]) for basis in bases]
    program.number = zeros(0)  # the numbers of a draft that is gone
    return Plan(
        program,
        structure,
        origin,
        np.append(zeros(len(free)), values[in_order])[order],
        (order >= len(free)) & (origin >= 0) & (np.arange(len(order)) < program.bits),
        decoder,
        outputs,
        least_cost,
        infeasible,
        notes,
        sharing,
        tours,
        bases,
        shapes_of(ground),
    )
