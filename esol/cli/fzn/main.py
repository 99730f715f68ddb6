"""The `fzn-esol` command."""

import argparse
import math
import time
from collections.abc import Sequence

from esol.cli.arguments import raised_limits
from esol.cli.dispatch import FAULT
from esol.cli.fzn.protocol import UNKNOWN
from esol.cli.interrupts import interrupts
from esol.cli.streams import complain, show
from esol.errors import EsolError
from esol.limits import LIMITS, Budget, OutOfTime, within
from esol.search.options import DEFAULT_SECONDS, SEARCHES, Options


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number of 0 or more")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fzn-esol", description="Solve a FlatZinc model by local search.")
    add = parser.add_argument
    add("model", metavar="MODEL.fzn")
    add("-a", dest="all", action="store_true", help="print all solutions or, with an objective, each better one")
    add("-n", dest="solutions", type=_count, default=0, metavar="N", help="as -a, but stop after N solutions")
    add("-i", dest="intermediate", action="store_true", help="print each better solution as it is found")
    add("-f", action="store_true", help="free search, which is the only kind")
    add("-p", dest="threads", type=int, default=1, metavar="N", help="threads (default 1)")
    add("-r", dest="seed", type=int, default=0, metavar="N", help="the seed for the random choices (default 0)")
    add("-s", dest="statistics", action="store_true", help="print statistics")
    add("-t", dest="limit", type=int, metavar="MS", help=f"time limit (default {DEFAULT_SECONDS:.0f} s; 0 for none)")
    add("-v", dest="verbose", action="store_true", help="log to standard error")
    add("--exact", action="store_true", help="run an exact solver beside the search, for proofs")
    add("--search", choices=SEARCHES, default="auto")
    add("--steps", type=int, metavar="N", help="stop after this many steps; alone, it sets no time limit")
    for name, limit in LIMITS.items():
        add(f"--max-{name}", type=int, metavar="N", help=f"{limit.help} (default {limit.default:,})")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    started = time.monotonic() - (time.process_time() if argv is None else 0)  # MiniZinc's clock counts the imports
    arguments = _parser().parse_args(argv)
    arguments.steps = arguments.steps or None
    seconds = None if arguments.limit is None else arguments.limit / 1000 or math.inf
    try:
        options = Options(seconds, arguments.steps, threads=arguments.threads)
        with interrupts.caught(), within(Budget(raised_limits(arguments), started + options.seconds)):
            from esol.cli.fzn.solving import solve_file

            solve_file(arguments, started)
    except (KeyboardInterrupt, OutOfTime):
        show(UNKNOWN)
    except EsolError as error:
        complain(error)
        return FAULT
    except MemoryError:
        complain(EsolError("there is not enough memory for this model"))
        return FAULT
    return 0
