"""The suite's problems as a CP-SAT user would model them. Each gives its variables in the shape of a solution."""

from itertools import combinations, product

from ortools.sat.python import cp_model

from tests.benchmarks.checks import upto

Model = cp_model.CpModel


class Members(dict):
    """A set variable: one Boolean for each element of its universe."""


def new_set(m: Model, universe) -> Members:
    return Members({x: m.new_bool_var("") for x in universe})


def both(m: Model, *literals):
    """A Boolean that is true if all the literals are."""
    flag = m.new_bool_var("")
    m.add_bool_or([flag, *(~literal for literal in literals)])
    return flag


def new_partition(m: Model, parts, universe) -> dict:
    sets = {part: new_set(m, universe) for part in parts}
    for x in universe:
        m.add_exactly_one(s[x] for s in sets.values())
    return sets


def meet_at_most_once(m: Model, rounds: list[list[Members]], universe) -> None:
    """One Boolean for each pair and round; the sets of one round are disjoint."""
    for a, b in combinations(universe, 2):
        met = [m.new_bool_var("") for _ in rounds]
        for flag, sets in zip(met, rounds):
            for s in sets:
                m.add_bool_or([~s[a], ~s[b], flag])
        m.add_at_most_one(met)


def party(m: Model, d: dict) -> dict:
    crew, capacity = dict(zip(d["Boat"], d["crew"])), dict(zip(d["Boat"], d["capacity"]))
    guests, periods = [b for b in d["Boat"] if b not in d["Host"]], upto(d["periods"])
    at = {p: new_partition(m, d["Host"], guests) for p in periods}
    for h in d["Host"]:
        for p in periods:
            m.add(sum(crew[g] * at[p][h][g] for g in guests) <= capacity[h] - crew[h])
        for g in guests:
            m.add_at_most_one(at[p][h][g] for p in periods)
    meet_at_most_once(m, [list(at[p].values()) for p in periods], guests)
    return {"Visitors": {h: {p: at[p][h] for p in periods} for h in d["Host"]}}


def party_scalar(m: Model, d: dict) -> dict:
    at = party(m, d)["Visitors"]
    guests = [b for b in d["Boat"] if b not in d["Host"]]
    return {"host": {g: {p: sum(h * at[h][p][g] for h in at) for p in upto(d["periods"])} for g in guests}}


def golfers(m: Model, d: dict) -> dict:
    players = upto(d["groups"] * d["size"])
    team = {w: new_partition(m, upto(d["groups"]), players) for w in upto(d["weeks"])}
    for week in team.values():
        for s in week.values():
            m.add(sum(s.values()) == d["size"])
    meet_at_most_once(m, [list(week.values()) for week in team.values()], players)
    return {"Team": team}


