"""How long `--exact` takes to prove things: python -m tests.benchmarks.proofs DATA_FOLDER"""

import os
import sys
import time

import esol
from tests.benchmarks.running import median, model_text, shown, table
from tests.benchmarks.suite import FOLDER, SUITE, numbers
from tests.exact import rosters

_SHOP = """
given jobs, machines: int
let Job = 1..jobs
let Step = 1..machines
given machine[Job, Step], duration[Job, Step]: int
"""
BY_STARTS = f"""{_SHOP}
find start[Job, Step] in 0..sum(duration)
require forall j in Job, s in 2..machines: start[j, s - 1] + duration[j, s - 1] <= start[j, s]
require forall m in 1..machines:
    no_overlap([start[j, s] for j in Job, s in Step where machine[j, s] = m],
               [duration[j, s] for j in Job, s in Step where machine[j, s] = m])
minimize max(start[j, machines] + duration[j, machines] for j in Job)
"""
BY_ORDERS = f"""{_SHOP}
find Order[1..machines] permutation of Job
let step[j in Job, m in 1..machines] = min(s for s in Step where machine[j, s] = m)
let done[j in 0..jobs, m in 1..machines] = if j = 0 then 0 else
    max(done[previous(j, Order[m], 0), m], if step[j, m] > 1 then done[j, machine[j, step[j, m] - 1]] else 0)
    + duration[j, step[j, m]]
minimize max(done[j, machine[j, machines]] for j in Job)
"""
_SEEDS = (1, 2, 3)


def _ft10():
    jobs, machines, *pairs = numbers("jobshop/ft10.txt")
    rows = [pairs[2 * machines * job : 2 * machines * (job + 1)] for job in range(jobs)]
    routes = [[machine + 1 for machine in row[::2]] for row in rows]
    return {"jobs": jobs, "machines": machines, "machine": routes, "duration": [row[1::2] for row in rows]}


# Each has a model, its data, the seconds allowed, and the optimum, or None if there is no solution.
CLAIMS = {
    "Set cover scp41: 429 is optimal": (model_text("cover"), SUITE["cover/scp41"].load, 10, 429),
    "No Golomb ruler has 9 marks within 43": (model_text("golomb"), lambda: {"marks": 9, "length": 43}, 10, None),
    "A four-week roster has too few for one weekend": (rosters.MODEL, lambda: rosters.SHORT_WEEKEND, 10, None),
    "Job shop ft10, by start times: 930 is optimal": (BY_STARTS, _ft10, 60, 930),
    "Job shop ft10, by sequences: 930 is optimal": (BY_ORDERS, _ft10, 60, 930),
}


def _prove(text, data, seconds, optimum, seed):
    """The time includes loading the model and making a core minimal."""
    began = time.perf_counter()
    result = esol.loads(text, data).solve(seconds, seed, threads=2, exact=True)
    is_proved = result.status in ("optimal", "infeasible")
    assert not is_proved or (result.objective if result.status == "optimal" else None) == optimum, "a false proof"
    core = f"{len(result.core)}{', minimal' * result.core_is_minimal}" if result.core else ""
    return time.perf_counter() - began if is_proved else float("inf"), core


def proofs(bench=None):
    rows = []
    for claim, (text, load, seconds, optimum) in CLAIMS.items():
        try:
            runs = [_prove(text, load(), seconds, optimum, seed) for seed in _SEEDS]
        except FileNotFoundError:
            continue
        rows.append((claim, shown(median(runs)[0]), shown(max(runs)[0]), median(runs)[1]))
        print(*rows[-1], sep="  ", file=sys.stderr, flush=True)
    return table(["Claim", "Median", "Slowest", "Cases in the core"], rows)


if __name__ == "__main__":
    os.environ.update(zip([FOLDER], sys.argv[1:]))
    print(proofs())
