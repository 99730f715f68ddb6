"""How long `--exact` takes to prove things."""

import time
from functools import partial

import esol
from tests.benchmarks.field.orders import jobshop
from tests.benchmarks.running import median, model_text, shown, table
from tests.benchmarks.suite import SUITE, read
from tests.exact import rosters


def _ft10():
    return jobshop(read("jobshop/ft10.txt"))


# Each has a model, its data, the seconds allowed, and the optimum, or None if there is no solution.
CLAIMS = {
    "Set cover scp41: 429 is optimal": (model_text("cover"), SUITE["cover/scp41"].load, 10, 429),
    "No Golomb ruler has 9 marks within 43": (model_text("golomb"), lambda: {"marks": 9, "length": 43}, 10, None),
    "A four-week roster has too few for one weekend": (rosters.MODEL, lambda: rosters.SHORT_WEEKEND, 10, None),
    "Job shop ft10, by start times: 930 is optimal": (model_text("jobshop"), _ft10, 60, 930),
    "Job shop ft10, by sequences: 930 is optimal": (model_text("jobshop_sequence"), _ft10, 60, 930),
}


def _prove(text, data, seconds, optimum, seed):
    """The time includes loading the model and making a core minimal."""
    began = time.perf_counter()
    result = esol.loads(text, data).solve(seconds, seed, threads=2, exact=True)
    is_proved = result.status in ("optimal", "infeasible")
    assert not is_proved or (result.objective if result.status == "optimal" else None) == optimum, "a false proof"
    core = f"{len(result.core)}{', minimal' * result.core_is_minimal}" if result.core else ""
    return time.perf_counter() - began if is_proved else float("inf"), core


def proofs(bench):
    rows = []
    for claim, (text, load, seconds, optimum) in CLAIMS.items():
        try:
            prove = partial(_prove, text, load(), seconds, optimum)
        except FileNotFoundError:
            bench.skipped.add(claim)
            continue
        runs = [tuple(bench.results.recall((claim, seed), partial(prove, seed))) for seed in bench.seeds[:3]]
        rows.append(bench.row(claim, shown(median(runs)[0]), shown(max(runs)[0]), median(runs)[1]))
    return table(["Claim", "Median", "Slowest", "Cases in the core"], rows)
