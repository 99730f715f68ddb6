"""One sick call on a four-week roster of 30 made-up staff: `--near`, against CP-SAT's optimum."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.running import shown, table

STAFF, DAYS, SHIFTS = range(1, 31), range(1, 29), range(1, 4)
NEED = {1: 7, 2: 6, 3: 4}
LEAST_SHIFTS, MOST_SHIFTS, LONGEST_RUN, MOST_WEEKENDS = 14, 17, 5, 3
_SENIORS = 10

_DATA = f"""
let Staff = 1..{len(STAFF)}
let Day = 1..{len(DAYS)}
let Shift = 1..{len(SHIFTS)}
given need[Shift]: int = {list(NEED.values())}
given Leave, Wish: set of (int, int)
"""
_RULES = f"""
require cover: forall d in Day, s in Shift: count(on(p, d, s) for p in Staff) = need[s]
require senior: forall d in Day, s in Shift: exists p in 1..{_SENIORS}: on(p, d, s)
require leave: forall (p, d) in Leave: not works(p, d)
require rest: forall p in Staff, d in Day, s, t in Shift where d + 1 in Day and t < s:
    on(p, d, s) -> not on(p, d + 1, t)
require contract: forall p in Staff: {LEAST_SHIFTS} <= count(works(p, d) for d in Day) <= {MOST_SHIFTS}
require run: forall p in Staff, d in Day where d + {LONGEST_RUN} in Day:
    exists e in d..d + {LONGEST_RUN}: not works(p, e)
require no_lone_day: forall p in Staff, d in 2..{len(DAYS) - 1}: works(p, d) -> works(p, d - 1) or works(p, d + 1)
require weekends: forall p in Staff: count(works(p, 7 * w - 1) or works(p, 7 * w) for w in 1..4) <= {MOST_WEEKENDS}
prefer wishes: forall (p, d) in Wish: not works(p, d)
"""
WORDINGS = {
    "sets": """find On[Day, Shift] subset Staff
def on(p, d, s) = p in On[d, s]
def works(p, d) = exists s in Shift: on(p, d, s)
require one_shift: forall d in Day: all_disjoint([On[d, s] for s in Shift])""",
    "scalars": """find shift[Staff, Day] in 0..3
def on(p, d, s) = shift[p, d] = s
def works(p, d) = shift[p, d] != 0""",
}


def cpsat_roster(leave):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    on = {(p, d, s): model.new_bool_var("") for p in STAFF for d in DAYS for s in SHIFTS}
    works = {(p, d): sum(on[p, d, s] for s in SHIFTS) for p in STAFF for d in DAYS}
    for d in DAYS:
        for s in SHIFTS:
            model.add(sum(on[p, d, s] for p in STAFF) == NEED[s])
            model.add_bool_or(on[p, d, s] for p in STAFF[:_SENIORS])
    for p in STAFF:
        model.add_linear_constraint(sum(works[p, d] for d in DAYS), LEAST_SHIFTS, MOST_SHIFTS)
        weekends = [model.new_bool_var("") for _ in range(4)]
        model.add(sum(weekends) <= MOST_WEEKENDS)
        for d in DAYS:
            model.add(works[p, d] <= ((p, d) not in leave))
            if d % 7 in (6, 0):
                model.add(works[p, d] <= weekends[(d - 1) // 7])
            if d + LONGEST_RUN in DAYS:
                model.add(sum(works[p, e] for e in range(d, d + LONGEST_RUN + 1)) <= LONGEST_RUN)
            if d - 1 in DAYS and d + 1 in DAYS:
                model.add(works[p, d] <= works[p, d - 1] + works[p, d + 1])
            for s in SHIFTS[1:] if d + 1 in DAYS else ():
                model.add_at_most_one([on[p, d, s], *(on[p, d + 1, t] for t in SHIFTS if t < s)])
    return model, on


def fewest_changes(plan, leave, wording):
    """`plan` gives each person's shift on each day, or 0."""
    from ortools.sat.python import cp_model

    model, on = cpsat_roster(leave)
    if wording == "sets":
        model.minimize(sum(1 - bit if plan[p, d] == s else bit for (p, d, s), bit in on.items()))
    else:
        model.minimize(sum(1 - on[p, d, s] if s else sum(on[p, d, t] for t in SHIFTS) for (p, d), s in plan.items()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


def solve(folder, leave, wishes, *options):
    (folder / "data.json").write_text(json.dumps({"Leave": sorted(leave), "Wish": sorted(wishes)}))
    command = [sys.executable, "-m", "esol", "solve", "roster.esol", "data.json", "--json", *options]
    began = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return json.loads(done.stdout), time.perf_counter() - began


def plan_of(solution):
    if "shift" in solution:
        return {(p, d): solution["shift"][str(p)][str(d)] for p in STAFF for d in DAYS}
    duties = {(p, d): s for d in DAYS for s in SHIFTS for p in solution["On"][str(d)][str(s)]}
    return {(p, d): duties.get((p, d), 0) for p in STAFF for d in DAYS}


def sick_calls(wording, cases=10):
    """Each row has the days off sick, esol's changes, status and seconds, and the fewest changes possible."""
    draw = random.Random(1)
    everyone = [(p, d) for p in STAFF for d in DAYS]
    leave, wishes = set(draw.sample(everyone, 40)), draw.sample(everyone, 120)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "roster.esol").write_text(_DATA + WORDINGS[wording] + _RULES)
        plan = plan_of(solve(folder, leave, wishes, "--steps=1000000", "--threads=1", "-o", "plan.json")[0]["solution"])
        for number, (p, d) in enumerate(draw.sample([cell for cell in everyone if plan[cell]], cases)):
            sick = {(p, e) for e in range(d, d + (1, 1, 1, 2, 3)[number % 5]) if e in DAYS}
            result, seconds = solve(folder, leave | sick, wishes, "--near", "plan.json")
            yield len(sick), result["changes"], result["status"], seconds, fewest_changes(plan, leave | sick, wording)


def repairs(bench):
    rows = []
    for wording in WORDINGS:
        calls = bench.results.recall((f"repairs/{wording}",), lambda wording=wording: list(sick_calls(wording)))
        _, changes, statuses, seconds, fewest = zip(*calls)
        matched = sum(ours == theirs for ours, theirs in zip(changes, fewest))
        rows.append(
            bench.row(wording, len(calls), matched, statuses.count("optimal"), max(changes), shown(max(seconds)))
        )
    return table(["Wording", "Sick calls", "With the fewest changes", "Proved so", "Most changes", "Longest run"], rows)
