"""CP-SAT on assignments, knapsacks, shops and projects. Building a model counts against the time.

Each problem's function fills in the model, and returns a function that reads the solution from the solver.
"""

import time
from itertools import combinations, pairwise

from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, CpSolver, LinearExpr

from tests.benchmarks.checks import numbered
from tests.benchmarks.field import orders
from tests.benchmarks.running import checker

_WORKERS = 2  # one for each core


def solve(problem: str, data: dict, seconds: float, seed: int) -> int | None:
    """The objective reached, or None without a solution."""
    deadline, model, solver = time.monotonic() + seconds, CpModel(), CpSolver()
    read, settings = globals()[problem](model, data), solver.parameters
    settings.num_workers, settings.random_seed = _WORKERS, seed
    settings.max_time_in_seconds = max(deadline - time.monotonic(), 0.01)
    if problem == "flowshop":  # presolving and probing would take all of a short run
        settings.cp_model_presolve, settings.cp_model_probing_level = False, 0
    return checker(problem)(data, read(solver)) if solver.solve(model) in (FEASIBLE, OPTIMAL) else None


def _chosen(solver, flags):
    return [number for number, flag in enumerate(flags, 1) if solver.value(flag)]


def gap(model, data):
    does = [[model.new_bool_var("") for _ in range(data["jobs"])] for _ in range(data["agents"])]
    for column in zip(*does):
        model.add_exactly_one(column)
    for row, effort, capacity in zip(does, data["effort"], data["capacity"]):
        model.add(LinearExpr.weighted_sum(row, effort) <= capacity)
    model.minimize(sum(LinearExpr.weighted_sum(row, cost) for row, cost in zip(does, data["cost"])))
    return lambda solver: {"Does": numbered(_chosen(solver, row) for row in does)}


def mknap(model, data):
    taken = [model.new_bool_var("") for _ in range(data["items"])]
    for uses, capacity in zip(data["uses"], data["capacity"]):
        model.add(LinearExpr.weighted_sum(taken, uses) <= capacity)
    model.maximize(LinearExpr.weighted_sum(taken, data["profit"]))
    return lambda solver: {"Taken": _chosen(solver, taken)}


def _shop(model: CpModel, machine: list[list[int]], duration: list[list[int]]) -> list[list]:
    """Puts a job shop in the model, and returns each job's starts."""
    horizon, on = sum(map(sum, duration)), {m: [] for m in machine[0]}
    start, makespan = (
        [[model.new_int_var(0, horizon, "") for _ in row] for row in duration],
        model.new_int_var(0, horizon, ""),
    )
    for starts, machines, durations in zip(start, machine, duration):
        for (t, later), m, d in zip(pairwise([*starts, makespan]), machines, durations):
            on[m].append(model.new_fixed_size_interval_var(t, d, ""))
            model.add(t + d <= later)
    for intervals in on.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    return start


def jobshop(model, data):
    start = _shop(model, data["machine"], data["duration"])
    return lambda solver: {"start": numbered(numbered(map(solver.value, row)) for row in start)}


def flowshop(model, data):
    """A job shop in which one choice for each pair of jobs orders them on all machines. File order is the hint."""
    jobs, machines, work = range(data["jobs"]), range(data["machines"]), data["work"]
    data = data | {"machine": [[m + 1 for m in machines] for _ in jobs], "duration": work}
    start = _shop(model, data["machine"], work)
    for starts, hints in zip(start, orders.earliest(data, [[j + 1 for j in jobs] for _ in machines])):
        for t, hint in zip(starts, hints):
            model.add_hint(t, hint)
    for i, j in combinations(jobs, 2):
        first = model.new_bool_var("")
        model.add_hint(first, True)
        for m in machines:
            model.add(start[i][m] + work[i][m] <= start[j][m]).only_enforce_if(first)
            model.add(start[j][m] + work[j][m] <= start[i][m]).only_enforce_if(~first)
    return lambda solver: {"Order": [j + 1 for j in sorted(jobs, key=lambda j: solver.value(start[j][0]))]}


def rcpsp(model, data):
    duration = data["duration"]
    start = [model.new_int_var(0, sum(duration), "") for _ in duration]
    intervals = [model.new_fixed_size_interval_var(t, d, "") for t, d in zip(start, duration)]
    for a, b in data["Before"]:
        model.add(start[a - 1] + duration[a - 1] <= start[b - 1])
    for needs, capacity in zip(zip(*data["needs"]), data["capacity"]):
        model.add_cumulative(intervals, needs, capacity)
    model.minimize(start[-1])
    return lambda solver: {"start": numbered(map(solver.value, start))}
