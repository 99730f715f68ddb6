import json
import math

import pytest

import esol

KNAPSACK = """
let Item = 1..8
find Packed subset Item
require room: sum(i + 2 for i in Packed) <= 20
maximize sum(i * i % 7 + 1 for i in Packed)
"""
BEST = 15
QUICK = {"steps": 2000, "threads": 1}


@pytest.fixture(scope="module")
def knapsack():
    return esol.loads(KNAPSACK)


def test_solution_is_in_the_models_own_terms():
    model = esol.loads(
        "enum Town = {oslo, bergen} find on[Town] in bool find S subset Town find at[1..2] in Town "
        "require S = {bergen} and (forall t in Town: on[t] <-> t in S) and at[1] in S and at[2] notin S"
    )
    result = model.solve(time_limit=60, seed=1, threads=1)
    assert (result.status, result.penalty, result.objective, result.violations) == ("solved", 0, None, [])
    assert result.solution == {"on": {"oslo": False, "bergen": True}, "S": {"bergen"}, "at": {1: "bergen", 2: "oslo"}}
    assert repr(result) == "Result(status='solved', penalty=0, objective=None)"
    assert result.stats.keys() >= {"steps", "probes", "terms", "compile_seconds", "search_seconds"}


def test_result_can_become_a_state(knapsack):
    result = knapsack.solve(**QUICK)
    state = knapsack.state(result.solution)
    assert (result.penalty, result.objective) == (state.penalty, state.objective) == (0, BEST)


def test_failure_gives_the_best_attempt_and_what_it_breaks():
    result = esol.loads("find x, y in 0..9\nrequire prime weight 2: x * y = 23").solve(**QUICK)
    assert result.status in ("unsolved", "infeasible")
    missed = abs(result.solution["x"] * result.solution["y"] - 23)
    assert result.penalty == 2 * missed > 0
    assert [(each["constraint"], each["line"]) for each in result.violations] == [("prime", 2)]


def test_proofs():
    assert esol.loads("find x in 0..9 require x > 9").solve(**QUICK).status == "infeasible"
    assert esol.loads("find x, y in 2..9 require x * y > 9 minimize x").solve(**QUICK).status == "optimal"


def test_same_seed_gives_same_run():
    model = esol.loads(
        "find q[1..12] in 1..12 require all_different(q) and all_different([q[i] + 2 * i for i in 1..12])"
    )
    runs = [model.solve(seed=seed, **QUICK).solution for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_steps_and_a_time_limit_of_zero_end_the_search(knapsack):
    assert knapsack.solve(steps=50, threads=1).stats["steps"] <= 50
    result = knapsack.solve(time_limit=0, threads=1)
    assert result.penalty == knapsack.state(result.solution).penalty


def test_target_ends_a_search_that_has_no_other_limit(knapsack):
    result = knapsack.solve(math.inf, target=BEST - 1, threads=1)
    assert result.penalty == 0 and result.objective >= BEST - 1


def test_each_better_solution_is_announced(knapsack):
    seen = []
    result = knapsack.solve(on_solution=seen.append, **QUICK)
    objectives = [each.objective for each in seen]
    assert objectives == sorted(set(objectives)) and objectives[-1] == result.objective
    assert all(knapsack.state(each.solution).objective == each.objective for each in seen)


def test_callback_can_end_the_search_or_raise(knapsack):
    assert knapsack.solve(math.inf, threads=1, on_solution=lambda result: True).penalty == 0
    with pytest.raises(ZeroDivisionError):
        knapsack.solve(math.inf, threads=1, on_solution=lambda result: 1 // 0)


def test_interrupt_returns_the_best_so_far(knapsack):
    def press_control_c(result):
        raise KeyboardInterrupt

    # Tabu search proves nothing, so it is still under way when the first solution is announced.
    assert knapsack.solve(math.inf, threads=1, search="tabu", on_solution=press_control_c).penalty == 0


def test_start_is_the_first_incumbent(knapsack, tmp_path):
    (tmp_path / "start.json").write_text(json.dumps({"Packed": [2, 3, 5]}))
    for start in ({"Packed": {2, 3, 5}}, tmp_path / "start.json"):
        assert knapsack.solve(start=start, steps=0, threads=1).solution == {"Packed": {2, 3, 5}}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"search": "luck"}, "no search called `luck`"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"steps": -1}, "steps"),
        ({"threads": 0}, "threads"),
        ({"pin": {"Packed": {9}}}, "not in the domain"),
        ({"solutions": 0}, "number of solutions"),
        ({"require": [7]}, "`require` must be a list of formulas"),
        ({"require": ["Packd = {}"]}, "did you mean `Packed`"),
        ({"stop": True}, "`stop` must be a `threading.Event`"),
        ({"exact": "yes"}, "`exact` must be True or False"),
    ],
)
def test_faulty_option_is_refused(knapsack, options, message):
    with pytest.raises(esol.EsolError, match=message):
        knapsack.solve(**options)
