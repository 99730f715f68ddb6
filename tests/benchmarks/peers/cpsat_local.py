"""CP-SAT's local search alone, on one core, for a FlatZinc file. Prints the best objective: 0 if the model has none.

    python -m tests.benchmarks.peers.cpsat_local MODEL.fzn SECONDS SEED

OR-Tools' wheel cannot read FlatZinc, so the model reaches it through the translation of `esol solve --exact`. That
is not counted in its time.
"""

import sys

from esol.cli.fzn.model import FlatZincModel
from esol.exact.problem import problem_of, required_parts
from esol.exact.solving.engine import Engine, Run, Status
from esol.exact.translation.translator import Translator
from esol.flatzinc.reader import read_file
from esol.grounding.recheck import recheck


def best_objective(path, seconds, seed):
    ground = FlatZincModel(read_file(path)).compiled.ground
    run = Run(Engine(Translator(problem_of(ground, required_parts(ground))).whole()))
    run.minimise()
    status = run.solve(f"num_workers:1 use_ls_only:true max_time_in_seconds:{seconds} random_seed:{seed}")
    if status in (Status.FEASIBLE, Status.OPTIMAL) and (checked := recheck(ground, run.point)).feasible:
        return ground.sign * (checked.cost or 0)
    return None


if __name__ == "__main__":
    print(best_objective(*sys.argv[1:]))
