"""`esol solve`."""

import time
from argparse import Namespace

from esol.cli.interrupts import Parting
from esol.cli.progress import ProgressLine
from esol.cli.streams import show, tell
from esol.limits import OutOfTime
from esol.search.options import Options


def run(arguments: Namespace) -> bool:
    a, started = arguments, time.monotonic()
    options = Options(a.time_limit, a.steps, a.target, a.seed, a.threads, a.search, a.cluster, a.solutions, a.exact)
    parting = _parting(options, arguments.json)
    try:
        from esol.cli.solving import Solving  # slow enough for an interrupt to land in it

        solving = Solving(arguments, options, ProgressLine(options.seconds), parting)
        answer = solving.search()
    except OutOfTime:
        tell(parting.late)
    except KeyboardInterrupt:
        tell(parting.interrupted)
    else:
        solving.present(answer)
        return answer.checked.feasible
    if parting.out:
        show(parting.out.rstrip() % (time.monotonic() - started))
    return False


def _parting(options: Options, as_json: bool) -> Parting:
    """For a run that stops before its search begins."""
    late = f"No solution: the time limit of {options.seconds:g} s passed while the model was being compiled."
    fields = '"status": "unsolved", "penalty": null, "objective": null, "solution": null, "violations": []'
    fields += ', "solutions": []' * bool(options.solutions)
    fields += ', "bound": null, "core": null, "core_is_minimal": false' * options.exact
    stats = '"steps": 0, "probes": 0, "terms": 0, "compile_seconds": %f, "search_seconds": 0.0'
    out = f'{{{fields}, "stats": {{{stats}}}}}\n' * as_json
    return Parting(
        1, "No solution: interrupted before the search began.", f"{late}\nhint: raise it with --time-limit", out
    )
