"""Signals, the time limit and the progress line, on real processes. None of these runs would end by itself."""

import json
import math
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from esol import loads
from esol.limits import OutOfTime

pty = pytest.importorskip("pty")

HANG_SECONDS = 60
WAITING = 'data "pipe.json" given n: int find x in 1..n require x > 1\n'
STUCK = """
import itertools, sys, esol.api.compiled, esol.cli
def endless(_=None):
    open("busy", "w").close()
    while True: pass
class Finalized:
    __del__ = endless
def ground_model(grounder): {}
esol.api.compiled.ground_model = ground_model
sys.exit(esol.cli.main())
"""
IN_PYTHON = "endless()"
IN_ONE_CALL = 'open("busy", "w").close(); sum(itertools.repeat(0))'  # Python runs no handler until it returns
IN_A_FINALIZER = "Finalized(); endless()"
ROUTE = "find x[1..30] in 1..30 require all_different(x) minimize sum(abs(x[i] - x[i + 1]) for i in 1..29)"
CROWDED = """find Room[1..4] subset 1..9
    require housed: partition(Room, 1..9)
    require twins: forall R in Room: |R| <= 2"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe.json")
    started = []

    def run(line, model, work=None, **options):
        """`work` takes the place of grounding."""
        Path("m.esol").write_text(model)
        program = ["-c", STUCK.format(work)] if work else ["-m", "esol"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
        started.append(subprocess.Popen([sys.executable, *program, *line.split()], **options))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


def once(process, attempt):
    """What `attempt` returns, when it no longer fails."""
    deadline = time.monotonic() + HANG_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError):
            return attempt()
        time.sleep(0.01)
    raise AssertionError("the command did not get that far")


def opened_pipe(process):
    return os.fdopen(once(process, lambda: os.open("pipe.json", os.O_WRONLY | os.O_NONBLOCK)), "w")


def ending(process, number=None):
    if number:
        process.send_signal(number)
    out, err = process.communicate(timeout=HANG_SECONDS)
    return process.returncode, out, err


def test_a_signal_while_reading(start):
    process = start("solve m.esol --time-limit inf --json", WAITING)
    with opened_pipe(process):
        status, out, err = ending(process, signal.SIGTERM)
    assert (status, err) == (1, "No solution: interrupted before the search began.\n")
    assert json.loads(out)["solution"] is None


@pytest.mark.parametrize(
    ("command", "status", "work"),
    [
        ("solve m.esol --time-limit inf", 1, IN_ONE_CALL),
        ("solve m.esol --time-limit inf", 1, IN_A_FINALIZER),
        ("check m.esol", 130, IN_PYTHON),
        ("check m.esol", 130, IN_ONE_CALL),
    ],
    ids=["solve in one call", "solve in a finalizer", "check", "check in one call"],
)
def test_a_signal_while_compiling(start, command, status, work):
    process = start(command, ROUTE, work)
    once(process, Path("busy").stat)
    ended, out, err = ending(process, signal.SIGINT)
    assert (ended, out) == (status, "")
    assert "nterrupted" in err and "Traceback" not in err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_signal_while_searching_keeps_the_best_solution(start, number):
    process = start("solve m.esol --time-limit inf --threads 1 --json -o plan.json", ROUTE)
    early = json.loads(once(process, Path("plan.json").read_text))
    status, out, err = ending(process, number)
    result = json.loads(out)
    assert (status, err, result["status"]) == (0, "", "solved")
    assert result["objective"] <= early["objective"]
    assert json.loads(Path("plan.json").read_text()) == result


def test_an_interrupt_in_python_keeps_the_best_solution():
    result = loads(ROUTE).solve(math.inf, threads=1, on_solution=lambda _: signal.default_int_handler(2, None))
    assert result.status == "solved" and sorted(result.solution["x"].values()) == list(range(1, 31))


def test_a_run_that_never_searched_explains_no_attempt(esol, monkeypatch):
    def out_of_time(ground):
        raise OutOfTime

    monkeypatch.setattr("esol.search.attempt.prepare", out_of_time)
    ran = esol("solve m.esol", CROWDED)
    assert (ran.status, ran.out) == (1, "")
    assert "while the model was being compiled" in ran.err


def test_the_time_limit_while_a_read_blocks(start):
    status, out, err = ending(start("solve m.esol --time-limit 0.1", WAITING))
    assert (status, out) == (1, "")
    assert "the time limit of 0.1 s passed" in err


@pytest.mark.parametrize("work", [IN_PYTHON, IN_ONE_CALL, IN_A_FINALIZER], ids=["python", "one call", "finalizer"])
def test_the_time_limit_while_compiling(start, work):
    status, out, err = ending(start("solve m.esol --time-limit 0.3 --json", ROUTE, work))
    assert (status, json.loads(out)["status"], json.loads(out)["solution"]) == (1, "unsolved", None)
    assert err.startswith("No solution: the time limit of 0.3 s passed") and err.count("\n") == 2


@pytest.mark.parametrize(
    "model",
    [CROWDED, "find x, y in 1..2 require x < y require y < x", "find S subset 1..3 require |S| = 3 require |S| < 3"],
    ids=["searching", "two variables", "no legal move"],
)
def test_the_time_limit_while_searching(esol, model):
    assert esol("solve m.esol --time-limit 0.2 --threads 1", model).status == 1


def test_a_reader_that_has_gone_is_no_fault(start):
    reader, writer = os.pipe()
    os.close(reader)
    process = start("solve m.esol --threads 1", "find x in 1..9 require x > 8", stdout=writer)
    os.close(writer)
    assert ending(process) == (0, None, "")


@pytest.mark.parametrize("no_color", ["", "1"])
def test_progress_on_a_terminal(start, no_color):
    screen, terminal = pty.openpty()
    settings = {"TERM": "xterm", "NO_COLOR": no_color, "COLUMNS": "100"}
    line = "solve m.esol --time-limit inf --threads 1"
    process = start(line, ROUTE, stdout=terminal, stderr=terminal, env=os.environ | settings)
    os.set_blocking(screen, False)
    shown = b""
    while not re.search(rb"searching +[\d.]+ s +penalty 0 +best objective \d+", shown):
        shown += once(process, lambda: os.read(screen, 1 << 16))
    assert ending(process, signal.SIGINT)[0] == 0
    with suppress(BlockingIOError):
        while True:
            shown += os.read(screen, 1 << 16)
    os.close(screen)
    os.close(terminal)
    assert b"the best found before the interrupt" in shown
    assert shown.rindex(b"\x1b[?25h") > shown.rindex(b"\x1b[?25l"), "the cursor must be shown again"
    assert bool(re.search(rb"\x1b\[[\d;]*3\dm", shown)) != bool(no_color)
