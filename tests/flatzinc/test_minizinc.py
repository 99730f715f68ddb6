"""Small models through the real `minizinc`. Gecode rechecks the answers."""

import re
import shutil

import pytest

from esol.flatzinc.globals import GLOBALS
from tests.flatzinc.driving import AS_DATA, ESOL, GECODE, MiniZinc, answers, objective

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="the program `minizinc` is not installed")

# Arrays start elsewhere than at 1 wherever MiniZinc allows it.
GLOBAL_MODELS = {
    "sets": """
        array[0..2] of var set of 1..6: P; array[1..3] of var set of 1..7: D; array[1..4] of var set of 1..6: T;
        constraint partition_set(P, 1..6) /\\ forall(p in P)(card(p) = 2) /\\ P[0] < P[1] /\\ P[1] <= P[2];
        constraint all_disjoint(D) /\\ forall(d in D)(card(d) >= 2) /\\ D[1] subset P[0] union P[2];
        constraint at_most1(T) /\\ forall(t in T)(card(t) = 3) /\\ card(T[1] diff P[1]) = 1 /\\ min(T[2]) = 2;
    """,
    "paths": """
        array[0..4] of var 0..4: next; array[3..7] of var 3..7: some; array[0..2] of var 5..7: f;
        array[5..7] of var 0..2: g;
        constraint circuit(next) /\\ next[0] > 2;
        constraint subcircuit(some) /\\ sum(i in 3..7)(some[i] = i) = 2;
        constraint inverse(f, g) /\\ f[0] = g[5] + 5 /\\ f[0] > 5;
    """,
    "counts": """
        array[0..2] of var 3..6: load; array[1..5] of var 0..2: bin; array[1..5] of var 1..4: x;
        array[1..2] of var 1..2: n; array[1..3] of var 1..3: y;
        constraint bin_packing_load(load, bin, [1, 2, 3, 4, 5]) /\\ count(bin, 0) = 1;
        constraint global_cardinality(x, [1, 4], n) /\\ nvalue(x) = 3 /\\ global_cardinality(x, [2], [2], [3]);
        constraint all_different(y) /\\ lex_less(x[1..3], y) /\\ lex_lesseq(bin[1..3], y);
        constraint n[1] = if y[1] > y[2] then n[2] elseif y[1] = 1 then 2 else x[1] endif;
    """,
    "time": """
        array[1..4] of var 0..4: s; array[1..3] of var 0..4: t; array[1..3] of var 0..2: d;
        array[0..5] of var 1..2: word; var bool: p; var bool: q;
        constraint cumulative(s, [2, 3, 2, 1], [1, 2, 1, 2], 3) /\\ disjunctive(t, d) /\\ sum(d) = 4;
        constraint regular(word, 3, 2, [|1, 2|1, 3|1, 0|], 1, {3}) /\\ sum(word) >= 10;
        constraint table([s[1], t[1]], [|0, 4|3, 1|2, 2|]) /\\ table([p, q], [|true, false|false, true|]);
        constraint lex_less([p, q], [q, p]) /\\ lex_lesseq([q, p], [s[1] > 0, q]);
    """,
}
OPTIMISED = {
    "routes": """
        array[0..5] of var 0..5: next; array[0..5] of var 0..40: time; array[0..5] of var 0..9: load;
        array[0..5, 0..5] of int: far = array2d(0..5, 0..5, [(3 * i + 5 * j) mod 7 + 1 | i, j in 0..5]);
        constraint circuit(next) /\\ next[5] = 0 /\\ time[0] = 0 /\\ load[0] = 0 /\\ time[2] >= 9 /\\ load[3] <= 2;
        constraint forall(i in 0..4)(time[next[i]] >= time[i] + far[i, next[i]] /\\ load[next[i]] = load[i] + i mod 3);
        solve minimize time[5];
    """,
    "arithmetic": """
        var -9..9: a; var -4..4: b; var opt 1..3: c; array[1..3] of var 1..3: x;
        constraint a div b < 0 /\\ a mod b < 0 /\\ (all_different(x) xor occurs(c));
        solve maximize pow(b, 2) * (a mod b) + abs(a div b) + x[x[1]] + sum([c]);
    """,
}


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    return MiniZinc(tmp_path_factory.mktemp("a home"))


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "model.mzn").write_text(f'include "globals.mzn"; {text}' if "constraint" in text else text)
        return tmp_path / "model.mzn"

    return write


@pytest.mark.parametrize("name", GLOBAL_MODELS)
def test_gecode_accepts_the_answer(minizinc, write, name):
    model = write(GLOBAL_MODELS[name])
    run = minizinc.run(*ESOL, *AS_DATA, "-t", 60_000, model)
    assert len(answers(run.stdout)) == 1, run.stderr
    assert minizinc.gecode_accepts([model], answers(run.stdout)[0])


