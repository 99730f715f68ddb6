"""Small scheduling problems, in the many ways that people word them."""

from typing import NamedTuple

from esol.presolve.scheduling.flow_shop import FlowShop
from esol.presolve.scheduling.schedule import Schedule
from esol.presolve.scheduling.shop import Shop


class Wording(NamedTuple):
    kind: type
    least_cost: int
    text: str


WORDINGS = {}


def wording(name, kind, least_cost, *parts):
    WORDINGS[name] = Wording(kind, least_cost, "\n".join(parts))


# fmt: off
DATA = """
let Job = 1..4
let Step = 1..3
let Machine = 1..3
let machine = [[1, 2, 3], [2, 1, 3], [3, 2, 1], [2, 3, 1]]
let hours = [[3, 2, 5], [4, 6, 1], [2, 5, 3], [6, 1, 4]]
given unit: int = 60
let Op = {(j, s) for j in Job, s in Step}
let takes[(j, s) in Op] = unit * hours[j][s]
let horizon = sum(takes)
let On[m in Machine] = {(j, s) for j in Job, s in Step where machine[j][s] = m}
"""
SHOP = DATA + "find start[Op] in 0..horizon\n"
SEQUENCED = DATA + """
find Order[Machine] permutation of Job
let step[j in Job, m in Machine] = min(s for s in Step where machine[j][s] = m)
let done[j in 0..4, m in Machine] = if j = 0 then 0 else takes[j, step[j, m]]
    + max(done[previous(j, Order[m], 0), m], if step[j, m] > 1 then done[j, machine[j][step[j, m] - 1]] else 0)
"""
IN_ORDER = "require forall j in Job, s in 2..3: start[j, s - 1] + takes[j, s - 1] <= start[j, s]\n"
APART = "require forall m in Machine: no_overlap([start[o] for o in On[m]], [takes[o] for o in On[m]])\n"
MAKESPAN = "minimize max(start[j, 3] + takes[j, 3] for j in Job)\n"
FLEXIBLE = """
let Job = 1..4
let Step = 1..2
let Machine = 1..3
let Op = {(j, s) for j in Job, s in Step}
given takes[Op, Machine]: int = [30,50,70, 40,20,60, 60,30,50, 20,70,40, 50,50,20, 70,30,30, 20,60,40, 50,40,80]
find start[Op] in 0..sum(takes)
"""
CHOSEN = """
find on[Op] in Machine
require forall j in Job: start[j, 1] + takes[(j, 1), on[j, 1]] <= start[j, 2]
minimize max(start[j, 2] + takes[(j, 2), on[j, 2]] for j in Job)
"""
PROJECT = """
let Task = 1..7
let Before = {(1, 3), (2, 4), (3, 6), (4, 7), (2, 5)}
given unit: int = 60
let takes[t in Task] = unit * [3, 2, 4, 1, 5, 2, 3][t]
let needs = [2, 3, 1, 2, 2, 3, 1]
"""
PLANNED = """
find start[Task] in 0..sum(takes)
require forall (a, b) in Before: start[a] + takes[a] <= start[b]
minimize max(start[t] + takes[t] for t in Task)
"""
ONE_MACHINE = """
let Job = 1..6
let takes = [40, 20, 70, 30, 50, 10]
let due = [60, 50, 120, 90, 100, 200]
let release = [0, 10, 0, 40, 20, 90]
let price = [3, 1, 2, 5, 1, 4]
find start[j in Job] in release[j]..400
"""
FLOW = """
given work[1..5, 1..3]: int = [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8], [3, 5, 6]]
"""

wording("job shop", Shop, 1200, SHOP + IN_ORDER + APART + MAKESPAN)
wording("plain disjunctions", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    require forall m in Machine, a, b in On[m] where a < b:
        start[a] + takes[a] <= start[b] or start[b] + takes[b] <= start[a]""")
wording("implications", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    require forall m in Machine, a, b in On[m] where a != b:
        start[a] <= start[b] -> start[a] + takes[a] <= start[b]""")
