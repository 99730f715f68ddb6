"""The eight further problems as a CP-SAT user would model them."""

from itertools import combinations, permutations

from tests.benchmarks.checks import upto
from tests.benchmarks.peers.cpsat_suite import Members, both, new_set


def committees(m, d):
    people = upto(d["people"])
    members = {c: new_set(m, people) for c in upto(d["committees"])}
    for s, needs in zip(members.values(), d["needs"]):
        m.add_linear_constraint(sum(s.values()), 4, 6)
        for skill in needs:
            m.add_bool_or(s[p] for p in people if skill in d["has"][p - 1])
    for p in people:
        m.add_linear_constraint(sum(s[p] for s in members.values()), 1, 3)
    for a, b in combinations(members.values(), 2):
        m.add_at_most_one(both(m, a[p], b[p]) for p in people)
    return {"Members": members}


def fixtures(m, d):
    teams, rounds = upto(d["teams"]), upto(d["teams"] - 1)
    match = new_set(m, [(r, h, a) for r in rounds for h, a in permutations(teams, 2)])
    home = {(r, t): m.new_bool_var("") for r in rounds for t in teams}
    for s, t in combinations(teams, 2):
        m.add_exactly_one(match[r, h, a] for r in rounds for h, a in ((s, t), (t, s)))
    for (r, t), flag in home.items():
        m.add_exactly_one([~flag, *(match[r, t, a] for a in teams if a != t)])
        m.add_exactly_one([flag, *(match[r, h, t] for h in teams if h != t)])
        if r + 2 in rounds:
            m.add_linear_constraint(flag + home[r + 1, t] + home[r + 2, t], 1, 2)
    for r, t in d["Closed"]:
        m.add(home[r, t] == 0)
    return {"Match": match}


def dispersion(m, d):
    chosen, gains = new_set(m, upto(d["n"])), []
    m.add(sum(chosen.values()) == d["k"])
    for a, b in combinations(chosen, 2):
        pair = m.new_bool_var("")
        m.add_min_equality(pair, [chosen[a], chosen[b]])
        gains.append(d["distance"][a - 1][b - 1] * pair)
    m.maximize(sum(gains))
    return {"Chosen": chosen}


def depots(m, d):
    opened, trips = new_set(m, upto(d["sites"])), []
    m.add(sum(opened.values()) <= d["k"])
    for row in d["distance"]:
        serves = new_set(m, opened)
        m.add_exactly_one(serves.values())
        for site, flag in serves.items():
            m.add_implication(flag, opened[site])
            trips.append(row[site - 1] * flag)
    m.minimize(sum(trips))
    return {"Open": opened}


def sensors(m, d):
    chosen = new_set(m, upto(d["rooms"]))
    for a, b in combinations([set(), *map(set, d["hears"])], 2):
        m.add_bool_or(chosen[s] for s in a ^ b)
    m.minimize(sum(chosen.values()))
    return {"Sensors": chosen}


def assembly(m, d):
    line = [new_set(m, upto(d["kinds"])) for _ in range(d["cars"])]
    for k, demand in enumerate(d["demand"], 1):
        m.add(sum(car[k] for car in line) == demand)
    for station, (most, window) in enumerate(zip(d["most"], d["window"])):
        used = [m.new_bool_var("") for _ in line]
        for car, flag in zip(line, used):
            m.add_exactly_one([~flag, *(car[k] for k in car if d["uses"][k - 1][station])])
        for first in range(len(line) - window + 1):
            m.add(sum(used[first : first + window]) <= most)
    for car in line:
        m.add_exactly_one(car.values())
    return {"kind": {i: sum(k * flag for k, flag in car.items()) for i, car in enumerate(line, 1)}}


def ward(m, d):
    nurses, days = upto(d["nurses"]), upto(d["days"])
    on = {day: {shift: new_set(m, nurses) for shift in upto(3)} for day in days}
    works = {n: Members(new_set(m, days)) for n in nurses}
    costs = [3 * works[n][day] for n, day in d["Wish"]]
    for day, need in zip(days, d["need"]):
        for shift, least in enumerate(need, 1):
            m.add(sum(on[day][shift].values()) >= least)
    for n, row in works.items():
        over = m.new_int_var(0, len(days), "")
        m.add(sum(row.values()) - over <= len(days) * 9 // 14)
        costs.append(2 * over)
        for day in days:
            m.add_exactly_one([~row[day], *(on[day][shift][n] for shift in upto(3))])
            if day + 1 in days:
                m.add_at_most_one(on[day][3][n], on[day + 1][1][n], on[day + 1][2][n])
            if day + 5 in days:
                m.add_bool_or(~row[day + k] for k in range(6))
            if 1 < day < len(days):
                costs.append(both(m, row[day], ~row[day - 1], ~row[day + 1]))
            if day % 7 == 6 and day + 1 in days:
                costs += [2 * both(m, row[day], ~row[day + 1]), 2 * both(m, ~row[day], row[day + 1])]
    m.minimize(sum(costs))
    return {"On": on}


class Circuit(dict):
    """Arcs, which are read back as the stops in order."""

    def read(self, solver):
        following, stops = {a: b for (a, b), flag in self.items() if solver.value(flag)}, [0]
        while following[stops[-1]]:
            stops.append(following[stops[-1]])
        return {str(i): stop + 1 for i, stop in enumerate(stops, 1)}


def tour(m, d):
    arcs = Circuit(new_set(m, permutations(range(d["n"]), 2)))
    m.add_circuit([(a, b, flag) for (a, b), flag in arcs.items()])
    m.minimize(sum(d["distance"][a][b] * flag for (a, b), flag in arcs.items()))
    return {"stop": arcs}
