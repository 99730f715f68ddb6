"""What single mechanisms gain, each against the same run without it."""

import time
from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

import esol
from esol.presolve.pipeline import prepare
from esol.search.members import portfolio_members
from tests.benchmarks.running import median, model_text, table
from tests.benchmarks.suite import party
from tests.kernel.workers import ENDLESS, worker_for


def wording(bench):
    data, seeds = party("1-13", 9), range(8 * len(bench.seeds))
    problems = "party", "party_plain", "party_scalar"
    runs = [
        [bench.esol(f"{p}/1-13/9", p, data, None, bench.seconds, seed, threads=1).search_seconds for p in problems]
        for seed in seeds
    ]
    times = np.median(runs, axis=0)
    rows = [bench.row(f"`{p}.esol`", f"{taken / times[0]:.2f}") for p, taken in zip(problems, times)]
    return table(["Model", "Ratio of search times"], rows)


def threads(bench):
    """On an instance that no run solves."""

    def rate(count, seed):
        stats = bench.esol(
            "party/1-13/11", "party", party("1-13", 11), None, bench.seconds / 10, seed, threads=count
        ).stats
        return stats["probes"] / stats["search_seconds"]

    rates = np.median([[rate(count, seed) for count in (1, 2)] for seed in bench.seeds], axis=0)
    rows = [
        bench.row(count, f"{each / 1e6:.1f} million", f"{each / rates[0]:.2f}") for count, each in zip((1, 2), rates)
    ]
    return table(["Threads", "Probes a second", "Ratio"], rows)


def _seconds_a_move(model, follow_up):
    """Guests are sent to other hosts at random, in the model as written. Only the kernel's part is timed."""
    state, chance, taken = model.state(model.solve(steps=0).solution), Random(1), 0.0
    search, tracker, hosts = state._search, state._tracker, range(1, 14)
    for _ in range(300):
        period = chance.randint(1, 9)
        sets = [model.variable("Visitors", host, period) for host in hosts]
        giver = chance.choice([each for each in sets if state.value(each)])
        taker, guest = chance.choice([each for each in sets if each != giver]), {min(state.value(giver))}
        move = {giver: state.value(giver) - guest, taker: state.value(taker) | guest}
        places, values = tracker._places(state._space.read(move))
        tracker.point[places] = values
        leaves, point = tracker.leaf[places], tracker.point[np.argsort(tracker.leaf)]
        began = time.perf_counter()
        search.apply(leaves, values)
        follow_up(search, point)
        taken += time.perf_counter() - began
    return taken / 300


def _recompute_conflicts(search, _):
    search.conflicts.forget()
    search.conflicts.refresh()


def _recompute_all(search, point):
    search.engine.load(point)
    _recompute_conflicts(search, point)


def conflicts(bench):
    model = esol.loads(model_text("party"), party("1-13", 9))
    ways = {
        "Nothing reads the conflicts": lambda *_: None,
        "Conflicts kept": lambda search, _: search.conflicts.refresh(),
        "Conflicts recomputed, from terms that are kept": _recompute_conflicts,
        "Conflicts and terms recomputed": _recompute_all,
    }
    times = [
        median([bench.results.recall((name, seed), partial(_seconds_a_move, model, way)) for seed in bench.seeds])
        for name, way in ways.items()
    ]
    rows = [bench.row(name, f"{each * 1e6:,.0f} µs", f"{each / times[1]:.1f}") for name, each in zip(ways, times)]
    return table(["After each move", "Time for a move", "Ratio"], rows)


def caching(bench):
    def seconds_a_probe(plan):
        worker = worker_for(plan)
        strategy = portfolio_members(plan, "auto")[0].build(worker)
        strategy.resume()
        began = time.perf_counter()
        strategy.run(ENDLESS, 3000)
        return (time.perf_counter() - began) / worker.selector.probes

    rows = []
    for name, instance, data in bench.instances("coloring", "cover", "clique"):
        if name in ("coloring/DSJC250.5", "cover/scpd1", "clique/C250.9"):
            plan = prepare(esol.loads(model_text(instance.problem), data)._ground)
            plain = replace(plan, structure=replace(plan.structure, cacheable=False))
            kept = bench.results.recall((name, "scores kept"), partial(seconds_a_probe, plan))
            probed = bench.results.recall((name, "scores not kept"), partial(seconds_a_probe, plain))
            rows.append(bench.row(name, f"{kept * 1e9:.0f} ns", f"{probed * 1e9:.0f} ns", f"{probed / kept:.1f}"))
    return table(["Instance", "A probe, scores kept", "Not kept", "Ratio"], rows)
