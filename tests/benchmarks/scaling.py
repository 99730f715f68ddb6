"""Whole commands, each in a process of its own: start-up, and growth in time and memory."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from tests.benchmarks.running import median, shown, table
from tests.benchmarks.suite import MODELS

_ESOL = [sys.executable, "-m", "esol"]
_TABLE = """given Item: set
given mass[Item], worth[Item]: int
find Packed subset Item
require sum(mass[i] for i in Packed) <= |Item|
maximize sum(worth[i] for i in Packed)
"""
# A child's peak memory starts from its parent's, so a small process stands between.
_METER = """import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _measure(*command):
    """Its seconds and its peak memory in MiB. It must succeed."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    seconds, peak = map(
        float, subprocess.check_output([sys.executable, "-c", _METER, *command], env=environment).split()
    )
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def _recall(bench, key, *command):
    return bench.results.recall(key, lambda: _measure(*command))


def startup(bench):
    commands = {
        '`python -c "import numpy, pyparsing"`': [sys.executable, "-c", "import numpy, pyparsing"],
        "`esol solve models/party.esol -D periods=9`": [*_ESOL, "solve", MODELS / "party.esol", "-D", "periods=9"],
    }
    rounds = [[_recall(bench, (name, turn), *command)[0] for name, command in commands.items()] for turn in range(11)]
    times = [median(column) for column in zip(*rounds)]
    rows = [bench.row(name, shown(taken), f"{taken / times[0]:.1f}") for name, taken in zip(commands, times)]
    return table(["Command", "Time", "Ratio"], rows)


def _queens(_, n):
    return MODELS / "queens.esol", "-D", f"n={n}"


def _graph(folder, edges):
    """It is so sparse that the search is a small part."""
    chance, order, path = Random(1), edges // 2, Path(folder, "graph.col")
    lines = (f"e {u} {v}\n" for u, v in (chance.sample(range(1, order + 1), 2) for _ in range(edges)))
    path.write_text(f"p edge {order} {edges}\n" + "".join(lines))
    return MODELS / "coloring.esol", path, "-D", "colours=5"


def _rows(folder, rows):
    chance, model, path = Random(1), Path(folder, "pack.esol"), Path(folder, "items.csv")
    model.write_text(_TABLE)
    lines = (f"item{k},{chance.randint(1, 99)},{chance.randint(1, 99)}\n" for k in range(rows))
    path.write_text("item,mass,worth\n" + "".join(lines))
    return model, path, "--steps", "0"


def scale(bench):
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for label, build, size in [("queens", _queens, 20_000), ("edges", _graph, 30_000), ("rows", _rows, 30_000)]:
            small, large = (
                _recall(bench, (label, n), *_ESOL, "solve", *build(folder, n), "--time-limit", "120")
                for n in (size, 10 * size)
            )
            rows.append(bench.row(f"{size:,} {label}", shown(small[0]), f"{small[1]:.0f} MiB", ""))
            growth = f"{large[0] / small[0]:.1f}× and {large[1] / small[1]:.1f}×"
            rows.append(bench.row(f"{10 * size:,} {label}", shown(large[0]), f"{large[1]:.0f} MiB", growth))
    seconds, memory = _recall(bench, ("steiner", 63), *_ESOL, "solve", MODELS / "steiner.esol", "-D", "points=63")
    rows.append(bench.row("Steiner system on 63 points", shown(seconds), f"{memory:.0f} MiB", ""))
    return table(["Size", "Time", "Peak memory", "Growth in each"], rows)
