"""Tours, routes, shops and projects: readers for the public files, and checks that share nothing with esol.

A capitalised variable in a solution comes from a `*_sequence.esol` model.
"""

from collections import Counter
from graphlib import TopologicalSorter
from itertools import groupby, islice, pairwise
from math import dist

from tests.benchmarks.checks import cells, once_each, upto
from tests.benchmarks.field.people import matrix

SPARE_TRUCKS = 3


def sections(text: str) -> tuple[dict[str, str], dict[str, list[list[float]]]]:
    """The header and the sections of a TSPLIB or VRPLIB file, each row without its node's number."""
    header, section = {}, {}
    for line in map(str.strip, text.splitlines()):
        if ":" in line:
            key, value = line.split(":", 1)
            header[key.strip()] = value.strip()
        elif line.endswith("_SECTION"):
            rows = section[line.removesuffix("_SECTION")] = []
        elif line not in ("", "EOF"):
            rows.append([float(word) for word in line.split()[1:]])
    assert header["EDGE_WEIGHT_TYPE"] == "EUC_2D"
    return header, section


def rounded(points: list[list[float]], scale: int = 1) -> list[list[int]]:
    return [[int(scale * dist(a, b) + 0.5) for b in points] for a in points]


def listed(array: dict) -> list:
    """A solution's array over 1..n, as a list."""
    return cells(array, upto(len(array)))


def tsp(text: str) -> dict:
    points = sections(text)[1]["NODE_COORD"]
    return {"cities": len(points), "distance": rounded(points)}


def check_tsp(data: dict, solution: dict) -> int:
    tour = once_each(solution["Tour"] if "Tour" in solution else listed(solution["visit"]), data["cities"])
    return sum(data["distance"][a - 1][b - 1] for a, b in pairwise(tour + tour[:1]))


