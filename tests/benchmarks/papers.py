"""The tables of three papers, rerun. The published figures are in seconds, on their authors' hardware."""

import math
from itertools import combinations
from random import Random
from statistics import mean

from tests.benchmarks.running import shown, table
from tests.benchmarks.suite import party, scenes

# Ågren, Flener and Pearson (2006), Table 1: hosts, periods, and the times with a modelled and a built-in constraint.
_AGREN = [
    ("1-12,16", {8: (1.3, 1.2), 9: (3.5, 2.3), 10: (42.0, 21.0)}),
    ("1-13", {8: (16.5, 7.0), 9: (239.3, 90.5)}),
    ("1,3-13,19", {8: (18.9, 7.2), 9: (273.2, 128.4)}),
    ("3-13,25,26", {8: (36.5, 13.9), 9: (405.5, 170.0)}),
    ("1-11,19,21", {6: (19.8, 10.3), 7: (186.7, 83.0)}),
    ("1-9,16-19", {6: (32.2, 18.2), 7: (320.0, 160.6)}),
]


def _search_time(bench, name, problem, data, target=None):
    return bench.median(
        lambda seed: bench.esol(name, problem, data, target, bench.seconds, seed, threads=1).search_seconds
    )


def agren(bench):
    rows = [
        bench.row(
            hosts,
            periods,
            *(f"{time} s" for time in times),
            shown(_search_time(bench, f"party/{hosts}/{periods}", "party", party(hosts, periods))),
        )
        for hosts, published in _AGREN
        for periods, times in published.items()
    ]
    return table(["Hosts", "Periods", "Published, modelled", "Published, built in", "esol"], rows)


def comet(bench):
    """Van Hentenryck and Michel (2006), Tables 1 and 3."""
    cases = [
        (f"party in scalars, {periods} periods", published, "party_scalar", party("1-13", periods), None)
        for periods, published in {6: 2.18, 7: 2.46, 8: 12.46, 9: 213.29}.items()
    ]
    cases.append(("scene allocation", 0.72, "scenes", scenes(), 334144))
    cases += [(f"balanced Latin square, {n}", time, "latin", {"n": n}, 0) for n, time in {8: 13.85, 9: 61.26}.items()]
    rows = [
        bench.row(name, f"{time} s", shown(_search_time(bench, name, *instance))) for name, time, *instance in cases
    ]
    return table(["Problem", "Published", "esol"], rows)


def _colourable(vertices, colours):
    chance = Random(vertices)
    pairs = combinations(range(1, vertices + 1), 2)
    edges = [(u, v) for u, v in pairs if (u - v) % colours and chance.random() < 0.5]
    return {"Vertex": list(range(1, vertices + 1)), "Edge": edges, "colours": colours}


def _vessel(side, percent):
    chance, sizes = Random(side), []
    while 100 * (sum(a * b for a, b in sizes) + 12) <= percent * side * side:
        sizes.append((chance.randint(2, 5), chance.randint(2, 5)))
    length, width = map(list, zip(*sizes))
    return {"deck_length": side, "deck_width": side, "containers": len(sizes), "length": length, "width": width}


def kangaroo(bench):
    """Newton, Pham, Sattar and Maher (2011), Table 1. They list no instances, so these are drawn from their ranges."""
    rulers = {4: 6, 5: 11, 6: 17, 7: 25, 8: 34, 9: 44, 10: 55, 11: 72}
    golfers = [(3, 2, 5), (3, 3, 4), (4, 2, 7), (4, 3, 4), (4, 4, 5), (5, 2, 9), (5, 3, 6), (5, 4, 5), (5, 5, 6)]
    families = {
        "all_interval": ("75%, 1.6 s", [{"n": n} for n in (10, 15, 20, 25)]),
        "golomb": ("91%, 8.0 s", [{"marks": marks, "length": length} for marks, length in rulers.items()]),
        "coloring": ("100%, 0.0 s", [_colourable(*size) for size in [(25, 3), (50, 5), (75, 8), (100, 10)]]),
        "magic": ("100%, 172.6 s", [{"n": n} for n in range(10, 51, 5)]),
        "queens": ("100%, 104.7 s", [{"n": n} for n in (1000, 5000, 10000, 20000, 35000, 50000)]),
        "golfers": ("88%, 21.7 s", [dict(zip(("groups", "size", "weeks"), size)) for size in golfers]),
        "vessel": ("100%, 0.0 s", [_vessel(side, percent) for side in (10, 15, 20) for percent in (25, 50, 75)]),
    }
    rows = []
    for problem, (published, instances) in families.items():
        times = [
            bench.esol(f"kangaroo/{problem}/{k}", problem, data, None, bench.seconds, 1, threads=1).search_seconds
            for k, data in enumerate(instances)
        ]
        solved = [time for time in times if time < math.inf]
        rows.append(bench.row(problem, published, f"{len(solved)} of {len(times)}", shown(mean(solved or times))))
    return table(["Problem", "Published: solved, mean time", "esol: solved", "Mean time"], rows)
