"""Small scheduling problems, in the many ways that people word them."""

SHOP = """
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
find start[Op] in 0..horizon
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

WORDINGS = {
    "job shop": SHOP + IN_ORDER + APART + MAKESPAN,
    "plain disjunctions": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        require forall m in Machine, a, b in On[m] where a < b:
            start[a] + takes[a] <= start[b] or start[b] + takes[b] <= start[a]""",
    "implications": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        require forall m in Machine, a, b in On[m] where a != b:
            start[a] <= start[b] -> start[a] + takes[a] <= start[b]""",
    "negated overlap": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        require forall m in Machine, a, b in On[m] where a < b:
            not (start[a] < start[b] + takes[b] and start[b] < start[a] + takes[a])""",
    "order bits": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        let Pair = {(a, b) for m in Machine, a, b in On[m] where a < b}
        find before[Pair] in bool
        require forall (a, b) in Pair:
            if before[a, b] then start[a] + takes[a] <= start[b] else start[b] + takes[b] <= start[a]""",
    "big M": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        let Pair = {(a, b) for m in Machine, a, b in On[m] where a < b}
        find before[Pair] in 0..1
        require forall (a, b) in Pair:
            start[a] + takes[a] <= start[b] + 2 * horizon * (1 - before[a, b])
            and start[b] + takes[b] <= start[a] + 2 * horizon * before[a, b]""",
    "end variables": SHOP
    + """
        find end[Op] in 0..horizon
        require forall j in Job, s in Step: end[j, s] = start[j, s] + takes[j, s]
        require forall j in Job, s in 2..3: end[j, s - 1] <= start[j, s]
        require forall m in Machine, a, b in On[m] where a < b: end[a] <= start[b] or end[b] <= start[a]
        minimize max(end)""",
    "makespan variable": SHOP
    + IN_ORDER
    + APART
    + """
        find makespan in 0..horizon
        require forall j in Job: start[j, 3] + takes[j, 3] <= makespan
        minimize makespan""",
    "makespan equation": SHOP
    + IN_ORDER
    + APART
    + """
        find makespan in 0..horizon
        require makespan = max(start[j, 3] + takes[j, 3] for j in Job)
        minimize makespan""",
    "deadline": SHOP + IN_ORDER + APART + "require max(start[j, 3] + takes[j, 3] for j in Job) <= 20 * unit",
    "set-up times": SHOP
    + IN_ORDER
    + MAKESPAN
    + """
        let setup[a, b in Job] = 10 + 5 * abs(a - b) + 5 * (a > b)
        require forall m in Machine, (i, s), (j, t) in On[m] where i < j:
            start[i, s] + takes[i, s] + setup[i, j] <= start[j, t]
            or start[j, t] + takes[j, t] + setup[j, i] <= start[i, s]""",
    "no waiting": SHOP
    + APART
    + MAKESPAN
    + "require forall j in Job, s in 2..3: start[j, s] = start[j, s - 1] + takes[j, s - 1]",
    "short waits": SHOP
    + IN_ORDER
    + APART
    + MAKESPAN
    + "require forall j in Job, s in 2..3: start[j, s] <= start[j, s - 1] + takes[j, s - 1] + unit",
    "maintenance": SHOP
    + IN_ORDER
    + APART
    + MAKESPAN
    + "require forall o in On[2]: start[o] + takes[o] <= 7 * unit or start[o] >= 9 * unit",
    "open shop": SHOP
    + APART
    + """
        require forall j in Job: no_overlap([start[j, s] for s in Step], [takes[j, s] for s in Step])
        minimize max(start[j, s] + takes[j, s] for j in Job, s in Step)""",
    "sum of ends": SHOP + IN_ORDER + APART + "minimize sum(j * (start[j, 3] + takes[j, 3]) for j in Job)",
    "flexible, by where": FLEXIBLE
    + CHOSEN
    + """
        require forall a, b in Op where a < b and on[a] = on[b]:
            start[a] + takes[a, on[a]] <= start[b] or start[b] + takes[b, on[b]] <= start[a]""",
    "flexible, by machine": FLEXIBLE
    + CHOSEN
    + """
        require forall m in Machine, a, b in Op where a < b:
            on[a] = m and on[b] = m -> start[a] + takes[a, m] <= start[b] or start[b] + takes[b, m] <= start[a]""",
    "flexible, by durations": FLEXIBLE
    + CHOSEN
    + """
        require forall m in Machine: no_overlap(start, [takes[o, m] * (on[o] = m) for o in Op])""",
    "flexible, by lists": FLEXIBLE
    + CHOSEN
    + """
        require forall m in Machine: no_overlap([start[o] for o in Op where on[o] = m],
                                        [takes[o, m] for o in Op where on[o] = m])""",
    "flexible, by demands": FLEXIBLE
    + CHOSEN
    + """
        require forall m in Machine: cumulative(start, [takes[o, m] for o in Op], [on[o] = m for o in Op], 1)""",
    "flexible, by sets": FLEXIBLE
    + """
        find Does[Machine] subset Op
        let lasts[o in Op] = sum(takes[o, m] for m in Machine where o in Does[m])
        require partition(Does, Op)
        require forall j in Job: start[j, 1] + lasts[j, 1] <= start[j, 2]
        require forall m in Machine, a, b in Does[m] where a < b:
            start[a] + takes[a, m] <= start[b] or start[b] + takes[b, m] <= start[a]
        minimize max(start[o] + lasts[o] for o in Op)""",
    "project": PROJECT + PLANNED + "require cumulative(start, takes, needs, 4)",
    "project, by times": PROJECT
    + PLANNED
    + """
        require forall time in 0..sum(takes):
            sum(needs[t] for t in Task where start[t] <= time and time < start[t] + takes[t]) <= 4""",
    "project, by starts": PROJECT
    + PLANNED
    + """
        require forall a in Task:
            needs[a] + sum(needs[b] for b in Task
                where b != a and start[b] <= start[a] and start[a] < start[b] + takes[b]) <= 4""",
    "project, by calendar": PROJECT.replace("60", "1")
    + PLANNED
    + """
        require forall time in 0..sum(takes): demand_at(time, start, takes, needs) <= if time % 7 >= 5 then 2 else 4""",
    "project, with modes": PROJECT
    + """
        find mode[Task] in 1..2
        find start[Task] in 0..2 * sum(takes)
        let lasts[t in Task] = [takes[t], 2 * takes[t]][mode[t]]
        require forall (a, b) in Before: start[a] + lasts[a] <= start[b]
        require cumulative(start, lasts, [[needs[t] + 1, needs[t] - 1][mode[t]] for t in Task], 4)
        require budget: sum([5, 2][mode[t]] for t in Task) <= 26
        minimize max(start[t] + lasts[t] for t in Task)""",
    "project, hiring": PROJECT
    + """
        find start[Task] in 0..sum(takes)
        find crew in 3..9
        require forall (a, b) in Before: start[a] + takes[a] <= start[b]
        require cumulative(start, takes, needs, crew)
        minimize max(start[t] + takes[t] for t in Task) + 100 * crew""",
    "tardiness": ONE_MACHINE
    + """
        require no_overlap(start, takes)
        minimize sum(price[j] * max(0, start[j] + takes[j] - due[j]) for j in Job)""",
    "tardiness variables": ONE_MACHINE
    + """
        find late[Job] in 0..500
        require no_overlap(start, takes)
        require forall j in Job: late[j] >= start[j] + takes[j] - due[j]
        minimize sum(price[j] * late[j] for j in Job)""",
    "late jobs": ONE_MACHINE
    + """
        require no_overlap(start, takes)
        minimize sum(price[j] for j in Job where start[j] + takes[j] > due[j])""",
    "earliness": ONE_MACHINE
    + """
        require no_overlap(start, takes)
        minimize sum(price[j] * abs(start[j] + takes[j] - 2 * due[j]) for j in Job)""",
    "optional": ONE_MACHINE
    + """
        find Taken subset Job
        require forall j in Taken: start[j] + takes[j] <= due[j]
        require no_overlap([start[j] for j in Taken], [takes[j] for j in Taken])
        maximize sum(price[j] for j in Taken)""",
    "flow shop": FLOW
    + """
        find job[1..5] in 1..5
        find done[1..5, 1..3] in 0..80
        require all_different(job)
        require forall i in 1..5, m in 1..3:
            done[i, m] = max(if i > 1 then done[i - 1, m] else 0, if m > 1 then done[i, m - 1] else 0) + work[job[i], m]
        minimize done[5, 3]""",
    "flow shop, by inequalities": FLOW
    + """
        find job[1..5] in 1..5
        find start[1..5, 1..3] in 0..120
        require all_different(job)
        require forall i in 2..5, m in 1..3: start[i, m] >= start[i - 1, m] + work[job[i - 1], m]
        require forall i in 1..5, m in 2..3: start[i, m] >= start[i, m - 1] + work[job[i], m - 1]
        minimize start[5, 3] + work[job[5], 3]""",
    "flow shop, by sequence": FLOW
    + """
        find Order permutation of 1..5
        let done[i in 1..5, m in 1..3] =
            max(if i > 1 then done[i - 1, m] else 0, if m > 1 then done[i, m - 1] else 0) + work[Order[i], m]
        minimize done[5, 3]""",
}
