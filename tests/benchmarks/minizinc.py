"""Compares esol with Gecode on MiniZinc models, and prints a Markdown table.

    python -m tests.benchmarks.minizinc FOLDER... [--seconds 20] [--together] [--only NAME...]

Each folder is a checkout of a benchmark repository. Gecode rechecks every answer that esol prints.
"""

import argparse
import json
import os
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.flatzinc.driving import AS_DATA, ESOL, GECODE, MiniZinc, answers, objective


class Run(NamedTuple):
    answer: str | None
    proven: bool
    failed: bool
    seconds: float

    def __str__(self):
        if self.answer is None:
            return "error" if self.failed else "none"
        if objective(self.answer) is None:
            return f"solved in {self.seconds:.1f} s"
        return f"{objective(self.answer):,}{' (optimal)' * self.proven}"


def instances(options):
    for line in options.list.read_text().splitlines():
        if line.strip() and not line.startswith("#") and (not options.only or any(n in line for n in options.only)):
            names = line.split()
            folder = next((folder for folder in options.folders if (folder / names[0]).exists()), None)
            if folder is None:
                sys.exit(f"none of the folders holds {names[0]}")
            yield [folder / name for name in names]


def solve(minizinc, files, options, solver, cores):
    if cores:
        os.sched_setaffinity(0, cores)  # for this thread, and so for the processes that it starts
    started = time.monotonic()
    limits = ["--time-limit", round(1000 * options.seconds), "-p", options.threads, "-r", options.seed]
    run = minizinc.run(*solver, *AS_DATA, *limits, *files, timeout=options.seconds + 120)
    if run.returncode:
        print(run.stderr[-2000:], file=sys.stderr)
    found = answers(run.stdout)
    return Run(
        found[-1] if found else None, "==========" in run.stdout, bool(run.returncode), time.monotonic() - started
    )


def core_shares(options):
    """The cores for each solver, or None where it may use any."""
    if not options.together or not hasattr(os, "sched_getaffinity"):
        return None, None
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2 * options.threads:
        sys.exit(f"--together needs {2 * options.threads} cores")
    return cores[: options.threads], cores[-options.threads :]


def winner(minizinc, files, ours, theirs):
    if ours.answer is None or theirs.answer is None:
        return "esol" if ours.answer is not None else "Gecode" if theirs.answer is not None else "tie"
    if objective(ours.answer) == objective(theirs.answer):
        return "tie"
    maximizes = json.loads(minizinc.run(*GECODE, "--model-interface-only", *files).stdout)["method"] == "max"
    return "esol" if (objective(ours.answer) > objective(theirs.answer)) == maximizes else "Gecode"


def read_options():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("folders", nargs="+", type=Path)
    add("--seconds", type=float, default=20, help="for each solver, flattening included")
    add("--threads", type=int, default=1, help="for each solver")
    add("--together", action="store_true", help="run both solvers at once, each on cores of its own")
    add("--seed", type=int, default=1)
    add("--list", type=Path, default=Path(__file__).with_suffix(".txt"), help="a model and its data on each line")
    add("--only", nargs="+", metavar="NAME", help="the instances whose paths hold one of these")
    return parser.parse_args()


def main():
    options = read_options()
    chosen, cores, tally = list(instances(options)), core_shares(options), Counter()
    print("| Model | Data | esol | Gecode | Better |\n|---|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as home, ThreadPoolExecutor(2 if options.together else 1) as pool:
        minizinc = MiniZinc(Path(home))
        for files in chosen:
            ours, theirs = pool.map(partial(solve, minizinc, files, options), (ESOL, GECODE), cores)
            rejected = ours.answer is not None and not minizinc.gecode_accepts(files, ours.answer)
            better = "REJECTED" if rejected else winner(minizinc, files, ours, theirs)
            solved = ["esol"] * (ours.answer is not None and not rejected) + ["Gecode"] * (theirs.answer is not None)
            tally.update([*solved, (better, len(solved)), *["rejected"] * rejected])
            data = " ".join(file.stem for file in files[1:])
            print(f"| {files[0].stem} | {data} | {ours} | {theirs} | {better} |", flush=True)
    print(f"\nOf {len(chosen)}, esol solved {tally['esol']} and Gecode {tally['Gecode']}.", end=" ")
    print(f"Where both did, esol had the better objective on {tally['esol', 2]} and the worse on {tally['Gecode', 2]}.")
    print(f"Gecode rejected {tally['rejected']} of esol's answers.")
    return 1 if tally["rejected"] else 0


if __name__ == "__main__":
    sys.exit(main())
