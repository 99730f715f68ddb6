"""A circuit is searched as a sequence, with the same tours and the same amounts carried along them."""

import itertools
import operator
import random

import numpy as np
import pytest

from esol.dag.operators import Op
from esol.presolve.pipeline import prepare
from esol.search.points import Decoder, first_point
from tests.presolve.brute_force import load, planned_solutions

NODES = range(1, 6)
RELATIONS = {"=": operator.eq, ">=": operator.ge, "<=": operator.le}


class Case:
    """A random model on five nodes, with its solutions by brute force."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.relation, self.depot = draw.choice(["=", ">=", ">=", "<="]), draw.choice(NODES)
        least = draw.choice([-1, 0, 0, 1]) if self.relation != "<=" else -1
        self.steps = [[draw.randint(least, 1) for _ in NODES] for _ in NODES]
        self.ranges = [(draw.choice([0, 0, 1]), draw.choice([3, 4, 4])) for _ in NODES]
        self.ranges[self.depot - 1] = draw.choice([(0, 0), (2, 2), (0, 1)])
        self.arcs = [set(NODES) - set(draw.sample(NODES, draw.choice([0, 0, 1]))) for _ in NODES]
        if draw.random() < 0.3:
            tail, head = draw.sample(NODES, 2)
            self.arcs[tail - 1] = {head}
        self.cut = draw.choice(["into", "into", "out of", "nowhere"])
        self.pair, self.gap = draw.sample(NODES, 2), draw.choice([None, None, 0, 0, 1, 2])
        self.factors = [draw.choice([0, 0, 0, 1, 1, -1]) for _ in NODES]
        self.has_extra = draw.random() < 0.2

    def text(self):
        guard = {"into": f"next[i] != {self.depot} ->", "out of": f"i != {self.depot} ->", "nowhere": ""}[self.cut]
        a, b = self.pair
        return f"""
            let step = {self.steps} let low = {[low for low, _ in self.ranges]} let high = {[r[1] for r in self.ranges]}
            let Arcs = {self.arcs} let factor = {self.factors}
            find next[i in 1..5] in Arcs[i] find v[i in 1..5] in low[i]..high[i] find extra in 0..{self.has_extra:d}
            require circuit(next)
            require forall i in 1..5: {guard} v[next[i]] {self.relation} v[i] + step[i][next[i]] + extra * (i = 2)
            require {f"v[{a}] + {self.gap} <= v[{b}]" if self.gap is not None else "true"}
            minimize sum(factor[i] * v[i] + step[i][next[i]] for i in 1..5) - extra
        """

    def solutions(self):
        amounts = np.array([*itertools.product(*(range(a, b + 1) for a, b in [*self.ranges, (0, self.has_extra)]))])
        v, extra, found = amounts.T[:5], amounts.T[5], {}
        for order in itertools.permutations(NODES[1:]):
            after = dict(sorted(zip([1, *order], [*order, 1])))
            holds = np.full(len(extra), all(j in self.arcs[i - 1] for i, j in after.items()))
            for i, j in after.items():
                if self.depot != {"into": j, "out of": i, "nowhere": 0}[self.cut]:
                    holds &= RELATIONS[self.relation](v[j - 1], v[i - 1] + self.steps[i - 1][j - 1] + extra * (i == 2))
            if self.gap is not None:
                holds &= v[self.pair[0] - 1] + self.gap <= v[self.pair[1] - 1]
            costs = self.factors @ v + sum(self.steps[i - 1][j - 1] for i, j in after.items()) - extra
            found |= {
                (*after.values(), *row): cost for row, cost in zip(amounts[holds].tolist(), costs[holds].tolist())
            }
        return found


def best_of_each_tour(solutions):
    best = {}
    for point, cost in solutions.items():
        best[point[:5]] = min(cost, best.get(point[:5], cost))
    return best


@pytest.mark.parametrize("seed", range(40))
def test_every_tour_keeps_its_best_cost(seed):
    case = Case(seed)
    real, planned = case.solutions(), planned_solutions(prepare(load(case.text())._ground))
    assert planned.items() <= real.items(), case.text()
    assert best_of_each_tour(planned) == best_of_each_tour(real), case.text()


TIMED = """
    let drive[i, j in 1..6] = 1 + (3 * i + 5 * j) % 7
    find next[1..6] in 1..6 find at[i in 1..6] in 0..22 * (i != 3)
    require circuit(next)
    require forall i in 1..6: next[i] != 3 -> at[next[i]] >= at[i] + drive[i, next[i]]
    minimize sum(drive[i, next[i]] for i in 1..6)
"""


@pytest.mark.parametrize(
    ("rule", "waits"), [("true", 0), ("at[2] <= at[5]", 0), ("at[2] + 15 <= at[5]", 1), ("at[2] + at[5] >= 30", 2)]
)
def test_times_leave_the_search_unless_waiting_may_help(rule, waits):
    plan = prepare(load(f"{TIMED} require {rule}")._ground)
    assert plan.sequences.size.tolist() == [5]
    assert plan.program.leaves - len(plan.sequences.leaves()) <= waits + 1  # the depot's time has one value
    assert Op.ORBIT not in plan.program.terms.op
    assert Op.RECURRENCE in plan.program.terms.op


@pytest.mark.parametrize(
    "rules",
    ["orbit(next, 1) >= 5", "all_different(next) and orbit(next, 1) >= 4", "circuit(next) or next[1] = 1"],
    ids=["a path", "a shorter walk", "one of two ways"],
)
def test_what_is_no_circuit_is_left_alone(rules):
    assert not len(prepare(load(f"find next[1..5] in 1..5 require {rules}")._ground).sequences)


def test_a_start_gives_the_order():
    ground = load(TIMED)._ground
    plan, successors = prepare(ground), [4, 6, 1, 2, 3, 5]
    start = np.array(successors + [0] * 6), np.arange(12) < 6
    assert Decoder(ground, plan)(first_point(plan, start, 0))[:6].tolist() == successors
