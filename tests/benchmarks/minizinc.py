"""Compares esol with Gecode on the MiniZinc models that `minizinc.txt` lists, and prints a Markdown table.

    python -m tests.benchmarks.minizinc FOLDER... [--seconds 20] [--threads 1] [--only NAME...]

Each folder is a checkout of a benchmark repository. Gecode rechecks every answer that esol prints.
"""

import argparse
import json
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from tests.flatzinc.driving import AS_DATA, GECODE, answers, gecode_accepts, minizinc, objective


class Run(NamedTuple):
    answer: str | None
    proven: bool
    seconds: float

    def __str__(self):
        if self.answer is None:
            return "none"
        if objective(self.answer) is None:
            return f"solved in {self.seconds:.1f} s"
        return f"{objective(self.answer):,}{' (optimal)' * self.proven}"


def instances(folders, only):
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        if not line.startswith("#") and (not only or any(name in line for name in only)):
            model, data = line.split()
            folder = next((folder for folder in folders if (folder / model).exists()), None)
            if folder is None:
                sys.exit(f"none of the folders holds {model}")
            yield folder / model, folder / data


def solve(scratch, solver, files, options):
    started = time.monotonic()
    limits = ["--time-limit", round(1000 * options.seconds), "-p", options.threads, "-r", options.seed]
    run = minizinc(scratch, *solver, *AS_DATA, *limits, *files, timeout=options.seconds + 120)
    if run.returncode:
        print(run.stderr[-2000:], file=sys.stderr)
    found = answers(run.stdout)
    return Run(found[-1] if found else None, "==========" in run.stdout, time.monotonic() - started)


def winner(scratch, files, ours, theirs):
    if ours.answer is None or theirs.answer is None:
        return "esol" if ours.answer is not None else "Gecode" if theirs.answer is not None else "tie"
    if objective(ours.answer) == objective(theirs.answer):
        return "tie"
    maximizes = json.loads(minizinc(scratch, *GECODE, "--model-interface-only", *files).stdout)["method"] == "max"
    return "esol" if (objective(ours.answer) > objective(theirs.answer)) == maximizes else "Gecode"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=20, help="for each solver, flattening included")
    parser.add_argument("--threads", type=int, default=1, help="for each solver")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="the instances whose paths hold one of these")
    options = parser.parse_args()
    chosen, tally = list(instances(options.folders, options.only)), Counter()
    print("| Model | Data | esol | Gecode | Better |\n|---|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for files in chosen:
            ours, theirs = (solve(scratch, solver, files, options) for solver in (["--solver", "esol"], GECODE))
            rejected = ours.answer is not None and not gecode_accepts(scratch, files, ours.answer)
            better = "REJECTED" if rejected else winner(scratch, files, ours, theirs)
            solved = [solver for solver, run in (("esol", ours), ("Gecode", theirs)) if run.answer is not None]
            tally.update([*solved, (better, len(solved)), *["rejected"] * rejected])
            print(f"| {files[0].stem} | {files[1].stem} | {ours} | {theirs} | {better} |", flush=True)
    print(f"\nOf {len(chosen)}, esol solved {tally['esol']} and Gecode {tally['Gecode']}.", end=" ")
    print(f"Where both did, esol had the better objective on {tally['esol', 2]} and the worse on {tally['Gecode', 2]}.")
    print(f"Gecode rejected {tally['rejected']} of esol's answers.")
    return 1 if tally["rejected"] else 0


if __name__ == "__main__":
    sys.exit(main())
