"""The 48 instances of the benchmark suite. One whose public data file is missing raises FileNotFoundError."""

import csv
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

MODELS = Path(__file__).resolve().parents[2] / "models"
FOLDER = "ESOL_BENCHMARK_DATA"  # the variable that names the folder of public data


@dataclass(frozen=True)
class Instance:
    problem: str  # the model is models/<problem>.esol
    load: Callable[[], dict]
    target: int | None = None  # the objective value that counts as solved


def read(path: str) -> str:
    if FOLDER not in os.environ:
        raise FileNotFoundError(path)
    return Path(os.environ[FOLDER], path).read_text()


def rows(path: str) -> list[dict]:
    with open(MODELS / path, newline="") as file:
        return list(csv.DictReader(file))


def numbers(path: str) -> list[int]:
    lines = read(path).splitlines()
    return [int(float(word)) for line in lines if not line.startswith("//") for word in line.split()]


def party(hosts: str, periods: int) -> dict:
    spans = [[int(end) for end in part.split("-")] for part in hosts.split(",")]
    boats = rows("boats.csv")
    return {
        "Boat": [int(b["boat"]) for b in boats],
        "capacity": [int(b["capacity"]) for b in boats],
        "crew": [int(b["crew"]) for b in boats],
        "Host": [h for span in spans for h in range(span[0], span[-1] + 1)],
        "periods": periods,
    }


def graph(path: str, **more: int) -> dict:
    lines = [line.split() for line in read(path).splitlines() if line.strip()]
    order = next(int(words[2]) for words in lines if words[0] == "p")
    edges = {tuple(sorted(map(int, words[1:3]))) for words in lines if words[0] == "e"}
    return {"Vertex": list(range(1, order + 1)), "Edge": sorted(edges), **more}


def or_library_cover(name: str) -> dict:
    words = iter(numbers(f"setcover/{name}.txt"))
    height, width = next(words), next(words)
    cost = [next(words) for _ in range(width)]
    options = [[next(words) for _ in range(next(words))] for _ in range(height)]
    return {"rows": height, "columns": width, "cost": cost, "options": options}


def triple_cover(name: str) -> dict:
    width, height, *words = numbers(f"setcover/{name}.txt")
    return {
        "rows": height,
        "columns": width,
        "cost": [1] * width,
        "options": [words[3 * r : 3 * r + 3] for r in range(height)],
    }


def bins(name: str) -> dict:
    """Sizes are read in tenths, as the triplet instances need."""
    lines = read(f"binpacking/{name}.txt").splitlines()
    items, capacity, best, *sizes = [float(line) for line in lines if line.strip() and not line.startswith("//")]
    return {
        "items": int(items),
        "bins": int(best),
        "capacity": round(10 * capacity),
        "size": [round(10 * s) for s in sizes],
    }


def steel() -> dict:
    count, *words = numbers("steel/111Orders.txt")
    sizes, (colours, orders, *pairs) = words[:count], words[count:]
    return {"orders": orders, "colours": colours, "Size": sizes, "mass": pairs[0::2], "colour": pairs[1::2]}


def scenes() -> dict:
    fees, cast = rows("fees.csv"), [[int(r["scene"]), r["actor"]] for r in rows("cast.csv")]
    return {
        "Actor": [r["actor"] for r in fees],
        "fee": [int(r["fee"]) for r in fees],
        "Scene": sorted({scene for scene, _ in cast}),
        "Cast": cast,
    }


TABLE_1 = [("1-12,16", 10), ("1-13", 9), ("1,3-13,19", 9), ("3-13,25,26", 9), ("1-11,19,21", 7), ("1-9,16-19", 7)]
COLOURS = {
    "queen8_8": 9,
    "school1": 14,
    "le450_5a": 5,
    "le450_15b": 15,
    "DSJC125.5": 17,
    "DSJC250.5": 29,
    "DSJC500.1": 13,
    "DSJC500.5": 51,
}

SUITE: dict[str, Instance] = {
    **{f"party/{h}/{p}": Instance("party", partial(party, h, p)) for h, p in TABLE_1},
    **{
        f"golfers/{g}-{s}-{w}": Instance("golfers", partial(dict, groups=g, size=s, weeks=w))
        for g, s, w in [(6, 3, 8), (8, 4, 7), (8, 4, 8), (9, 4, 8), (10, 5, 6)]
    },
    **{f"steiner/{v}": Instance("steiner", partial(dict, points=v)) for v in (15, 21, 33)},
    **{
        f"coloring/{g}": Instance("coloring", partial(graph, f"coloring/{g}.col", colours=k))
        for g, k in COLOURS.items()
    },
    **{
        f"cover/{n}": Instance("cover", partial(or_library_cover, n), t)
        for n, t in [("scp41", 429), ("scpa1", 253), ("scpd1", 60), ("scpnre1", 29), ("scpnrg1", 176)]
    },
    **{f"cover/{n}": Instance("cover", partial(triple_cover, n), t) for n, t in [("stein81", 61), ("stein243", 198)]},
    **{
        f"clique/{g}": Instance("clique", partial(graph, f"cliques/{g}.clq"), t)
        for g, t in [("C250.9", 44), ("brock200_2", 12), ("p_hat300-3", 36)]
    },
    **{f"bins/{n}": Instance("bins", partial(bins, n)) for n in ("u120_00", "u250_00", "t60_00")},
    "steel/111": Instance("steel", steel, 0),
    "party_scalar/1-13/9": Instance("party_scalar", partial(party, "1-13", 9)),
    "scenes/19": Instance("scenes", scenes, 334144),
    **{f"latin/{n}": Instance("latin", partial(dict, n=n), 0) for n in (8, 9)},
    **{f"queens/{n}": Instance("queens", partial(dict, n=n)) for n in (1000, 50000)},
    **{f"magic/{n}": Instance("magic", partial(dict, n=n)) for n in (20, 50)},
    **{f"all_interval/{n}": Instance("all_interval", partial(dict, n=n)) for n in (15, 20)},
    **{f"golomb/{n}": Instance("golomb", partial(dict, marks=n, length=length)) for n, length in [(9, 44), (10, 55)]},
}
