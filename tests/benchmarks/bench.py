"""What every benchmark is given: the settings, the instances, and the page that takes the results."""

import re
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tests.benchmarks.results import Results
from tests.benchmarks.running import Run, median, run_esol
from tests.benchmarks.suite import SUITE

PAGE = Path(__file__).resolve().parents[2] / "docs" / "performance.md"


def _between(name):
    return re.compile(f"(<!-- {name} -->)(.*?)(<!-- /{name} -->)", re.DOTALL)


@dataclass
class Bench:
    seconds: float
    seeds: range
    peer_seeds: int
    only: list[str]
    writes: bool
    results: Results
    together: int  # how many runs of a one-thread peer share the machine
    is_exact: bool
    skipped: set[str] = field(default_factory=set)

    def wants(self, name):
        return not self.only or name.startswith(tuple(self.only))

    def instances(self, *problems):
        for name, instance in SUITE.items():
            if self.wants(name) and (not problems or instance.problem in problems):
                try:
                    data = instance.load()
                except FileNotFoundError:
                    self.skipped.add(name)
                    continue
                yield name, instance, data

    def run(self, key, measure, *arguments, **options):
        """The `Run` that is stored under the key, or else a new one."""
        return Run(**self.results.recall(key, lambda: asdict(measure(*arguments, **options))))

    def esol(self, name, problem, data, target, seconds, seed, threads=None):
        key = name, "esol", seconds, seed, threads
        return self.run(key, run_esol, problem, data, target, seconds, seed, threads=threads)

    def median(self, measure):
        return median([measure(seed) for seed in self.seeds])

    def row(self, *cells):
        print(*cells, sep="  ", file=sys.stderr, flush=True)
        return cells

    def published(self, name):
        """The rows of the page's table of this name, by their first cell."""
        lines = _between(name).search(PAGE.read_text(encoding="utf-8"))[2].splitlines()
        return {cells[0]: cells for line in lines if (cells := [cell.strip() for cell in line.split("|")[1:-1]])}

    def publish(self, name, text):
        """Put the text between the page's two comments of this name."""
        print(f"{text}\n", flush=True)
        if self.writes:
            page, places = _between(name).subn(lambda at: f"{at[1]}\n{text}\n{at[3]}", PAGE.read_text("utf-8"))
            PAGE.write_text(page, encoding="utf-8")
            if not places:
                print(f"{PAGE.name} has no <!-- {name} --> and <!-- /{name} --> for this table.", file=sys.stderr)

    def chart(self, times):
        if not self.writes:
            return
        from matplotlib import rcParams
        from matplotlib.figure import Figure

        rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "esol", "font.size": 9})
        figure = Figure(figsize=(6.4, 3.2), layout="constrained")
        axes = figure.subplots()
        for side, label in enumerate(["esol", "CP-SAT"]):
            reached = sorted(pair[side] for pair in times.values() if pair[side] < self.seconds)
            counts = [*range(1, len(reached) + 1), len(reached)]
            axes.step([*reached, self.seconds], counts, where="post", label=label)
        axes.set(xscale="log", xlabel="Seconds, compiling included", ylabel=f"Instances at target, of {len(times)}")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False)
        figure.savefig(PAGE.with_suffix(".svg"), metadata={"Date": None, "Creator": None})
