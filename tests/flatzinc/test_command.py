"""`fzn-esol`: its flags, and the output that MiniZinc expects."""

import json
import os
import re
import signal
import subprocess

import pytest

from esol.cli.fzn.main import main
from esol.cli.fzn.register import register_minizinc

OUTPUTS = """
var 1..3: x :: output_var; var bool: b :: output_var; var set of 1..4: S :: output_var; var 1..3: hidden;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, 7, hidden, -1];
array [1..2] of var set of int: sets :: output_array([1..2]) = [{}, 2..4];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint int_lin_eq([2, 3], [x, hidden], 7); constraint int_lt_reif(hidden, x, b); constraint set_eq(S, {1, 4});
solve satisfy;
"""


def assignment(size, notes=""):
    """The best permutation is the reversed one, which no bound proves."""
    names = ", ".join(f"x{i}" for i in range(size))
    return f"""{"".join(f"var 1..{size}: x{i};" for i in range(size))} var int: cost :: output_var;
        array [1..{size}] of var int: xs :: output_array([1..{size}]) = [{names}];
        constraint fzn_all_different_int(xs);
        constraint int_lin_eq({[*range(1, size + 1), -1]}, [{names}, cost], 0) :: defines_var(cost);
        solve {notes} minimize cost;"""


def costs(output):
    return [int(cost) for cost in re.findall(r"^cost = (\d+);", output, re.MULTILINE)]


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags, status=0):
        (tmp_path / "model.fzn").write_text(text)
        assert main([*map(str, flags), str(tmp_path / "model.fzn")]) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize("flags", [[], ["-i"], ["-f", "-p", 2]])
def test_solution_is_printed_as_data_and_claims_no_completeness(run, flags):
    assert run(OUTPUTS, *flags).out.splitlines() == [
        "x = 2;",
        "b = true;",
        "S = {1, 4};",
        "grid = array2d(0..1, 1..2, [2, 7, 1, -1]);",
        "sets = array1d(1..2, [{}, 2..4]);",
        "none = array1d(1..0, []);",
        "----------",
    ]


def test_only_the_best_is_printed_unless_more_are_asked_for(run):
    text = assignment(12, f":: warm_start(xs, {list(range(1, 13))})")
    worst, best = sum(i * i for i in range(1, 13)), sum(i * (13 - i) for i in range(1, 13))
    assert costs(run(text, "--steps", 3000).out) == [best]
    for flag in ("-a", "-i"):
        found = costs(run(text, flag, "--steps", 3000).out)
        assert found == sorted(set(found), reverse=True)
        assert worst >= found[0] >= found[-1] == best


SEATS = """var 2..3: a :: output_var; var 1..3: b :: output_var; var 1..3: c :: output_var; var 1..5: hidden;
    constraint fzn_all_different_int([a, b, c]); constraint int_le(a, hidden); solve satisfy;"""


def test_all_solutions_differ_in_what_is_printed(run):
    *solutions, last = run(SEATS, "-a", "-t", 100_000).out.split("----------\n")
    assert len(solutions) == len(set(solutions)) == 4
    assert last == "==========\n"


def test_a_number_of_solutions_claims_no_completeness(run):
    *solutions, last = run(SEATS, "-n", 3, "-t", 100_000).out.split("----------\n")
    assert (len(solutions), len(set(solutions)), last) == (3, 3, "")


def test_all_solutions_of_a_sorted_model_are_sorted_and_come_once(run):
    text = "var 1..3: a :: output_var; var 1..3: b :: output_var; var 1..3: c :: output_var;"
    printed = run(f"{text} constraint int_le(a, b); constraint int_le(b, c); solve satisfy;", "-a", "-t", 100_000).out
    assert printed.count("----------") == 10


def test_exact_solver_gives_a_bound(run):
    pytest.importorskip("ortools")
    printed = run(assignment(12), "--exact", "--search", "tabu", "-s", "-t", 100_000).out
    assert "==========" in printed
    assert "objectiveBound=364" in printed


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("var 1..3: x :: output_var; solve maximize x;", "x = 3;\n----------\n==========\n"),
        ("var 1..3: x :: output_var; constraint int_lt(3, x); solve satisfy;", "=====UNSATISFIABLE=====\n"),
        ("var 1..0: x :: output_var; solve satisfy;", "=====UNSATISFIABLE=====\n"),
        ("solve satisfy;", "----------\n"),
        ("solve minimize 3;", "----------\n==========\n"),
    ],
)
def test_proof_is_reported(run, text, printed):
    assert run(text).out == printed


def test_no_proof_is_claimed_from_a_guessed_bound(run):
    printed = run("var int: x :: output_var; solve maximize x;", "--steps", 1000)
    assert printed.out == "x = 1000000;\n----------\n"
    assert "no bounds" in printed.err


def test_failure_without_a_proof_is_unknown(run):
    squares = "var 1..99999: x; var 1..99999: y; var int: xx; var int: yy; constraint int_times(x, x, xx);"
    squares += "constraint int_times(y, y, yy); constraint int_lin_eq([3, -6], [xx, yy], 0); solve satisfy;"
    assert run(squares, "--steps", 100).out == run(squares, "-t", 1).out == "=====UNKNOWN=====\n"


def test_seed_decides_the_result(run):
    first, again, other = (run(assignment(30), "-r", seed, "--steps", 3).out for seed in (1, 1, -2))
    assert first == again != other


def test_statistics_follow_the_solution_and_the_log_stays_apart(run):
    printed = run(assignment(12), "-s", "-v", "--steps", 200)
    solution, statistics = printed.out.split("----------\n")
    *lines, end = statistics.splitlines()
    values = dict(line.removeprefix("%%%mzn-stat: ").split("=") for line in lines)
    assert end == "%%%mzn-stat-end"
    assert [int(values["objective"])] == costs(solution)
    assert {"nSolutions", "steps", "probes", "initTime", "solveTime"} <= set(values)
    assert f"objective {values['objective']}" in printed.err


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("var float: x; solve satisfy;", [], "model.fzn:1:1: error: esol has no floats"),
        (OUTPUTS, ["-p", -1], "threads"),
        (OUTPUTS, ["-t", -1], "time limit"),
        (OUTPUTS, ["--max-file-size", 9], "--max-file-size raises the limit"),
    ],
)
def test_fault_goes_to_standard_error(run, text, flags, message):
    printed = run(text, *flags, status=2)
    assert message in printed.err
    assert not printed.out


def test_missing_file_is_named(tmp_path, capsys):
    assert main([str(tmp_path / "absent.fzn")]) == 2
    assert "cannot read" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM to catch")
def test_registered_command_flushes_each_solution_and_ends_well_on_sigterm(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    path = register_minizinc()
    assert path == tmp_path / ".minizinc" / "solvers" / "esol.msc"
    program, *words = json.loads(path.read_text())["executable"]
    (tmp_path / "model.fzn").write_text(assignment(30))
    command = [os.path.realpath(program), *words, "-a", "-t", "0", "model.fzn"]  # MiniZinc follows links too
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as solver:
        try:
            first = solver.stdout.readline()
            solver.send_signal(signal.SIGTERM)
            rest = solver.stdout.read()
            assert solver.wait() == 0
        finally:
            solver.kill()
    assert costs(first)
    assert rest.endswith("----------\n")
