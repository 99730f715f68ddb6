"""Statuses, limits, warm starts and callbacks."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import esol
from esol.search.options import SEARCHES, Options
from esol.search.points import Decoder

MODELS = Path(__file__).parents[2] / "models"
# Too large to enumerate, and its bound is out of reach.
TOUR = """find p[1..40] in 1..40 require all_different(p)
minimize sum((p[i] * 7 + p[i % 40 + 1] * p[i] * 3) % 41 for i in 1..40)"""
PIGEONS = "find x[1..{0} + 1] in 1..{0} require forall i, j in 1..{0} + 1 where i < j: x[i] != x[j]"


@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("find S subset 1..99 require sum(S) = 700", "solved", None),
        ("find S subset 1..99 require |S| > 99", "infeasible", None),  # by bounds
        (PIGEONS.format(4), "infeasible", None),  # by enumeration
        (PIGEONS.format(30), "unsolved", None),
        ("find S subset 1..99 minimize abs(sum(S) - 700)", "optimal", 0),  # by bounds
        ("find S subset 1..9 require sum(S) <= 20 maximize sum(x * x for x in S)", "optimal", 154),  # by enumeration
        ("find S subset 1..99 require sum(S) <= 20 maximize |S|", "solved", 5),  # the best, but with no proof
    ],
)
def test_a_status_claims_only_what_is_proven(text, status, objective):
    result = esol.loads(text).solve(steps=100_000, threads=1)
    assert (result.status, result.objective) == (status, objective)


def test_a_wrong_answer_from_the_kernel_is_not_reported(monkeypatch):
    decode = Decoder.__call__
    monkeypatch.setattr(Decoder, "__call__", lambda self, point: 1 - decode(self, point))
    assert esol.loads("find S subset 1..99 require sum(S) = 700").solve(steps=10_000).status == "unsolved"


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_steps_are_shared_among_the_threads(threads):
    assert esol.loads(PIGEONS.format(30)).solve(steps=90_001, threads=threads).stats["steps"] == 90_001
    assert not [thread for thread in threading.enumerate() if thread.name[:5] == "esol-" and thread.name[5:].isdigit()]


def test_threads_default_to_the_usable_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 3, 4}, raising=False)
    assert Options().workers == 3


def test_a_seed_and_steps_decide_the_output():
    def output(hash_seed, seed):
        options = ["--steps", "60000", "--threads", "1", "--seed", str(seed), "--json"]
        command = [sys.executable, "-m", "esol", "solve", MODELS / "seating.esol", *options]
        done = subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": hash_seed}, capture_output=True, text=True)
        assert '"solution"' in done.stdout, done.stderr
        return done.stdout.partition("compile_seconds")[0]

    assert output("1", 7) == output("2", 7) != output("1", 8)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("limit", [{"steps": 0}, {"steps": 50}, {"time_limit": 0}])
def test_a_feasible_start_is_never_worsened(search, limit):
    model = esol.loads(TOUR)
    good = model.solve(steps=20_000, threads=1, search="annealing")
    assert model.solve(seed=3, search=search, start=good.solution, **limit).objective <= good.objective


def test_a_partial_start_is_kept_and_completed():
    model = esol.loads("find S[1..3] subset 1..9 find p[1..5] in 1..5 require partition(S, 1..9) and all_different(p)")
    solution = model.solve(steps=0, start={"S": {2: {1, 5}}, "p": {1: 4, 5: 1}}).solution
    assert solution["S"][2] == {1, 5}
    assert solution["S"][1] | solution["S"][3] == {2, 3, 4, 6, 7, 8, 9}
    assert (solution["p"][1], solution["p"][5], sorted(solution["p"].values())) == (4, 1, [1, 2, 3, 4, 5])


def test_an_infeasible_start_is_mended():
    model = esol.load(MODELS / "queens.esol", {"n": 30})
    assert model.solve(steps=100_000, start={"row": dict.fromkeys(range(1, 31), 1)}).status == "solved"


def test_the_callback_hears_better_solutions_and_can_stop_the_search():
    model, heard = esol.loads(TOUR), []
    result = model.solve(steps=300_000, on_solution=lambda found: heard.append(found.objective))
    assert heard == sorted(set(heard), reverse=True)
    assert heard[-1] == result.objective
    assert model.solve(float("inf"), on_solution=lambda found: True).status == "solved"


@pytest.mark.parametrize("steps", [1, 300_000])
def test_ctrl_c_in_the_callback_loses_nothing(steps):
    def interrupt(_):
        raise KeyboardInterrupt

    assert esol.loads(TOUR).solve(steps=steps, on_solution=interrupt).status == "solved"


def test_the_sets_in_use_are_driven_down():
    """Emptying a set gains nothing until its last member goes. The graph is made to need just 8 colours."""
    text = """let V = 1..96 find C[1..32] subset V require partition(C, V) minimize count(S != {} for S in C)
    require forall S in C, a, b in V where a < b and (a - b) % 8 != 0 and (a * a * 31 + b * 17 + a * b) % 11 < 6:
        a notin S or b notin S"""
    assert esol.loads(text).solve(steps=200_000, threads=1, target=8, search="weighting").objective == 8


def test_a_target_ends_the_search():
    assert esol.loads(TOUR).solve(float("inf"), target=400).objective <= 400
