"""Each operator has a rule, and common wordings become the constraints that a person would write."""

import re
from collections import Counter

import numpy as np
import pytest

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.exact.solving.engine import Engine, Run, Status
from esol.exact.translation.translator import Translator
from esol.exact.translation.values import VALUES
from tests.exact.brute_force import check_points, points, problem_from

SCALARS = "find x, y in -2..3 find z in {0, 3, 90} "
RECURRENCE = "find p[1..3] in 0..2 let a[i in 0..3] = if i = 0 then 1 else a[p[i]] + i minimize a[3]"
# For each operator that grounding makes, a model whose cost rests on it.
EXAMPLES = {
    Op.BIT: "find b in bool minimize 1 * b",
    Op.SCALAR: SCALARS + "minimize z",
    Op.SUM: SCALARS + "minimize x - 2 * y + z",
    Op.HINGE: SCALARS + "prefer x + y <= 1",
    Op.ABS: SCALARS + "minimize abs(x - y)",
    Op.ZERO: SCALARS + "minimize 1 * (x + y = z)",
    Op.POSITIVE: SCALARS + "minimize 1 * (x < y)",
    Op.SQUARE: SCALARS + "minimize (x - y) ^ 2",
    Op.POWER: SCALARS + "minimize (x - y) ^ 3",
    Op.COUNT_EQ: SCALARS + "minimize count(v = 3 for v in [x, y, z])",
    Op.HISTOGRAM: SCALARS + "minimize count(v = 0 for v in [x + y, z])",
    Op.AND: "find a, b in bool minimize 1 * (a and not b)",
    Op.POPCOUNT: "find S, T subset 1..70 minimize |S symdiff T|",
    Op.MIN: SCALARS + "minimize max(x, y - 1, 3 - z)",
    Op.PRODUCT: SCALARS + "minimize (x + y) * z",
    Op.QUOTIENT: SCALARS + "minimize (z - 7) // (x + y)",
    Op.REMAINDER: SCALARS + "minimize (z - 7) % (x + y)",
    Op.LOOKUP: SCALARS + "let t[i in -2..3, j in -2..3] = (i * j) % 5 minimize t[x, y] + t[0, x] + t[1, x - y]",
    Op.ELEMENT: SCALARS + "minimize [x, y, z][x] + [x, z, y][x + y] + (if x > y then z else y)",
    Op.DISTINCT: SCALARS + "minimize |{x * 1000, y * 1000, z * 1000}|",
    Op.ORBIT: "find x[1..4] in 0..4 minimize orbit(x, 2)",
    Op.RELAXED: "find S subset 1..2 prefer |S| >= 4",
    **dict.fromkeys([Op.READ, Op.CELL, Op.RECURRENCE, Op.SOLVED], RECURRENCE),
}


def some_points(problem, count):
    random = np.random.default_rng(0)
    if (every := points(problem, 700)) is None:
        return random.integers(0, 2, (count, len(problem.leaves)))
    return [every[at] for at in random.permutation(len(every))[:count]]


@pytest.mark.parametrize("op", Op, ids=lambda op: op.name)
def test_every_operator_has_a_rule_that_gives_its_value(op):
    assert op in VALUES
    problem = problem_from(EXAMPLES.get(op, EXAMPLES[Op.ABS]))
    terms = problem.terms
    if op not in EXAMPLES:  # only presolve makes these shapes of a sum
        assert op in (Op.NONZERO, Op.CLAMP)
        (term,) = np.flatnonzero(terms.op[: terms.size] == Op.ABS)
        terms.op[term], terms.low[term], terms.high[term] = op, *((0, 1) if op == Op.NONZERO else (-1, 2))
        terms.batches = [(op if start <= term < stop else kind, start, stop) for kind, start, stop in terms.batches]
        problem.cost = Linear.of_terms(np.array([term], np.int32))
    assert op in terms.op[terms.under(problem.cost.term)]
    check_points(problem, some_points(problem, 10))


def constraints(text):
    found = re.findall(
        r"constraints\{(?:enforcement_literal:\[.*?\])?(\w+)", Translator(problem_from(text)).whole().constraints
    )
    return Counter(found)


