"""Runs nurses.c, courses.c and qap.c, each on one thread. Compiling does not count against the time."""

import tempfile
from collections import Counter
from collections.abc import Iterator

from tests.benchmarks.checks import numbered
from tests.benchmarks.field import people
from tests.benchmarks.peers.hand_written import build, output_of


def solve(problem: str, data: dict, seconds: float, seed: int) -> int | None:
    """The cost reached, or None without a solution."""
    numbers, cost_of = _PROGRAMS[problem]
    with tempfile.TemporaryDirectory() as folder:
        printed = output_of(build(problem, folder), [seconds, seed], numbers(data))
    (claimed, _moves), *rows = ([int(word) for word in line.split()] for line in printed.splitlines())
    if claimed < 0:
        return None
    assert cost_of(data, rows) == claimed, f"{problem}.c misreports its cost"
    return claimed


def nurses_numbers(data: dict) -> Iterator[int]:
    days, shifts = range(1, data["days"] + 1), data["Shift"]
    wish: Counter = Counter()
    for n, d, s, cost in data["WishOn"]:
        wish.update({(n, d, other): cost for other in [None, *shifts] if other != s})
    for n, d, s, cost in data["WishOff"]:
        wish[n, d, s] += cost
    yield from (len(data["Nurse"]), len(days), len(shifts))
    for s in shifts:
        yield from (data["minutes"][s], *(t in data["NotAfter"][s] for t in shifts))
        yield from (data[key][str(d)][s] for d in days for key in ["need", "under_cost", "over_cost"])
    for n in data["Nurse"]:
        yield from (data["max_shifts"][n][s] for s in shifts)
        yield from (
            data[key][n] for key in ["max_minutes", "min_minutes", "max_run", "min_run", "min_rest", "max_weekends"]
        )
        for d in days:
            yield from (d in data["Leave"][n], *(wish[n, d, s] for s in [None, *shifts]))


def nurses_cost(data: dict, rows: list[list[int]]) -> int:
    names = ["off", *data["Shift"]]
    shift = {n: {str(d): names[s] for d, s in enumerate(row, 1)} for n, row in zip(data["Nurse"], rows, strict=True)}
    return people.check_nurses_scalar(data, {"shift": shift})


def courses_numbers(data: dict) -> Iterator[int]:
    courses, syllabi = data["Course"], list(data["Syllabus"].values())
    yield from (
        len(courses),
        len(data["Room"]),
        data["days"],
        data["per_day"],
        *(data["seats"][r] for r in data["Room"]),
    )
    for c in courses:
        groups = [g for g, members in enumerate(syllabi) if c in members]
        shared = {other for g in groups for other in syllabi[g]}
        rivals = [
            k
            for k, other in enumerate(courses)
            if other != c and (other in shared or data["teacher"][other] == data["teacher"][c])
        ]
        yield from (data[key][c] for key in ["lectures", "min_days", "students"])
        yield from (p in data["Unavailable"][c] for p in range(data["days"] * data["per_day"]))
        yield from (len(rivals), *rivals, len(groups), *groups)


def courses_cost(data: dict, rows: list[list[int]]) -> int:
    keys = [f"({c}, {i + 1})" for c in data["Course"] for i in range(data["lectures"][c])]
    period = {key: p for key, (_, p, _) in zip(keys, rows, strict=True)}
    room = {key: data["Room"][r] for key, (_, _, r) in zip(keys, rows, strict=True)}
    return people.check_courses(data, {"period": period, "room": room})


def qap_numbers(data: dict) -> list[int]:
    return [data["n"], *(k for row in data["flow"] + data["distance"] for k in row)]


def qap_cost(data: dict, rows: list[list[int]]) -> int:
    return people.check_qap(data, {"site": numbered(site + 1 for row in rows for site in row)})


_PROGRAMS = {
    "nurses": (nurses_numbers, nurses_cost),
    "courses": (courses_numbers, courses_cost),
    "qap": (qap_numbers, qap_cost),
}
