"""Every solution of a small model, and of the program that the passes make of it."""

import functools
import itertools
import math
import warnings

import numpy as np

import esol
from esol.dag.operators import Op
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph

MOST_POINTS = 4096
FEW_STEPS, ENOUGH_STEPS = 200, 300_000


def load(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", esol.EsolWarning)
        return esol.loads(text)


def load_if_small(text):
    """None too where the model has an undefined constant or could overflow."""
    try:
        model = load(text)
    except esol.EsolError as error:
        if not any(words in error.message for words in ("2^62", "zero", "of nothing", "no index", "has no")):
            raise
        return None
    ground = model._ground
    return model if math.prod(len(domain(ground.terms, leaf)) for leaf in ground.layout.terms) <= MOST_POINTS else None


def domain(terms, leaf):
    if terms.op[leaf] == Op.SCALAR and terms.param[leaf]:
        return terms.table(terms.param[leaf]).tolist()
    return range(terms.low[leaf], terms.high[leaf] + 1)


@functools.lru_cache(maxsize=1)
def solutions(model):
    """The cost of each solution, by its point. It rests on the exact program, which no pass has touched."""
    graph, outputs = model._exact
    engine, leaves = Engine(graph), graph.program.number[model._ground.layout.terms]
    found = {}
    for values in itertools.product(*(domain(graph.program.terms, leaf) for leaf in range(len(leaves)))):
        point = np.array(values, np.int64)
        engine.load(point)
        if not engine.penalty:
            cost, undefined = engine.values(outputs).tolist()
            if not undefined:
                found[tuple(point[leaves].tolist())] = cost
    return found


def _points(plan):
    """All that the moves may visit: the points that keep every cardinality and permutation."""
    near, blocks = plan.structure, []
    for (start, end), cardinality in zip(itertools.pairwise(near.group_start), near.cardinality):
        bits = near.group_bits[start:end].tolist()
        blocks.append(
            (bits, [[int(bit in ones) for bit in bits] for ones in itertools.combinations(bits, cardinality)])
        )
    for (start, end), (first, last) in zip(
        itertools.pairwise(near.permutation_start), itertools.pairwise(near.slot_start)
    ):
        seatings = set(itertools.permutations(near.slots[first:last].tolist(), int(end - start)))
        blocks.append((near.permutation_members[start:end].tolist(), sorted(seatings)))
    for sequence, size in enumerate(plan.sequences.size.tolist()):
        lengths = [size] if plan.sequences.is_permutation[sequence] else range(size + 1)
        orders = [order for length in lengths for order in itertools.permutations(range(1, size + 1), length)]
        written = [plan.sequences.values(sequence, order) for order in orders]
        blocks.append((written[0][0].tolist(), [values.tolist() for _, values in written]))
    for leaf in np.setdiff1d(np.flatnonzero((near.group_of < 0) & (near.permutation_of < 0)), plan.sequences.leaves()):
        blocks.append(([leaf], [[value] for value in domain(plan.program.terms, leaf)]))
    leaves = [leaf for block, _ in blocks for leaf in block]
    assert sorted(leaves) == list(range(plan.program.leaves)), "a leaf is in two structures"
    order = np.argsort(leaves)
    for rows in itertools.product(*(rows for _, rows in blocks)):
        yield np.array([value for row in rows for value in row], np.int64)[order]


def planned_solutions(plan):
    """As `solutions`, by the plan's own penalty and cost."""
    engine = Engine(Graph(plan.program))
    decoder = Engine(Graph(plan.decoder)) if plan.decoder else engine
    cost, found = np.array([plan.program.cost], np.int32), {}
    for point in _points(plan):
        engine.load(point)
        if not engine.penalty:
            decoder.load(point)
            found[tuple(decoder.values(plan.outputs).tolist())] = int(engine.values(cost)[0])
    return found


def check_plan(model, plan):
    """A plan invents no solution, and loses one only to a cost that presses on a variable."""
    real, planned = solutions(model), planned_solutions(plan)
    assert planned.items() <= real.items(), "a solution is false, or has the wrong cost"
    assert min(planned.values(), default=None) == min(real.values(), default=None), "the optimum is lost"
    if model._ground.cost is None:
        assert planned == real, "a solution is lost"
    if real:
        assert not plan.infeasible, "a false proof of infeasibility"
        assert plan.least_cost <= min(real.values()), "a false bound on the cost"


def check_search(model, search, seed):
    """With a target, a search that does well ends early; without one, it shows what it claims on its own."""
    real, ground = solutions(model), model._ground
    best = ground.sign * min(real.values()) if real and ground.cost is not None else None
    for steps, target in [(FEW_STEPS, None), *([(ENOUGH_STEPS, best)] if real else [])]:
        result = model.solve(steps=steps, target=target, seed=seed, threads=1, search=search)
        state = model.state(result.solution)
        assert (result.penalty, result.objective) == (state.penalty, state.objective), f"{search}: false figures"
        is_solution = tuple(state._point.tolist()) in real
        assert (result.status in ("solved", "optimal")) == is_solution, f"{search}: a false {result.status}"
        assert result.status != "infeasible" or not real, f"{search}: a false proof of infeasibility"
        assert result.status != "optimal" or result.objective == best, f"{search}: a false proof of optimality"
    if real:
        assert is_solution, f"{search}: no solution is found"
        assert result.objective == best, f"{search}: the optimum is not reached"