TASKS = "find s[1..5] in 0..50 let d = [1, 2, 1, 4, 3] let r = [2, 1, 2, 3, 1] "
CITIES = "let w[a in 0..6, b in 0..6] = (a * b + a) % 11 "


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("find S subset 1..9 require forall r in 1..3: exists c in r..r + 4: c in S", {"bool_or": 3}),
        ("find S subset 1..9 require sum(c for c in S) <= 20 maximize |S|", {"linear": 1}),
        ("find b in bool find x, y in 0..99 require b -> x + y <= 7", {"linear": 1}),
        ("find x[1..4] in 1..4 require all_different(x)", {"exactly_one": 8}),
        ("find x[1..4] in 1..99 require all_different(x) minimize sum(x)", {"all_diff": 1}),
        ("find x[1..4] in 1..10 ^ 9 require all_different(x)", {"all_diff": 1}),
        (TASKS + "require no_overlap(s, d)", {"interval": 5, "no_overlap": 1}),
        (
            TASKS + "require forall i, j in 1..5 where i < j: s[j] - s[i] >= d[i] or s[j] + d[j] <= s[i]",
            {"interval": 5, "no_overlap": 1},
        ),
        (TASKS + "require cumulative(s, d, r, 4) and cumulative(s, d, d, 5)", {"interval": 5, "cumulative": 2}),
        (
            TASKS + "require forall j in 1..5: "
            "r[j] + sum(r[i] for i in 1..5 where i != j and s[i] <= s[j] and s[j] < s[i] + d[i]) <= 4",
            {"interval": 5, "cumulative": 1},
        ),
        (CITIES + "find T permutation of 1..6 minimize sum(w[a, b] for (a, b) in cycle(T))", {"circuit": 1}),
        (
            CITIES + "find x[1..6] in 1..6 require all_different(x) minimize sum(w[x[i], x[i % 6 + 1]] for i in 1..6)",
            {"circuit": 1},
        ),
    ],
)
def test_constraints_are_those_that_a_person_would_write(text, expected):
    assert constraints(text) == expected


@pytest.mark.parametrize(
    ("text", "expected", "absent"),
    [
        (
            CITIES + "find R[1..3] sequence of 1..5 require partition(R, 1..5) "
            "minimize sum(w[previous(c, R, 0), c] for c in 1..5)",
            {"routes": 1},
            "circuit",
        ),
        ("find x[1..5] in 1..5 require circuit(x)", {"circuit": 1}, "all_diff"),
        (
            TASKS + "find m[1..5] in 1..2 require forall i, j in 1..5 where i < j: "
            "m[i] != m[j] or s[i] + d[i] <= s[j] or s[j] + d[j] <= s[i]",
            {"no_overlap": 2, "interval": 10},
            "linear",
        ),
        (
            "find O permutation of 1..4 let t[j in 0..4] = if j = 0 then 0 else t[previous(j, O, 0)] + j "
            "minimize sum(t)",
            {"no_overlap": 1},
            "circuit",
        ),
    ],
)
def test_structure_goes_to_global_constraints(text, expected, absent):
    found = constraints(text)
    assert expected.items() <= found.items() and absent not in found


@pytest.mark.parametrize(
    "cost",
    [
        "t[x, y]",  # too many pairs for a table constraint
        "t[x, y] + u[wide] + u[wide + x] + [x, y, wide][wide // 500]",
        "(wide - 700) // (x - 20) + (wide - 700) % (y - 20) + (wide - 700) ^ 3",
        "count(v = 3 for v in [wide, x + y]) + orbit([wide, x, 1], 1)",
    ],
)
def test_wide_domains(cost):
    problem = problem_from(
        "find x, y in 0..40 find wide in 0..1500 let t[a in 0..40, b in 0..40] = (a * b + a) % 17 "
        f"let u[a in 0..1500] = (a * a) % 13 minimize {cost}"
    )
    check_points(problem, np.array([[0, 0, 0], [2, 1, 3], [20, 21, 700], [40, 19, 1500], [3, 40, 2], [21, 7, 999]]))


def test_a_variable_that_is_left_out_is_read_from_its_literals():
    problem = problem_from("enum C = {red, green, blue} find c[1..2] in C require c[1] = blue and c[2] = green")
    run = Run(Engine(Translator(problem).whole()))
    assert run.solve("num_workers:1") is Status.OPTIMAL
    assert not problem.judge(run.point)[0].any()
