"""esol beside its peers. Each function runs one benchmark, and returns its part of the page."""

import math
import tempfile
from statistics import geometric_mean

from tests.benchmarks import further
from tests.benchmarks.peers import hand_written
from tests.benchmarks.running import Run, median, sense, shown, table


def against_c(bench):
    rows, ratios = [], []
    with tempfile.TemporaryDirectory() as folder:
        programs = {problem: hand_written.build(problem, folder) for problem in ("party", "coloring")}
        for name, instance, data in bench.instances(*programs):
            problem, limit = instance.problem, bench.seconds
            solve, ours, theirs = getattr(hand_written, problem), [], []
            for seed in bench.seeds:
                ours.append(bench.esol(name, problem, data, None, limit, seed, threads=1).search_seconds)
                theirs.append(bench.run((name, "C", limit, seed), solve, programs[problem], data, limit, seed).seconds)
            ours, theirs = median(ours), median(theirs)
            ratios.append((problem, min(ours, limit) / min(theirs, limit)))
            rows.append(bench.row(name, shown(ours), shown(theirs), f"{ratios[-1][1]:.2f}"))
    for label, problems in [("party", ["party"]), ("colouring", ["coloring"]), ("all", programs)]:
        if chosen := [ratio for problem, ratio in ratios if problem in problems]:
            rows.append(bench.row(f"**Geometric mean, {label}**", "", "", f"**{geometric_mean(chosen):.2f}**"))
    return table(["Instance", "esol", "C", "esol ÷ C"], rows)


def _published_cpsat(bench, name):
    """CP-SAT's runs take most of an hour and do not depend on esol, so the page's figures can be kept."""
    *_, time, mode, _ = bench.published("cpsat")[name]
    number, _, unit = time.partition(" ")
    return math.inf if time == "miss" else float(number) / (1000 if unit == "ms" else 1), mode


def _best_cpsat(bench, name, instance, data):
    """Every mode gets the first seed, for no longer than the best so far took. The winner gets the other seeds."""
    from tests.benchmarks.peers import cpsat

    def seconds(mode, seed, limit):
        key = name, f"CP-SAT, {mode}", limit, seed
        return bench.run(key, cpsat.run, instance.problem, data, instance.target, limit, seed, mode).seconds

    best, winner = math.inf, ""
    for mode in reversed(cpsat.modes(instance.problem)):
        if (taken := seconds(mode, 1, min(best, bench.seconds))) < best:
            best, winner = taken, mode
    others = [seconds(winner, seed, bench.seconds) for seed in range(2, bench.peer_seeds + 1) if winner]
    return median([best, *others]), winner


def against_cpsat(bench):
    rows, times = [], {}
    for name, instance, data in bench.instances():
        runs = [bench.esol(name, instance.problem, data, instance.target, bench.seconds, seed) for seed in bench.seeds]
        ours = median([run.seconds for run in runs])
        theirs, mode = _best_cpsat(bench, name, instance, data) if bench.peer_seeds else _published_cpsat(bench, name)
        times[name] = min(ours, bench.seconds), min(theirs, bench.seconds)
        reached = f"{sum(run.seconds < math.inf for run in runs)}/{len(runs)}"
        ratio = times[name][1] / times[name][0]
        mode = mode if theirs < math.inf else ""
        rows.append(bench.row(name, shown(ours), reached, shown(theirs), mode, f"{ratio:.{int(ratio < 10)}f}"))
    solved = [f"**{sum(pair[side] < bench.seconds for pair in times.values())} of {len(times)}**" for side in (0, 1)]
    mean = geometric_mean([theirs / ours for ours, theirs in times.values()])
    rows.append(bench.row("**Reached, and geometric mean**", solved[0], "", solved[1], "", f"**{mean:.1f}**"))
    bench.chart(times)
    return table(["Instance", "esol", "Seeds", "CP-SAT", "Its best mode", "CP-SAT ÷ esol"], rows)


def further_models(bench):
    from tests.benchmarks.peers import cpsat

    rows, seconds = [], bench.seconds / 4
    for name in filter(bench.wants, further.NAMES):
        data = getattr(further, name)()

        def rank(run: Run, name=name):
            return run.seconds == math.inf, sense(name) * (run.objective or 0), run.seconds

        ours = sorted((bench.esol(name, name, data, None, seconds, seed) for seed in bench.seeds[:3]), key=rank)
        theirs = min(
            (
                bench.run((name, f"CP-SAT, {mode}", seconds, 1), cpsat.run, name, data, None, seconds, 1, mode)
                for mode in cpsat.modes(name)
            ),
            key=rank,
        )
        results = [
            shown(run.seconds) if run.objective is None else run.objective for run in (ours[len(ours) // 2], theirs)
        ]
        goal = "any solution" if ours[0].objective is None else "most" if sense(name) < 0 else "least"
        rows.append(bench.row(f"[{name}](../tests/benchmarks/models/{name}.esol)", goal, *results))
    return table(["Model", "Goal", "esol", "CP-SAT"], rows)
