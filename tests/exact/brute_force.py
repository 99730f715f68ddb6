"""What CP-SAT says of a small model, and the truth, which comes from trying every point."""

import itertools
import math
import warnings

import numpy as np

import esol
from esol.dag.operators import Op
from esol.exact.messages import Bound, Core, Ended, Infeasible, Job, Solution
from esol.exact.problem import problem_of, required_parts
from esol.exact.solving.board import Board
from esol.exact.solving.engine import Engine, Run, Status
from esol.exact.solving.session import work
from esol.exact.translation.translator import Translator


def problem_from(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", esol.EsolWarning)
        ground = esol.loads(text)._ground
    return problem_of(ground, required_parts(ground))


def domain(terms, leaf):
    if terms.op[leaf] == Op.SCALAR and terms.param[leaf]:
        return terms.table(terms.param[leaf]).tolist()
    return range(terms.low[leaf], terms.high[leaf] + 1)


def _orders(sequences):
    for size, is_permutation in zip(sequences.size.tolist(), sequences.is_permutation):
        lengths = [size] if is_permutation else range(size + 1)
        yield [order for length in lengths for order in itertools.permutations(range(1, size + 1), length)]


def points(problem, most):
    """Every point; or None, if there are too many."""
    plain = np.setdiff1d(np.arange(len(problem.leaves)), problem.sequences.leaves())
    domains = [domain(problem.terms, leaf) for leaf in problem.leaves[plain]]
    if problem.sequences.size.max(initial=0) > 5:
        return None
    orders, found = list(_orders(problem.sequences)), []
    if math.prod(map(len, domains + orders)) > most:
        return None
    for values in itertools.product(*domains, *orders):
        found.append(np.zeros(len(problem.leaves), np.int64))
        found[-1][plain] = values[: len(plain)]
        problem.sequences.write(found[-1], values[len(plain) :])
    return found


def messages_for(problem, start=None):
    messages = []
    board = Board(problem, messages.append)
    if start is not None:
        board.learn(start)
    work(Job(problem, 1, 0, 4000), board)
    return messages


def check_proofs(problem, every_point):
    """Every bound, optimum, infeasibility and core is true, with and without a solution to start from."""
    judged = [(point, *problem.judge(point)) for point in every_point]
    solutions = [Solution(point, cost) for point, broken, cost in judged if not broken.any()]
    if not solutions:
        *messages, core, end = messages_for(problem)
        assert end == Ended() and any(isinstance(message, Infeasible) for message in messages)
        assert not any(isinstance(message, Solution) for message in messages)
        breaks = np.array([broken for _, broken, _ in judged])
        for each in [core, *(message for message in messages if isinstance(message, Core))]:
            assert breaks[:, each.cases].any(axis=1).all(), "a core can be satisfied"
        alone = breaks[:, core.cases][breaks[:, core.cases].sum(axis=1) == 1]
        assert core.is_minimal and alone.any(axis=0).all(), "a core is not minimal"
        return "infeasible"
    least = min(solution.cost for solution in solutions)
    for start in (None, max(solutions, key=lambda solution: solution.cost)):
        messages = messages_for(problem, start)
        assert Ended() in [message for message in messages if isinstance(message, Ended)], messages
        assert not any(isinstance(message, Infeasible) for message in messages), "a false proof of infeasibility"
        assert max(message.cost for message in messages if isinstance(message, Bound)) == least, "a false bound"
        assert min(each.cost for each in [start, *messages] if isinstance(each, Solution)) == least
    return "optimal"


def check_points(problem, chosen):
    """The translation accepts just the points that the model does, at the same cost."""
    engine = Engine(Translator(problem).whole())
    is_relaxed = Op.RECURRENCE in problem.terms.op  # it may accept more, until it is corrected
    for point in chosen:
        broken, cost = problem.judge(point)
        run = Run(engine, point, np.ones(len(point), bool))
        run.minimise(*[cost, cost] * is_relaxed)
        status = run.solve("num_workers:1")
        if broken.any():  # arcs forget which truck is which, so they may be those of a solution too
            assert status is Status.INFEASIBLE or is_relaxed or not problem.judge(run.point)[0].any(), point
        else:
            assert status is Status.OPTIMAL and run.cost == cost, point
