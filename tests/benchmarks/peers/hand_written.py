"""Builds and runs the C programs that each solve one problem."""

import json
import math
import os
import subprocess
from pathlib import Path

from tests.benchmarks.running import Run


def build(problem, folder):
    program, source = Path(folder, problem), Path(__file__).with_name(f"{problem}.c")
    subprocess.run([os.environ.get("CC", "cc"), "-O3", "-march=native", "-o", program, source, "-lm"], check=True)
    return program


def output_of(program, arguments, numbers):
    words = " ".join(str(int(number)) for number in numbers)
    return subprocess.run([program, *map(str, arguments)], input=words, text=True, stdout=subprocess.PIPE).stdout


def _ask(program, size, seed, seconds, numbers):
    return json.loads(output_of(program, [size, seed, seconds], numbers))


def party(program, d, seconds, seed):
    crew, capacity = dict(zip(d["Boat"], d["crew"])), dict(zip(d["Boat"], d["capacity"]))
    hosts, guests = d["Host"], [boat for boat in d["Boat"] if boat not in d["Host"]]
    numbers = [len(hosts), len(guests), *(capacity[h] - crew[h] for h in hosts), *(crew[g] for g in guests)]
    answer = _ask(program, d["periods"], seed, seconds, numbers)
    if not answer["solved"]:
        return Run(math.inf)
    host = {str(g): {str(p): hosts[at] for p, at in enumerate(row, 1)} for g, row in zip(guests, answer["host"])}
    return Run.checked("party_scalar", d, None, answer["seconds"], {"host": host})


def coloring(program, d, seconds, seed):
    numbers = [len(d["Vertex"]), len(d["Edge"]), *(end - 1 for edge in d["Edge"] for end in edge)]
    answer = _ask(program, d["colours"], seed, seconds, numbers)
    if not answer["solved"]:
        return Run(math.inf)
    classes = {str(c + 1): [v for v, at in enumerate(answer["colour"], 1) if at == c] for c in range(d["colours"])}
    return Run.checked("coloring", d, None, answer["seconds"], {"Class": classes})
