"""Runs the benchmarks of docs/performance.md, and prints their tables."""

import argparse
import os

from tests.benchmarks import beyond, comparisons, mechanisms, papers, proofs, repairs, scaling
from tests.benchmarks.bench import Bench
from tests.benchmarks.field import gaps
from tests.benchmarks.results import NotStored, Results
from tests.benchmarks.running import run_esol
from tests.benchmarks.suite import FOLDER

PARTS = {
    "cpsat": comparisons.against_cpsat,
    "c": comparisons.against_c,
    "further": comparisons.further_models,
    "people": gaps.people,
    "orders": gaps.orders,
    "repairs": repairs.repairs,
    "proofs": proofs.proofs,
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


_GAP_PARTS = "people", "orders"  # each of their runs takes its whole time, so they default to fewer and shorter ones


def main(arguments=None):
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("data", nargs="?", help="the folder of public instances; without it those are skipped")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=[part for part in PARTS if part != "beyond"])
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="instances whose names begin so")
    parser.add_argument("--seconds", type=float, help="the limit for each run: 20, or 10 for people and orders")
    parser.add_argument("--seeds", type=int, help="for esol: 5, or 3 for people and orders")
    parser.add_argument(
        "--peer-seeds", type=int, default=3, help="with 0, the part cpsat keeps the page's CP-SAT times"
    )
    parser.add_argument("--together", type=int, default=2, help="one-thread peers at a time, in people and orders")
    parser.add_argument("--exact", action="store_true", help="give esol its --exact, in people and orders")
    parser.add_argument("--results", metavar="FILE", help="append each run to this file, and skip those that it has")
    parser.add_argument("--stored", action="store_true", help="run nothing, and make the tables from --results")
    parser.add_argument("--write", action="store_true", help="put the tables and the chart in docs/performance.md")
    options = parser.parse_args(arguments)
    if options.data:
        os.environ[FOLDER] = options.data
    results, skipped = Results(options.results, measures=not options.stored), set()
    if not options.stored:
        run_esol("queens", {"n": 50}, None, 10, 1)  # esol imports lazily, and no measured run should pay for that
    for part in options.parts:
        seconds, seeds = (10, 3) if part in _GAP_PARTS else (20, 5)
        seconds, seeds = options.seconds or seconds, seeds if options.seeds is None else options.seeds
        settings = options.peer_seeds, options.only, options.write, results, options.together, options.exact, skipped
        bench = Bench(seconds, range(1, seeds + 1), *settings)
        try:
            bench.publish(part, PARTS[part](bench))
        except NotStored as missing:
            print(f"No table for {part}: the results lack {missing}")
    if skipped:
        print("Skipped for want of data:", ", ".join(sorted(skipped)))


if __name__ == "__main__":
    main()
