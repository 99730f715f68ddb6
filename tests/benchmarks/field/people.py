"""Rosters, timetables and assignments: readers for the public files, and checks that owe nothing to the solver."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice, pairwise

from tests.benchmarks.checks import assert_partition, cells, once_each, upto


def nurses(text: str) -> dict:
    """The file counts days from 0, and the data from 1. Day 1 is a Monday."""
    section: dict[str, list[list[str]]] = {}
    for line in text.splitlines():
        if line.startswith("SECTION_"):
            rows = section[line.strip().removeprefix("SECTION_")] = []
        elif line.strip() and not line.startswith("#"):
            rows.append(line.strip().split(","))

    days, shifts, staff = int(section["HORIZON"][0][0]), section["SHIFTS"], section["STAFF"]
    leave = {n: sorted({int(d) + 1 for d in off}) for n, *off in section["DAYS_OFF"]}
    data = {
        "Nurse": [row[0] for row in staff],
        "Shift": [row[0] for row in shifts],
        "days": days,
        "minutes": {s: int(length) for s, length, _ in shifts},
        "NotAfter": {s: banned.split("|") if banned else [] for s, _, banned in shifts},
        "max_shifts": {
            n: {s: int(k) for s, k in (item.split("=") for item in most.split("|"))} for n, most, *_ in staff
        },
        "Leave": {row[0]: leave.get(row[0], []) for row in staff},
        "WishOn": [[n, int(d) + 1, s, int(cost)] for n, d, s, cost in section["SHIFT_ON_REQUESTS"]],
        "WishOff": [[n, int(d) + 1, s, int(cost)] for n, d, s, cost in section["SHIFT_OFF_REQUESTS"]],
    }
    for column, key in enumerate(["max_minutes", "min_minutes", "max_run", "min_run", "min_rest", "max_weekends"], 2):
        data[key] = {row[0]: int(row[column]) for row in staff}
    for column, key in enumerate(["need", "under_cost", "over_cost"], 2):
        data[key] = {
            str(d + 1): {row[1]: int(row[column]) for row in section["COVER"] if int(row[0]) == d} for d in range(days)
        }
    return data


def check_nurses(data: dict, solution: dict) -> int:
    shift = {n: {str(d + 1): "off" for d in range(data["days"])} for n in data["Nurse"]}
    for d, crews in solution["OnDuty"].items():
        for s, crew in crews.items():
            for n in crew:
                assert shift[n][d] == "off", f"{n} works twice on day {d}"
                shift[n][d] = s
    return check_nurses_scalar(data, {"shift": shift})


def check_nurses_scalar(data: dict, solution: dict) -> int:
    plan = {n: [solution["shift"][n][str(d + 1)] for d in range(data["days"])] for n in data["Nurse"]}
    for n, row in plan.items():
        worked, works = Counter(s for s in row if s != "off"), [s != "off" for s in row]
        assert all(k <= data["max_shifts"][n][s] for s, k in worked.items()), f"{n}: too many shifts of one kind"
        assert (
            data["min_minutes"][n] <= sum(data["minutes"][s] * k for s, k in worked.items()) <= data["max_minutes"][n]
        ), f"{n}: hours"
        assert not any(works[d - 1] for d in data["Leave"][n]), f"{n}: works on leave"
        assert not any(t in data["NotAfter"].get(s, ()) for s, t in pairwise(row)), f"{n}: rotation"
        assert sum(any(works[d : d + 2]) for d in range(5, len(row), 7)) <= data["max_weekends"][n], f"{n}: weekends"
        runs = [(on, len(list(run))) for on, run in groupby(works)]
        assert all(k <= data["max_run"][n] for on, k in runs if on), f"{n}: a long run"
        assert all(k >= data["min_run" if on else "min_rest"][n] for on, k in runs[1:-1]), f"{n}: a short run or rest"

    cost = sum(w for n, d, s, w in data["WishOn"] if plan[n][d - 1] != s)
    cost += sum(w for n, d, s, w in data["WishOff"] if plan[n][d - 1] == s)
    for d, needs in data["need"].items():
        for s, need in needs.items():
            spare = sum(row[int(d) - 1] == s for row in plan.values()) - need
            cost += spare * data["over_cost"][d][s] if spare > 0 else -spare * data["under_cost"][d][s]
    return cost


def courses(text: str) -> dict:
    """Periods are counted from 0 through the week."""
    header, section = {}, {}
    for words in filter(None, map(str.split, text.splitlines())):
        if words[0].endswith(":") and len(words) > 1:
            header[words[0][:-1]] = words[1]
        elif len(words) == 1:
            rows = section[words[0][:-1]] = []
        else:
            rows.append(words)

    per_day, listed, banned = int(header["Periods_per_day"]), section["COURSES"], section["UNAVAILABILITY_CONSTRAINTS"]
    data = {
        "Course": [row[0] for row in listed],
        "Room": [r for r, _ in section["ROOMS"]],
        "Teacher": list(dict.fromkeys(row[1] for row in listed)),
        "Curriculum": [row[0] for row in section["CURRICULA"]],
        "days": int(header["Days"]),
        "per_day": per_day,
        "teacher": {row[0]: row[1] for row in listed},
        "Unavailable": {
            row[0]: sorted({int(d) * per_day + int(p) for c, d, p in banned if c == row[0]}) for row in listed
        },
        "seats": {r: int(seats) for r, seats in section["ROOMS"]},
        "Syllabus": {q: members for q, _, *members in section["CURRICULA"]},
    }
    for column, key in enumerate(["lectures", "min_days", "students"], 2):
        data[key] = {row[0]: int(row[column]) for row in listed}
    return data


def check_courses(data: dict, solution: dict) -> int:
    keys = {c: [f"({c}, {i + 1})" for i in range(k)] for c, k in data["lectures"].items()}
    plan = [(c, solution["period"][key], solution["room"][key]) for c in keys for key in keys[c]]
    per_day = data["per_day"]
    assert all(0 <= p < data["days"] * per_day and p not in data["Unavailable"][c] for c, p, _ in plan), (
        "an unavailable period"
    )
    assert len({(p, r) for _, p, r in plan}) == len(plan), "two lectures in one room"
    assert len({(p, data["teacher"][c]) for c, p, _ in plan}) == len(plan), "a teacher in two places"

    cost = sum(max(data["students"][c] - data["seats"][r], 0) for c, _, r in plan)
    for course, fewest in data["min_days"].items():
        cost += 5 * max(fewest - len({p // per_day for c, p, _ in plan if c == course}), 0)
        cost += len({r for c, _, r in plan if c == course}) - 1
    for q, members in data["Syllabus"].items():
        times = [divmod(p, per_day) for c, p, _ in plan if c in members]
        assert len(set(times)) == len(times), f"{q}: two lectures at once"
        cost += 2 * sum((d, t - 1) not in times and (d, t + 1) not in times for d, t in times)
    return cost


def matrix(numbers: Iterator[int], rows: int, columns: int) -> list[list[int]]:
    return [list(islice(numbers, columns)) for _ in range(rows)]


def gap(text: str) -> dict:
    numbers = map(int, text.split())
    m, n = islice(numbers, 2)
    return {
        "agents": m,
        "jobs": n,
        "cost": matrix(numbers, m, n),
        "effort": matrix(numbers, m, n),
        "capacity": list(numbers),
    }


def check_gap(data: dict, solution: dict) -> int:
    does = cells(solution["Does"], upto(data["agents"]))
    assert_partition(does, upto(data["jobs"]))
    for jobs, effort, capacity in zip(does, data["effort"], data["capacity"], strict=True):
        assert sum(effort[j - 1] for j in jobs) <= capacity, "an agent is overloaded"
    return sum(cost[j - 1] for jobs, cost in zip(does, data["cost"]) for j in jobs)


def mknap(text: str) -> dict:
    """The first of the file's problems."""
    numbers = map(int, text.split())
    _, n, m, _ = islice(numbers, 4)
    profit, *uses = matrix(numbers, 1 + m, n)
    return {"items": n, "resources": m, "profit": profit, "uses": uses, "capacity": list(islice(numbers, m))}


def check_mknap(data: dict, solution: dict) -> int:
    taken = set(solution["Taken"])
    assert taken <= set(range(1, data["items"] + 1)), "no such item"
    for uses, capacity in zip(data["uses"], data["capacity"], strict=True):
        assert sum(uses[i - 1] for i in taken) <= capacity, "a resource is overdrawn"
    return sum(data["profit"][i - 1] for i in taken)


def qap(text: str) -> dict:
    numbers = map(int, text.split())
    n = next(numbers)
    return {"n": n, "distance": matrix(numbers, n, n), "flow": matrix(numbers, n, n)}


def check_qap(data: dict, solution: dict) -> int:
    site = once_each(cells(solution["site"], upto(data["n"])), data["n"])
    return sum(
        flow * data["distance"][a - 1][b - 1] for a, row in zip(site, data["flow"]) for b, flow in zip(site, row)
    )
