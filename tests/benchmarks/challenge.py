"""Scores esol on the MiniZinc Challenge, against Yuck, CP-SAT's local search and the best known, as Markdown.

    python -m tests.benchmarks.challenge CHECKOUT --results SITE [--minizinc PROGRAM] [--seconds 20] [--only NAME...]

CHECKOUT is of the GitHub repository MiniZinc/mzn-challenge, and SITE of MiniZinc/minizinc.github.io, which has the
official results. The models need MiniZinc 2.8 or later, with Gecode, which rechecks every answer that esol prints.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.challenge_data import SOLVED, Instance, Official, flatten, instances, official
from tests.flatzinc.driving import MiniZinc, answers, objective

_TIME_TO_CHECK = 60


class Row(NamedTuple):
    instance: Instance
    goal: str
    ours: int | None = None
    cp_sat: int | None = None
    official: Official | None = None
    remark: str = ""

    def against(self, theirs):
        if self.ours == theirs:
            return "ties"
        if self.ours is None or theirs is None:
            return "losses" if self.ours is None else "wins"
        return "wins" if (self.ours > theirs) == (self.goal == "maximize") else "losses"

    def __str__(self):
        def spelt(value):
            return "none" if value is None else "solved" if self.goal == "satisfy" else f"{value:,}"

        known = map(spelt, (self.official.yuck, self.official.best)) if self.official else ("", "")
        cells = [self.instance, self.goal, spelt(self.ours), spelt(self.cp_sat), *known, self.remark]
        return f"| {' | '.join(map(str, cells))} |"


def run_module(seconds, *words):
    command = [sys.executable, "-m", *map(str, words)]
    try:
        return subprocess.run(command, capture_output=True, text=True, timeout=3 * seconds + 60)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 1, "", "it did not end")


def run_esol(minizinc, instance, flat, options):
    """The objective, and a remark. Flattening is counted in the time."""
    limit = max(1, round(1000 * (options.seconds - flat.seconds)))
    run = run_module(options.seconds, "esol.flatzinc", "-t", limit, "-r", options.seed, flat.fzn)
    if run.returncode:
        return None, f"ERROR: {' '.join(run.stderr.split())[-100:]}"
    if not answers(run.stdout):
        return None, "unsatisfiable" * ("UNSATISFIABLE" in run.stdout)
    answer = answers(minizinc.run("--ozn-file", flat.ozn, given=run.stdout).stdout)[-1]
    try:
        remark = "" if minizinc.gecode_accepts(instance.files, answer, _TIME_TO_CHECK) else "REJECTED"
    except subprocess.TimeoutExpired:
        remark = "unchecked"
    value = SOLVED if flat.goal == "satisfy" else objective(answer)
    return None if remark == "REJECTED" else value, remark or "optimal" * ("==========" in run.stdout)


def run_cp_sat(flat, options):
    seconds = max(0.001, options.seconds - flat.seconds)
    printed = run_module(seconds, "tests.benchmarks.peers.cpsat_local", flat.fzn, seconds, options.seed).stdout.strip()
    return int(printed) if printed not in ("", "None") else None


def measure(minizinc, options, instance):
    """None if it does not flatten in the time."""
    flat = flatten(minizinc, instance, options.cache or minizinc.home, options.seconds)
    if flat.fault or flat.seconds >= options.seconds:
        print(f"{instance} is left out: {flat.fault or 'too slow'}", file=sys.stderr)
        return None
    ours, remark = run_esol(minizinc, instance, flat, options)
    known = options.results and official(options.results, instance, options.yuck_seconds)
    return Row(instance, flat.goal, ours, None if options.alone else run_cp_sat(flat, options), known, remark)


def summary(rows, options):
    def tally(name, outcomes):
        counts = Counter(outcomes)
        return f"Against {name}: {', '.join(f'{counts[kind]} {kind}' for kind in ('wins', 'ties', 'losses'))}."

    solved, known = sum(row.ours is not None for row in rows), [row for row in rows if row.official]
    yield f"Of {len(rows)} instances, esol solved {solved} ({solved / max(len(rows), 1):.0%})."
    if not options.alone:
        yield tally("CP-SAT's local search", (row.against(row.cp_sat) for row in rows))
    if known:
        yield tally(f"Yuck after {options.yuck_seconds:g} s", (row.against(row.official.yuck) for row in known))
        reached = sum(row.ours is not None and row.against(row.official.best) != "losses" for row in known)
        yield f"It reached the best known on {reached} of the {len(known)} that have official results."
    remarks = Counter(row.remark for row in rows)
    yield f"Gecode rejected {remarks['REJECTED']} answers, and could not check {remarks['unchecked']} in the time."


def read_options():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("checkout", type=Path)
    add("--results", type=Path, metavar="SITE")
    add("--minizinc", default="minizinc", metavar="PROGRAM")
    add("--cache", type=Path, help="a folder in which to keep the flattened instances")
    add("--years", nargs="+", default=["2019", "2020", "2021", "2022", "2023"])
    add("--instances", type=int, default=2, help="of each problem, the smallest first")
    add("--every", type=int, default=1, metavar="N", help="take only every Nth instance")
    add("--only", nargs="+", metavar="NAME", help="the instances whose names hold one of these")
    add("--seconds", type=float, default=20, help="for each solver, flattening included")
    add("--yuck-seconds", type=float, default=60, help="when to read Yuck's official objective")
    add("--alone", action="store_true", help="do not run CP-SAT")
    add("--jobs", type=int, default=1, help="instances at once; each takes one core")
    add("--seed", type=int, default=1)
    return parser.parse_args()


def main():
    options, rows = read_options(), []
    chosen = instances(options.checkout, options.years, options.instances)
    chosen = [one for one in chosen if not options.only or any(name in str(one) for name in options.only)]
    if options.cache:
        options.cache.mkdir(parents=True, exist_ok=True)
    print("| Instance | Goal | esol | CP-SAT LS | Yuck | Best known | |\n|---|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as home, ThreadPoolExecutor(options.jobs) as pool:
        minizinc = MiniZinc(Path(home), options.minizinc)
        for row in filter(None, pool.map(partial(measure, minizinc, options), chosen[:: options.every])):
            rows.append(row)
            print(row, flush=True)
    print("", *summary(rows, options), sep="\n")
    return int(any(row.remark.startswith(("REJECTED", "ERROR")) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
