"""PyVRP on tours and routes, on one thread. Building its model counts against the time."""

import time

import numpy as np
import pyvrp

from tests.benchmarks.checks import numbered
from tests.benchmarks.field import orders


def _routes(data: dict, deadline: float, seed: int) -> list[list[int]] | None:
    def window(c: int) -> dict:
        return {"tw_early": data["opens"][c], "tw_late": data["closes"][c]} if "opens" in data else {}

    nodes, distance = range(data["clients"] + 1), np.array(data["distance"])
    service = data.get("service", [0 for _ in nodes])
    problem = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in nodes],  # the search uses only the matrices
        clients=[
            pyvrp.Client(c, delivery=[data["demand"][c]], service_duration=service[c], **window(c)) for c in nodes[1:]
        ],
        depots=[pyvrp.Depot(0, **window(0))],
        vehicle_types=[pyvrp.VehicleType(data["trucks"], capacity=[data["capacity"]], **window(0))],
        distance_matrices=[distance],
        duration_matrices=[distance if "opens" in data else 0 * distance],
    )
    best = pyvrp.solve(problem, lambda _: time.monotonic() >= deadline, seed=seed, collect_stats=False).best
    return (
        [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]
        if best.is_feasible()
        else None
    )


def solve(problem: str, data: dict, seconds: float, seed: int) -> int | None:
    """The distance reached, or None without a solution. A tour is the route of one truck from the first city."""
    deadline = time.monotonic() + seconds
    if problem == "tsp":
        n = data["cities"]
        truck = {"clients": n - 1, "trucks": 1, "capacity": 0, "demand": [0] * n, "distance": data["distance"]}
        found = _routes(truck, deadline, seed)
        return found and orders.check_tsp(data, {"Tour": [c + 1 for c in [0, *found[0]]]})
    found = _routes(data, deadline, seed)
    return found and getattr(orders, f"check_{problem}")(data, {"Route": numbered(found)})