wording("negated overlap", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    require forall m in Machine, a, b in On[m] where a < b:
        not (start[a] < start[b] + takes[b] and start[b] < start[a] + takes[a])""")
wording("order bits", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    let Pair = {(a, b) for m in Machine, a, b in On[m] where a < b}
    find before[Pair] in bool
    require forall (a, b) in Pair:
        if before[a, b] then start[a] + takes[a] <= start[b] else start[b] + takes[b] <= start[a]""")
wording("big M", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    let Pair = {(a, b) for m in Machine, a, b in On[m] where a < b}
    find before[Pair] in 0..1
    require forall (a, b) in Pair:
        start[a] + takes[a] <= start[b] + 2 * horizon * (1 - before[a, b])
        and start[b] + takes[b] <= start[a] + 2 * horizon * before[a, b]""")
wording("end variables", Shop, 1200, SHOP, """
    find end[Op] in 0..horizon
    require forall j in Job, s in Step: end[j, s] = start[j, s] + takes[j, s]
    require forall j in Job, s in 2..3: end[j, s - 1] <= start[j, s]
    require forall m in Machine, a, b in On[m] where a < b: end[a] <= start[b] or end[b] <= start[a]
    minimize max(end)""")
wording("makespan variable", Shop, 1200, SHOP + IN_ORDER + APART, """
    find makespan in 0..horizon
    require forall j in Job: start[j, 3] + takes[j, 3] <= makespan
    minimize makespan""")
wording("makespan equation", Shop, 1200, SHOP + IN_ORDER + APART, """
    find makespan in 0..horizon
    require makespan = max(start[j, 3] + takes[j, 3] for j in Job)
    minimize makespan""")
wording("deadline", Shop, 0, SHOP + IN_ORDER + APART, """
    require max(start[j, 3] + takes[j, 3] for j in Job) <= 20 * unit""")
wording("set-up times", Shop, 1265, SHOP + IN_ORDER + MAKESPAN, """
    let setup[a, b in Job] = 10 + 5 * abs(a - b) + 5 * (a > b)
    require forall m in Machine, (i, s), (j, t) in On[m] where i < j:
        start[i, s] + takes[i, s] + setup[i, j] <= start[j, t]
        or start[j, t] + takes[j, t] + setup[j, i] <= start[i, s]""")
wording("no waiting", Schedule, 1380, SHOP + APART + MAKESPAN, """
    require forall j in Job, s in 2..3: start[j, s] = start[j, s - 1] + takes[j, s - 1]""")
wording("short waits", Schedule, 1320, SHOP + IN_ORDER + APART + MAKESPAN, """
    require forall j in Job, s in 2..3: start[j, s] <= start[j, s - 1] + takes[j, s - 1] + unit""")
wording("maintenance", Schedule, 1380, SHOP + IN_ORDER + APART + MAKESPAN, """
    require forall o in On[2]: start[o] + takes[o] <= 7 * unit or start[o] >= 9 * unit""")
wording("open shop", Shop, 1020, SHOP + APART, """
    require forall j in Job: no_overlap([start[j, s] for s in Step], [takes[j, s] for s in Step])
    minimize max(start[j, s] + takes[j, s] for j in Job, s in Step)""")
wording("sum of ends", Schedule, 9120, SHOP + IN_ORDER + APART, """
    minimize sum(j * (start[j, 3] + takes[j, 3]) for j in Job)""")
wording("flexible, by where", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall a, b in Op where a < b and on[a] = on[b]:
        start[a] + takes[a, on[a]] <= start[b] or start[b] + takes[b, on[b]] <= start[a]""")