def cvrp(text: str) -> dict:
    """Node 0 is the depot. The fleet is free, so the model has a few more trucks than the demand needs."""
    header, section = sections(text)
    demand, capacity = [int(k) for (k,) in section["DEMAND"]], int(header["CAPACITY"])
    trucks = -(-sum(demand) // capacity) + SPARE_TRUCKS
    return {
        "clients": len(demand) - 1,
        "trucks": trucks,
        "capacity": capacity,
        "demand": demand,
        "distance": rounded(section["NODE_COORD"]),
    }


def routes(data: dict, solution: dict) -> list[list[int]]:
    """The routes that are not empty. In one long tour, a number past the clients' is a call at the depot."""
    if "Route" in solution:
        found = [route for route in listed(solution["Route"]) if route]
    else:
        found = [
            list(run) for client, run in groupby(listed(solution["visit"]), lambda c: c <= data["clients"]) if client
        ]
    once_each([c for route in found for c in route], data["clients"])
    assert len(found) <= data["trucks"], "too many trucks"
    return found


def driven(data: dict, found: list[list[int]]) -> int:
    return sum(data["distance"][a][b] for route in found for a, b in pairwise([0, *route, 0]))


def check_cvrp(data: dict, solution: dict) -> int:
    found = routes(data, solution)
    assert all(sum(data["demand"][c] for c in route) <= data["capacity"] for route in found), "a truck is overloaded"
    return driven(data, found)


def vrptw(text: str) -> dict:
    header, section = sections(text)
    rows = zip(section["NODE_COORD"], section["DEMAND"], section["TIME_WINDOW"], strict=True)
    nodes = [
        [*point, *demand, *window, int(header["SERVICE_TIME"]) if c else 0]
        for c, (point, demand, window) in enumerate(rows)
    ]
    return in_tenths(int(header["VEHICLES"]), int(header["CAPACITY"]), nodes)


def in_tenths(trucks: int, capacity: int, nodes: list[list[float]]) -> dict:
    """A node is x, y, demand, opens, closes, service. Times are in tenths, and so are distances, truncated."""
    data = {
        "clients": len(nodes) - 1,
        "trucks": trucks,
        "capacity": capacity,
        "demand": [int(node[2]) for node in nodes],
    }
    for column, key in enumerate(["opens", "closes", "service"], 3):
        data[key] = [10 * int(node[column]) for node in nodes]
    return data | {"distance": [[int(10 * dist(a[:2], b[:2])) for b in nodes] for a in nodes]}


def check_windows(data: dict, found: list[list[int]]) -> None:
    for route in found:
        begin = data["opens"][0]
        for a, b in pairwise([0, *route, 0]):
            begin = max(data["opens"][b], begin + data["service"][a] + data["distance"][a][b])
            assert begin <= data["closes"][b], f"late at {b}"


def check_vrptw(data: dict, solution: dict) -> int:
    check_windows(data, routes(data, solution))
    return check_cvrp(data, solution)


def jobshop(text: str) -> dict:
    """The file counts machines from 0, and the data from 1."""
    numbers = map(int, text.split())
    n, m = islice(numbers, 2)
    rows = matrix(numbers, n, 2 * m)
    return {
        "jobs": n,
        "machines": m,
        "machine": [[k + 1 for k in row[::2]] for row in rows],
        "duration": [row[1::2] for row in rows],
    }


def earliest(data: dict, orders: list[list[int]]) -> list[list[int]]:
    """The earliest starts, given each machine's order of jobs. A deadlock raises CycleError."""
    waits = {(j, s): [(j, s - 1)] if s else [] for j in range(data["jobs"]) for s in range(data["machines"])}
    for m, order in enumerate(orders, 1):
        for first, second in pairwise((j - 1, data["machine"][j - 1].index(m)) for j in once_each(order, data["jobs"])):
            waits[second].append(first)
    start = [[0] * data["machines"] for _ in range(data["jobs"])]
    for j, s in TopologicalSorter(waits).static_order():
        start[j][s] = max((start[k][t] + data["duration"][k][t] for k, t in waits[j, s]), default=0)
    return start


def check_jobshop(data: dict, solution: dict) -> int:
    start = (
        earliest(data, listed(solution["Order"]))
        if "Order" in solution
        else [listed(row) for row in listed(solution["start"])]
    )
    jobs = [
        [(t, t + d, m) for t, d, m in zip(*rows, strict=True)]
        for rows in zip(start, data["duration"], data["machine"], strict=True)
    ]
    machines = [sorted(task for job in jobs for task in job if task[2] == m + 1) for m in range(data["machines"])]
    assert all(job[0][0] >= 0 for job in jobs), "a start before 0"
    assert all(a[1] <= b[0] for job in jobs for a, b in pairwise(job)), "a job's steps are out of order"
    assert all(a[1] <= b[0] for tasks in machines for a, b in pairwise(tasks)), "two jobs on one machine"
    return max(job[-1][1] for job in jobs)


def flowshop(text: str) -> dict:
    """The file is that of a job shop in which every job takes the machines in order."""
    shop = jobshop(text)
    assert all(row == sorted(row) for row in shop["machine"])
    return {"jobs": shop["jobs"], "machines": shop["machines"], "work": shop["duration"]}


def check_flowshop(data: dict, solution: dict) -> int:
    free = [0] * data["machines"]
    for j in once_each(solution["Order"] if "Order" in solution else listed(solution["job"]), data["jobs"]):
        done = 0
        for m, work in enumerate(data["work"][j - 1]):
            done = free[m] = max(done, free[m]) + work
    return free[-1]


def rcpsp(text: str) -> dict:
    """Patterson's format. The first and last tasks are dummies of no duration."""
    numbers = map(int, text.split())
    n, m = islice(numbers, 2)
    data = {"tasks": n, "resources": m, "capacity": list(islice(numbers, m)), "duration": [], "needs": [], "Before": []}
    for task in range(1, n + 1):
        data["duration"].append(next(numbers))
        data["needs"].append(list(islice(numbers, m)))
        data["Before"] += [[task, later] for later in islice(numbers, next(numbers))]
    return data


def check_rcpsp(data: dict, solution: dict) -> int:
    start, used = listed(solution["start"]), Counter()
    end = [t + d for t, d in zip(start, data["duration"], strict=True)]
    assert min(start) >= 0 and all(end[a - 1] <= start[b - 1] for a, b in data["Before"]), "a task starts too early"
    for first, last, needs in zip(start, end, data["needs"]):
        used.update({(t, r): k for t in range(first, last) for r, k in enumerate(needs)})
    assert all(k <= data["capacity"][r] for (_, r), k in used.items()), "a resource is overdrawn"
    return max(end)