def test_every_global_is_kept_whole(minizinc, write):
    flattened = ""
    for text in GLOBAL_MODELS.values():
        flattened += minizinc.run(*ESOL, "-c", "--output-fzn-to-stdout", "-O-", write(text)).stdout
    assert set(re.findall(r"^constraint (\w+)", flattened, re.MULTILINE)) >= set(GLOBALS)


@pytest.mark.parametrize("name", OPTIMISED)
def test_optimum_is_that_of_gecode(minizinc, write, name):
    model = write(OPTIMISED[name])
    run = minizinc.run(*ESOL, *AS_DATA, "-i", "-f", "-p", 1, "-r", 5, "-s", "--steps", 20_000, model)
    assert "%%%mzn-stat: probes=" in run.stdout, run.stderr
    best = re.sub(r"(?m)^%.*\n", "", answers(run.stdout)[-1])
    assert objective(best) == objective(answers(minizinc.run(*GECODE, *AS_DATA, model).stdout)[-1])
    assert minizinc.gecode_accepts([model], best)


def test_recheck_rejects_a_wrong_answer_or_objective(minizinc, tmp_path):
    (model := tmp_path / "model.mzn").write_text("var 1..3: x; constraint x > 1; solve minimize x;")
    verdicts = [minizinc.gecode_accepts([model], f"x = {x};\n_objective = {y};\n") for x, y in [(2, 2), (1, 1), (3, 2)]]
    assert verdicts == [True, False, False]


def test_symmetry_breaking_and_redundant_constraints_are_dropped(minizinc, write):
    model = write("var 1..3: x; constraint symmetry_breaking_constraint(x < 3) /\\ redundant_constraint(x < 2);")
    model.write_text(model.read_text() + "solve maximize x;")
    assert minizinc.run(*ESOL, model).stdout == "x = 3;\n----------\n==========\n"


def test_warm_start_that_is_a_solution_is_the_answer(minizinc, write):
    model = write("""array[1..3] of var 1..99: x; var set of 1..9: S; var bool: b;
        solve :: warm_start_array([warm_start(x, [71, 5, 33]), warm_start([S], [{2, 7}]), warm_start([b], [true])])
        satisfy;""")
    assert answers(minizinc.run(*ESOL, model).stdout) == ["x = [71, 5, 33];\nS = {2,7};\nb = true;\n"]


@pytest.mark.parametrize(
    "text",
    [
        "array[1..4] of var 0..2: x; constraint regular(x, 2, 0..2, array2d(1..2, 0..2, [2, 1, 0, 0, 1, 2]), 1, {2});",
        "array[0..3] of var 0..2: x; constraint sliding_sum(2, 3, 3, x);",
        "array[0..2] of var 1..3: x; constraint value_precede(2, 1, x);",
        "array[2..4] of var 1..2: x; var 2..4: a; var 2..4: b; constraint a = arg_max(x) /\\ b = arg_min(x);",
        "array[1..3] of var opt 0..1: s; constraint cumulative(s, [1, 2, 1], [2, 1, 2], 3);",
    ],
    ids=["regular", "sliding sum", "precedence", "arg_max", "optional tasks"],
)
def test_all_solutions_are_those_of_gecode(minizinc, write, text):
    model = write(f"{text} solve satisfy;")
    ours = minizinc.run(*ESOL, *AS_DATA, "-a", "-t", 100_000, model)
    assert ours.stdout.endswith("==========\n"), ours.stderr
    assert set(answers(ours.stdout)) == set(answers(minizinc.run(*GECODE, *AS_DATA, "-a", model).stdout))


def test_infinite_range_and_reified_extremes(minizinc, write):
    model = write("""var 0..3: y; var int: x; array[1..2] of var 1..3: z; var bool: b; var bool: c;
        constraint (b <-> x in 1..infinity) /\\ x = 2 * y /\\ (c <-> maximum(y, z) /\\ not minimum(y, z));
        solve maximize 100 * b + 50 * c - 10 * y - z[1];""")
    assert answers(minizinc.run(*ESOL, model).stdout) == ["y = 2;\nx = 4;\nz = [1, 2];\nb = true;\nc = true;\n"]


def test_warm_start_of_a_computed_side_is_kept(minizinc, write):
    model = write("""array[1..6] of var 1..6: desk; array[1..6] of var 1..6: sitter; constraint inverse(desk, sitter);
        solve :: warm_start(sitter, [3, 1, 2, 6, 4, 5]) satisfy;""")
    assert "sitter = [3, 1, 2, 6, 4, 5]" in minizinc.run(*ESOL, model).stdout


def test_floats_are_refused(minizinc, write):
    run = minizinc.run(*ESOL, write("var 0.0..1.0: x; solve maximize x;"))
    assert "esol has no floats" in run.stderr
    assert run.returncode