wording("flexible, by machine", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall m in Machine, a, b in Op where a < b:
        on[a] = m and on[b] = m -> start[a] + takes[a, m] <= start[b] or start[b] + takes[b, m] <= start[a]""")
wording("flexible, by durations", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall m in Machine: no_overlap(start, [takes[o, m] * (on[o] = m) for o in Op])""")
wording("flexible, by lists", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall m in Machine: no_overlap([start[o] for o in Op where on[o] = m],
                                    [takes[o, m] for o in Op where on[o] = m])""")
wording("flexible, by demands", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall m in Machine: cumulative(start, [takes[o, m] for o in Op], [on[o] = m for o in Op], 1)""")
wording("flexible, by sets", Shop, 90, FLEXIBLE, """
    find Does[Machine] subset Op
    let lasts[o in Op] = sum(takes[o, m] for m in Machine where o in Does[m])
    require partition(Does, Op)
    require forall j in Job: start[j, 1] + lasts[j, 1] <= start[j, 2]
    require forall m in Machine, a, b in Does[m] where a < b:
        start[a] + takes[a, m] <= start[b] or start[b] + takes[b, m] <= start[a]
    minimize max(start[o] + lasts[o] for o in Op)""")
wording("project", Schedule, 660, PROJECT + PLANNED, """
    require cumulative(start, takes, needs, 4)""")
wording("project, by times", Schedule, 660, PROJECT + PLANNED, """
    require forall time in 0..sum(takes):
        sum(needs[t] for t in Task where start[t] <= time and time < start[t] + takes[t]) <= 4""")
wording("project, by starts", Schedule, 660, PROJECT + PLANNED, """
    require forall a in Task:
        needs[a] + sum(needs[b] for b in Task
            where b != a and start[b] <= start[a] and start[a] < start[b] + takes[b]) <= 4""")
wording("project, by calendar", Schedule, 15, PROJECT.replace("60", "1") + PLANNED, """
    require forall time in 0..sum(takes): demand_at(time, start, takes, needs) <= if time % 7 >= 5 then 2 else 4""")
wording("project, with modes", Schedule, 780, PROJECT, """
    find mode[Task] in 1..2
    find start[Task] in 0..2 * sum(takes)
    let lasts[t in Task] = [takes[t], 2 * takes[t]][mode[t]]
    require forall (a, b) in Before: start[a] + lasts[a] <= start[b]
    require cumulative(start, lasts, [[needs[t] + 1, needs[t] - 1][mode[t]] for t in Task], 4)
    require budget: sum([5, 2][mode[t]] for t in Task) <= 26
    minimize max(start[t] + lasts[t] for t in Task)""")
wording("tardiness", Schedule, 210, ONE_MACHINE, """
    require no_overlap(start, takes)
    minimize sum(price[j] * max(0, start[j] + takes[j] - due[j]) for j in Job)""")
wording("tardiness variables", Schedule, 210, ONE_MACHINE, """
    find late[Job] in 0..500
    require no_overlap(start, takes)
    require forall j in Job: late[j] >= start[j] + takes[j] - due[j]
    minimize sum(price[j] * late[j] for j in Job)""")
wording("late jobs", Schedule, 4, ONE_MACHINE, """
    require no_overlap(start, takes)
    minimize sum(price[j] for j in Job where start[j] + takes[j] > due[j])""")
wording("earliness", Schedule, 140, ONE_MACHINE, """
    require no_overlap(start, takes)
    minimize sum(price[j] * abs(start[j] + takes[j] - 2 * due[j]) for j in Job)""")
wording("optional", Schedule, -12, ONE_MACHINE, """
    find Taken subset Job
    require forall j in Taken: start[j] + takes[j] <= due[j]
    require no_overlap([start[j] for j in Taken], [takes[j] for j in Taken])
    maximize sum(price[j] for j in Taken)""")
wording("flow shop", FlowShop, 46, FLOW, """
    find job[1..5] in 1..5
    find done[1..5, 1..3] in 0..80
    require all_different(job)
    require forall i in 1..5, m in 1..3:
        done[i, m] = max(if i > 1 then done[i - 1, m] else 0, if m > 1 then done[i, m - 1] else 0) + work[job[i], m]
    minimize done[5, 3]""")
