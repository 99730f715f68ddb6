"""One run of esol, and the judging of any solver's answer."""

import gc
import math
import statistics
import time
from dataclasses import dataclass, field
from pathlib import Path

import esol
from tests.benchmarks import checks, further
from tests.benchmarks.field import orders, people
from tests.benchmarks.suite import MODELS


@dataclass
class Run:
    seconds: float = math.inf  # to the target, or to the last solution where there is none; infinite for a miss
    objective: int | None = None
    stats: dict = field(default_factory=dict)
    penalty: int | None = None

    @classmethod
    def checked(cls, problem, data, target, seconds, solution):
        objective = checker(problem)(data, solution)
        reached = target is None or objective is None or sense(problem) * objective <= sense(problem) * target
        return cls(seconds if reached else math.inf, objective)

    @property
    def search_seconds(self):
        return self.stats["search_seconds"] if self.seconds < math.inf else math.inf


def checker(problem):
    name = f"check_{problem.removesuffix('_sequence')}"
    return next(getattr(module, name) for module in (checks, further, people, orders) if hasattr(module, name))


def sense(problem):
    return -1 if problem in ("clique", "mknap", *further.MAXIMISED) else 1


def model_text(problem):
    """Without its sample data."""
    own = Path(__file__).parent / "models" / f"{problem}.esol"
    lines = (own if own.exists() else MODELS / own.name).read_text(encoding="utf-8").splitlines()
    return "\n".join(line for line in lines if not line.startswith("data "))


def _key(index):
    return f"({', '.join(map(_key, index))})" if isinstance(index, tuple) else str(index)


def as_json(value):
    if isinstance(value, dict):
        return {_key(key): as_json(inner) for key, inner in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(value)
    return list(value) if isinstance(value, tuple) else value


def run_esol(problem, data, target, seconds, seed, **options):
    """The time covers parsing, compiling, searching and esol's own recheck."""
    text = model_text(problem)
    gc.collect()
    began = time.perf_counter()
    model = esol.loads(text, data)
    result = model.solve(max(0.0, seconds - (time.perf_counter() - began)), seed, target=target, **options)
    taken, run = time.perf_counter() - began, Run()
    if result.status in ("solved", "optimal"):
        run = Run.checked(problem, data, target, taken, as_json(result.solution))
        assert run.objective in (None, result.objective), "esol misreports its objective"
    run.stats, run.penalty = result.stats, result.penalty
    return run


def median(times):
    return statistics.median_high(times)


def shown(seconds):
    if seconds == math.inf:
        return "miss"
    return f"{seconds * 1000:.{int(seconds < 0.01)}f} ms" if seconds < 1 else f"{seconds:.1f} s"


def table(headings, rows):
    lines = [headings, ["---"] + ["--:"] * (len(headings) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
