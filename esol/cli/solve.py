"""`esol solve`."""

import time
from argparse import Namespace

from esol.cli.progress import ProgressLine
from esol.cli.streams import show_json, tell
from esol.limits import OutOfTime
from esol.search.options import Options


def run(arguments: Namespace) -> bool:
    a, started = arguments, time.monotonic()
    options = Options(a.time_limit, a.steps, a.target, a.seed, a.threads, a.search, a.cluster, a.solutions, a.exact)
    try:
        from esol.cli.solving import Solving  # slow enough for an interrupt to land in it

        solving = Solving(arguments, options, ProgressLine(options.seconds))
        answer = solving.search()
    except OutOfTime:
        tell(f"No solution: the time limit of {options.seconds:g} s passed while the model was being compiled.")
        tell("hint: raise it with --time-limit")
    except KeyboardInterrupt:
        tell("No solution: interrupted before the search began.")
    else:
        solving.present(answer)
        return answer.checked.feasible
    if arguments.json:
        stats = {"steps": 0, "probes": 0, "terms": 0, "compile_seconds": time.monotonic() - started}
        nothing: dict[str, object] = dict.fromkeys(["penalty", "objective", "solution"])
        nothing |= {"solutions": []} if a.solutions else {}
        nothing |= {"bound": None, "core": None, "core_is_minimal": False} if a.exact else {}
        show_json({"status": "unsolved", **nothing, "violations": [], "stats": {**stats, "search_seconds": 0.0}})
    return False
