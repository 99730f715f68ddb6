"""Small models of the kinds that the network is for, on made-up numbers."""

_RULES = """
require hours: forall n in Nurse: 1400 <= sum((420 + 60 * s) * on[n, d, s] for d in Day, s in Shift) <= 3900
require rotation: forall n in Nurse, d in 1..8: on[n, d, 3] -> not on[n, d + 1, 1]
require no_long_run: forall n in Nurse, d in 1..5: exists e in d..d + 4: not works[n, e]
require no_lone_day: forall n in Nurse, d in 2..8: works[n, d] and not works[n, d - 1] -> works[n, d + 1]
require weekends: forall n in Nurse: count(works[n, d] or works[n, d + 1] for d in {1, 7}) <= 1
let staffed[d in Day, s in Shift] = count(on[n, d, s] for n in Nurse)
minimize sum(50 * max(1 - staffed[d, s], 0) + max(staffed[d, s] - 1, 0) for d in Day, s in Shift)
    + sum((n * d + s) % 3 * on[n, d, s] for n in Nurse, d in Day, s in Shift)
"""
_WARD = "let Nurse = 1..5 let Day = 1..9 let Shift = 1..3\n"
_WORKS = "let works[n in Nurse, d in Day] = exists s in Shift: on[n, d, s]"

ROSTER_OF_SETS = f"""{_WARD}
find Crew[d in Day, Shift] subset {{n for n in Nurse where n != d}}
let on[n in Nurse, d in Day, s in Shift] = n in Crew[d, s]
require forall d in Day: all_disjoint([Crew[d, s] for s in Shift])
{_WORKS} {_RULES}"""

ROSTER_OF_SCALARS = f"""{_WARD}
find shift[n in Nurse, d in Day] in {{s for s in 0..3 where s = 0 or n != d}}
let on[n in Nurse, d in Day, s in Shift] = shift[n, d] = s
{_WORKS} {_RULES}"""

LECTURES = """
let Lecture = 1..14
find period[l in Lecture] in (0..5) diff {l % 6}
find room[Lecture] in 1..3
require all_different([(period[l], room[l]) for l in Lecture])
require forall g in 0..3: all_different([period[l] for l in Lecture where l % 4 = g])
let busy[g in 0..3, p in -1..6] = exists l in Lecture where l % 4 = g: period[l] = p
minimize sum(max(l % 5 - room[l], 0) for l in Lecture)
    + 2 * count(busy[g, p] and not busy[g, p - 1] and not busy[g, p + 1] for g in 0..3, p in 0..5)
    + sum(nvalue([room[l] for l in Lecture where l % 4 = g]) for g in 0..3)
"""

EXAMS = """
let Exam = 1..16
let shared[a in Exam, b in Exam] = (a * b + a + b) % 7 // 3
let nearness[gap in 0..8] = 16 // 2 ^ gap
find slot[Exam] in 1..9
require forall a, b in Exam where a < b and shared[a, b] > 0: slot[a] != slot[b]
minimize sum(shared[a, b] * nearness[abs(slot[a] - slot[b])] for a, b in Exam where a < b)
"""

SITES = """
let N = 1..9
let distance[a in N, b in N] = (a * 7 + b * b * 3) % 11
find site[N] in N
require all_different(site)
minimize sum((a + 2 * b) % 5 * distance[site[a], site[b]] for a, b in N where a != b)
"""

AGENTS = """
let Job = 1..24
let effort[a in 1..3, j in Job] = 3 + (a * 5 + j * j * a) % 17
find Does[1..3] subset Job
require partition(Does, Job)
require forall a in 1..3: sum(effort[a, j] for j in Does[a]) <= 68
minimize sum(25 - effort[a, j] + (a * j) % 4 for a in 1..3, j in Does[a])
"""

FAIRNESS = """
find Does[1..4] subset 1..12
find speed[1..4] in 1..3
require partition(Does, 1..12)
require forall S in Does: |S| = 3
minimize max(sum(S) * speed[a] for a in 1..4, S in [Does[a]]) + sum((sum(S) - 19) ^ 2 // 3 for S in Does) - sum(speed)
"""

EXAMPLES = {
    "roster of sets": ROSTER_OF_SETS,
    "roster of scalars": ROSTER_OF_SCALARS,
    "lectures": LECTURES,
    "exams": EXAMS,
    "sites": SITES,
    "agents": AGENTS,
    "fairness": FAIRNESS,
}
