"""`exact=True` and `--exact` as a user meets them, with CP-SAT in its own process."""

import importlib.util
import os
import subprocess
import sys
import threading
from decimal import Decimal

import pytest

import esol
from esol.cli import main
from esol.exact import process
from esol.exact.messages import Job
from tests.exact import rosters
from tests.exact.brute_force import problem_from

HANG_SECONDS = 120
COVER = """find S subset 1..40
    require forall r in 1..30: exists c in {r, r + 3, r * 7 % 40 + 1}: c in S
    minimize sum(c * c % 11 + 1 for c in S)"""
ENDLESS = "find x[1..40] in 1..40 require all_different(x) minimize sum((x[i] * x[i + 1]) % 41 for i in 1..39)"


def solve(text, data=None, **options):
    return esol.loads(text, data).solve(**{"time_limit": HANG_SECONDS, "threads": 2, "exact": True, **options})


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *given, **more: started.append(popen(*given, **more)) or started[-1]
    )
    return started


def replace_child(monkeypatch, *statements):
    """The child reads its job, and then does this in place of its work."""
    start = "import sys; sys.path[:] = sys.argv[1:]; import os, pickle, time; from esol.exact.messages import *"
    talk = "job = pickle.load(sys.stdin.buffer); say = lambda m: os.write(1, pickle.dumps(m))"
    monkeypatch.setattr(process, "_PROGRAM", "; ".join([start, talk, *statements]))


def test_an_optimum_is_proved_with_or_without_the_search():
    cores = os.sched_getaffinity(0) if sys.platform == "linux" else None
    together, alone = solve(COVER, threads=1), solve(COVER, steps=0)
    assert together.status == alone.status == "optimal"
    assert together.objective == together.bound == alone.objective == alone.bound
    assert cores is None or os.sched_getaffinity(0) == cores


def test_priorities_and_decimals_are_proved_in_the_users_units():
    result = solve(
        "find x, y in 0..10 ^ 6 require 3 * x + 7 * y <= 1000003 "
        "maximize most priority 1: 0.3 * x + 0.7 * y minimize fewest: x",
        steps=0,
    )
    assert (result.status, result.bound) == ("optimal", Decimal("100000.3"))
    assert result.solution == {"x": 6, "y": 142_855}


def test_an_understaffed_weekend_has_a_short_minimal_core():
    result = solve(rosters.MODEL, rosters.SHORT_WEEKEND)
    assert (result.status, result.core_is_minimal, result.bound) == ("infeasible", True, None)
    assert sorted(case["constraint"] for case in result.core) == ["cover"] * 3 + ["one_shift"] * 7
    assert {case["where"]["d"] for case in result.core} in ({20}, {21})


def test_a_core_is_worded_on_its_lines_with_data_pins_and_what_ifs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.esol").write_text(
        "given Bin: set\ngiven room[Bin]: int\nfind load[Bin] in 0..99\n"
        "require fits: forall b in Bin: load[b] <= room[b]\n"
    )
    (tmp_path / "bins.csv").write_text("Bin,room\nred,10\nblue,20\ngreen,90\n")
    (tmp_path / "pins.json").write_text('{"load": {"green": 5}}')
    flags = ["--exact", "--pin", "pins.json", "--require", "sum(load) >= 40", "--time-limit", str(HANG_SECONDS)]
    assert main(["solve", "m.esol", "bins.csv", *flags]) != 0
    printed = capsys.readouterr().out
    assert "  4 | require fits: forall b in Bin: load[b] <= room[b]" in printed
    assert "  - b = blue: room[blue] is 20 (bins.csv, row 3, column B)" in printed
    assert "| sum(load) >= 40" in printed and "load[green] = 5" in printed and "b = green" not in printed


def test_an_objective_that_is_never_defined_is_part_of_the_core():
    result = solve("find x, y in 0..10 ^ 6\nrequire same: x = y\nminimize 5 // (x - y)", steps=0)
    assert [(case["constraint"], case["line"]) for case in result.core] == [("same", 2), ("objective", 3)]


def test_without_the_extra_it_says_how_to_install_it(monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *more: None if name == "ortools" else find(name, *more)
    )
    with pytest.raises(esol.EsolError, match=r"esol\[exact\]"):
        solve(COVER)


def test_a_plain_search_imports_nothing_of_it():
    program = (
        "import sys, esol, esol.cli; esol.loads('find x in 1..3 require x > 1').solve(steps=9);"
        "assert not [name for name in sys.modules if name.startswith(('ortools', 'esol.exact'))]"
    )
    subprocess.run([sys.executable, "-c", program], check=True, timeout=HANG_SECONDS)


def only_warning(text, **options):
    """The search's result stands."""
    with pytest.warns(esol.EsolWarning) as caught:
        result = solve(text, steps=3000, **options)
    assert result.status == "solved" and len(caught) == 1
    assert result.bound <= result.objective
    return str(caught[0].message)


def test_numbers_past_its_range_give_one_warning():
    text = "find x in 0..2 ^ 62 require x % 999 > 0 minimize x % 999"
    assert "range of integers" in only_warning(text)


def test_a_model_that_is_too_large_gives_one_warning(monkeypatch):
    monkeypatch.setattr("esol.exact.prover._half_of_memory", lambda: 1)
    assert "--max-memory" in only_warning(ENDLESS)


def test_its_death_gives_one_warning(monkeypatch):
    replace_child(monkeypatch, "os._exit(9)")
    assert "ended unexpectedly (status 9)" in only_warning(COVER)


@pytest.mark.parametrize("claim", ["Bound(10 ** 6)", "Infeasible()", "Solution(job.problem.leaves * 0, 0)"])
def test_a_claim_that_the_recheck_refutes_is_dropped(claim, monkeypatch):
    replace_child(monkeypatch, "pickle.load(sys.stdin.buffer)", f"say({claim})", "time.sleep(999)")
    assert "disagrees" in only_warning(COVER)


def test_stop_and_the_time_limit_end_a_child_that_never_answers(monkeypatch, children):
    replace_child(monkeypatch, "time.sleep(999)")
    stop = threading.Event()
    assert solve(COVER, stop=stop, time_limit=10**6, on_solution=lambda _: stop.set()).status == "solved"
    solve(COVER, time_limit=0.3)
    assert children and all(child.wait(HANG_SECONDS) != 0 for child in children)


def test_the_child_ends_when_its_parent_is_gone(children):
    orphan = process.Process(Job(problem_from(ENDLESS), 1, 0, 4000))
    orphan._outbox.put(None)  # closes the pipe, as the parent's death would
    assert children[0].wait(HANG_SECONDS) == 0
