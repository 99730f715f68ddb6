"""A plain check of each problem of the suite, which shares nothing with esol.

A check takes the data and the "solution" object of `esol solve --json`. It fails an assertion on a wrong solution, and
returns the objective value where there is one.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations, pairwise


def cells(array: dict, index: Iterable) -> list:
    """The values of a one-dimensional array, which must have exactly these indices."""
    keys = [str(i) for i in index]
    assert sorted(array) == sorted(keys), "wrong indices"
    return [array[key] for key in keys]


def numbered(values: Iterable) -> dict:
    """The array over 1..n that has these values."""
    return {str(i): value for i, value in enumerate(values, 1)}


def upto(n: int) -> range:
    return range(1, n + 1)


def once_each(items: list[int], n: int) -> list[int]:
    assert sorted(items) == list(upto(n)), f"not each of 1..{n} once"
    return items


def assert_partition(parts: Iterable[list], whole: Iterable) -> None:
    assert Counter(x for part in parts for x in part) == Counter(whole), "not a partition"


def assert_pairs_meet_once(groups: Iterable[list]) -> None:
    meetings = Counter(pair for group in groups for pair in combinations(sorted(group), 2))
    assert max(meetings.values(), default=0) <= 1, "a pair meets twice"


def assert_distinct(values: Iterable) -> None:
    assert max(Counter(values).values()) == 1, "a value repeats"


def check_party(d: dict, s: dict) -> None:
    crew, capacity = dict(zip(d["Boat"], d["crew"])), dict(zip(d["Boat"], d["capacity"]))
    plan = [cells(row, upto(d["periods"])) for row in cells(s["Visitors"], d["Host"])]
    for period in zip(*plan):
        assert_partition(period, set(d["Boat"]) - set(d["Host"]))
    for h, parties in zip(d["Host"], plan):
        assert all(sum(crew[g] for g in party) <= capacity[h] - crew[h] for party in parties), "over capacity"
        assert len({g for party in parties for g in party}) == sum(map(len, parties)), "a second visit"
    assert_pairs_meet_once(party for parties in plan for party in parties)


def check_party_scalar(d: dict, s: dict) -> None:
    visitors = {
        str(h): {str(p): [int(g) for g, at in s["host"].items() if at[str(p)] == h] for p in upto(d["periods"])}
        for h in d["Host"]
    }
    check_party(d, {"Visitors": visitors})


def check_golfers(d: dict, s: dict) -> None:
    weeks = [cells(week, upto(d["groups"])) for week in cells(s["Team"], upto(d["weeks"]))]
    for week in weeks:
        assert_partition(week, upto(d["groups"] * d["size"]))
        assert {len(team) for team in week} == {d["size"]}, "wrong group size"
    assert_pairs_meet_once(team for week in weeks for team in week)


def check_steiner(d: dict, s: dict) -> None:
    v = d["points"]
    blocks = cells(s["Block"], upto(v * (v - 1) // 6))
    assert all(len(set(block) & set(upto(v))) == len(block) == 3 for block in blocks), "not a triple"
    assert_pairs_meet_once(blocks)


def check_coloring(d: dict, s: dict) -> None:
    classes = cells(s["Class"], upto(d["colours"]))
    assert_partition(classes, d["Vertex"])
    colour = {v: c for c, members in enumerate(classes) for v in members}
    assert all(colour[u] != colour[v] for u, v in d["Edge"]), "an edge within a class"


def check_cover(d: dict, s: dict) -> int:
    chosen = set(s["Chosen"])
    assert all(chosen.intersection(options) for options in d["options"]), "a row is not covered"
    return sum(d["cost"][c - 1] for c in chosen)


def check_clique(d: dict, s: dict) -> int:
    edges = {frozenset(edge) for edge in d["Edge"]}
    assert all(frozenset(pair) in edges for pair in combinations(s["Clique"], 2)), "not a clique"
    return len(s["Clique"])


def check_bins(d: dict, s: dict) -> None:
    packing = cells(s["Bin"], upto(d["bins"]))
    assert_partition(packing, upto(d["items"]))
    assert all(sum(d["size"][i - 1] for i in items) <= d["capacity"] for items in packing), "over capacity"


def check_steel(d: dict, s: dict) -> int:
    slabs = cells(s["Slab"], upto(d["orders"]))
    assert_partition(slabs, upto(d["orders"]))
    assert all(len({d["colour"][o - 1] for o in slab}) <= 2 for slab in slabs), "three colours on a slab"
    loads = [sum(d["mass"][o - 1] for o in slab) for slab in slabs]
    assert max(loads) <= max(d["Size"]), "over capacity"
    return sum(min(size for size in [0, *d["Size"]] if size >= load) - load for load in loads)


def check_scenes(d: dict, s: dict) -> int:
    days = Counter(cells(s["day"], d["Scene"]))
    assert set(days) <= set(upto(5)) and max(days.values()) <= 5, "too many scenes on a day"
    fee = dict(zip(d["Actor"], d["fee"]))
    return sum(fee[actor] for actor, _ in {(actor, s["day"][str(scene)]) for scene, actor in d["Cast"]})


def check_latin(d: dict, s: dict) -> int:
    n = d["n"]
    square = [cells(row, upto(n)) for row in cells(s["column"], upto(n))]
    assert all(sorted(line) == list(upto(n)) for line in [*square, *zip(*square)]), "not a Latin square"
    return sum(
        (sum(abs(row[v] - row[w]) for row in square) - n * (n + 1) // 3) ** 2 for v, w in combinations(range(n), 2)
    )


def check_queens(d: dict, s: dict) -> None:
    row = cells(s["row"], upto(d["n"]))
    assert sorted(row) == list(upto(d["n"])), "two queens in a row"
    for sign in (1, -1):
        assert_distinct(r + sign * c for c, r in enumerate(row))


def check_magic(d: dict, s: dict) -> None:
    n = d["n"]
    square = [cells(row, upto(n)) for row in cells(s["cell"], upto(n))]
    assert sorted(x for row in square for x in row) == list(upto(n * n)), "a number repeats"
    diagonals = [[square[i][i] for i in range(n)], [square[i][-1 - i] for i in range(n)]]
    assert {sum(line) for line in [*square, *zip(*square), *diagonals]} == {n * (n * n + 1) // 2}, "a wrong sum"


def check_all_interval(d: dict, s: dict) -> None:
    series = cells(s["note"], upto(d["n"]))
    assert sorted(series) == list(range(d["n"])), "a note repeats"
    assert_distinct(abs(a - b) for a, b in pairwise(series))


def check_golomb(d: dict, s: dict) -> None:
    marks = cells(s["mark"], upto(d["marks"]))
    assert marks == sorted(set(marks)) and marks[0] >= 0 and marks[-1] <= d["length"], "marks out of order"
    assert_distinct(b - a for a, b in combinations(marks, 2))


check_party_plain = check_party


def check(problem: str, data: dict, solution: dict) -> int | None:
    return globals()[f"check_{problem}"](data, solution)


def check_vessel(d: dict, s: dict) -> None:
    covered = []
    for x, y, turned, *sides in zip(
        *(cells(s[v], upto(d["containers"])) for v in ("x", "y", "turned")), d["length"], d["width"]
    ):
        along, across = reversed(sides) if turned else sides
        assert 0 <= x <= d["deck_length"] - along and 0 <= y <= d["deck_width"] - across, "off the deck"
        covered += [(x + i, y + j) for i in range(along) for j in range(across)]
    assert_distinct(covered)