def steiner(m: Model, d: dict) -> dict:
    points = upto(d["points"])
    block = {b: new_set(m, points) for b in upto(len(points) * (len(points) - 1) // 6)}
    for s in block.values():
        m.add(sum(s.values()) == 3)
    meet_at_most_once(m, [[s] for s in block.values()], points)
    return {"Block": block}


def coloring(m: Model, d: dict) -> dict:
    classes = new_partition(m, upto(d["colours"]), d["Vertex"])
    for s, (u, v) in product(classes.values(), d["Edge"]):
        m.add_bool_or([~s[u], ~s[v]])
    return {"Class": classes}


def cover(m: Model, d: dict) -> dict:
    chosen = new_set(m, upto(d["columns"]))
    for options in d["options"]:
        m.add_bool_or(chosen[c] for c in options)
    m.minimize(sum(cost * flag for cost, flag in zip(d["cost"], chosen.values())))
    return {"Chosen": chosen}


def clique(m: Model, d: dict) -> dict:
    chosen = new_set(m, d["Vertex"])
    for u, v in sorted(set(combinations(d["Vertex"], 2)) - set(map(tuple, d["Edge"]))):
        m.add_bool_or([~chosen[u], ~chosen[v]])
    m.maximize(sum(chosen.values()))
    return {"Clique": chosen}


def bins(m: Model, d: dict) -> dict:
    packing = new_partition(m, upto(d["bins"]), upto(d["items"]))
    for s in packing.values():
        m.add(sum(size * flag for size, flag in zip(d["size"], s.values())) <= d["capacity"])
    return {"Bin": packing}


def steel(m: Model, d: dict) -> dict:
    slabs, sizes, made = new_partition(m, upto(d["orders"]), upto(d["orders"])), [0, *d["Size"]], []
    for s in slabs.values():
        size, shows = m.new_int_var_from_domain(cp_model.Domain.from_values(sizes), ""), new_set(m, set(d["colour"]))
        m.add(sum(mass * flag for mass, flag in zip(d["mass"], s.values())) <= size)
        for colour, flag in zip(d["colour"], s.values()):
            m.add_implication(flag, shows[colour])
        m.add(sum(shows.values()) <= 2)
        made.append(size)
    m.minimize(sum(made) - sum(d["mass"]))
    return {"Slab": slabs}


def scenes(m: Model, d: dict) -> dict:
    shot, paid = new_partition(m, upto(5), d["Scene"]), {day: new_set(m, d["Actor"]) for day in upto(5)}
    for day in upto(5):
        m.add(sum(shot[day].values()) <= 5)
        for scene, actor in d["Cast"]:
            m.add_implication(shot[day][scene], paid[day][actor])
    m.minimize(sum(fee * s[actor] for s in paid.values() for actor, fee in zip(d["Actor"], d["fee"])))
    return {"day": {scene: sum(day * shot[day][scene] for day in shot) for scene in d["Scene"]}}


def new_square(m: Model, n: int, top: int) -> dict:
    return {r: {c: m.new_int_var(1, top, "") for c in upto(n)} for r in upto(n)}


def distance(m: Model, a, b, top: int):
    gap = m.new_int_var(1, top, "")
    m.add_abs_equality(gap, a - b)
    return gap


def latin(m: Model, d: dict) -> dict:
    n = d["n"]
    column = new_square(m, n, n)
    for i in upto(n):
        m.add_all_different(column[i].values())
        m.add_all_different(row[i] for row in column.values())
    for v, w in combinations(upto(n), 2):
        m.add(sum(distance(m, row[v], row[w], n) for row in column.values()) == n * (n + 1) // 3)
    return {"column": column}


def queens(m: Model, d: dict) -> dict:
    row = {c: m.new_int_var(1, d["n"], "") for c in upto(d["n"])}
    for slope in (0, 1, -1):
        m.add_all_different(r + slope * c for c, r in row.items())
    return {"row": row}


def magic(m: Model, d: dict) -> dict:
    n, side = d["n"], upto(d["n"])
    cell = new_square(m, n, n * n)
    m.add_all_different(cell[r][c] for r, c in product(side, side))
    lines = [[(r, c) for c in side] for r in side] + [[(r, c) for r in side] for c in side]
    for line in [*lines, [(i, i) for i in side], [(i, n + 1 - i) for i in side]]:
        m.add(sum(cell[r][c] for r, c in line) == n * (n * n + 1) // 2)
    return {"cell": cell}


def all_interval(m: Model, d: dict) -> dict:
    note = {i: m.new_int_var(0, d["n"] - 1, "") for i in upto(d["n"])}
    m.add_all_different(note.values())
    m.add_all_different([distance(m, note[i], note[i + 1], d["n"] - 1) for i in upto(d["n"] - 1)])
    return {"note": note}


def golomb(m: Model, d: dict) -> dict:
    mark = {i: m.new_int_var(0, d["length"], "") for i in upto(d["marks"])}
    for i in upto(d["marks"] - 1):
        m.add(mark[i] < mark[i + 1])
    m.add_all_different(b - a for a, b in combinations(mark.values(), 2))
    return {"mark": mark}
