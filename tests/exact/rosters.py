"""A made-up ward over four weeks, in which so many are away on the third weekend that it cannot be staffed."""

MODEL = """
given staff, away: int
let Nurse = 1..staff
let Day = 1..28
enum Shift = {early, late, night}
let demand[d in Day, s in Shift] = if s = night then 2 else if d % 7 in {6, 0} then 3 else 4
let Leave = {(n, d) for n in Nurse, d in Day where (n <= away and d in 20..21) or (n * 5 + d) % 28 = 0}

find OnDuty[d in Day, s in Shift] subset {n for n in Nurse where (n, d) notin Leave}
def works(n, d) = exists s in Shift: n in OnDuty[d, s]

require cover: forall d in Day, s in Shift: |OnDuty[d, s]| >= demand[d, s]
require one_shift: forall n in Nurse, d in Day: count(n in OnDuty[d, s] for s in Shift) <= 1
require rest: forall n in Nurse, d in 2..28: n in OnDuty[d - 1, night] -> n notin OnDuty[d, early]
require no_long_run: forall n in Nurse, d in 1..23: exists e in d..d + 5: not works(n, e)
require contract: forall n in Nurse: count(n in OnDuty[d, s] for d in Day, s in Shift) <= 21
prefer few_nights: forall n in Nurse: count(n in OnDuty[d, night] for d in Day) <= 4
"""
SHORT_WEEKEND = {"staff": 15, "away": 8}
