"""Problems that local search finds hard, whose answers propagation must prove."""

import itertools

import pytest

import esol
from tests.kernel.propagation.running import propagated, proved_cost
from tests.kernel.workers import assert_sound, plan_of
from tests.presolve.brute_force import planned_solutions
from tests.presolve.test_tours import Case

COINS = [1, 7, 23, 59, 101, 347]
NEED = [27, 30, 41, 52, 97, 94, 75, 112]
LOTS = f"""
    let need = {NEED} find make[1..8] in 0..100000 find open[1..8] in 0..1
    let stock[t in 1..8] = sum(make[u] - need[u] for u in 1..t)
    require forall t in 1..8: stock[t] >= 0 and make[t] <= 100000000 * open[t]
    minimize sum(150 * open[t] + stock[t] for t in 1..8)
"""


def fewest_coins(amount):
    fewest = [0]
    for total in range(1, amount + 1):
        fewest.append(1 + min(fewest[total - coin] for coin in COINS if coin <= total))
    return fewest[amount]


def cheapest_lots():
    best = [0]
    for end in range(1, len(NEED) + 1):
        held = (sum((t - start) * NEED[t] for t in range(start, end)) for start in range(end))
        best.append(min(before + 150 + cost for before, cost in zip(best, held)))
    return best[-1]


def cheapest_transport():
    plans = ((a, b, 700 - a - b) for a, b in itertools.product(range(301), range(501)) if 0 <= 700 - a - b <= 400)
    return min(4 * a + 9 * b + 5 * c + 6 * (300 - a) + 3 * (500 - b) + 8 * (400 - c) for a, b, c in plans)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("text", "best"),
    [
        (
            f"let c = {COINS} find n[1..6] in 0..9999 require sum(c[i] * n[i] for i in 1..6) = 9876 minimize sum(n)",
            fewest_coins(9876),
        ),
        (LOTS, cheapest_lots()),
        (
            "let c = [[4, 9, 5], [6, 3, 8]] find x[1..2, 1..3] in 0..9999 "
            "require forall i in 1..2: sum(x[i, j] for j in 1..3) = [700, 500][i] "
            "require forall j in 1..3: x[1, j] + x[2, j] = [300, 500, 400][j] "
            "minimize sum(c[i][j] * x[i, j] for i in 1..2, j in 1..3)",
            cheapest_transport(),
        ),
        ("find a, b in 2..100000 require a * b = 1009 * 9973 minimize a", 1009),
        (
            "find m[1..7] in 0..40 require forall i in 1..6: m[i] < m[i + 1] "
            "require all_different([m[j] - m[i] for i, j in 1..7 where i < j]) minimize m[7]",
            25,
        ),
        ("find x[1..7] in 1..6 require all_different(x) minimize x[1]", None),
    ],
    ids=["change", "lots", "transport", "factors", "ruler", "pigeons"],
)
def test_the_optimum_is_proved(text, best, seed):
    assert proved_cost(plan_of(text), seed) == best


@pytest.mark.filterwarnings("ignore::esol.EsolWarning")
@pytest.mark.parametrize("seed", range(20))
def test_the_best_tour_is_proved(seed):
    plan = plan_of(Case(seed).text())
    assert proved_cost(plan, seed) == min(planned_solutions(plan).values(), default=None)


def test_rebuilding_keeps_the_structure_that_moves_rely_on():
    plan = plan_of("""
        find p[1..14] in 1..14 find S subset 1..14 require all_different(p) and |S| = 5
        minimize sum((i * j % 11) * abs(p[i] - p[j]) for i, j in 1..14 where i < j) + sum(p[i] * i for i in S)
    """)
    worker, strategy = propagated(plan, steps=20_000)
    assert strategy.rebuilder.rebuilds > 10
    assert not strategy.is_retired
    assert_sound(plan, worker)


def test_bounds_that_creep_do_not_hang_it():
    worker, strategy = propagated(plan_of("find x, y in 0..10^9 require x < y or x * y = 6 require y < x"), steps=400)
    assert not strategy.is_infeasible
    assert worker.steps <= 400


def test_numbers_too_large_to_add_are_left_to_local_search():
    result = esol.loads("find x, y in 0..2^61 require x + y >= 2^60 and x * 2 != 7 minimize x - y").solve(steps=3000)
    assert result.status in ("solved", "optimal")
