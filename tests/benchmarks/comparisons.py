"""esol beside its peers. Each function runs one benchmark, and returns its part of the page."""

import math
import tempfile
from statistics import geometric_mean

from tests.benchmarks import further
from tests.benchmarks.peers import hand_written
from tests.benchmarks.running import Run, median, run_esol, sense, shown, table


def against_c(bench):
    rows, ratios = [], []
    with tempfile.TemporaryDirectory() as folder:
        programs = {problem: hand_written.build(problem, folder) for problem in ("party", "coloring")}
        for name, instance, data in bench.instances(*programs):
            problem, limit = instance.problem, bench.seconds
            ours = bench.median(lambda seed: run_esol(problem, data, None, limit, seed, threads=1).search_seconds)  # noqa: B023
            solve = getattr(hand_written, problem)
            theirs = bench.median(lambda seed: solve(programs[problem], data, limit, seed).seconds)  # noqa: B023
            ratios.append((problem, min(ours, limit) / min(theirs, limit)))
            rows.append(bench.row(name, shown(ours), shown(theirs), f"{ratios[-1][1]:.2f}"))
    for label, problems in [("party", ["party"]), ("colouring", ["coloring"]), ("all", programs)]:
        if chosen := [ratio for problem, ratio in ratios if problem in problems]:
            rows.append(bench.row(f"**Geometric mean, {label}**", "", "", f"**{geometric_mean(chosen):.2f}**"))
    return table(["Instance", "esol", "C", "esol ÷ C"], rows)


def _best_cpsat(bench, instance, data):
    """Every mode gets the first seed, for no longer than the best so far took. The winner gets the other seeds."""
    from tests.benchmarks.peers import cpsat

    def seconds(mode, seed, limit):
        return cpsat.run(instance.problem, data, instance.target, limit, seed, mode).seconds

    best, winner = math.inf, ""
    for mode in reversed(cpsat.modes(instance.problem)):
        if (taken := seconds(mode, 1, min(best, bench.seconds))) < best:
            best, winner = taken, mode
    others = [seconds(winner, seed, bench.seconds) for seed in range(2, bench.peer_seeds + 1) if winner]
    return median([best, *others]), winner


def against_cpsat(bench):
    rows, times = [], {}
    for name, instance, data in bench.instances():
        runs = [run_esol(instance.problem, data, instance.target, bench.seconds, seed) for seed in bench.seeds]
        ours, (theirs, mode) = median([run.seconds for run in runs]), _best_cpsat(bench, instance, data)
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

        ours = sorted((run_esol(name, data, None, seconds, seed) for seed in bench.seeds[:3]), key=rank)
        theirs = min((cpsat.run(name, data, None, seconds, 1, mode) for mode in cpsat.modes(name)), key=rank)
        results = [
            shown(run.seconds) if run.objective is None else run.objective for run in (ours[len(ours) // 2], theirs)
        ]
        goal = "any solution" if ours[0].objective is None else "most" if sense(name) < 0 else "least"
        rows.append(bench.row(f"[{name}](../tests/benchmarks/models/{name}.esol)", goal, *results))
    return table(["Model", "Goal", "esol", "CP-SAT"], rows)
