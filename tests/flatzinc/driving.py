"""Runs the real `minizinc`, with esol registered in a home folder of its own."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ESOL = ["--solver", "esol"]
# Gecode's own library does not match the MiniZinc that Debian ships with it.
GECODE = ["--solver", "gecode", "-G", "std"]
AS_DATA = ["--output-mode", "dzn", "--output-objective"]
_OBJECTIVE = re.compile(r"^_objective = (-?\d+);$", re.MULTILINE)
# esol drops both kinds, so its answers need not satisfy them.
_ESSENTIALS = "mzn_ignore_symmetry_breaking_constraints = true; mzn_ignore_redundant_constraints = true;"
_ROOT = Path(__file__).parents[2]


class MiniZinc:
    def __init__(self, home: Path, program="minizinc"):
        self.home, self._program = home, program
        self._environment = os.environ | {"HOME": str(home), "APPDATA": str(home)}
        register = [sys.executable, "-m", "esol", "register-minizinc"]
        subprocess.run(register, env=self._environment, cwd=_ROOT, capture_output=True, check=True)

    def run(self, *words, timeout=120, given=None):
        command = [self._program, *map(str, words)]
        return subprocess.run(
            command, env=self._environment, input=given, capture_output=True, text=True, timeout=timeout
        )

    def gecode_accepts(self, files, answer, timeout=120):
        """Whether the model holds with the answer as its data, at the objective that the answer claims."""
        with tempfile.TemporaryDirectory(dir=self.home) as folder:
            (data := Path(folder, "answer.dzn")).write_text(_OBJECTIVE.sub("", answer) + _ESSENTIALS)
            run = self.run(*GECODE, *AS_DATA, "--allow-multiple-assignments", *files, data, timeout=timeout)
        return [objective(again) for again in answers(run.stdout)] == [objective(answer)]


def answers(output):
    return output.split("----------\n")[:-1]


def objective(answer):
    found = _OBJECTIVE.search(answer)
    return int(found[1]) if found else None
