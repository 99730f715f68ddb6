"""Eight problems outside the suite, on generated data. Their models are in `models/` here."""

import math
from collections import Counter
from itertools import combinations, pairwise
from random import Random

from tests.benchmarks.checks import cells, upto


def distances(chance, rows, columns=None):
    places = [(chance.random(), chance.random()) for _ in range(rows + (columns or 0))]
    ends = places[rows:] or places
    return [[round(1000 * math.dist(a, b)) for b in ends] for a in places[:rows]]


def committees():
    """The needs are drawn from the skills of committees that keep the other rules, so there is a solution."""
    chance = Random(1)
    has = [chance.sample(upto(20), 3) for _ in range(70)]
    planted = [[has[14 * k + (first + slope * k) % 14] for k in range(5)] for slope in range(3) for first in range(14)]
    needs = [chance.sample(skills, min(11, len(skills))) for skills in (sorted(set().union(*c)) for c in planted)]
    return {"people": 70, "committees": 42, "skills": 20, "has": has, "needs": needs}


def fixtures():
    chance = Random(1)
    return {"teams": 18, "Closed": sorted({(chance.choice(upto(17)), t) for t in upto(18) for _ in range(2)})}


def dispersion():
    chance = Random(1)
    return {"n": 300, "k": 30, "distance": [[chance.randrange(1000) for _ in range(300)] for _ in range(300)]}


def depots():
    return {"sites": 100, "customers": 300, "k": 12, "distance": distances(Random(1), 300, 100)}


def sensors():
    chance = Random(1)
    doors = [pair for pair in combinations(upto(120), 2) if chance.random() < 0.06]
    return {"rooms": 120, "hears": [sorted({r, *(a + b - r for a, b in doors if r in (a, b))}) for r in upto(120)]}


def assembly():
    """The orders are read off a line that keeps the pace, so there is a solution."""
    chance, most, window, line = Random(1), [1, 2, 1, 2, 1], [2, 3, 3, 5, 5], []
    for _ in range(200):
        room = [sum(car[s] for car in line[-window[s] + 1 :]) < most[s] for s in range(5)]
        line.append(tuple(int(free and chance.random() < 0.85) for free in room))
    demand = Counter(line)
    shape = {"cars": 200, "kinds": len(demand), "stations": 5, "most": most, "window": window}
    return {**shape, "demand": list(demand.values()), "uses": [list(kind) for kind in demand]}


def ward():
    chance = Random(1)
    need = [[chance.randint(7, 9), chance.randint(6, 8), chance.randint(4, 5)] for _ in range(28)]
    wishes = sorted({(n, chance.choice(upto(28))) for n in upto(30) for _ in range(8)})
    return {"nurses": 30, "days": 28, "need": need, "Wish": wishes}


def tour():
    return {"n": 100, "distance": distances(Random(1), 100)}


def check_committees(d, s):
    members = [set(each) for each in cells(s["Members"], upto(d["committees"]))]
    assert all(4 <= len(each) <= 6 for each in members), "a wrong size"
    assert all(set(needs) <= {k for p in each for k in d["has"][p - 1]} for each, needs in zip(members, d["needs"]))
    assert all(1 <= sum(p in each for each in members) <= 3 for p in upto(d["people"])), "a wrong workload"
    assert all(len(a & b) <= 1 for a, b in combinations(members, 2)), "two shared members"


def check_fixtures(d, s):
    teams, matches = upto(d["teams"]), s["Match"]
    assert sorted(tuple(sorted(match[1:])) for match in matches) == list(combinations(teams, 2)), "not a round robin"
    assert len({(r, t) for r, *pair in matches for t in pair}) == 2 * len(matches), "two matches in a round"
    home = {(r, h) for r, h, _ in matches}
    assert not home & set(map(tuple, d["Closed"])), "a closed ground"
    assert all(0 < sum((r + k, t) in home for k in range(3)) < 3 for t in teams for r in upto(d["teams"] - 3))


def check_dispersion(d, s):
    assert len(set(s["Chosen"])) == d["k"], "a wrong size"
    return sum(d["distance"][a - 1][b - 1] for a, b in combinations(sorted(s["Chosen"]), 2))


def check_depots(d, s):
    assert len(s["Open"]) <= d["k"], "too many depots"
    return sum(min(row[site - 1] for site in s["Open"]) for row in d["distance"])


def check_sensors(d, s):
    heard = {frozenset(s["Sensors"]).intersection(hears) for hears in d["hears"]}
    assert len(heard) == d["rooms"] and all(heard), "a room is unheard, or sounds like another"
    return len(s["Sensors"])


def check_assembly(d, s):
    line = cells(s["kind"], upto(d["cars"]))
    assert Counter(line) == dict(enumerate(d["demand"], 1)), "wrong orders"
    for station, (most, window) in enumerate(zip(d["most"], d["window"])):
        assert all(sum(d["uses"][k - 1][station] for k in line[i : i + window]) <= most for i in range(len(line)))


def check_ward(d, s):
    on = [[set(shift) for shift in cells(day, upto(3))] for day in cells(s["On"], upto(d["days"]))]
    assert all(len(shift) >= least for day, need in zip(on, d["need"]) for shift, least in zip(day, need))
    assert all(len(set().union(*day)) == sum(map(len, day)) for day in on), "two shifts in a day"
    assert not any(day[2] & (after[0] | after[1]) for day, after in pairwise(on)), "no rest after a night"
    works = {n: [any(n in shift for shift in day) for day in on] for n in upto(d["nurses"])}
    assert not any(all(row[i : i + 6]) for row in works.values() for i in range(d["days"] - 5)), "six days running"
    cost = 3 * sum(works[n][day - 1] for n, day in d["Wish"])
    for row in works.values():
        cost += 2 * max(0, sum(row) - d["days"] * 9 // 14)
        cost += sum(row[i] and not row[i - 1] and not row[i + 1] for i in range(1, d["days"] - 1))
        cost += 2 * sum(row[i] != row[i + 1] for i in range(5, d["days"] - 1, 7))
    return cost


def check_tour(d, s):
    stops = cells(s["stop"], upto(d["n"]))
    assert sorted(stops) == list(upto(d["n"])), "a stop repeats"
    return sum(d["distance"][a - 1][b - 1] for a, b in pairwise(stops + stops[:1]))


NAMES = ("committees", "fixtures", "dispersion", "depots", "sensors", "assembly", "ward", "tour")
MAXIMISED = ("dispersion",)
