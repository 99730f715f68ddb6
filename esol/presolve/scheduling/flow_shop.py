"""Recognises a permutation flow shop: a cost that is the makespan of jobs that pass all machines in one order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, zeros
from esol.dag.sequences import Sequences
from esol.dag.terms import Terms
from esol.limits import check_time
from esol.presolve.scheduling.paths import topological_order
from esol.presolve.scheduling.sampling import sample
from esol.presolve.scheduling.sequenced import Network
from esol.presolve.scheduling.shop import Shop
from esol.presolve.structure import Structure

_TRIALS = 24  # random orders, at all of which the cost must follow the makespan
_NETWORK_TRIALS = 6  # these are dearer, and the shape is known already


@dataclass(eq=False, repr=False)
class FlowShop:
    work: Array  # for each job and machine
    is_whole: bool  # no root seems to bind
    write: Callable[[Array, Array], None]  # puts an order of the jobs into a point of the program
    read: Callable[[Array], Array]

    def makespan(self, order: Array) -> int:
        return int(makespans(self.work, order[None])[0])


def makespans(work: Array, orders: Array) -> Array:
    """Of each row's order."""
    done = np.zeros((len(orders), work.shape[1]), np.int64)
    for jobs in orders.T:
        through = work[jobs].cumsum(axis=1)
        done = through + np.maximum.accumulate(done - through + work[jobs], axis=1)
    return done[:, -1]


def find_flow_shop(program: Program, structure: Structure, sequences: Sequences) -> FlowShop | None:
    """The work is guessed from the tables that one place looks up, and the guess is tried on random orders."""
    terms = program.terms
    if len(sequences) == 1 and sequences.is_permutation[0] and sequences.item[0] >= 0:
        jobs = np.arange(1, sequences.size[0] + 1)
        places, write, read = (
            sequences.item[0] + jobs - 1,
            partial(_write_order, sequences),
            partial(_read_order, sequences),
        )
    elif len(structure.permutation_start) == 2 and len(structure.slots) == len(structure.permutation_members):
        jobs, places = structure.slots, np.sort(structure.permutation_members)
        write, read = partial(_write_places, places, jobs), partial(_read_places, places, jobs)
    else:
        return None
    lookups = np.flatnonzero(terms.op == Op.LOOKUP)
    lookups = lookups[terms.child[terms.first[lookups]] == places[len(places) // 2]]
    if len(jobs) < 3 or len(lookups) < 2 or (terms.op == Op.MIN).sum() < len(jobs) - 1 or not np.diff(jobs).all():
        return None
    under = terms.under(np.array([program.cost]))
    lookups = _by_depth(terms, under, lookups[np.isin(lookups, under)])
    tables = sample(terms, lookups, {places[len(places) // 2]: jobs})
    if tables is None or len(lookups) < 2:
        return None
    work = np.stack([tables[lookup] for lookup in lookups.tolist()], axis=1)
    random = np.random.default_rng(0)
    orders = np.array([random.permutation(len(jobs)) for _ in range(_TRIALS)])
    given = dict(zip(places.tolist(), jobs[orders].T))
    check_time()
    values = (
        sample(terms, under[under >= program.leaves], given, clamps=False)
        if _reads_only(terms, under, places)
        else None
    )
    if values is None or work.min() < 0 or not _rises_with(values[program.cost], makespans(work, orders)):
        return None
    under = terms.under(program.roots)
    values = sample(terms, under[under >= program.leaves], values) if _reads_only(terms, under, places) else None
    is_whole = values is not None and not any(values[root].any() for root in program.roots.tolist())
    return FlowShop(work, is_whole, write, read)


def _reads_only(terms: Terms, under: Array, places: Array) -> bool:
    inputs = terms.inputs_of(under)
    read = inputs.child[inputs.coef != 0]
    return bool(np.isin(read[terms.op[read] <= Op.SCALAR], places).all())


def _by_depth(terms: Terms, under: Array, lookups: Array) -> Array:
    """The later a machine, the longer the chain of terms below the last one that reads its work."""
    inputs, depth = terms.inputs_of(under), [0] * terms.size
    parents = under.repeat(inputs.counts)
    for parent, child in zip(parents.tolist(), inputs.child.tolist()):
        depth[parent] = max(depth[parent], depth[child] + 1)
    deepest = zeros(terms.size)
    np.maximum.at(deepest, inputs.child, np.array(depth)[parents])
    ordered: Array = lookups[np.argsort(deepest[lookups], kind="stable")]
    return ordered


def _rises_with(costs: Array, spans: Array) -> bool:
    """Whether the costs are a rising linear function of the spans."""
    costs, spans = (costs - costs[spans.argmin()]).astype(object), (spans - spans.min()).astype(object)
    return bool(spans.max() > 0 and costs.max() > 0 and (costs * spans.max() == spans * costs.max()).all())


def _write_order(sequences: Sequences, point: Array, order: Array) -> None:
    sequences.write(point, [(order + 1).tolist()])


def _read_order(sequences: Sequences, point: Array) -> Array:
    return np.array(sequences.read(point)[0], np.int64) - 1


def _write_places(places: Array, jobs: Array, point: Array, order: Array) -> None:
    point[places] = jobs[order]


def _read_places(places: Array, jobs: Array, point: Array) -> Array:
    return np.searchsorted(jobs, point[places])


def flow_shop_of_network(shop: Shop, network: Network, sequences: Sequences) -> FlowShop | None:
    """The same shop, worded job by job: each cell waits for the job before, and for its own job's previous machine."""
    if len(sequences) != 1 or sequences.size[0] < 3:
        return None
    rank = np.argsort(topological_order(len(network.cells), network.before, network.after))
    machines = sorted((layer.machine for layer in network.layers), key=lambda machine: rank[machine.tasks[0]])
    random = np.random.default_rng(0)
    orders = np.array([random.permutation(sequences.size[0]) for _ in range(_NETWORK_TRIALS)])
    spans, is_whole = [], not shop.schedule.unread
    for order in orders:
        times = network.times([order] * len(network.layers))
        spans.append((times + shop.tail).max())
        is_whole &= bool((times <= np.minimum(shop.deadline, shop.due)).all())
    for axis in (0, 1):  # a cell is an end, or a start
        work = np.stack([machine.gaps.max(axis=axis) for machine in machines], axis=1)
        if not np.ptp(makespans(work, orders) - spans):
            return FlowShop(work, is_whole, partial(_write_order, sequences), partial(_read_order, sequences))
    return None
