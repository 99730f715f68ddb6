"""The instances of the MiniZinc Challenge, their official results, and a cache of their flattened forms."""

import json
import subprocess
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tests.flatzinc.driving import AS_DATA, ESOL

SOLVED = 0  # stands for the objective of a problem that has none


class Instance(NamedTuple):
    year: str
    problem: str
    files: list[Path]  # the model, then the data if it has any

    def __str__(self):
        return f"{self.year}/{self.problem}/{self.files[-1].stem}"


def instances(checkout, years, most):
    """The smallest few of each problem, by the size of their files."""
    for year in years:
        for folder in sorted(path for path in (checkout / year).iterdir() if path.is_dir()):
            models = sorted(folder.rglob("*.mzn"))
            data = sorted(path for path in folder.rglob("*") if path.suffix in (".dzn", ".json"))
            found = [[models[0], path] for path in data] if data and len(models) == 1 else [[path] for path in models]
            found.sort(key=lambda files: files[-1].stat().st_size)
            yield from (Instance(year, folder.name, files) for files in found[:most])


class Official(NamedTuple):
    best: int | None  # of all entrants
    yuck: int | None


@cache
def _results(folder, year):
    """None if the year's file is missing."""
    for path in (folder / year / "results.json", folder / "public" / "challenge" / year / "results.json"):
        if path.exists() and path.stat().st_size:
            return json.loads(path.read_text())["results"]
    return None


def official(folder, instance, yuck_seconds):
    """The best objective of all entrants, and Yuck's on one core after so long; or None if the results lack it."""
    results = _results(folder, instance.year)
    if results is None:
        return None
    named = [
        (problem, kind, at)
        for problem, kind, places in zip(results["problems"], results["kind"], results["instances"])
        for at in places
        if results["benchmarks"][at] == instance.files[-1].stem
    ]
    named = [entry for entry in named if len(named) == 1 or entry[0].startswith(instance.problem)]
    if len(named) != 1:
        return None
    _, kind, at = named[0]

    def best_of(objectives):
        numbers = [SOLVED if kind == "SAT" else objective for objective in objectives]
        return (max if kind == "MAX" else min)((n for n in numbers if not isinstance(n, str)), default=None)

    solvers = [s for s, statuses in enumerate(results["results"]) if statuses[at].strip() in ("S", "SC")]
    yuck = results["solvers"].index("yuck-free")
    steps = zip(results["step_obj"][yuck][at], results["step_times"][yuck][at]) if yuck in solvers else ()
    in_time = [objective for objective, milliseconds in steps if milliseconds <= 1000 * yuck_seconds]
    return Official(best_of(results["objectives"][s][at] for s in solvers), best_of(in_time))


class Flattened(NamedTuple):
    fzn: Path
    ozn: Path
    seconds: float
    fault: str  # empty if all went well

    @property
    def goal(self):
        last_line = self.fzn.read_text().rstrip().rsplit("\n", 1)[-1]
        return next(goal for goal in ("minimize", "maximize", "satisfy") if f" {goal}" in last_line)


def flatten(minizinc, instance, folder, most_seconds):
    """The outcome is kept in the folder, a failure too. Empty the folder when esol's MiniZinc library changes."""
    stem = str(instance).replace("/", "_")
    fzn, ozn, note = (folder / f"{stem}.{suffix}" for suffix in ("fzn", "ozn", "json"))
    known = json.loads(note.read_text()) if note.exists() else None
    if known is None or (known["fault"] == "too slow" and known["seconds"] < most_seconds):
        started = time.monotonic()
        try:
            run = minizinc.run(*ESOL, *AS_DATA, "-c", "--fzn", fzn, "--ozn", ozn, *instance.files, timeout=most_seconds)
            fault = " ".join(run.stderr.split())[-300:] or "failed" if run.returncode else ""
        except subprocess.TimeoutExpired:
            fault = "too slow"
        known = {"seconds": time.monotonic() - started, "fault": fault}
        note.write_text(json.dumps(known))
    return Flattened(fzn, ozn, known["seconds"], known["fault"])
