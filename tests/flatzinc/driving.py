"""Runs the real `minizinc`, with esol registered in a folder of its own."""

import json
import os
import re
import subprocess
from pathlib import Path

from esol.flatzinc.register import configuration

# Gecode's own library does not match the MiniZinc that Debian ships with it.
GECODE = ["--solver", "gecode", "-G", "std"]
AS_DATA = ["--output-mode", "dzn", "--output-objective"]
_OBJECTIVE = re.compile(r"^_objective = (-?\d+);$", re.MULTILINE)
# esol drops both kinds, so its answers need not satisfy them.
_ESSENTIALS = "mzn_ignore_symmetry_breaking_constraints = true; mzn_ignore_redundant_constraints = true;"


def minizinc(folder: Path, *words, timeout=120):
    (folder / "esol.msc").write_text(json.dumps(configuration()))
    environment = os.environ | {"MZN_SOLVER_PATH": str(folder), "HOME": str(folder)}
    command = ["minizinc", *map(str, words)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=timeout, check=False)


def answers(output):
    return output.split("----------\n")[:-1]


def objective(answer):
    found = _OBJECTIVE.search(answer)
    return int(found[1]) if found else None


def gecode_accepts(folder: Path, files, answer):
    """Whether the model holds with the answer as its data, at the objective that the answer claims."""
    (folder / "answer.dzn").write_text(_OBJECTIVE.sub("", answer) + _ESSENTIALS)
    run = minizinc(folder, *GECODE, *AS_DATA, "--allow-multiple-assignments", *files, folder / "answer.dzn")
    return [objective(again) for again in answers(run.stdout)] == [objective(answer)]