wording("flow shop, by sequence", FlowShop, 46, FLOW, """
    find Order permutation of 1..5
    let done[i in 1..5, m in 1..3] =
        max(if i > 1 then done[i - 1, m] else 0, if m > 1 then done[i, m - 1] else 0) + work[Order[i], m]
    minimize done[5, 3]""")
wording("shop by sequences", Shop, 1200, SEQUENCED, """
    minimize max(done[j, machine[j][3]] for j in Job)""")
wording("shop by sequences, with deadlines", Shop, 0, SEQUENCED, """
    require forall j in Job: done[j, machine[j][3]] <= 1200""")
wording("shop by sequences, sum of ends", Schedule, 9120, SEQUENCED, """
    minimize sum(j * done[j, machine[j][3]] for j in Job)""")
wording("shop by sequences, with set-ups", Shop, 1265, DATA, """
    given setup[0..4, Job]: int = [0,0,0,0, 10,15,20,25, 20,10,15,20, 25,20,10,15, 30,25,20,10]
    find Order[Machine] permutation of Job
    let step[j in Job, m in Machine] = min(s for s in Step where machine[j][s] = m)
    given lasts[Job, Machine]: int = [180,120,300, 360,240,60, 180,300,120, 240,360,60]
    let begin[j in Job, m in Machine] = max(
        if previous(j, Order[m], 0) = 0 then 0 else
            begin[previous(j, Order[m], 0), m] + lasts[previous(j, Order[m], 0), m]
            + setup[previous(j, Order[m], 0), j],
        if step[j, m] = 1 then 0 else begin[j, machine[j][step[j, m] - 1]] + takes[j, step[j, m] - 1])
    minimize max(begin[j, m] + lasts[j, m] for j in Job, m in Machine)""")
wording("flow shop, job by job", FlowShop, 46, FLOW, """
    find Order permutation of 1..5
    let done[j in 0..5, m in 1..3] = if j = 0 then 0 else
        max(done[previous(j, Order, 0), m], if m > 1 then done[j, m - 1] else 0) + work[j, m]
    minimize max(done[j, 3] for j in 1..5)""")
wording("shifts", Schedule, 1440, SHOP + IN_ORDER + APART + MAKESPAN, """
    require forall o in Op: start[o] % (8 * unit) + takes[o] <= 8 * unit""")
wording("crews of one", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    require forall m in Machine: cumulative([start[o] for o in On[m]], [takes[o] for o in On[m]], [1, 1, 1, 1], 1)""")
wording("flexible, by products", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall a, b in Op where a < b: (on[a] = on[b])
        * max(0, min(start[a] + takes[a, on[a]] - start[b], start[b] + takes[b, on[b]] - start[a])) = 0""")
wording("equivalences", Shop, 1200, SHOP + IN_ORDER + MAKESPAN, """
    require forall m in Machine, a, b in On[m] where a < b:
        (start[a] + takes[a] <= start[b]) + (start[b] + takes[b] <= start[a]) = 1""")
wording("flexible, with tied durations", Schedule, 90, FLEXIBLE, """
    find on[Op] in Machine
    find lasts[Op] in 10..90
    require forall o in Op, m in Machine: on[o] = m -> lasts[o] = takes[o, m]
    require forall j in Job: start[j, 1] + lasts[j, 1] <= start[j, 2]
    require forall m in Machine: cumulative(start, lasts, [on[o] = m for o in Op], 1)
    minimize max(start[o] + lasts[o] for o in Op)""")
wording("flexible, between jobs only", Shop, 90, FLEXIBLE + CHOSEN, """
    require forall (i, s), (j, t) in Op where i < j and on[i, s] = on[j, t]:
        start[i, s] + takes[(i, s), on[i, s]] <= start[j, t] or start[j, t] + takes[(j, t), on[j, t]] <= start[i, s]""")
wording("a job with no rival", Shop, 1300, SHOP + IN_ORDER + APART, """
    find drying[1..2] in 0..5000
    require drying[1] + 600 <= drying[2]
    minimize max(drying[2] + 700, max(start[j, 3] + takes[j, 3] for j in Job))""")
