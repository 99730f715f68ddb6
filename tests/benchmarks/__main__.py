"""Runs the benchmarks of docs/performance.md, and prints their tables."""

import argparse
import os

from tests.benchmarks import beyond, comparisons, mechanisms, papers, scaling
from tests.benchmarks.bench import Bench
from tests.benchmarks.suite import FOLDER

PARTS = {
    "cpsat": comparisons.against_cpsat,
    "c": comparisons.against_c,
    "further": comparisons.further_models,
    "startup": scaling.startup,
    "scale": scaling.scale,
    "wording": mechanisms.wording,
    "threads": mechanisms.threads,
    "conflicts": mechanisms.conflicts,
    "caching": mechanisms.caching,
    "agren": papers.agren,
    "comet": papers.comet,
    "kangaroo": papers.kangaroo,
    "beyond": beyond.beyond,
}


def main(arguments=None):
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("data", nargs="?", help="the folder of public instances; without it those are skipped")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=[part for part in PARTS if part != "beyond"])
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="instances whose names begin so")
    parser.add_argument("--seconds", type=float, default=20, help="the limit for each run")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--peer-seeds", type=int, default=3, help="for CP-SAT, where it reaches the target")
    parser.add_argument("--write", action="store_true", help="put the tables and the chart in docs/performance.md")
    options = parser.parse_args(arguments)
    if options.data:
        os.environ[FOLDER] = options.data
    bench = Bench(options.seconds, range(1, options.seeds + 1), options.peer_seeds, options.only, options.write)
    for part in options.parts:
        bench.publish(part, PARTS[part](bench))
    if bench.skipped:
        print("Skipped for want of data:", ", ".join(sorted(bench.skipped)))


if __name__ == "__main__":
    main()
